"""The primitive for wedges (two edges at one vertex).

Counts and edge weights have closed forms. The pair graph is a sparse matrix square, computed a
row at a time, so that each range writes only its own rows.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, starts_of, totals
from motifsparse_cli.core.executor import Executor, split
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.core.pairs import Pairs
from motifsparse_cli.motifs.adjacency import Adjacency, both_ways
from motifsparse_cli.motifs.instances import Instances, reserve_pairs
from motifsparse_cli.motifs.pattern import Motif


class Wedges(Instances):
    def __init__(self, graph: Graph, motif: Motif, run: Executor) -> None:
        super().__init__(graph, motif, run)
        self._adjacency = adjacency = both_ways(graph)
        self._degree = degree = np.diff(adjacency.starts)
        costs = totals(np.repeat(np.arange(graph.n), degree), degree[adjacency.near] + 2.0, graph.n)
        self._ranges, self.work = split(costs), float(costs.sum())

    def count(self) -> int:
        return int((self._degree * (self._degree - 1) // 2).sum())

    def pair_sums(self, w: Floats) -> Floats:
        starts, partners = self._partners
        by_slot, out = w[self._adjacency.outward], np.empty(len(partners))
        around = self._other_edges(by_slot)
        self._run(_square, starts, partners, by_slot, around, out)
        return out

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        edge = self._adjacency.outward
        by_slot = w[edge]
        if g is None:
            return w * totals(edge, self._other_edges(by_slot), len(w))
        starts, partners = self._partners
        on_slots = g[self._pair_of_edge][edge]

        def task(rows: tuple[int, int], out: Floats) -> None:
            _gradient(self._adjacency, *rows, starts, partners, by_slot, g, on_slots, out)

        return totals(edge, self.run.accumulate(task, self._ranges, len(edge), self.work), len(w))

    def _find_pairs(self) -> Pairs:
        starts, partners = self._partners
        vertex = self._adjacency.vertex
        return Pairs(self.graph.n, np.repeat(vertex, np.diff(starts)), vertex[partners])

    @cached_property
    def _pair_of_edge(self) -> Ints:
        return self.pairs.find(self.graph.u, self.graph.v)

    @cached_property
    def _partners(self) -> tuple[Ints, Ints]:
        """(starts, partners): for each rank, the lower ranks within two steps of it."""
        reserve_pairs(self, int(self._degree.max(initial=0)) ** 2 // 2)
        counts, nowhere = np.zeros(self.graph.n, np.int64), np.empty(0, np.int32)
        self._run(_reach, counts, nowhere)
        starts = starts_of(counts)
        reserve_pairs(self, int(starts[-1]))
        partners = np.empty(starts[-1], np.int32)
        self._run(_reach, starts[:-1].copy(), partners)
        return starts, partners

    def _other_edges(self, by_slot: Floats) -> Floats:
        around = np.empty(len(by_slot))
        _sum_others(self._adjacency.starts, by_slot, around)
        return around

    def _run(self, task: Callable[..., None], *arrays: Floats | Ints) -> None:
        self.run.each(lambda rows: task(self._adjacency, *rows, *arrays), self._ranges, self.work)


@kernel
def _sum_others(starts: Ints, w: Floats, out: Floats) -> None:
    """The weight of the row's other slots. Subtracting from the total would lose light ones."""
    for a in range(len(starts) - 1):
        before = after = 0.0
        for slot in range(starts[a], starts[a + 1]):
            out[slot] = before
            before += w[slot]
        for slot in range(starts[a + 1] - 1, starts[a] - 1, -1):
            out[slot] += after
            after += w[slot]


@kernel
def _reach(graph: Adjacency, first: int, stop: int, cursor: Ints, partners: Ints) -> None:
    """Advance each row's cursor once per partner, and write the partners if there is room."""
    starts, near = graph.starts, graph.near
    seen_by = np.full(len(starts), -1, np.int32)
    for a in range(first, stop):
        for b in near[starts[a] : starts[a + 1]]:
            for slot in range(starts[b] - 1, starts[b + 1]):
                c = near[slot] if slot >= starts[b] else b  # b itself comes first
                if c < a and seen_by[c] != a:
                    seen_by[c] = a
                    if len(partners):
                        partners[cursor[a]] = c
                    cursor[a] += 1


@kernel
def _square(
    graph: Adjacency,
    first: int,
    stop: int,
    partner_starts: Ints,
    partners: Ints,
    w: Floats,
    around: Floats,
    out: Floats,
) -> None:
    starts, near = graph.starts, graph.near
    row = np.zeros(len(starts))
    for a in range(first, stop):
        for ab in range(starts[a], starts[a + 1]):
            b, ba = near[ab], starts[near[ab]]
            while near[ba] < a:  # wedges a-b-c, on the pair of their ends
                row[np.uint32(near[ba])] += w[ab] * w[ba]
                ba += 1
            if b < a:  # wedges that use the edge a-b
                row[b] += w[ab] * (around[ab] + around[ba])
        for p in range(partner_starts[a], partner_starts[a + 1]):
            out[p] = row[np.uint32(partners[p])]
            row[np.uint32(partners[p])] = 0.0


@kernel
def _gradient(
    graph: Adjacency,
    first: int,
    stop: int,
    partner_starts: Ints,
    partners: Ints,
    w: Floats,
    g: Floats,
    g_on_slots: Floats,
    out: Floats,
) -> None:
    starts, near = graph.starts, graph.near
    row = np.zeros(len(starts))
    for a in range(first, stop):
        for p in range(partner_starts[a], partner_starts[a + 1]):
            row[np.uint32(partners[p])] = g[p]
        for ab in range(starts[a], starts[a + 1]):
            bc, total = starts[near[ab]], 0.0
            while near[bc] < a:
                term = w[ab] * w[bc] * (g_on_slots[ab] + g_on_slots[bc] + row[np.uint32(near[bc])])
                out[bc] += term
                total += term
                bc += 1
            out[ab] += total
