"""The primitive for cliques of four to six vertices.

A clique lies among the upward neighbours of its lowest vertex. Those get a small dense matrix, in
which each level narrows the candidates of the last. A partial clique's edges are credited once,
with the total of its completions, instead of once per clique.
"""

import math
from functools import cached_property

import numpy as np

from motifsparse_cli.graph import Adjacency, Graph, upward
from motifsparse_cli.motifs.enumeration.clique_count import count_cliques
from motifsparse_cli.motifs.enumeration.matcher import Matcher
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances, check_work
from motifsparse_cli.runtime import VISIBLE_WORK, Executor, Fixed, Floats, Ints, Task, kernel, split

SPEEDUP = 4  # roughly, over the general matcher
COUNTING_SPEEDUP = 10  # of bitsets, over that


class Cliques(Instances):
    def __init__(self, graph: Graph, motif: Motif, executor: Executor) -> None:
        super().__init__(graph, motif, executor)
        self._upward = Fixed(upward(graph, executor))
        self._costs = np.diff(self.adjacency.starts) ** (motif.size - 1.0)
        self._ranges = split(self._costs)

    @cached_property
    def work(self) -> float:  # type: ignore[override]
        return Matcher(self.graph, self.motif, self.executor).work / SPEEDUP

    @property
    def counting_work(self) -> float:
        """Where even a clique at every root would be quick, the estimate would cost too much."""
        most = self._costs.sum() / math.factorial(self.motif.size - 1) / COUNTING_SPEEDUP
        return most + 20 * self.graph.m if most < VISIBLE_WORK else self.work / COUNTING_SPEEDUP

    @property
    def adjacency(self) -> Adjacency:
        return self._upward.value

    def count(self) -> int:
        return self.count_with_tops()[0]

    def count_with_tops(self) -> tuple[int, Ints]:
        """(The count; for each slot of `adjacency`, the common neighbours above both its ends.)"""
        check_work(self, counting=True)
        task = Task(count_cliques, Fixed(self.adjacency.rows), self.motif.size)
        found, above = zip(*self.executor.each(task, self._ranges, self.counting_work), strict=True)
        return sum(found), np.concatenate(above)

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        check_work(self)
        task = Task(_add, self._upward, self.motif.size, w, np.empty(0) if g is None else g)
        return self.executor.accumulate(task, self._ranges, len(w), self.work)


@kernel
def _add(
    graph: Adjacency, size: int, w: Floats, g: Floats, first: int, stop: int, out: Floats
) -> None:
    starts, near, edge, _, _ = graph
    room = 1
    for root in range(first, stop):
        room = max(room, 1 + starts[root + 1] - starts[root])
    position, local = np.zeros(len(starts), np.int32), np.empty((room, room), np.int32)
    candidates = np.empty((size, room), np.int32)
    count, cursor, chosen = np.zeros((3, size), np.int64)
    # Per level: the product of w and the sum of g on the edges so far, and the completions' total.
    product, factor, total = np.ones(size), np.zeros(size), np.zeros(size)
    for root in range(first, stop):
        count[1], cursor[1], level = _fill(starts, near, edge, root, position, local), 0, 1
        for i in range(count[1]):
            candidates[1, i] = i + 1
        while level > 0:
            if cursor[level] == count[level]:
                level -= 1
            else:
                x = chosen[level] = candidates[level, cursor[level]]
                cursor[level] += 1
                weight, added = product[level - 1], factor[level - 1]
                for i in range(level):
                    weight *= w[local[chosen[i], x]]
                    added += g[local[chosen[i], x]] if len(g) else 0.0
                product[level], factor[level] = weight, added
                total[level] = 0.0 if level < size - 1 else weight * (added if len(g) else 1.0)
                if level < size - 1:
                    kept = 0
                    for i in range(cursor[level], count[level]):
                        y = candidates[level + 1, kept] = candidates[level, i]
                        kept += local[x, y] >= 0
                    if kept >= size - 1 - level:
                        level += 1
                        count[level], cursor[level] = kept, 0
                    continue
            if level > 0:
                total[level - 1] += total[level]
                for i in range(level):
                    out[local[chosen[i], chosen[level]]] += total[level]


@kernel
def _fill(starts: Ints, near: Ints, edge: Ints, root: int, position: Ints, local: Ints) -> int:
    """Edge numbers, or -1, among the root (index 0) and its upward neighbours; returns how many."""
    first, count = starts[root], starts[root + 1] - starts[root]
    for i in range(count):
        position[near[first + i]] = i + 1
        local[0, i + 1] = edge[first + i]
    for i in range(count):
        for j in range(i + 1, count + 1):
            local[i + 1, j] = -1
        b = near[first + i]
        for slot in range(starts[b], starts[b + 1]):
            local[i + 1, position[near[slot]]] = edge[slot]  # non-neighbours land in column 0
    for i in range(count):
        position[near[first + i]] = 0
    return count
