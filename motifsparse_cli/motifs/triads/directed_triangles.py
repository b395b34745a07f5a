"""The primitive for directed motifs whose three vertices are all adjacent, induced or not.

Triangles are found as in triangles.py, among the pairs that hold a dyad of the motif. A table then
lists the ways in which the motif can lie on one, each as a kind of dyad for the sides ab, bc and
ac. The kernels require the weights as a table of pairs by kinds, with 0 for a dyad that is absent.
"""

from itertools import permutations

import numpy as np

from motifsparse_cli.graph import Graph, Pairs, Rows, upward
from motifsparse_cli.motifs.dyads import dyad_weights, find_dyads, onto_arcs
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances
from motifsparse_cli.motifs.triads.triangles import (
    find_closing,
    index_row,
    root_costs,
    sum_onto_slots,
)
from motifsparse_cli.runtime import (
    Executor,
    Fixed,
    Floats,
    Ints,
    Task,
    kernel,
    split,
    starts_of,
    tally,
)


class DirectedTriangles(Instances):
    def __init__(
        self, graph: Graph, motif: Motif, executor: Executor, induced: bool = False
    ) -> None:
        super().__init__(graph, motif, executor, induced)
        ways = {
            (motif.dyad(a, b), motif.dyad(b, c), motif.dyad(a, c))
            for a, b, c in permutations(range(3))
        }
        kinds = sorted(set().union(*ways))
        self._ways = np.array([list(map(kinds.index, way)) for way in sorted(ways)], np.uint32)
        # Keep the slots that hold a dyad: they are the pairs.
        adjacency = upward(graph, executor)
        dyad_starts, slots, self._arcs = find_dyads(adjacency, np.array(kinds), induced)
        held = tally(slots, len(adjacency.near)) > 0
        pair_of_slot = starts_of(held)
        starts = pair_of_slot.take(adjacency.starts)
        neighbours = adjacency.rows[1].compress(held)
        self._rows = Fixed((starts, neighbours))
        vertex = adjacency.vertex
        self.pairs = Pairs(graph.n, vertex.repeat(np.diff(starts)), vertex.take(neighbours))
        # Give each dyad its cell in the table of pairs by kinds.
        self._shape = len(neighbours), len(kinds)
        column = np.arange(len(kinds)).repeat(dyad_starts[:, -1] - dyad_starts[:, 0])
        self._cells = pair_of_slot.take(slots) * len(kinds) + column
        costs = root_costs(self._rows.value)
        self._ranges = split(costs)
        self.work = float(costs.sum()) * (3 + len(ways)) / 6

    def count(self) -> int:
        return int(self.pair_sums(np.ones(self.graph.m)).astype(np.int64).sum()) // 3

    def pair_sums(self, w: Floats) -> Floats:
        task = Task(sum_onto_slots, self._rows, tuple(self._ways.flat), self._table(w), np.empty(0))
        return self.executor.accumulate(task, self._ranges, len(self.pairs), self.work)

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        table = self._table(w)
        task = Task(_sum_onto_cells, self._rows, self._ways, table, np.empty(0) if g is None else g)
        sums = self.executor.accumulate(task, self._ranges, table.size, self.work)
        return onto_arcs(self._arcs, sums.take(self._cells), len(w))

    def _table(self, w: Floats) -> Floats:
        table = np.zeros(self._shape)
        table.reshape(-1)[self._cells] = dyad_weights(self._arcs, w)
        return table


@kernel
def _sum_onto_cells(
    rows: Rows, ways: Ints, w: Floats, g: Floats, first: int, stop: int, cells: Floats
) -> None:
    """Add each instance's weight, times its sum of g unless g is empty, at its three dyads.

    This is a twin of sum_onto_slots, for speed. Here each way has outputs of its own, so the ways
    are the outer loop, and one whose dyad ab is absent is skipped as a whole.
    """
    starts, neighbours = rows
    out = cells.reshape(w.shape)
    slot_to = np.zeros(len(starts), np.uint32)
    closing = np.empty(len(starts), np.uint32)
    for a in range(first, stop):
        index_row(rows, a, slot_to)
        for ab in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
            found = find_closing(rows, ab, slot_to, closing)
            if found == 0:
                continue
            for way in range(len(ways)):
                kind_ab, kind_bc, kind_ac = ways[way, 0], ways[way, 1], ways[way, 2]
                w_ab = w[ab, kind_ab]
                if w_ab == 0:
                    continue
                total = 0.0
                for k in range(found):
                    bc = closing[k]
                    ac = slot_to[neighbours[bc]]
                    weight = w_ab * w[bc, kind_bc] * w[ac, kind_ac]
                    if len(g):
                        weight *= g[ab] + g[bc] + g[ac]
                    total += weight
                    out[bc, kind_bc] += weight
                    out[ac, kind_ac] += weight
                out[ab, kind_ab] += total
