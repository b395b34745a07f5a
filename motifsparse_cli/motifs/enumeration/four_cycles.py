"""Counts and weighs 4-cycles without meeting them.

Two wedges from a cycle's highest vertex to the same end make it (Chiba, Nishizeki). Positions rise
with degree, so there are O(m^1.5) such wedges.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Adjacency, Rows, upward
from motifsparse_cli.motifs.enumeration.cliques import Counts
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.runtime import (
    Fixed,
    Floats,
    Ints,
    Task,
    gathered,
    kernel,
    split,
    starts_of,
    tally,
    totals,
)


class Downward(NamedTuple):
    """All neighbours of each position, rising, and a numbering of the lower ones alone."""

    starts: Ints
    neighbours: Ints
    lower_starts: Ints
    upward_slot: Ints  # of the same edge, for each lower neighbour ...
    before: Ints  # ... and how many of that one's neighbours come before this position
    costs: Floats  # the wedges from each position

    @classmethod
    def of(cls, rows: Rows) -> "Downward":
        """From upward rows."""
        starts, higher = rows
        lower_starts = starts_of(tally(higher, len(starts) - 1))
        downward = cls(
            starts=starts + lower_starts,
            neighbours=np.empty(2 * len(higher), np.uint32),
            lower_starts=lower_starts,
            upward_slot=np.empty(len(higher), np.uint32),
            before=np.empty(len(higher), np.uint32),
            costs=np.zeros(len(starts) - 1),
        )
        _transpose(rows, downward)
        return downward


class FourCycles(Matched):
    @property
    def counting_work(self) -> float:
        return float(self._downward.costs.sum())

    def count(self) -> int:
        task = Task(close_wedges, Fixed(self._downward))
        parts = self.executor.each(task, split(self._downward.costs), self.counting_work)
        return sum(part.instances for part in parts)

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        if g is not None:
            return super().edge_sums(w, g)
        graph = self._downward
        edges = _edges_by_slot(graph, self._upward.starts, self._upward.outward)
        task = Task(_weigh_wedges, Fixed(graph), gathered(w, edges, self.executor))
        sums = self.executor.accumulate(task, split(graph.costs), len(edges), self.counting_work)
        return totals(edges, sums, len(w))

    @cached_property
    def _upward(self) -> Adjacency:
        return upward(self.graph, self.executor)

    @cached_property
    def _downward(self) -> Downward:
        return Downward.of(self._upward.rows)


@kernel
def _transpose(rows: Rows, graph: Downward) -> None:
    """Write each edge at both its ends.

    This is a twin of both_ways, for speed: it moves no edge numbers, and it knows `before` as it
    goes, which would otherwise take a search for each edge.
    """
    starts, higher = rows
    cursor = graph.lower_starts.copy()
    for b in range(len(graph.costs)):
        for slot in range(starts[b], starts[b + 1]):
            a = higher[slot]
            ab = np.uint64(cursor[a] + starts[a])
            ba = slot + graph.lower_starts[b + 1]
            lower = np.uint64(cursor[a])
            before = ba - graph.starts[b]
            graph.neighbours[ba], graph.neighbours[ab] = a, b
            graph.upward_slot[lower] = slot
            graph.before[lower] = before
            graph.costs[a] += before + 8
            cursor[a] += 1


@kernel
def close_wedges(graph: Downward, first: int, stop: int) -> Counts:
    """The cycles from these positions; for their lower neighbours, the wedges that end there.

    The ends of the wedges a-b-c are a prefix of b's row, so the inner loop makes no comparison.
    """
    starts, neighbours, lower_starts, _, before, costs = graph
    wedges = np.zeros(len(starts), np.uint32)  # from a to each end
    triangles = np.empty(lower_starts[stop] - lower_starts[first], np.int32)
    found = 0
    for a in range(first, stop):
        # Each wedge makes a cycle with every earlier one to its end.
        lower = neighbours[starts[a] : starts[a] + lower_starts[a + 1] - lower_starts[a]]
        for i, b in enumerate(lower, lower_starts[a]):
            for bc in range(np.uint64(starts[b]), np.uint64(starts[b] + before[i])):
                found += wedges[neighbours[bc]]
                wedges[neighbours[bc]] += 1
        for i, b in enumerate(lower, lower_starts[a] - lower_starts[first]):
            triangles[i] = wedges[b]
        # Clear the counts.
        if a < 16 * costs[a]:  # clearing a stretch is that much quicker than clearing one by one
            for c in range(a):
                wedges[np.uint64(c)] = 0
        else:
            for i, b in enumerate(lower, lower_starts[a]):
                for bc in range(np.uint64(starts[b]), np.uint64(starts[b] + before[i])):
                    wedges[neighbours[bc]] = 0
    return Counts(found, triangles)


@kernel
def _edges_by_slot(graph: Downward, upward_starts: Ints, upward_edges: Ints) -> Ints:
    edges = np.empty(len(graph.neighbours), np.int32)
    for a in range(len(graph.costs)):
        for i in range(graph.lower_starts[a], graph.lower_starts[a + 1]):
            edges[np.uint64(i + upward_starts[a])] = upward_edges[graph.upward_slot[i]]
        for slot in range(upward_starts[a], upward_starts[a + 1]):
            edges[np.uint64(slot + graph.lower_starts[a + 1])] = upward_edges[np.uint64(slot)]
    return edges


@kernel
def _weigh_wedges(graph: Downward, w: Floats, first: int, stop: int, out: Floats) -> None:
    """Add the cycles' weights at their slots, by which `w` is ordered too.

    A wedge's partners are those to its end before it and after it, so nothing is subtracted.
    """
    starts, neighbours, lower_starts, _, before, costs = graph
    met = np.zeros((len(starts), 2))  # the wedges' weight at each end, going forth and going back
    earlier = np.empty(int(costs[first:stop].max()) if stop > first else 0)
    one = np.uint64(1)
    for a in range(first, stop):
        shift = starts[a] - lower_starts[a]  # from a lower neighbour's number to its slot
        k = np.uint64(0)
        for i in range(lower_starts[a], lower_starts[a + 1]):
            row, w_ab = np.uint64(starts[neighbours[i + shift]]), w[i + shift]
            for bc in range(row, row + np.uint64(before[i])):
                earlier[k] = met[neighbours[bc], 0]
                met[neighbours[bc], 0] = earlier[k] + w_ab * w[bc]
                k += one
        for i in range(lower_starts[a + 1] - 1, lower_starts[a] - 1, -1):
            row, w_ab = np.uint64(starts[neighbours[i + shift]]), w[i + shift]
            k -= np.uint64(before[i])
            total = 0.0
            for step in range(np.uint64(before[i])):
                c, weight = neighbours[row + step], w_ab * w[row + step]
                cycles = weight * (earlier[k + step] + met[c, 1])
                out[row + step] += cycles
                total += cycles
                # The first wedge to an end is the last now, and leaves it clear for the next top.
                met[c, 1] = (met[c, 1] + weight) * (earlier[k + step] > 0)
                met[c, 0] = 0
            out[i + shift] += total
