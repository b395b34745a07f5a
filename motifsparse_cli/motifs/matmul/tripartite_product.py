"""One product of the tripartite construction, a block of rows at a time."""

from functools import reduce
from itertools import permutations, product
from operator import mul
from typing import NamedTuple

import numpy as np

from motifsparse_cli.motifs.matmul import matrices as blocks
from motifsparse_cli.motifs.matmul.matrices import Matrix
from motifsparse_cli.motifs.matmul.splits import Group, Split, links
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Floats, Ints, Range, split_evenly

Part = tuple[Ints, Ints, Floats]  # weights on vertex pairs
BLOCK_BYTES = 256  # for an entry of a block, over several threads


class Squares(NamedTuple):
    """The graph as n-by-n matrices."""

    weights: Matrix
    present: Matrix | None  # for induced instances: 1 on every edge, whatever it weighs
    g: Matrix | None


class Product:
    """X * (Y @ Z) for one split. With g, its derivative: each term times its sum of g."""

    def __init__(self, motif: Motif, split: Split, squares: Squares) -> None:
        self._motif, self._split, self._n = motif, split, squares.weights.shape[0]
        self._weights, self._present, self._g = squares
        self._reversed = self._weights
        if motif.directed:
            self._reversed = self._weights.T.copy() if split.dense else self._weights.T.tocsr()
        a, b, c = split.groups
        self._a, self._b, self._c = self._place(a, split.halved), self._place(b), self._place(c)
        self._z = self._link(c, self._c[0], b, self._b[0])
        rows, columns, values = blocks.entries(self._z)
        values *= self._c[1][rows] * self._b[1][columns]
        if self._g is not None:
            inner = self._inner_g(self._c[0])[rows] + self._inner_g(self._b[0])[columns]
            self._z_slope = self._times_g(self._z, self._c[0], self._b[0], inner)

    def ranges(self, memory: int) -> list[Range]:
        rows, width = len(self._a[0]), max(len(self._b[0]), len(self._c[0]), 1)
        # Small enough for the cache, but tall enough for BLAS.
        height = max(128, (1 << 17 if self._split.dense else 1 << 23) // width)
        height = max(1, min(height, memory // (2 * BLOCK_BYTES * width)))
        empty = not len(self._b[0]) or not len(self._c[0]) or not rows
        return [] if empty else split_evenly(rows, -(-rows // height))

    def block(self, rows: Range) -> list[Part]:
        (a, b, c), at_b = self._split.groups, self._b[0]
        at_a, weights = self._a[0][slice(*rows)], self._a[1][slice(*rows)]
        y = self._link(a, at_a, c, self._c[0])
        paths = y @ self._z
        if self._g is not None:
            own = self._inner_g(at_a)[blocks.entries(paths)[0]]
            paths = self._times_g(paths, at_a, at_b, own)
            paths = paths + self._times_g(y, at_a, self._c[0], 0) @ self._z + y @ self._z_slope
        if links(self._motif, a, b):
            closed = self._link(a, at_a, b, at_b)
            closed *= paths
        else:
            closed = self._exclude(paths, a, at_a, b, at_b)
        weights = weights * (1 + self._split.halved)
        return [
            self._project(closed, at_a, weights * size, *pair) for pair, size in self._split.serves
        ]

    def _project(self, closed: Matrix, at_a: Ints, row_weights: Floats, i: int, j: int) -> Part:
        """Sum a block onto the vertices that motif vertices i and j are placed on."""
        (a, b, _), at_b = self._split.groups, self._b[0]
        for group, at in ((a, at_a), (b, at_b)):
            if i in group and j in group:
                sums = closed.sum(axis=1) * row_weights if group is a else row_weights @ closed
                some = np.flatnonzero(sums)
                return at[some, group.index(i)], at[some, group.index(j)], sums[some]
        if i in b:
            v, u, values = self._project(closed, at_a, row_weights, j, i)
            return u, v, values
        row_vertex, column_vertex = at_a[:, a.index(i)], at_b[:, b.index(j)]
        merged = closed * row_weights[:, None]
        if len(a) > 1:
            row_vertex, merged = blocks.merge_rows(merged, row_vertex)
        if len(b) > 1:
            column_vertex, merged = blocks.merge_rows(merged.T, column_vertex)
            merged = merged.T
        rows, columns, values = blocks.nonzero(merged)
        return row_vertex[rows], column_vertex[columns], values

    def _place(self, group: Group, halved: bool = False) -> tuple[Ints, Floats]:
        """(A row of vertices for each placement, the weight of its own edges.)"""
        if len(group) < 2:
            at = np.arange(self._n)[:, None] if group else np.zeros((1, 0), np.intp)
            return at, np.ones(len(at))
        inner = links(self._motif, group[:1], group[1:])
        factors = [self._weights if forward else self._reversed for _, _, forward in inner]
        u, v, w = blocks.nonzero(reduce(mul, factors) if inner else np.ones((self._n, self._n)))
        keep = u < v if halved else u != v
        for (a, b), ends in zip(permutations(group), ((u, v), (v, u)), strict=True):
            if self._present is not None and not self._motif.has_arc(a, b):
                keep &= blocks.at(self._present, *ends) == 0
        return np.column_stack([u, v])[keep], w[keep]

    def _link(self, one: Group, at_one: Ints, other: Group, at_other: Ints) -> Matrix:
        """The weights of the tripartite graph between two sets of placements."""
        matrix = None
        for i, j, forward in links(self._motif, one, other):
            factor = (self._weights if forward else self._reversed)[at_one[:, i]]
            factor = factor[:, at_other[:, j]] if len(other) > 1 else factor
            if matrix is None:
                matrix = factor
            else:
                matrix *= factor
        if matrix is None:
            matrix = blocks.ones(len(at_one), len(at_other), self._split.dense)
        return self._exclude(matrix, one, at_one, other, at_other)

    def _exclude(
        self, matrix: Matrix, one: Group, at_one: Ints, other: Group, at_other: Ints
    ) -> Matrix:
        """Zero where two placements share a vertex or, if induced, have a further edge."""
        rows, columns, values = blocks.entries(matrix)
        for (i, a), (j, b) in product(enumerate(one), enumerate(other)):
            u, v = at_one[rows, i], at_other[columns, j]
            if not self._motif.adjacent(a, b):
                values *= u != v
            if self._present is not None:
                for arc, ends in (((a, b), (u, v)), ((b, a), (v, u)))[: 1 + self._motif.directed]:
                    if not self._motif.has_arc(*arc):
                        values *= blocks.at(self._present, *ends) == 0
        return matrix

    def _inner_g(self, at: Ints) -> Floats:
        return blocks.at(self._g, at[:, 0], at[:, 1]) if at.shape[1] == 2 else np.zeros(len(at))

    def _times_g(
        self, matrix: Matrix, at_one: Ints, at_other: Ints, more: Floats | float
    ) -> Matrix:
        """Each entry times (the sum of g between its two placements, plus `more`)."""
        matrix = matrix.copy()
        rows, columns, values = blocks.entries(matrix)
        between = product(at_one.T, at_other.T)
        values *= more + sum(blocks.at(self._g, u[rows], v[columns]) for u, v in between)
        return matrix
