"""The primitive for triangles as a dense matrix product: W = A * (A @ A), entry by entry.

The product is symmetric, so only the blocks on and above the diagonal are computed.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli.errors import option
from motifsparse_cli.graph import Graph
from motifsparse_cli.motifs.matmul.matrices import square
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
        n = graph.vertex_count()
        purpose = f"the dense matrix product on {n:,} vertices"
        executor.require(dense_bytes(n), purpose, f"use {option('pipeline', 'enumeration')}")
        row, column = ordered_ends(renumbering(graph.degrees() > 0), graph.u, graph.v, executor)
        starts, self._edge = group_by(row // BLOCK, -(-n // BLOCK))
        self._cells = Fixed(Cells(n, starts, self._by_cell(row), self._by_cell(column)))
        self.work = dense_work(n, graph.m)

    def count(self) -> int:
        return self.count_among(np.ones(self.graph.m, bool))

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        blocks = len(self._cells.value.starts) - 1
        if not blocks:
            return np.empty(0)
        g = None if g is None else self._by_cell(g)
        task = Task(_block_sums, self._cells, self._by_cell(w), g, prepare=_with_matrices)
        sums = self.executor.each(task, split_evenly(blocks, blocks), self.work)
        return scattered(np.concatenate(sums), self._edge, self.executor)

    def _by_cell(self, on_edges: Any) -> Any:
        return gathered(on_edges, self._edge, self.executor)


def _with_matrices(cells: Cells, w: Floats, g: Floats | None) -> tuple[Any, ...]:
    """The arguments of _block_sums: A holds w, and B holds w * g."""
    matrix = partial(square, cells.n, cells.row, cells.column, symmetric=True, dense=True)
    return cells, w, g, matrix(w), None if g is None else matrix(w * g)


def _block_sums(
    cells: Cells, w: Floats, g: Floats | None, a: Floats, b: Floats | None, block: int, stop: int
) -> Floats:
    """The sums at the cells of one block, from its product with the rows from its top on."""
    edges = slice(cells.starts[block], cells.starts[stop])
    top = block * BLOCK
    rows, rest = slice(top, top + BLOCK), slice(top, None)
    flat = (cells.row[edges] - top) * np.int64(cells.n - top) + (cells.column[edges] - top)
    paths = (a[rows] @ a[rest].T).take(flat)
    if b is not None and g is not None:
        paths = paths * g[edges] + (b[rows] @ a[rest].T + a[rows] @ b[rest].T).take(flat)
    return w[edges] * paths
