"""The primitive on a hypergraph, whose hyperedges are their own instances.

A hyperedge stands in the pair graph as a regular graph on its vertices, weighted so that cutting
off one vertex costs the hyperedge's weight. That graph is the clique; for a very large hyperedge it
joins each vertex to those 1, 2, 4, ... places on. Either is connected and vertex-transitive, so no
cut of it is lighter than a vertex (Mader).
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from motifsparse_cli.graph import Hypergraph, Pairs
from motifsparse_cli.motifs.pair_set import BYTES_PER_PAIR
from motifsparse_cli.motifs.sums import Sums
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
BYTES_PER_SLOT = 32  # while the pairs are being numbered


def pairs_per_vertex(sizes: Ints) -> Ints:
    """The degree of the graph that stands for a hyperedge of each size."""
    strides = np.frexp((sizes - 1) // 2)[1]  # the powers of two below half the size
    return np.where(sizes <= MAX_CLIQUE, sizes - 1, 2 * strides)


def pair_counts(sizes: Ints) -> Ints:
    return sizes * pairs_per_vertex(sizes) // 2


class Hyperedges(Sums):
    """Hyperedge e has the pairs pair_ids[starts[e]:starts[e + 1]], called its slots."""

    graph: Hypergraph
    name, factors = "hypergraph", 1

    def __init__(self, graph: Hypergraph, executor: Executor, pairs: Pairs, pair_ids: Ints) -> None:
        self.graph, self.executor, self.pairs, self.pair_ids = graph, executor, pairs, pair_ids
        self.starts, self.work = starts_of(pair_counts(graph.sizes)), 2 * len(pair_ids)
        self.arity = graph.arity
        self._share = 1 / pairs_per_vertex(graph.sizes)

    @classmethod
    def of(cls, graph: Hypergraph, executor: Executor) -> "Hyperedges":
        slots = int(pair_counts(graph.sizes).sum())
        size = slots * BYTES_PER_SLOT + min(slots, graph.n**2 // 2) * BYTES_PER_PAIR
        executor.require(
            size,
            f"listing the {slots:,} vertex pairs in hyperedges",
            "use --stream if you have not",
        )
        u, v = np.empty((2, slots), np.int32)
        _list_pairs(graph.starts, graph.members, u, v)
        pairs = Pairs.from_keys(graph.n, distinct(pair_keys(graph.n, u, v)))
        return cls(graph, executor, pairs, pairs.find(u, v))

    def narrowed(self, keep: Mask) -> "Hyperedges":
        ids = self.pair_ids[np.repeat(keep, np.diff(self.starts))]
        shared = np.zeros(len(self.pairs), bool)
        shared[ids] = True
        graph, pairs = self.graph.subgraph(keep), self.pairs.select(shared)
        return Hyperedges(graph, self.executor, pairs, renumbering(shared).take(ids))

    @cached_property
    def widening(self) -> Floats:
        """The most that each hyperedge adds to a cut of the pair graph, over its weight."""
        sizes = self.graph.sizes
        return np.where(sizes <= MAX_CLIQUE, sizes * sizes // 4, pair_counts(sizes)) * self._share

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
    slot = 0
    for e in range(len(starts) - 1):
        first, size = starts[e], starts[e + 1] - starts[e]
        stride = 1
        while 2 * stride < size + (size <= MAX_CLIQUE):
            for i in range(size if 2 * stride < size else stride):
                u[slot], v[slot] = members[first + i], members[first + (i + stride) % size]
                slot += 1
            stride += 1 if size <= MAX_CLIQUE else stride


@kernel
def _scatter(starts: Ints, ids: Ints, w: Floats, first: int, stop: int, out: Floats) -> None:
    for e in range(first, stop):
        for slot in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
            out[np.uint32(ids[slot])] += w[e]


@kernel
def _gather(starts: Ints, ids: Ints, g: Floats, first: int, stop: int, out: Floats) -> None:
    for e in range(first, stop):
        total = 0.0
        for slot in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
            total += g[np.uint32(ids[slot])]
        out[e] = total
