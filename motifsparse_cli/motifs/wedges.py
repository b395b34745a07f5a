"""The primitive for two links at one vertex: directed or not, induced or not.

A wedge a-b-c is met from its higher end a, so the pair graph is a sparse matrix product, computed a
row at a time. If the two links differ in kind, each takes its turn at a. Plain wedges have closed
forms for their count and their edge weights.
"""

from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, starts_of
from motifsparse_cli.core.executor import Executor, split
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.core.pairs import Pairs
from motifsparse_cli.core.task import Fixed, Task
from motifsparse_cli.motifs.adjacency import Adjacency, Rows, both_ways, first_from, scan_costs
from motifsparse_cli.motifs.instances import Instances
from motifsparse_cli.motifs.links import kind_of, link_weights, links_of, numbered, onto_arcs
from motifsparse_cli.motifs.pair_set import reserve_pairs
from motifsparse_cli.motifs.pattern import Motif


class Links(NamedTuple):
    """Links starts[k, a]:starts[k, a + 1] are those of the k-th kind, from rank a to `near`."""

    starts: Ints
    near: Ints
    turns: Ints  # rows of two kinds: from a to b, and from b to c
    lower_starts: Ints  # each rank's lower neighbours, of whatever kind
    lower: Ints
    induced: bool


class Wedges(Instances):
    def __init__(self, graph: Graph, motif: Motif, run: Executor, induced: bool = False) -> None:
        super().__init__(graph, motif, run)
        self._every = every = both_ways(graph, run)
        self._is_plain = not motif.directed and not induced
        a, c = next(pair for pair in motif.vertex_pairs if not motif.adjacent(*pair))
        b = 3 - a - c
        ways = {(kind_of(motif, x, b), kind_of(motif, b, y)) for x, y in ((a, c), (c, a))}
        kinds, turns = numbered(ways)
        starts, slots, self._arcs = links_of(every, kinds, induced and motif.directed)
        near = every.near.take(slots).view(np.uint32)
        self._links = Fixed(Links(starts, near, turns, *_lower(every.rows), induced))
        costs = np.sum([scan_costs(starts[i], near, starts[j]) for i, j in turns], axis=0)
        self._ranges, self.work = split(costs), float(costs.sum())

    def count(self) -> int:
        if self._is_plain:
            degree = np.diff(self._every.starts)
            return int((degree * (degree - 1) // 2).sum())
        return int(self._link_sums(np.ones(self._arcs.shape[1])).astype(np.int64).sum()) // 2

    def pair_sums(self, w: Floats) -> Floats:
        links = link_weights(self._arcs, w)
        task = Task(_join_ends, self._links, self._partners, links)
        out, starts = np.empty(len(self._partners.value[1])), self._partners.value[0]
        parts = self.run.map(task, self._ranges, self.work)
        for (first, stop), part in zip(self._ranges, parts, strict=True):
            out[starts[first] : starts[stop]] = part
        np.add.at(out, self._pair_of_link, self._link_sums(links))
        return out

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        return onto_arcs(self._arcs, self._link_sums(link_weights(self._arcs, w), g), len(w))

    def _link_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        if g is not None:
            given = self._partners, w, g, g.take(self._pair_of_link)
        elif self._is_plain:
            return w * _sum_others(self._every.starts, w)
        else:
            nobody = np.zeros(self.graph.n + 1, np.int64), np.empty(0, np.uint32)
            given = Fixed(nobody), w, np.empty(0), np.full(len(w), 0.5)
        return self.run.accumulate(Task(_add, self._links, *given), self._ranges, len(w), self.work)

    def _find_pairs(self) -> Pairs:
        u, v = np.empty((2, len(self._partners.value[1])), np.int32)
        name = partial(_name_ends, self._partners.value, self._every.vertex, u, v)
        self.run.each(lambda rows: name(*rows), self._ranges, len(u))
        return Pairs(self.graph.n, u, v)

    @cached_property
    def _pair_of_link(self) -> Ints:
        return _pairs_of(self._every, self._partners.value[0], self.graph.m).take(self._arcs[0])

    @cached_property
    def _partners(self) -> Fixed[tuple[Ints, Ints]]:
        """(starts, partners): for each rank, its lower neighbours and then the other lower ends."""
        if self._is_plain:  # a hub settles it at once
            hub = int(np.diff(self._every.starts).max(initial=0))
            reserve_pairs(self.name, hub * hub // 2, self.run.memory)
        counts, partners, total = [], [], 0
        for some in self.run.map(Task(_reach, self._links), self._ranges, self.work):
            counts.append(some[0])
            partners.append(some[1])
            total += len(some[1])
            reserve_pairs(self.name, total, self.run.memory)
        return Fixed((starts_of(np.concatenate(counts)), np.concatenate(partners)))


@kernel
def _lower(rows: Rows) -> Rows:
    starts, near = rows
    lower_starts, lower = np.zeros_like(starts), np.empty(len(near) // 2, near.dtype)
    for a in range(len(starts) - 1):
        count = first_from(near, starts[a], starts[a + 1], a) - starts[a]
        lower_starts[a + 1] = lower_starts[a] + count
        for k in range(count):
            lower[np.uint64(lower_starts[a] + k)] = near[np.uint64(starts[a] + k)]
    return lower_starts, lower


@kernel
def _pairs_of(graph: Adjacency, partner_starts: Ints, m: int) -> Ints:
    """Each edge's pair."""
    pair = np.empty(m + 1, np.int64)  # a missing arc lands on the last
    for a in range(len(graph.starts) - 1):
        first = graph.starts[a]
        for slot in range(first, first_from(graph.near, first, graph.starts[a + 1], a)):
            pair[graph.outward[slot]] = pair[graph.inward[slot]] = partner_starts[a] + slot - first
    return pair


@kernel
def _sum_others(starts: Ints, w: Floats) -> Floats:
    """The weight of the row's other slots. Subtracting from the total would lose light ones."""
    out = np.empty(len(w))
    for a in range(len(starts) - 1):
        before = after = 0.0
        for slot in range(starts[a], starts[a + 1]):
            out[slot] = before
            before += w[slot]
        for slot in range(starts[a + 1] - 1, starts[a] - 1, -1):
            out[slot] += after
            after += w[slot]
    return out


@kernel
def _reach(links: Links, first: int, stop: int) -> tuple[Ints, Ints]:
    """(How many partners each row has, the partners.)"""
    starts, near, turns, lower_starts, lower, _ = links
    seen_by, found = (
        np.full(len(lower_starts), -1, np.int32),
        np.empty(len(lower_starts), np.uint32),
    )
    counts, partners, filled = np.empty(stop - first, np.int64), np.empty(len(found), np.uint32), 0
    for a in range(first, stop):
        count = np.uint64(0)
        for c in lower[lower_starts[a] : lower_starts[a + 1]]:
            seen_by[c], found[count], count = a, c, count + np.uint64(1)
        for i, j in turns:
            for b in near[starts[i, a] : starts[i, a + 1]]:
                for bc in range(np.uint64(starts[j, b]), np.uint64(starts[j, b + 1])):
                    c = found[count] = near[bc]
                    if c >= a:
                        break
                    count += np.uint64(seen_by[c] != a)
                    seen_by[c] = a
        counts[a - first] = count
        if filled + counts[a - first] > len(partners):
            partners = np.concatenate((partners, partners))
        for k in range(counts[a - first]):
            partners[filled + k] = found[k]
        filled += counts[a - first]
    return counts, partners[:filled]


@kernel
def _name_ends(
    pairs: tuple[Ints, Ints], vertex: Ints, u: Ints, v: Ints, first: int, stop: int
) -> None:
    starts, partners = pairs
    for a in range(first, stop):
        for p in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
            u[p], v[p] = vertex[a], vertex[partners[p]]


@kernel
def _join_ends(links: Links, pairs: tuple[Ints, Ints], w: Floats, first: int, stop: int) -> Floats:
    """For each pair of these rows, the weight of the wedges that end there."""
    starts, near, turns, lower_starts, _, induced = links
    partner_starts, partners = pairs
    row, out = np.zeros(len(lower_starts)), np.empty(partner_starts[stop] - partner_starts[first])
    for a in range(first, stop):
        for i, j in turns:
            for ab in range(starts[i, a], starts[i, a + 1]):
                b, own = near[ab], w[ab]
                for bc in range(np.uint64(starts[j, b]), np.uint64(starts[j, b + 1])):
                    if near[bc] >= a:
                        break
                    row[near[bc]] += own * w[bc]
        at, closed = (
            partner_starts[a] - partner_starts[first],
            lower_starts[a + 1] - lower_starts[a],
        )
        for k, c in enumerate(partners[partner_starts[a] : partner_starts[a + 1]]):
            out[np.uint64(at + k)], row[c] = 0.0 if induced and k < closed else row[c], 0.0
    return out


@kernel
def _add(
    links: Links,
    pairs: tuple[Ints, Ints],
    w: Floats,
    g: Floats,
    g_on_links: Floats,
    first: int,
    stop: int,
    out: Floats,
) -> None:
    starts, near, turns, lower_starts, lower, induced = links
    partner_starts, partners = pairs
    row, is_open = np.zeros(len(lower_starts)), np.ones(len(lower_starts))
    for a in range(first, stop):
        for p in range(partner_starts[a], partner_starts[a + 1]):
            row[partners[p]] = g[p]
        closed = lower[lower_starts[a] : lower_starts[a + induced]]
        for c in closed:
            is_open[c] = 0.0
        for i, j in turns:
            for ab in range(starts[i, a], starts[i, a + 1]):
                b, own, own_g, total = near[ab], w[ab], g_on_links[ab], 0.0
                for bc in range(np.uint64(starts[j, b]), np.uint64(starts[j, b + 1])):
                    c = near[bc]
                    if c >= a:
                        break
                    term = own * w[bc] * is_open[c] * (own_g + g_on_links[bc] + row[c])
                    out[bc] += term
                    total += term
                out[ab] += total
        for c in closed:
            is_open[c] = 1.0
