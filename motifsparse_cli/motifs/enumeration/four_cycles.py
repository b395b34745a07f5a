"""Counts 4-cycles without meeting them.

Two wedges from a cycle's highest vertex to the same end make it (Chiba, Nishizeki).
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Rows, upward
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.runtime import Fixed, Floats, Ints, Task, kernel, split, starts_of, tally


class FourCycles(Matched):
    @property
    def counting_work(self) -> float:
        return float(self._downward.costs.sum())

    def count(self) -> int:
        task, ranges = Task(close_wedges, Fixed(self._downward)), split(self._downward.costs)
        return sum(found for found, _ in self.executor.each(task, ranges, self.counting_work))

    @cached_property
    def _downward(self) -> "Downward":
        return Downward.of(upward(self.graph, self.executor).rows)


class Downward(NamedTuple):
    """All neighbours of each rank, rising, with the lower ones numbered as slots of their own."""

    starts: Ints
    near: Ints
    lower_starts: Ints
    upward_slot: Ints  # of the same edge, for each lower neighbour ...
    before: Ints  # ... and how many of that one's neighbours come before this rank
    costs: Floats  # the wedges from each rank

    @classmethod
    def of(cls, rows: Rows) -> "Downward":
        starts, near = rows
        lower_starts = starts_of(tally(near, len(starts) - 1))
        slots, every = np.empty((2, len(near)), np.uint32), np.empty(2 * len(near), np.uint32)
        costs = np.zeros(len(starts) - 1)
        made = cls(starts + lower_starts, every, lower_starts, slots[0], slots[1], costs)
        _transpose(rows, made, lower_starts.copy())
        return made


@kernel
def _transpose(rows: Rows, graph: Downward, cursor: Ints) -> None:
    starts, near = rows
    for b in range(len(graph.costs)):
        for slot in range(starts[b], starts[b + 1]):
            a, place = near[slot], slot + graph.lower_starts[b + 1]
            at, before = np.uint64(cursor[a]), place - graph.starts[b]
            graph.near[place], graph.near[np.uint64(cursor[a] + starts[a])] = a, b
            graph.upward_slot[at], graph.before[at] = slot, before
            graph.costs[a] += before + 8
            cursor[a] += 1


@kernel
def close_wedges(graph: Downward, first: int, stop: int) -> tuple[int, Ints]:
    """(The cycles from these ranks; for their lower neighbours, the wedges that end there.)"""
    starts, near, lower_starts, _, before, costs = graph
    wedges, found, offset = np.zeros(len(starts), np.uint32), 0, lower_starts[first]
    below = np.empty(lower_starts[stop] - offset, np.int32)
    for a in range(first, stop):
        lower = near[starts[a] : starts[a] + lower_starts[a + 1] - lower_starts[a]]
        for i, b in enumerate(lower, lower_starts[a]):
            for slot in range(np.uint64(starts[b]), np.uint64(starts[b] + before[i])):
                found += wedges[near[slot]]
                wedges[near[slot]] += 1
        for i, b in enumerate(lower, lower_starts[a] - offset):
            below[i] = wedges[b]
        if a < 16 * costs[a]:  # clearing a stretch is that much quicker than clearing one by one
            for c in range(a):
                wedges[np.uint64(c)] = 0
            continue
        for i, b in enumerate(lower, lower_starts[a]):
            for slot in range(np.uint64(starts[b]), np.uint64(starts[b] + before[i])):
                wedges[near[slot]] = 0
    return found, below
