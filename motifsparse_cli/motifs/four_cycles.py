"""Counts 4-cycles without meeting them.

Two wedges from a cycle's highest vertex to the same end make it (Chiba, Nishizeki).
"""

from functools import cached_property

import numpy as np

from motifsparse_cli.core.arrays import Floats
from motifsparse_cli.core.executor import split
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.core.task import Fixed, Task
from motifsparse_cli.motifs.adjacency import Adjacency, both_ways
from motifsparse_cli.motifs.matched import Matched


class FourCycles(Matched):
    @property
    def counting_work(self) -> float:
        return float(self._costs.sum())

    def count(self) -> int:
        task = Task(_close_wedges, Fixed(self._adjacency))
        return sum(self.run.each(task, split(self._costs), self.counting_work))

    @cached_property
    def _adjacency(self) -> Adjacency:
        return both_ways(self.graph, self.run)

    @cached_property
    def _costs(self) -> Floats:
        return _wedges_from(self._adjacency)


@kernel
def _wedges_from(graph: Adjacency) -> Floats:
    """At most so many start at each rank."""
    starts, near = graph.starts, graph.near
    wedges = np.zeros(len(starts) - 1)
    for a in range(len(wedges)):
        for b in near[starts[a] : starts[a + 1]]:
            wedges[a] += (starts[b + 1] - starts[b]) * (b < a)
    return wedges


@kernel
def _close_wedges(graph: Adjacency, first: int, stop: int) -> int:
    starts, near = graph.starts, graph.near
    wedges, owner, found = np.zeros(len(starts), np.int32), np.full(len(starts), -1, np.int32), 0
    for a in range(first, stop):
        for b in near[starts[a] : starts[a + 1]]:
            if b > a:
                break
            slot = np.uint64(starts[b])
            while near[slot] < a:
                c = np.uint32(near[slot])
                earlier = wedges[c] * (owner[c] == a)
                found, wedges[c], owner[c] = found + earlier, earlier + 1, a
                slot += np.uint64(1)
    return found
