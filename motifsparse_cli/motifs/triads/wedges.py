"""The primitive for two dyads at one vertex: directed or not, induced or not.

A wedge a-b-c is met from its higher end a, so the pair graph is a sparse matrix product, computed a
row at a time. The pairs are numbered by their higher position; within one, its lower neighbours
come first. Unless wedges are induced, their count and their edge weights have closed forms.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Graph, Pairs, Rows, both_ways, first_from
from motifsparse_cli.motifs.dyads import dyad_weights, find_dyads, leg_kinds, onto_arcs
from motifsparse_cli.motifs.pair_set import reserve_pairs
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances
from motifsparse_cli.motifs.triads.legs import Walks, leg_sums, walks_of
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


class _PairRows(NamedTuple):
    """Some rows of the pair graph, end to end."""

    lengths: Ints
    partners: Ints  # each pair's other vertex
    sums: Floats


class Wedges(Instances):
    def __init__(
        self, graph: Graph, motif: Motif, executor: Executor, induced: bool = False
    ) -> None:
        super().__init__(graph, motif, executor, induced)
        self._adjacency = both_ways(graph, executor)
        self._legs = find_dyads(self._adjacency, leg_kinds(motif), induced and motif.directed)
        self._pair_starts: Ints = np.empty(0, np.int64)  # of each position, once pairs are found

    @cached_property
    def work(self) -> float:  # type: ignore[override]
        return float(self._walks.value.costs.sum())

    @property
    def terms(self) -> int:
        """One for each wedge's ends; its legs are summed once for all."""
        return self.size + 10 * self.graph.m

    def count(self) -> int:
        if self.induced:
            return int(self._leg_sums(np.ones(len(self._legs.slots))).astype(np.int64).sum()) // 2
        legs = np.diff(self._legs.starts)  # by kind and centre
        if len(legs) == 1:
            return int((legs * (legs - 1) // 2).sum())
        to_same_end = np.count_nonzero(tally(self._legs.slots, len(self._adjacency.near)) == 2)
        return int(legs[0] @ legs[1] - to_same_end)

    def pair_sums(self, w: Floats) -> Floats:
        on_legs = dyad_weights(self._legs.arcs, w)
        out = self._end_sums(on_legs)
        apply_at(np.add, out, self._pair_of_leg, self._leg_sums(on_legs))
        return out

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        sums = self._leg_sums(dyad_weights(self._legs.arcs, w), g)
        return onto_arcs(self._legs.arcs, sums, len(w))

    def _leg_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        """As edge_sums, with legs for edges."""
        if g is not None:
            pair_rows = self._pair_rows  # first, since it may find the pairs
            g_on_legs = g.take(self._pair_of_leg)
        elif self.induced:  # a half on each leg, and nothing between the ends, sum to 1
            pair_rows = Fixed((np.zeros(self.graph.n + 1, np.int64), np.empty(0, np.uint32)))
            g = np.empty(0)
            g_on_legs = np.full(len(w), 0.5)
        else:
            return leg_sums(self._adjacency.starts, self._legs, w)
        task = Task(_sum_onto_legs, self._walks, self.induced, pair_rows, w, g, g_on_legs)
        return self.executor.accumulate(task, self._ranges, len(w), self.work)

    def _end_sums(self, w: Floats) -> Floats:
        """For each pair, the weight of the wedges that end there. This also finds the pairs."""
        legs = np.diff(self._legs.starts)
        at_hub = (legs[0] * (legs[-1] - 1)).max(initial=0) // 2  # these alone may be too many
        reserve_pairs(self.name, at_hub, self.executor.memory)
        # These grow in place, where a concatenation would hold two copies.
        lengths, partners, sums = bytearray(), bytearray(), bytearray()
        task = Task(_sum_onto_ends, self._walks, self.induced, w)
        for part in self.executor.map(task, self._ranges, self.work):
            sums += part.sums.data
            if not len(self._pair_starts):
                lengths += part.lengths.data
                partners += part.partners.data
                reserve_pairs(self.name, len(sums) // 8, self.executor.memory)
        if not len(self._pair_starts):
            self._pair_starts = starts_of(np.frombuffer(lengths, np.int64))
            higher = self._adjacency.vertex.repeat(np.diff(self._pair_starts))
            self.pairs = Pairs(self.graph.n, higher, np.frombuffer(partners, np.int32))
        return np.frombuffer(sums)

    def _find_pairs(self) -> Pairs:
        self._end_sums(np.ones(len(self._legs.slots)))
        return self.pairs

    @cached_property
    def _walks(self) -> Fixed[Walks]:
        return Fixed(walks_of(self._adjacency, self._legs))

    @cached_property
    def _ranges(self) -> list[Range]:
        return split(self._walks.value.costs)

    @cached_property
    def _pair_of_leg(self) -> Ints:
        assert len(self._pair_starts), "the pairs must have been found"
        return _pair_of_slot(self._adjacency.rows, self._pair_starts).take(self._legs.slots)

    @cached_property
    def _pair_rows(self) -> Fixed[Rows]:
        """The pairs, as rows of positions."""
        partners = inverse_permutation(self._adjacency.vertex).view(np.uint32).take(self.pairs.v)
        return Fixed((self._pair_starts, partners))


@inlined
def _lower_neighbours(rows: Rows, a: int) -> Ints:
    starts, neighbours = rows
    return neighbours[starts[a] : first_from(neighbours, starts[a], starts[a + 1], a)]


@kernel
def _pair_of_slot(rows: Rows, pair_starts: Ints) -> Ints:
    """The pair at each slot, with no search: b's higher neighbours come in the order of its row."""
    starts, neighbours = rows
    pair = np.empty(len(neighbours), np.int64)
    next_higher = np.empty(len(starts), np.uint64)
    for a in range(len(starts) - 1):
        lower = _lower_neighbours(rows, a)
        next_higher[a] = starts[a] + len(lower)
        for k, b in enumerate(lower):
            pair[np.uint64(starts[a] + k)] = pair[next_higher[b]] = pair_starts[a] + k
            next_higher[b] += np.uint64(1)
    return pair


@kernel
def _sum_onto_ends(walks: Walks, induced: bool, w: Floats, first: int, stop: int) -> _PairRows:
    """The weight of the wedges between each of these positions and each lower one.

    A row is summed in a dense array, as in Gustavson's product. An entry's sign tells whether it
    was met, so w must not be negative, and pairs are found even under weights of 0.
    """
    walk_starts, all_steps, ends, costs, rows, vertex = walks
    room = 1 + np.minimum(np.arange(first, stop), costs[first:stop].astype(np.int64)).sum()
    row = np.full(stop, UNMET)
    lengths = np.empty(stop - first, np.int64)
    partners = np.empty(room, np.int32)
    sums = np.empty(room)
    filled = np.uint64(0)
    for a in range(first, stop):
        # Sum the row.
        steps = all_steps[walk_starts[a] : walk_starts[a + 1]]
        for k in range(len(steps)):
            w_ba = w[steps[k, 0]]
            for bc in range(np.uint64(steps[k, 1]), np.uint64(steps[k, 2])):
                row[ends[bc]] += w_ba * w[bc]
        # Move out the neighbours, which are pairs whether met or not.
        row_start = filled
        for c in _lower_neighbours(rows, a):
            row[c] = 0.0 if induced else row[c] + 0.0
            filled += _move_out(row, c, vertex, partners, sums, filled)
        # Move out the rest.
        if a < 2 * costs[a]:  # reading a stretch is that much quicker than walking again
            for c in range(np.uint64(a)):
                filled += _move_out(row, c, vertex, partners, sums, filled)
        else:
            for k in range(len(steps)):
                for c in ends[steps[k, 1] : steps[k, 2]]:
                    filled += _move_out(row, c, vertex, partners, sums, filled)
        lengths[a - first] = filled - row_start
    return _PairRows(lengths, partners[:filled], sums[:filled])


@inlined
def _move_out(
    row: Floats, c: int, vertex: Ints, partners: Ints, sums: Floats, filled: np.uint64
) -> np.uint64:
    """Write row[c] as the next pair, and reset it. Returns 1 if it was met and 0 if not.

    That is unpredictable, so an unmet one is written too, for the next to overwrite.
    """
    weight = row[c]
    partners[filled], sums[filled] = vertex[c], weight
    row[c] = UNMET
    return np.uint64(math.copysign(1.0, weight) > 0)


@kernel
def _sum_onto_legs(
    walks: Walks,
    induced: bool,
    pair_rows: Rows,
    w: Floats,
    g: Floats,
    g_on_legs: Floats,
    first: int,
    stop: int,
    out: Floats,
) -> None:
    """Add each wedge's weight, times its sum of g, at its two legs.

    What depends on both ends is spread over dense rows, so the inner loop has no search or branch.
    """
    walk_starts, steps, ends, _, rows, _ = walks
    pair_starts, partners = pair_rows
    g_to = np.zeros(stop)
    is_open = np.ones(stop)  # 0 at the ends that would close an induced wedge
    for a in range(first, stop):
        # Spread the rows of a.
        for pair in range(pair_starts[a], pair_starts[a + 1]):
            g_to[partners[pair]] = g[pair]
        closed = _lower_neighbours(rows, a) if induced else ends[:0]
        is_open[closed] = 0.0
        # Meet its wedges.
        for k in range(np.uint64(walk_starts[a]), np.uint64(walk_starts[a + 1])):
            ba = steps[k, 0]
            w_ba, g_ba = w[ba], g_on_legs[ba]
            total = 0.0
            for bc in range(np.uint64(steps[k, 1]), np.uint64(steps[k, 2])):
                c = ends[bc]
                term = w_ba * w[bc] * is_open[c] * (g_ba + g_on_legs[bc] + g_to[c])
                out[bc] += term
                total += term
            out[ba] += total
        is_open[closed] = 1.0
