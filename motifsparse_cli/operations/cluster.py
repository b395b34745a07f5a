"""Gives each vertex a cluster, and each cluster its motif conductance."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from motifsparse_cli.analysis.clustering import (
    UNASSIGNED,
    agreement,
    by_modularity,
    by_size,
    by_threshold,
)
from motifsparse_cli.analysis.motif_cuts import MotifCuts
from motifsparse_cli.analysis.partition.parts import Partition, Partitioner
from motifsparse_cli.analysis.spectral import Profile, SpectralClusters
from motifsparse_cli.errors import InputError, option, options
from motifsparse_cli.formats.truth import Communities
from motifsparse_cli.graph import Graph, Hypergraph, as_hypergraph
from motifsparse_cli.motifs.pattern import Motif, parse_motif
from motifsparse_cli.motifs.similarity import folded
from motifsparse_cli.operations.defaults import CLUSTERS, IMBALANCE, RESOLUTION, THRESHOLDS
from motifsparse_cli.operations.using import Guide, Searching
from motifsparse_cli.runtime import Executor, Ints, Mask
from motifsparse_cli.runtime.extras import require_extra
from motifsparse_cli.sparsify.goal import DEFAULT_EPSILON


@dataclass(frozen=True)
class Clustering:
    operation: "Cluster"
    original: Graph | Hypergraph
    clusters: Ints  # each vertex's, numbered from the largest; -1 for a vertex in none
    conductances: list[float] = field(default_factory=list)  # on the original
    agreement: dict[str, float | int | None] | None = None  # with the known communities
    partition: Partition | None = None
    profile: Profile | None = None
    guide: Guide | None = None
    names: Sequence[Hashable] = ()  # of given clusters

    @property
    def sizes(self) -> list[int]:
        return np.bincount(self.clusters[self.clusters >= 0]).tolist()

    @property
    def unassigned(self) -> int:
        return int(np.count_nonzero(self.clusters < 0))


@dataclass(frozen=True)
class Cluster(Searching):
    method: str = "spectral"
    clusters: int | None = None
    threshold: float | None = None
    imbalance: float | None = None
    epsilon: float | None = None
    resolution: float | None = None
    vertex_weight: str | None = None  # only checked here; a front reads the weights
    largest_component: bool = False
    is_given: bool = False

    def check(self) -> None:
        super().check()
        if self.is_given and (self.method != "spectral" or self.clusters or self.uses_sparsifier):
            raise InputError(
                f"{option('given')} scores a clustering and finds none, "
                f"so it takes no {options('or', 'method', 'clusters', 'using')}"
            )
        if self.method not in THRESHOLDS and self.threshold:
            raise InputError(
                f"{option('threshold')} is for {option('method', 'tectonic')} or jaccard"
            )
        is_plain = self.plain_triangles and not (self.hypergraph or self.uses_sparsifier)
        if self.method in THRESHOLDS and (self.clusters or not is_plain):
            raise InputError(
                f"{self.method} uses triangles and {option('threshold')}; it takes no "
                + options("or", "clusters", "motif", "induced", "hypergraph", "using")
            )
        if self.method == "leiden" and self.clusters:
            raise InputError(
                f"leiden chooses the number of clusters; in place of {option('clusters')}, "
                f"a higher {option('resolution')} gives more"
            )
        if self.method != "leiden" and self.resolution:
            raise InputError(f"{option('resolution')} is for {option('method', 'leiden')}")
        if self.method == "partition":
            require_extra("mtkahypar", "partition", option("method", "partition"))
        elif self.epsilon or self.imbalance is not None:
            raise InputError(
                f"{options('and', 'imbalance', 'epsilon')} are for {option('method', 'partition')}"
            )
        elif self.vertex_weight:
            raise InputError(f"{option('vertex_weight')} is for {option('method', 'partition')}")

    @property
    def chosen_method(self) -> str:
        return "given" if self.is_given else self.method

    @property
    def motifs(self) -> list[Motif]:  # type: ignore[override]
        return [parse_motif("triangle")] if self.method in THRESHOLDS else super().motifs

    @property
    def takes_arcs(self) -> bool:
        return self.directed if self.method in THRESHOLDS else super().takes_arcs

    @property
    def least_similarity(self) -> float:
        return self.threshold or THRESHOLDS[self.method]

    @property
    def allowed_imbalance(self) -> float:
        return IMBALANCE if self.imbalance is None else self.imbalance

    @property
    def aimed_error(self) -> float:
        return self.epsilon or DEFAULT_EPSILON

    @property
    def chosen_resolution(self) -> float:
        return self.resolution or RESOLUTION

    def run(
        self,
        graph: Graph | Hypergraph,
        executor: Executor,
        truth: Ints | None = None,
        vertex_weights: Ints | None = None,
        sparsifier: Graph | Hypergraph | None = None,
        given: Communities | None = None,
    ) -> Clustering:
        """`truth` has each vertex's known community, or -1. A partition balances the weights."""
        guide = None if sparsifier is None else self.verified(graph, sparsifier, executor)
        executor.announce("Clustering")
        measured = graph
        if self.method in THRESHOLDS and isinstance(graph, Graph):
            measured, _ = folded(graph)
        original = self.cuts_of(measured, executor)
        inside = np.ones(graph.n, bool)
        if self.largest_component:
            inside = _largest_component(original)
            original = self.cuts_of(_within(original.graph, inside), executor)
        searched = self.cuts_of(_within(guide.graph, inside), executor) if guide else original

        found = Clustering(self, graph, np.empty(0, int), guide=guide)
        if given:
            found = _of_given(found, given, inside)
        elif self.method in THRESHOLDS:
            assert isinstance(graph, Graph)
            pieces = by_threshold(graph, self.method, self.least_similarity, self.planner(executor))
            found = replace(found, clusters=by_size(pieces, inside & (pieces != UNASSIGNED)))
        elif self.method == "partition":
            partition = self._partition(original, searched, vertex_weights)
            found = replace(found, clusters=partition.parts, partition=partition)
        elif self.method == "leiden":
            communities = by_modularity(searched, self.chosen_resolution, self.seed)
            found = replace(found, clusters=communities)
        else:
            spectral = SpectralClusters(searched, self.seed)
            clusters = spectral.divide(self.clusters or CLUSTERS)
            found = replace(found, clusters=clusters, profile=spectral.profile)

        executor.announce("Measuring the clusters")
        conductances = original.conductances(found.clusters) if found.sizes else []
        scores = None if truth is None else agreement(found.clusters, truth)
        return replace(found, conductances=conductances, agreement=scores)

    def _partition(
        self, original: MotifCuts, searched: MotifCuts, vertex_weights: Ints | None
    ) -> Partition:
        """Several motifs' instances are listed, and so become one hypergraph."""
        graph, motif = original.graph, None if self.hypergraph else self.motifs[0]
        if len(self.motifs) > 1:
            graph, motif = original.listed, None
        aims = self.clusters or CLUSTERS, self.allowed_imbalance, self.aimed_error
        planner = self.planner(original.executor)
        partitioner = Partitioner(motif, self.induced, *aims, planner, self.seed)
        kept = None if searched is original else searched.listed
        return partitioner.run(graph, vertex_weights, kept)


def _of_given(found: Clustering, given: Communities, inside: Mask) -> Clustering:
    clusters = by_size(given.numbers, inside & (given.numbers >= 0))
    numbers, firsts = np.unique(clusters, return_index=True)
    names = [given.names[given.numbers[x]] for x in firsts[numbers >= 0]]
    return replace(found, clusters=clusters, names=names)


def _largest_component(cuts: MotifCuts) -> Mask:
    return cuts.components == np.bincount(cuts.components).argmax()


def _within(graph: Graph | Hypergraph, vertices: Mask) -> Graph | Hypergraph:
    if vertices.all():
        return graph
    return graph.subgraph(as_hypergraph(graph).means(vertices.astype(float)) == 1)
