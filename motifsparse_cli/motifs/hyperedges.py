"""The primitive on a hypergraph, whose hyperedges are their own instances.

A hyperedge stands in the pair graph as a regular graph on its vertices, weighted so that cutting
off one vertex costs the hyperedge's weight. That graph is the clique; for a very large hyperedge it
joins each vertex to those 1, 2, 4, ... places on. Either is connected and vertex-transitive, so no
cut of it is lighter than a vertex (Mader).
"""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from motifsparse_cli.errors import option
from motifsparse_cli.graph import Hypergraph, Pairs
from motifsparse_cli.motifs.enumeration.matcher import Batch
from motifsparse_cli.motifs.implicit import ImplicitLaplacian
from motifsparse_cli.motifs.implicit.hyperedge_form import HyperedgeLaplacian
from motifsparse_cli.motifs.pair_set import BYTES_PER_PAIR
from motifsparse_cli.motifs.sums import Chooser, Listing, Sums
from motifsparse_cli.runtime import (
    Executor,
    Floats,
    Ints,
    Mask,
    distinct,
    kernel,
    lane_count,
    pair_keys,
    renumbering,
    split_evenly,
    starts_of,
)

MAX_CLIQUE = 128  # vertices
LARGE = 4  # pairs for each vertex of a hyperedge, on average
BYTES_PER_SLOT = 32  # while the pairs are being numbered


