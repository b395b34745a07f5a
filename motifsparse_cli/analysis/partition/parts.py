"""Partitions a motif's hypergraph, or a sample of it: one large cut needs no fitted sparsifier."""

import math
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from motifsparse_cli.analysis.clustering import by_size
from motifsparse_cli.analysis.partition.refinement import Refinement, motif_cut
from motifsparse_cli.analysis.partition.solver import BYTES_PER_PIN, solve
from motifsparse_cli.errors import InputError, LimitError, option
from motifsparse_cli.graph import Graph, Hypergraph, Kind, as_hypergraph
from motifsparse_cli.graph.whole_numbers import MAX_SUM
from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.motifs.listing import motif_hypergraph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.samples import rates_for, sample_of
from motifsparse_cli.motifs.scaling import scaled, unscale
from motifsparse_cli.motifs.sums import Sums
from motifsparse_cli.runtime import Floats, Ints, renumbering, totals
from motifsparse_cli.runtime.haste import haste
from motifsparse_cli.runtime.helpers import Helper

# A pin is one vertex of one hyperedge, and Mt-KaHyPar's time follows their number.
FEW_PINS = 200_000  # they are partitioned sooner than a sample is refined
DRAWS = 1.3  # for each vertex, over ε squared
# Runs of Mt-KaHyPar differ by several percent, so a small hypergraph gets a few.
MOST_TRIES = 4
TRIED_PINS = 250_000
MOST_REFINED = 100_000_000  # instances
REFINING_PASSES = 3  # over the instances: what the moves may cost, or ...
LEAST_EFFORT = 20_000_000  # ... so many instances visited, if that is more


@dataclass(frozen=True)
class Partition:
    parts: Ints  # each vertex's, numbered from the largest; -1 for a vertex in no instance
    cut: float  # on the original, in its units
    total: float  # the weight of all instances
    largest: int  # the most that a part's vertices may weigh; each weighs 1 unless the input says
    weights: list[int] | None  # of each part's vertices, if the input says
    instances: int
    hyperedges: int  # that Mt-KaHyPar got
    is_sampled: bool
    is_refined: bool


