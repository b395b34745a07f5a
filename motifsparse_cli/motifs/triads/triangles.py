"""The primitive for triangles, by enumeration in O(m^1.5) time and O(m) memory.

The kernels require upward rows: each edge once, at its end of lower degree class, and neighbours in
rising order. That keeps every row short. A triangle a < b < c is met once, from its root a: the
root's row is indexed, and c is then a neighbour of b that the index holds. Slots are named by the
vertices that they join, as in `ab`.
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
        self._rows = Fixed(adjacency.rows)
        self._edge = adjacency.outward  # at each slot
        costs = root_costs(adjacency.rows)
        self._ranges = split(costs)
        self.work = float(costs.sum())

    def count(self) -> int:
        return sum(self.executor.each(Task(_count, self._rows), self._ranges, self.work))

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        g = np.empty(0) if g is None else gathered(g, self._edge, self.executor)
        task = Task(
            sum_onto_slots, self._rows, None, gathered(w, self._edge, self.executor)[:, None], g
        )
        sums = self.executor.accumulate(task, self._ranges, len(w), self.work)
        return scattered(sums, self._edge, self.executor)

    def edge_rows(self) -> Iterator[Ints]:
        """The three edges of every triangle, in batches."""
        return self.executor.map(
            lambda roots: _list_edges(self._rows.value, self._edge, *roots), self._ranges, self.work
        )


@kernel
def root_costs(rows: Rows) -> Floats:
    """The work of finding each root's triangles: a scan of each neighbour's row."""
    starts, neighbours = rows
    costs = np.empty(len(starts) - 1)
    for a in range(len(costs)):
        steps = 0
        for b in neighbours[starts[a] : starts[a + 1]]:
            steps += starts[b + 1] - starts[b] + 4
        costs[a] = 2 * steps
    return costs


@inlined
def index_row(rows: Rows, a: int, slot_to: Ints) -> None:
    """Note the slot from a to each of its neighbours. Roots must come in rising order."""
    starts, neighbours = rows
    for ac in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
        slot_to[neighbours[ac]] = ac


@inlined
def find_closing(rows: Rows, ab: int, slot_to: Ints, closing: Ints) -> np.uint64:
    """List the slots bc that close a triangle on the indexed root's slot ab; return how many.

    Rows rise, so ac lies beyond ab, and what earlier roots left in the index never does: it needs
    no clearing. The test is unpredictable, so the list is collected without a branch.
    """
    starts, neighbours = rows
    b = neighbours[ab]
    found = np.uint64(0)
    for bc in range(np.uint64(starts[b]), np.uint64(starts[b + 1])):
        closing[found] = bc
        found += np.uint64(slot_to[neighbours[bc]] > np.uint32(ab))
    return found


@kernel
def _count(rows: Rows, first: int, stop: int) -> int:
    """The triangles at these roots. It needs no slots, so a byte a vertex is index enough."""
    starts, neighbours = rows
    in_row = np.zeros(len(starts), np.uint8)
    found = 0
    for a in range(first, stop):
        row = neighbours[starts[a] : starts[a + 1]]
        in_row[row] = 1
        for b in row:
            for bc in range(np.uint64(starts[b]), np.uint64(starts[b + 1])):
                found += in_row[neighbours[bc]]
        in_row[row] = 0
    return found


@kernel
def sum_onto_slots(
    rows: Rows,
    ways: tuple[int, ...] | None,
    w: Floats,
    g: Floats,
    first: int,
    stop: int,
    out: Floats,
) -> None:
    """Add each triangle's weight, times its sum of g unless g is empty, at its three slots.

    The arrays are in the order of the slots, so that they are read along two rows. Without ways, w
    has one column. With them, a triangle weighs a product for each way: three columns, for ab, bc
    and ac. They lie end to end in a tuple, so that their loop unrolls. Each case is compiled apart.
    """
    starts, neighbours = rows
    slot_to = np.zeros(len(starts), np.uint32)
    closing = np.empty(len(starts), np.uint32)
    column = w.ravel()
    for a in range(first, stop):
        index_row(rows, a, slot_to)
        for ab in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
            w_ab = column[ab]
            total = 0.0
            for k in range(find_closing(rows, ab, slot_to, closing)):
                bc = closing[k]
                ac = slot_to[neighbours[bc]]
                if ways is None:
                    weight = w_ab * column[bc] * column[ac]
                else:
                    weight = 0.0
                    for i in range(0, len(ways), 3):
                        weight += w[ab, ways[i]] * w[bc, ways[i + 1]] * w[ac, ways[i + 2]]
                if len(g):
                    weight *= g[ab] + g[bc] + g[ac]
                total += weight
                out[bc] += weight
                out[ac] += weight
            out[ab] += total


@kernel
def _list_edges(rows: Rows, edge: Ints, first: int, stop: int) -> Ints:
    """A row (ab, bc, ac) of edges for each triangle at these roots. Counting first sizes it."""
    starts, neighbours = rows
    slot_to = np.zeros(len(starts), np.uint32)
    closing = np.empty(len(starts), np.uint32)
    found = np.empty((_count(rows, first, stop), 3), np.int32)
    filled = 0
    for a in range(first, stop):
        index_row(rows, a, slot_to)
        for ab in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
            for k in range(find_closing(rows, ab, slot_to, closing)):
                found[filled, 0] = edge[ab]
                found[filled, 1] = edge[closing[k]]
                found[filled, 2] = edge[slot_to[neighbours[closing[k]]]]
                filled += 1
    return found
