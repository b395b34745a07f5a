"""The primitive for triangles as a dense matrix product: W = A * (A @ A), entry by entry.

The product is symmetric, so only the blocks on and above the diagonal are computed.
"""

import numpy as np

from motifsparse_cli.core.arrays import Floats, renumbering
from motifsparse_cli.core.executor import Executor
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.grouping import group_by
from motifsparse_cli.motifs.instances import Instances
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.splits import MULTIPLY_COST

BLOCK = 256  # rows per task


def dense_bytes(n: int) -> int:
    """The weights, the weights times g, and the blocks in progress."""
    return 8 * n * (2 * n + 8 * BLOCK)


def dense_work(n: int, m: int) -> float:
    return MULTIPLY_COST * n * n * (n + BLOCK) / 2 + n * n + 20 * m


class DenseTriangles(Instances):
    pipeline = "matmul"

    def __init__(self, graph: Graph, motif: Motif, run: Executor) -> None:
        super().__init__(graph, motif, run)
        present = graph.degrees() > 0
        self._n = n = int(present.sum())
        purpose = f"the dense matrix product on {n:,} vertices"
        run.require(dense_bytes(n), purpose, "use --pipeline enumeration")
        u, v = renumbering(present)[graph.u], renumbering(present)[graph.v]
        self._row, self._column = np.minimum(u, v), np.maximum(u, v)
        self._starts, self._by_block = group_by(self._row // BLOCK, -(-n // BLOCK))
        self.work = dense_work(n, graph.m)

    def count(self) -> int:
        return int(self.edge_sums(np.ones(self.graph.m)).astype(np.int64).sum()) // 3

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        a = self._matrix(w)
        b = None if g is None else self._matrix(w * g)
        sums = np.empty(len(w))

        def task(block: int) -> None:
            edges = self._by_block[self._starts[block] : self._starts[block + 1]]
            top = block * BLOCK
            rows, rest = slice(top, top + BLOCK), slice(top, None)
            at = (self._row[edges] - top) * np.int64(self._n - top) + (self._column[edges] - top)
            paths = (a[rows] @ a[rest].T).take(at)
            if b is not None and g is not None:
                paths = paths * g[edges] + (b[rows] @ a[rest].T + a[rows] @ b[rest].T).take(at)
            sums[edges] = w[edges] * paths

        self.run.each(task, list(range(len(self._starts) - 1)), self.work)
        return sums

    def _matrix(self, values: Floats) -> Floats:
        matrix = np.zeros((self._n, self._n))
        matrix[self._row, self._column] = matrix[self._column, self._row] = values
        return matrix