@dataclass(frozen=True)
class Partitioner:
    motif: Motif | None  # None for a hypergraph
    induced: bool
    count: int
    imbalance: float
    epsilon: float
    planner: Planner
    seed: int

    def run(
        self,
        graph: Graph | Hypergraph,
        vertex_weights: Ints | None = None,
        kept: Hypergraph | None = None,
    ) -> Partition:
        """A sparsifier's instances, if some are `kept`, take the place of a sample."""
        with closing(Helper("Mt-KaHyPar")) as helper:
            return self._run(cast(Any, graph), vertex_weights, kept, helper)

    def _run(
        self, graph: Kind, vertex_weights: Ints | None, kept: Hypergraph | None, helper: Helper
    ) -> Partition:
        executor = self.planner.executor
        graph, exponent = scaled(graph, self._motifs)
        instances = self._instances(graph)
        sums = instances.edge_sums(graph.w)
        present = as_hypergraph(graph).reweighted(sums).degrees() > 0
        loads = np.ones(graph.n, np.int64) if vertex_weights is None else vertex_weights
        largest = self._largest(loads[present], instances.name)

        # Partition a sample of the instances, or all.
        draws = DRAWS * int(present.sum()) / self.epsilon**2
        draws /= haste(draws)
        is_sampled = instances.size > max(FEW_PINS / float(instances.sizes.mean()), 2 * draws)
        is_sampled = is_sampled and not kept
        hypergraph = kept or self._hypergraph(instances, sums, draws if is_sampled else 0)
        members = renumbering(present).take(hypergraph.members)
        hypergraph = replace(hypergraph, n=int(present.sum()), members=members, labels=())
        tries = min(MOST_TRIES, max(1, TRIED_PINS // len(hypergraph.members)))
        tries = 1 if is_sampled else tries  # a larger sample gains more than a second try
        seeds = np.random.default_rng(self.seed).integers(2**31, size=tries).tolist()
        found = []
        for done, seed in enumerate(seeds):
            executor.announce(f"Partitioning: {hypergraph.m:,} hyperedges", done / tries)
            parts: Ints = np.full(graph.n, -1, np.int32)
            parts[present] = helper.call(
                solve, hypergraph, loads[present], self.count, largest, seed, executor.threads
            )
            heaviest = _part_weights(parts, loads).max()
            if heaviest <= largest and len(np.unique(parts[present])) == self.count:
                found.append((motif_cut(instances, graph.w, parts), heaviest, parts))
        if not found:
            remedy = "raise" if heaviest > largest else "lower"
            raise LimitError(f"Mt-KaHyPar found no such parts; {remedy} {option('imbalance')}")
        cut, _, parts = min(found, key=lambda each: each[:2])

        # Make up for what the sample misjudged, and even out unequal weights.
        is_cheap = instances.size <= MOST_REFINED and 8 * graph.n * self.count <= executor.memory
        is_refined = is_cheap and (is_sampled or bool(kept) or vertex_weights is not None)
        if is_refined:
            executor.announce("Refining on the original")
            refinement = Refinement(instances, graph.w, parts, loads, largest)
            refinement.improve(max(LEAST_EFFORT, REFINING_PASSES * instances.size))
            if vertex_weights is not None:
                refinement.level()
            parts = refinement.parts
            cut = motif_cut(instances, graph.w, parts)
        weights = np.array([cut, sums.sum() / instances.factors])
        cut, total = unscale(weights, exponent * instances.factors).tolist()
        parts = by_size(parts, present)
        balance = None if vertex_weights is None else _part_weights(parts, loads).tolist()
        sizes = largest, balance, instances.size, hypergraph.m
        return Partition(parts, cut, total, *sizes, is_sampled, is_refined)

    @property
    def _motifs(self) -> list[Motif]:
        return [self.motif] if self.motif else []

    def _instances(self, graph: Graph | Hypergraph) -> Sums:
        self.planner.executor.announce("Counting instances")
        if isinstance(graph, Hypergraph):
            return Hyperedges.of(graph, self.planner.executor)
        return self.planner.for_edges(graph, self._motifs[0], self.induced)

    def _largest(self, loads: Ints, name: str) -> int:
        vertices = len(loads)
        if not vertices:
            kind = "induced instance" if self.induced else "instance"
            raise InputError(f"the graph has no {kind} of {name}; choose another {option('motif')}")
        if self.count > vertices:
            raise InputError(
                f"{option('clusters', self.count)} is more than the {vertices:,} vertices to split"
            )
        total = sum(loads.tolist())
        if not 0 < total <= MAX_SUM:
            raise InputError(f"the vertices' weights must add up to between 1 and {MAX_SUM:,}")
        largest = math.floor((1 + self.imbalance) * math.ceil(total / self.count) + 1e-9)
        if loads.max() > largest:
            raise InputError(
                f"a vertex weighs {loads.max():,}, but a part may weigh only {largest:,}; "
                f"raise {option('imbalance')}, or ask for fewer {option('clusters')}"
            )
        return min(largest, total - int(np.sort(loads)[: self.count - 1].sum()))  # none is empty

    def _hypergraph(self, instances: Sums, edge_sums: Floats, draws: float) -> Hypergraph:
        """All instances, if `draws` is 0; or else a sample that favours the light vertices."""
        executor = self.planner.executor
        graph = instances.graph
        size = round(draws) or instances.size
        executor.require(
            BYTES_PER_PIN * size * instances.sizes.mean(),
            f"partitioning {size:,} hyperedges",
            f"raise {option('epsilon')}",
        )
        if draws:
            executor.announce("Drawing instances")
            edges = as_hypergraph(graph)
            degrees = edges.reweighted(edge_sums).degrees()
            lightness = np.divide(1, np.sqrt(degrees), out=np.zeros(graph.n), where=degrees > 0)
            rates = rates_for(draws, edges.means(lightness), edge_sums)
            return sample_of(instances, graph.w, rates, np.random.default_rng(self.seed))
        if isinstance(graph, Hypergraph):
            return graph
        executor.announce("Listing instances")
        return motif_hypergraph(graph, self._motifs[0], executor, self.induced)


def _part_weights(parts: Ints, loads: Ints) -> Ints:
    return totals(parts[parts >= 0], loads[parts >= 0].astype(float), 0).astype(np.int64)
