"""Gives each vertex a cluster: by motif conductance, by partitioning, or by a threshold."""

from dataclasses import dataclass

import numpy as np

from motifsparse_cli.analysis.clustering import MotifClusters, agreement, by_threshold
from motifsparse_cli.analysis.partition.parts import Partition, Partitioner
from motifsparse_cli.errors import InputError, option, options
from motifsparse_cli.graph import Graph, Hypergraph, Kind
from motifsparse_cli.operations.defaults import CLUSTERS, IMBALANCE, THRESHOLDS
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.runtime import Executor, Ints
from motifsparse_cli.runtime.extras import require_extra
from motifsparse_cli.sparsify.goal import DEFAULT_EPSILON


@dataclass(frozen=True)
class Clustering:
    operation: "Cluster"
    original: Graph | Hypergraph
    clusters: Ints  # each vertex's, numbered from the largest; -1 for a vertex in no instance
    sizes: list[int]
    unassigned: int
    conductances: list[float]  # for "spectral": of as many clusters as were asked for
    agreement: dict[str, float | int | None] | None  # with the known communities
    partition: Partition | None = None

    @property
    def vertices(self) -> Ints:
        """As a table's first column."""
        return np.arange(self.original.n)[:, None]


@dataclass(frozen=True)
class Cluster(Operation):
    method: str = "spectral"
    clusters: int | None = None
    threshold: float | None = None
    imbalance: float | None = None
    epsilon: float | None = None

    def check(self) -> None:
        if self.method not in THRESHOLDS and self.threshold:
            raise InputError(
                f"{option('threshold')} is for {option('method', 'tectonic')} or jaccard"
            )
        if self.method in THRESHOLDS and (self.clusters or not self.plain_triangles):
            raise InputError(
                f"{self.method} uses triangles and {option('threshold')}; "
                f"it takes no {options('or', 'clusters', 'motif', 'induced')}"
            )
        if self.method == "partition":
            require_extra("mtkahypar", "partition", option("method", "partition"))
        elif self.hypergraph:
            raise InputError(f"a hypergraph needs {option('method', 'partition')}")
        elif self.epsilon or self.imbalance is not None:
            raise InputError(
                f"{options('and', 'imbalance', 'epsilon')} are for {option('method', 'partition')}"
            )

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

    def run(
        self,
        graph: Kind,
        executor: Executor,
        truth: Ints | None = None,
        vertex_weights: Ints | None = None,
    ) -> Clustering:
        """`truth` has each vertex's known community, or -1. A partition balances the weights."""
        planner = self.planner(executor)
        executor.announce("Clustering")
        count = self.clusters or CLUSTERS
        conductances: list[float] = []
        partition = None
        if self.method == "partition" or isinstance(graph, Hypergraph):
            motif = None if self.hypergraph else self.motifs[0]
            aims = count, self.allowed_imbalance, self.aimed_error
            partitioner = Partitioner(motif, self.induced, *aims, planner, self.seed)
            partition = partitioner.run(graph, vertex_weights)
            found = partition.parts
        elif self.method == "spectral":
            model = MotifClusters(graph, self.motifs[0], planner, self.seed, self.induced)
            found = model.spectral(count)
            conductances = model.conductances(found, min(count, found.max() + 1)).tolist()
        else:
            found = by_threshold(graph, self.method, self.least_similarity, planner)
        sizes = np.bincount(found[found >= 0]).tolist()
        scores = None if truth is None else agreement(found, truth)
        unassigned = len(found) - sum(sizes)
        return Clustering(self, graph, found, sizes, unassigned, conductances, scores, partition)
