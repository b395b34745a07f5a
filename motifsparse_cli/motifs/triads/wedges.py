"""The primitive for two links at one vertex: directed or not, induced or not.

A wedge a-b-c is met from its higher end a, so the pair graph is a sparse matrix product, computed a
row at a time. Unless wedges are induced, their count and their edge weights have closed forms.
"""

import math
from functools import cached_property

import numpy as np

from motifsparse_cli.graph import Graph, Pairs, Rows, both_ways, first_from
from motifsparse_cli.motifs.pair_set import reserve_pairs
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances
from motifsparse_cli.motifs.triads.legs import Walks, leg_sums, walks_of
from motifsparse_cli.motifs.triads.links import kind_of, link_weights, links_of, onto_arcs
from motifsparse_cli.runtime import (
    Executor,
    Fixed,
    Floats,
    Ints,
    Range,
    Task,
    apply_at,
    inlined,
    inverse_permutation,
    kernel,
    split,
    starts_of,
    tally,
)

UNMET = -0.0  # adding any weight to it, even 0, clears its sign


class Wedges(Instances):
    def __init__(
        self, graph: Graph, motif: Motif, executor: Executor, induced: bool = False
    ) -> None:
        super().__init__(graph, motif, executor, induced)
        self._every = every = both_ways(graph, executor)
        ends = next(pair for pair in motif.vertex_pairs if not motif.adjacent(*pair))
        kinds = np.array(sorted({kind_of(motif, 3 - sum(ends), end) for end in ends}))
        self._legs = links_of(every, kinds, induced and motif.directed)
        self._found: tuple[Ints, Pairs] | None = None  # where each rank's pairs start, and they

    @cached_property
    def work(self) -> float:  # type: ignore[override]
        return float(self._walks.value.costs.sum())

    def count(self) -> int:
        starts, slots, _ = self._legs
        if self.induced:
            return int(self._link_sums(np.ones(len(slots))).astype(np.int64).sum()) // 2
        legs = np.diff(starts)
        if len(legs) == 1:
            return int((legs * (legs - 1) // 2).sum())
        to_same_end = np.count_nonzero(tally(slots, len(self._every.near)) == 2)
        return int(legs[0] @ legs[1] - to_same_end)

    def pair_sums(self, w: Floats) -> Floats:
        links = link_weights(self._legs.arcs, w)
        out = self._end_sums(links)
        apply_at(np.add, out, self._pair_of_link, self._link_sums(links))
        return out

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        arcs = self._legs.arcs
        return onto_arcs(arcs, self._link_sums(link_weights(arcs, w), g), len(w))

    def _link_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        if g is not None:
            given = self._partners, w, g, g.take(self._pair_of_link)
        elif self.induced:
            nobody = np.zeros(self.graph.n + 1, np.int64), np.empty(0, np.uint32)
            given = Fixed(nobody), w, np.empty(0), np.full(len(w), 0.5)
        else:
            return leg_sums(self._every.starts, self._legs, w)
        task = Task(_add, self._walks, self.induced, *given)
        return self.executor.accumulate(task, self._ranges, len(w), self.work)

    def _end_sums(self, w: Floats) -> Floats:
        """For each pair, the weight of the wedges that end there. This also finds the pairs."""
        legs = np.diff(self._legs.starts)  # a hub can settle it at once
        reserve_pairs(
            self.name, (legs[0] * (legs[-1] - 1)).max(initial=0) // 2, self.executor.memory
        )
        counts, others, sums = bytearray(), bytearray(), bytearray()  # a join would hold two copies
        task = Task(_join_ends, self._walks, self.induced, w)
        for part in self.executor.map(task, self._ranges, self.work):
            sums += part[2].data
            if self._found is None:
                counts += part[0].data
                others += part[1].data
                reserve_pairs(self.name, len(sums) // 8, self.executor.memory)
        if self._found is None:
            count = np.frombuffer(counts, np.int64)
            ends = self._every.vertex.repeat(count), np.frombuffer(others, np.int32)
            self._found = starts_of(count), Pairs(self.graph.n, *ends)
        return np.frombuffer(sums)

    def _pair_rows(self) -> tuple[Ints, Pairs]:
        if self._found is None:
            self._end_sums(np.ones(len(self._legs.slots)))
        assert self._found is not None
        return self._found

    def _find_pairs(self) -> Pairs:
        return self._pair_rows()[1]

    @cached_property
    def _walks(self) -> Fixed[Walks]:
        return Fixed(walks_of(self._every, self._legs))

    @cached_property
    def _ranges(self) -> list[Range]:
        return split(self._walks.value.costs)

    @cached_property
    def _pair_of_link(self) -> Ints:
        return _pair_of_slot(self._every.rows, self._pair_rows()[0]).take(self._legs.slots)

    @cached_property
    def _partners(self) -> Fixed[tuple[Ints, Ints]]:
        starts, pairs = self._pair_rows()
        return Fixed(
            (starts, inverse_permutation(self._every.vertex).view(np.uint32).take(pairs.v))
        )


@inlined
def _lower(rows: Rows, a: int) -> Ints:
    starts, near = rows
    return near[starts[a] : first_from(near, starts[a], starts[a + 1], a)]


@kernel
def _pair_of_slot(rows: Rows, pair_starts: Ints) -> Ints:
    starts, near = rows
    pair, cursor = np.empty(len(near), np.int64), np.empty(len(starts), np.uint64)
    for a in range(len(starts) - 1):
        lower = _lower(rows, a)
        cursor[a] = starts[a] + len(lower)
        for k, b in enumerate(lower):
            pair[np.uint64(starts[a] + k)] = pair[cursor[b]] = pair_starts[a] + k
            cursor[b] += np.uint64(1)
    return pair


@kernel
def _join_ends(
    walks: Walks, induced: bool, w: Floats, first: int, stop: int
) -> tuple[Ints, Ints, Floats]:
    """(How many pairs each rank has, their other vertices, their sums.) Neighbours come first."""
    near, vertex, room = walks.near, walks.vertex, 1
    for a in range(first, stop):
        room += min(a, int(walks.costs[a]))
    row, counts = np.full(stop, UNMET), np.empty(stop - first, np.int64)
    others, sums, filled = np.empty(room, np.int32), np.empty(room), np.uint64(0)
    for a in range(first, stop):
        steps, before = walks.steps[walks.starts[a] : walks.starts[a + 1]], filled
        for k in range(len(steps)):
            own = w[steps[k, 0]]
            for bc in range(np.uint64(steps[k, 1]), np.uint64(steps[k, 2])):
                row[near[bc]] += own * w[bc]
        for c in _lower(walks.rows, a):
            others[filled], sums[filled] = vertex[c], 0.0 if induced else row[c] + 0.0
            row[c], filled = UNMET, filled + np.uint64(1)
        if a < 2 * walks.costs[a]:  # reading a stretch is that much quicker than walking again
            for c in range(np.uint64(a)):
                others[filled], sums[filled] = vertex[c], row[c]
                filled += np.uint64(math.copysign(1.0, row[c]) > 0)
                row[c] = UNMET
        else:
            for k in range(len(steps)):
                for c in near[steps[k, 1] : steps[k, 2]]:
                    others[filled], sums[filled] = vertex[c], row[c]
                    filled += np.uint64(math.copysign(1.0, row[c]) > 0)
                    row[c] = UNMET
        counts[a - first] = filled - before
    return counts, others[:filled], sums[:filled]


@kernel
def _add(
    walks: Walks,
    induced: bool,
    pairs: tuple[Ints, Ints],
    w: Floats,
    g: Floats,
    g_on_links: Floats,
    first: int,
    stop: int,
    out: Floats,
) -> None:
    (partner_starts, partners), near, steps = pairs, walks.near, walks.steps
    row, is_open = np.zeros(stop), np.ones(stop)
    for a in range(first, stop):
        for p in range(partner_starts[a], partner_starts[a + 1]):
            row[partners[p]] = g[p]
        closed = _lower(walks.rows, a) if induced else near[:0]
        for c in closed:
            is_open[c] = 0.0
        for k in range(np.uint64(walks.starts[a]), np.uint64(walks.starts[a + 1])):
            ba = steps[k, 0]
            own, own_g, total = w[ba], g_on_links[ba], 0.0
            for bc in range(np.uint64(steps[k, 1]), np.uint64(steps[k, 2])):
                c = near[bc]
                term = own * w[bc] * is_open[c] * (own_g + g_on_links[bc] + row[c])
                out[bc] += term
                total += term
            out[ba] += total
        for c in closed:
            is_open[c] = 1.0
