"""The primitive for triangles, by enumeration in O(m^1.5) time and O(m) memory.

Edges point to their end of higher degree. For a root a, its upward neighbours are marked; the
triangles on an edge (a, b) are then the marked upward neighbours of b. Those are first collected
without a branch, because whether a neighbour is marked is unpredictable.
"""

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, totals
from motifsparse_cli.core.executor import Executor, Range, split
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.motifs.adjacency import upward
from motifsparse_cli.motifs.instances import Instances
from motifsparse_cli.motifs.pattern import Motif


class Triangles(Instances):
    def __init__(self, graph: Graph, motif: Motif, run: Executor) -> None:
        super().__init__(graph, motif, run)
        self._starts, near, self._edge, _, _ = upward(graph)
        self._near = near.view(np.uint32)
        lengths = np.diff(self._starts)
        costs = 2 * totals(np.repeat(np.arange(graph.n), lengths), lengths[near] + 4.0, graph.n)
        self._ranges, self.work = split(costs), float(costs.sum())

    def count(self) -> int:
        starts, near = self._starts, self._near
        return sum(
            self.run.each(lambda roots: _count(starts, near, *roots), self._ranges, self.work)
        )

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        by_slot = w[self._edge], np.empty(0) if g is None else g[self._edge]

        def task(roots: Range, out: Floats) -> None:
            _add(self._starts, self._near, *by_slot, *roots, out)

        sums = np.empty(len(w))
        sums[self._edge] = self.run.accumulate(task, self._ranges, len(w), self.work)
        return sums


@kernel
def _count(starts: Ints, near: Ints, first: int, stop: int) -> int:
    marked = np.zeros(len(starts), np.uint8)
    found = 0
    for a in range(first, stop):
        row = near[starts[a] : starts[a + 1]]
        for b in row:
            marked[b] = 1
        for b in row:
            for slot in range(np.uint64(starts[b]), np.uint64(starts[b + 1])):
                found += marked[near[slot]]
        for b in row:
            marked[b] = 0
    return found


@kernel
def _add(
    starts: Ints, near: Ints, w: Floats, g: Floats, first: int, stop: int, out: Floats
) -> None:
    slot_of = np.zeros(len(starts), np.uint32)  # 1 + the slot from the root, or 0
    closing = np.empty(len(starts), np.uint32)
    for a in range(first, stop):
        for ab in range(starts[a], starts[a + 1]):
            slot_of[near[ab]] = ab + 1
        for ab in range(starts[a], starts[a + 1]):
            b, hits = near[ab], np.uint64(0)
            for bc in range(np.uint64(starts[b]), np.uint64(starts[b + 1])):
                closing[hits] = bc
                hits += np.uint64(slot_of[near[bc]] != 0)
            total = 0.0
            for hit in range(hits):
                bc = closing[hit]
                ac = np.uint32(slot_of[near[bc]] - 1)
                weight = w[ab] * w[bc] * w[ac]
                if len(g):
                    weight *= g[ab] + g[bc] + g[ac]
                total += weight
                out[bc] += weight
                out[ac] += weight
            out[ab] += total
        for ab in range(starts[a], starts[a + 1]):
            slot_of[near[ab]] = 0