def pairs_per_vertex(sizes: Ints) -> Ints:
    """The degree of the graph that stands for a hyperedge of each size."""
    strides = np.frexp((sizes - 1) // 2)[1]  # the powers of two below half the size
    return np.where(sizes <= MAX_CLIQUE, sizes - 1, 2 * strides)


def pair_counts(sizes: Ints) -> Ints:
    return sizes * pairs_per_vertex(sizes) // 2


def ends_of_slots(graph: Hypergraph) -> tuple[Ints, Ints]:
    u, v = np.empty((2, int(pair_counts(graph.sizes).sum())), np.int32)
    _list_pairs(graph.starts, graph.members, u, v)
    return u, v


class Hyperedges(Sums):
    """Hyperedge e has the pairs pair_ids[starts[e]:starts[e + 1]], called its slots."""

    graph: Hypergraph
    name = "hypergraph"
    factors = 1

    def __init__(
        self,
        graph: Hypergraph,
        executor: Executor,
        pairs: Pairs,
        pair_ids: Ints,
        large: bool = False,
        pair_degree: int = 1,
    ) -> None:
        self._large = large
        self.pair_degree = pair_degree
        self.graph = graph
        self.executor = executor
        self.pairs = pairs
        self.pair_ids = pair_ids
        self.starts = starts_of(pair_counts(graph.sizes))
        self.work = 2 * len(pair_ids)
        self.arity = graph.arity
        self._share = pair_degree / pairs_per_vertex(graph.sizes)

    @classmethod
    def of(cls, graph: Hypergraph, executor: Executor) -> "Hyperedges":
        slots = int(pair_counts(graph.sizes).sum())
        executor.require(
            slots * BYTES_PER_SLOT + min(slots, graph.n**2 // 2) * BYTES_PER_PAIR,
            f"listing the {slots:,} vertex pairs in hyperedges",
            f"use {option('stream')} if you have not",
        )
        u, v = ends_of_slots(graph)
        pairs = Pairs.from_keys(graph.n, distinct(pair_keys(graph.n, u, v)))
        return cls(graph, executor, pairs, pairs.find(u, v), slots > LARGE * len(graph.members))

    def narrowed(self, keep: Mask, choose: Chooser) -> "Hyperedges":
        ids = self.pair_ids[np.repeat(keep, np.diff(self.starts))]
        if self._large:  # the fit hardly uses the pairs, so it would not pay to renumber them
            return Hyperedges(self.graph.subgraph(keep), self.executor, self.pairs, ids, True)
        shared = np.zeros(len(self.pairs), bool)
        shared[ids] = True
        pair_ids = renumbering(shared).take(ids)
        graph, pairs = self.graph.subgraph(keep), self.pairs.select(shared)
        return Hyperedges(graph, self.executor, pairs, pair_ids, False, self.pair_degree)

    @property
    def implicit(self) -> Callable[[Floats], ImplicitLaplacian] | None:
        if not self._large:
            return None
        return lambda w: HyperedgeLaplacian(self.graph.reweighted(w), MAX_CLIQUE, self._share)

    def listings(self) -> Iterator[Listing]:
        yield Listing(self.graph, np.arange(self.graph.m, dtype=np.int32)[:, None])

    def around(self, sizes: range) -> Callable[[Ints], Iterator[Batch]]:
        graph = self.graph
        starts, hyperedges = graph.incidence
        size_of = graph.sizes

        def batches(vertices: Ints) -> Iterator[Batch]:
            counts = starts[vertices + 1] - starts[vertices]
            offsets = np.repeat(starts[vertices] - starts_of(counts)[:-1], counts)
            edges = hyperedges[offsets + np.arange(len(offsets))]
            roots = np.repeat(vertices, counts)
            for size in sizes:
                chosen = size_of[edges] == size
                rows = graph.members[graph.starts[edges[chosen], None] + np.arange(size)]
                others = rows[rows != roots[chosen, None]].reshape(-1, size - 1)
                rooted = np.column_stack([roots[chosen], others]).astype(np.int32)
                yield Batch(rooted, edges[chosen, None])

        return batches

    def draws(self, w: Floats, rates: Floats, rng: np.random.Generator) -> Listing:
        drawn = np.arange(self.graph.m, dtype=np.int32).repeat(rng.poisson(w * rates))
        return Listing(self.graph.subgraph(drawn), drawn[:, None])

    def listing_for_cuts(self, most: int) -> Listing:
        """They are in memory already."""
        return next(self.listings())

    @property
    def sizes(self) -> Ints:
        return self.graph.sizes

    @cached_property
    def widening(self) -> Floats:  # type: ignore[override]
        sizes = self.graph.sizes
        most_cut = np.where(sizes <= MAX_CLIQUE, sizes * sizes // 4, pair_counts(sizes))
        return most_cut * (self._share / self.pair_degree)

    @property
    def terms(self) -> int:
        """A slot is both a factor and a pair. The fit skips the slots of large hyperedges."""
        return 2 * min(len(self.pair_ids), 2 * LARGE * len(self.graph.members))

    def count(self) -> int:
        return self.graph.m

    def pair_sums(self, w: Floats) -> Floats:
        each = w * self._share
        return self._sum(
            lambda *at: _scatter(self.starts, self.pair_ids, each, *at), len(self.pairs)
        )

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        if g is None:
            return w.copy()
        totals = self._sum(lambda *at: _gather(self.starts, self.pair_ids, g, *at), len(w))
        return w * self._share * totals

    def _sum(self, add: Callable[[int, int, Floats], None], size: int) -> Floats:
        ranges = split_evenly(self.graph.m, lane_count(self.work, size))
        return self.executor.accumulate(lambda rows, out: add(*rows, out), ranges, size, self.work)


@kernel
def _list_pairs(starts: Ints, members: Ints, u: Ints, v: Ints) -> None:
    """Each hyperedge's pairs, by their stride around its vertices taken as a ring."""
    slot = 0
    for e in range(len(starts) - 1):
        ring = members[starts[e] : starts[e + 1]]
        size = len(ring)
        longest = size // 2 if size <= MAX_CLIQUE else (size - 1) // 2
        stride = 1
        while stride <= longest:
            for i in range(size if 2 * stride < size else stride):  # each diameter once
                u[slot], v[slot] = ring[i], ring[(i + stride) % size]
                slot += 1
            stride += 1 if size <= MAX_CLIQUE else stride


@kernel
def _scatter(starts: Ints, ids: Ints, w: Floats, first: int, stop: int, out: Floats) -> None:
    """Add each hyperedge's weight on its pairs."""
    for e in range(first, stop):
        for slot in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
            out[np.uint32(ids[slot])] += w[e]


@kernel
def _gather(starts: Ints, ids: Ints, g: Floats, first: int, stop: int, out: Floats) -> None:
    """Sum g over each hyperedge's pairs."""
    for e in range(first, stop):
        total = 0.0
        for slot in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
            total += g[np.uint32(ids[slot])]
        out[e] = total
