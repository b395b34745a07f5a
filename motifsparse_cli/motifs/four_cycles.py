"""Counts 4-cycles without meeting them.

Two wedges from a cycle's highest vertex to the same end make it (Chiba, Nishizeki).
"""

import numpy as np

from motifsparse_cli.core.executor import Executor, split
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.core.task import Fixed, Task
from motifsparse_cli.motifs.adjacency import Adjacency, row_totals
from motifsparse_cli.motifs.matched import Matched
from motifsparse_cli.motifs.pattern import Motif


class FourCycles(Matched):
    def __init__(self, graph: Graph, motif: Motif, run: Executor) -> None:
        super().__init__(graph, motif, run)
        starts, near, *_ = self.matcher.adjacency
        degree = np.diff(starts)
        is_lower = near < np.repeat(np.arange(graph.n), degree)
        self._costs = row_totals(starts, degree.take(near) * is_lower)

    @property
    def counting_work(self) -> float:
        return float(self._costs.sum())

    def count(self) -> int:
        task = Task(_close_wedges, Fixed(self.matcher.adjacency))
        return sum(self.run.each(task, split(self._costs), self.counting_work))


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
