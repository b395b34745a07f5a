"""The primitive for directed motifs whose three vertices are all adjacent, induced or not.

Triangles are found as in an undirected graph. A table then lists the ways in which the motif can
lie on one, each as a kind of link for each side.
"""

from itertools import permutations

import numpy as np

from motifsparse_cli.graph import Graph, Pairs, Rows, upward
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances
from motifsparse_cli.motifs.triads.links import kind_of, link_weights, links_of, onto_arcs
from motifsparse_cli.motifs.triads.triangles import close, divided, mark
from motifsparse_cli.runtime import Executor, Fixed, Floats, Ints, Task, kernel


class DirectedTriangles(Instances):
    def __init__(
        self, graph: Graph, motif: Motif, executor: Executor, induced: bool = False
    ) -> None:
        super().__init__(graph, motif, executor, induced)
        ways = {
            (kind_of(motif, a, b), kind_of(motif, b, c), kind_of(motif, a, c))
            for a, b, c in permutations(range(3))
        }
        kinds = sorted(set().union(*ways))
        self._ways = np.array([list(map(kinds.index, way)) for way in sorted(ways)], np.uint32)
        every = upward(graph, executor)
        link_starts, held, self._arcs = links_of(every, np.array(kinds), induced)
        self._cells = np.empty(len(held), np.int64)
        starts, near, tails = _tabulate(every.rows, link_starts, held, self._cells)
        self._rows = Fixed((starts, near))
        self._ranges, scans = divided(self._rows.value)
        self.work = scans * (3 + len(ways)) / 6
        self.pairs = Pairs(graph.n, every.vertex.take(tails), every.vertex.take(near))
        self._shape = len(near), len(kinds)

    def count(self) -> int:
        return int(self.pair_sums(np.ones(self.graph.m)).astype(np.int64).sum()) // 3

    def pair_sums(self, w: Floats) -> Floats:
        task = Task(_onto_pairs, self._rows, tuple(self._ways.flat), self._table(w))
        return self.executor.accumulate(task, self._ranges, len(self.pairs), self.work)

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        table = self._table(w)
        task = Task(_add, self._rows, self._ways, table, np.empty(0) if g is None else g)
        sums = self.executor.accumulate(task, self._ranges, table.size, self.work)
        return onto_arcs(self._arcs, sums.take(self._cells), len(w))

    def _table(self, w: Floats) -> Floats:
        table = np.zeros(self._shape)
        table.reshape(-1)[self._cells] = link_weights(self._arcs, w)
        return table


@kernel
def _tabulate(rows: Rows, link_starts: Ints, held: Ints, cell: Ints) -> tuple[Ints, Ints, Ints]:
    """(starts, near, own ranks) of the slots that hold a link: the pairs.

    Fills in each link's cell in a table of pairs by kinds.
    """
    number, starts, filled = np.zeros(len(rows[1]), np.uint32), np.zeros_like(rows[0]), 0
    near, tails = np.empty_like(number), np.empty_like(number)
    for slot in held:
        number[np.uint32(slot)] = 1
    for a in range(len(starts) - 1):
        for slot in range(np.uint64(rows[0][a]), np.uint64(rows[0][a + 1])):
            near[np.uint64(filled)], tails[np.uint64(filled)] = rows[1][slot], a
            number[slot], filled = filled, filled + number[slot]
        starts[a + 1] = filled
    for kind in range(len(link_starts)):
        for link in range(np.uint64(link_starts[kind, 0]), np.uint64(link_starts[kind, -1])):
            cell[link] = number[np.uint32(held[link])] * len(link_starts) + kind
    return starts, near[:filled], tails[:filled]


@kernel
def _onto_pairs(
    rows: Rows, ways: tuple[int, ...], w: Floats, first: int, stop: int, out: Floats
) -> None:
    """The ways lie end to end in a tuple, so that their loop unrolls."""
    starts, near = rows
    slot_of, closing = np.zeros(len(starts), np.uint32), np.empty(len(starts), np.uint32)
    for a in range(first, stop):
        mark(rows, a, slot_of, True)
        for ab in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
            total = 0.0
            for hit in range(close(rows, near[ab], slot_of, closing)):
                bc, weight = closing[hit], 0.0
                ac = np.uint32(slot_of[near[bc]] - 1)
                for at in range(0, len(ways), 3):
                    weight += w[ab, ways[at]] * w[bc, ways[at + 1]] * w[ac, ways[at + 2]]
                total += weight
                out[bc] += weight
                out[ac] += weight
            out[ab] += total
        mark(rows, a, slot_of, False)


@kernel
def _add(rows: Rows, ways: Ints, w: Floats, g: Floats, first: int, stop: int, flat: Floats) -> None:
    (starts, near), out = rows, flat.reshape(w.shape)
    slot_of, closing = np.zeros(len(starts), np.uint32), np.empty(len(starts), np.uint32)
    for a in range(first, stop):
        mark(rows, a, slot_of, True)
        for ab in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
            hits = close(rows, near[ab], slot_of, closing)
            for way in range(len(ways) if hits else 0):
                i, j, k = ways[way, 0], ways[way, 1], ways[way, 2]
                total, own = 0.0, w[ab, i]
                for hit in range(hits if own else np.uint64(0)):
                    bc = closing[hit]
                    ac = np.uint32(slot_of[near[bc]] - 1)
                    weight = own * w[bc, j] * w[ac, k]
                    if len(g):
                        weight *= g[ab] + g[bc] + g[ac]
                    total += weight
                    out[bc, j] += weight
                    out[ac, k] += weight
                out[ab, i] += total
        mark(rows, a, slot_of, False)
