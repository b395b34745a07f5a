"""The primitive for triangles, by enumeration in O(m^1.5) time and O(m) memory.

Edges point to their end of higher degree class. For a root a, its upward neighbours are marked; the
triangles on an edge (a, b) are then the marked upward neighbours of b. Those are first collected
without a branch, because whether a neighbour is marked is unpredictable.
"""

from collections.abc import Iterator

import numpy as np

from motifsparse_cli.graph import Graph, Rows, upward
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances
from motifsparse_cli.runtime import (
    Executor,
    Fixed,
    Floats,
    Ints,
    Range,
    Task,
    gathered,
    inlined,
    kernel,
    scattered,
    split,
)


class Triangles(Instances):
    def __init__(self, graph: Graph, motif: Motif, executor: Executor) -> None:
        super().__init__(graph, motif, executor)
        adjacency = upward(graph, executor)
        self._rows, self._edge = Fixed(adjacency.rows), adjacency.outward
        self._ranges, self.work = divided(self._rows.value)

    def count(self) -> int:
        return sum(self.executor.each(Task(_count, self._rows), self._ranges, self.work))

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        edge, executor = self._edge, self.executor
        g = np.empty(0) if g is None else gathered(g, edge, executor)
        task = Task(_add, self._rows, gathered(w, edge, executor), g)
        return scattered(executor.accumulate(task, self._ranges, len(w), self.work), edge, executor)

    def edge_rows(self) -> Iterator[Ints]:
        """The three edges of every triangle, in batches."""
        rows = self._rows.value
        return self.executor.map(
            lambda roots: _list(rows, self._edge, *roots), self._ranges, self.work
        )


def divided(rows: Rows) -> tuple[list[Range], float]:
    """(Ranges of roots, the work of them all.)"""
    costs = _scans(rows)
    return split(costs), float(costs.sum())


@kernel
def _scans(rows: Rows) -> Floats:
    starts, near = rows
    costs = np.empty(len(starts) - 1)
    for a in range(len(costs)):
        steps = 0
        for b in near[starts[a] : starts[a + 1]]:
            steps += starts[b + 1] - starts[b] + 4
        costs[a] = 2 * steps
    return costs


@inlined
def mark(rows: Rows, a: int, slot_of: Ints, present: bool) -> None:
    """Set slot_of to 1 + the slot from a for each of its neighbours, or back to 0."""
    starts, near = rows
    for ab in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
        slot_of[near[ab]] = ab + np.uint64(1) if present else np.uint64(0)


@inlined
def close(rows: Rows, b: int, slot_of: Ints, closing: Ints) -> np.uint64:
    """List the slots from b to marked vertices, and return how many."""
    (starts, near), hits = rows, np.uint64(0)
    for bc in range(np.uint64(starts[b]), np.uint64(starts[b + 1])):
        closing[hits] = bc
        hits += np.uint64(slot_of[near[bc]] != 0)
    return hits


@kernel
def _count(rows: Rows, first: int, stop: int) -> int:
    starts, near = rows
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
def _add(rows: Rows, w: Floats, g: Floats, first: int, stop: int, out: Floats) -> None:
    starts, near = rows
    slot_of, closing = np.zeros(len(starts), np.uint32), np.empty(len(starts), np.uint32)
    for a in range(first, stop):
        mark(rows, a, slot_of, True)
        for ab in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
            total, own = 0.0, w[ab]
            for hit in range(close(rows, near[ab], slot_of, closing)):
                bc = closing[hit]
                ac = np.uint32(slot_of[near[bc]] - 1)
                weight = own * w[bc] * w[ac]
                if len(g):
                    weight *= g[ab] + g[bc] + g[ac]
                total += weight
                out[bc] += weight
                out[ac] += weight
            out[ab] += total
        mark(rows, a, slot_of, False)


@kernel
def _list(rows: Rows, edge: Ints, first: int, stop: int) -> Ints:
    starts, near = rows
    slot_of, closing = np.zeros(len(starts), np.uint32), np.empty(len(starts), np.uint32)
    found, filled = np.empty((_count(rows, first, stop), 3), np.int32), 0
    for a in range(first, stop):
        mark(rows, a, slot_of, True)
        for ab in range(starts[a], starts[a + 1]):
            for hit in range(close(rows, near[ab], slot_of, closing)):
                bc = closing[hit]
                found[filled, 0], found[filled, 1] = edge[ab], edge[bc]
                found[filled, 2] = edge[slot_of[near[bc]] - 1]
                filled += 1
        mark(rows, a, slot_of, False)
    return found
