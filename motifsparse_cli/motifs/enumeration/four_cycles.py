"""Counts 4-cycles without meeting them.

Two wedges from a cycle's highest vertex to the same end make it (Chiba, Nishizeki). Positions rise
with degree, so there are O(m^1.5) such wedges.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Rows, upward
from motifsparse_cli.motifs.enumeration.cliques import Counts
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.runtime import Fixed, Floats, Ints, Task, kernel, split, starts_of, tally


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

    @cached_property
    def _downward(self) -> Downward:
        return Downward.of(upward(self.graph, self.executor).rows)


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
