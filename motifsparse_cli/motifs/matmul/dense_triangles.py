"""The primitive for triangles as a dense matrix product: W = A * (A @ A), entry by entry.

The product is symmetric, so only the blocks on and above the diagonal are computed.
"""

from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli.graph import Graph
from motifsparse_cli.motifs.matmul.splits import MULTIPLY_COST
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances
from motifsparse_cli.runtime import (
    Executor,
    Fixed,
    Floats,
    Ints,
    Task,
    gathered,
    group_by,
    kernel,
    ordered_ends,
    renumbering,
    scattered,
    split_evenly,
)

BLOCK = 256  # rows per task


def dense_bytes(n: int) -> int:
    """The weights, the weights times g, and the blocks in progress."""
    return 8 * n * (2 * n + 8 * BLOCK)


def dense_work(n: int, m: int) -> float:
    return MULTIPLY_COST * n * n * (n + BLOCK) / 2 + n * n + 20 * m


class Cells(NamedTuple):
    """The edges above the diagonal, by block of rows."""

    n: int
    starts: Ints
    row: Ints
    column: Ints


class DenseTriangles(Instances):
    pipeline = "matmul"

    def __init__(self, graph: Graph, motif: Motif, executor: Executor) -> None:
        super().__init__(graph, motif, executor)
        present = graph.degrees() > 0
        n = int(present.sum())
        purpose = f"the dense matrix product on {n:,} vertices"
        executor.require(dense_bytes(n), purpose, "use --pipeline enumeration")
        row, column = ordered_ends(renumbering(present), graph.u, graph.v, executor)
        starts, self._edge = group_by(row // BLOCK, -(-n // BLOCK))
        self._cells = Fixed(
            Cells(n, starts, *(gathered(x, self._edge, executor) for x in (row, column)))
        )
        self.work = dense_work(n, graph.m)

    def count(self) -> int:
        return self.count_among(np.ones(self.graph.m, bool))

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        edge, blocks = self._edge, len(self._cells.value.starts) - 1
        if not blocks:
            return np.empty(0)
        given = (
            gathered(w, edge, self.executor),
            None if g is None else gathered(g, edge, self.executor),
        )
        task = Task(_block, self._cells, *given, prepare=_matrices)
        sums = self.executor.each(task, split_evenly(blocks, blocks), self.work)
        return scattered(np.concatenate(sums), edge, self.executor)


def _matrices(cells: Cells, w: Floats, g: Floats | None) -> tuple[Any, ...]:
    def matrix(values: Floats) -> Floats:
        out = np.zeros((cells.n, cells.n))
        _fill(cells.row, cells.column, values, out)
        return out

    return cells, w, g, matrix(w), None if g is None else matrix(w * g)


def _block(
    cells: Cells, w: Floats, g: Floats | None, a: Floats, b: Floats | None, block: int, stop: int
) -> Floats:
    edges, top = slice(cells.starts[block], cells.starts[stop]), block * BLOCK
    rows, rest = slice(top, top + BLOCK), slice(top, None)
    at = (cells.row[edges] - top) * np.int64(cells.n - top) + (cells.column[edges] - top)
    paths = (a[rows] @ a[rest].T).take(at)
    if b is not None and g is not None:
        paths = paths * g[edges] + (b[rows] @ a[rest].T + a[rows] @ b[rest].T).take(at)
    return w[edges] * paths


@kernel
def _fill(row: Ints, column: Ints, values: Floats, matrix: Floats) -> None:
    for e in range(len(values)):
        matrix[row[e], column[e]] = matrix[column[e], row[e]] = values[e]
