"""One product of the tripartite construction, a block of rows at a time.

A split's groups are A, B and C. The matrix X joins the placements of A to those of B, Y joins A to
C, and Z joins C to B. Only Z is held whole.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import product
from operator import and_, imul, mul
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.motifs.matmul.matrices import (
    Entries,
    Matrix,
    entries,
    merge_rows,
    nonzero,
    ones,
    square,
    values_at,
)
from motifsparse_cli.motifs.matmul.splits import Group, Pair, Split, edges_between
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.typed.places import Places
from motifsparse_cli.runtime import Floats, Ints, Mask, renumbering, split_evenly

BLOCK_BYTES = 256  # for an entry of a block, over several threads


class Host:
    """The graph on the vertices that have an edge: all that a product needs but the weights."""

    def __init__(
        self, graph: Graph, motif: Motif, induced: bool, memory: int, places: Places | None
    ) -> None:
        self._places = places
        self.motif = motif
        self.induced = induced
        self.memory = memory
        self.edges = Pairs(graph.n, graph.u, graph.v)
        self.vertex = np.flatnonzero(graph.degrees()).astype(np.int32)  # of each row
        self.n = len(self.vertex)
        self._row = renumbering(graph.degrees() > 0)  # of each vertex

    def matrix(self, values: Floats, dense: bool, pairs: Pairs | None = None) -> Matrix:
        """With these values on the edges, or on the pairs."""
        ends = self.edges if pairs is None else pairs
        symmetric = pairs is not None or not self.motif.directed
        return square(self.n, self._row[ends.u], self._row[ends.v], values, symmetric, dense)

    def factors(self, w: Floats, dense: bool) -> dict[Pair, tuple[Matrix, Matrix]]:
        """For each motif edge, the weights of the edges that can be it; and their transpose."""

        def with_transpose(matrix: Matrix) -> tuple[Matrix, Matrix]:
            return matrix, matrix.T.copy() if dense else matrix.T.tocsr()

        if not self._places:
            matrix = self.matrix(w, dense)
            both = with_transpose(matrix) if self.motif.directed else (matrix, matrix)
            return dict.fromkeys(self.motif.edges, both)
        found = {}
        for k, edge in enumerate(self.motif.edges):
            tails, heads, edges = self._places.arcs(self.motif, k)
            rows, columns = self._row[tails], self._row[heads]
            found[edge] = with_transpose(square(self.n, rows, columns, w[edges], False, dense))
        return found


class Placements(NamedTuple):
    """The ways to put one group of motif vertices on the host's."""

    image: dict[int, Ints]  # of each motif vertex, under each placement
    weights: Floats  # of the group's own edges


class Product:
    """X * (Y @ Z) for one split. With g, its derivative: each term times its sum of g."""

    def __init__(self, host: Host, split: Split, w: Floats, g: Matrix | None) -> None:
        self.host = host
        self._split = split
        self._g = g
        self._factors = host.factors(w, split.dense)
        # An edge spoils an induced instance whatever it weighs.
        self._present = host.matrix(np.ones(len(w)), split.dense) if host.induced else None
        a, b, c = split.groups
        self._a = self._place(a, split.halved)
        self._b = self._place(b)
        self._c = self._place(c)
        # Z also carries what lies within B and within C.
        self._z = self._join(self._c, self._b)
        rows, columns, values = entries(self._z)
        values *= self._c.weights[rows] * self._b.weights[columns]
        if g is not None:
            within = self._g_within(self._c)[rows] + self._g_within(self._b)[columns]
            self._z_times_g = self._times_g(self._z, self._c, self._b, within)

    def sums(self, lane: int, lanes: int) -> Iterator[Entries]:
        """Weights on pairs of the host's vertices, from one block in every `lanes`."""
        rows, *widths = (len(group.weights) for group in (self._a, self._b, self._c))
        if not rows or not all(widths):
            return
        # Small enough for the cache, but tall enough for BLAS.
        height = max(128, (1 << 17 if self._split.dense else 1 << 23) // max(widths))
        height = max(1, min(height, self.host.memory // (2 * BLOCK_BYTES * max(widths))))
        for first, stop in split_evenly(rows, -(-rows // height))[lane::lanes]:
            image = {i: vertices[first:stop] for i, vertices in self._a.image.items()}
            yield from self._block(Placements(image, self._a.weights[first:stop]))

    def _block(self, a: Placements) -> list[Entries]:
        """The sums from these placements of A, for each pair that the split serves."""
        # Sum over C. With g, this follows the product rule.
        y = self._join(a, self._c)
        paths = y @ self._z
        if self._g is not None:
            paths = self._times_g(paths, a, self._b, self._g_within(a)[entries(paths).rows])
            paths = paths + self._times_g(y, a, self._c, 0) @ self._z + y @ self._z_times_g
        # Close the triangles with X, which need not be built if it holds no edge.
        if edges_between(self.host.motif, a.image, self._b.image):
            closed = self._join(a, self._b)
            closed *= paths
        else:
            closed = self._exclude(paths, a, self._b)
        weights = 2 * a.weights if self._split.halved else a.weights
        return [
            self._project(closed, Placements(a.image, weights * len(orbit)), *pair)
            for orbit, pair in self._split.serves.items()
        ]

    def _project(self, closed: Matrix, a: Placements, i: int, j: int) -> Entries:
        """Sum a block, times its rows' weights, onto the images of motif vertices i and j."""
        b = self._b
        # Both in one group: sum over the other.
        if (i in a.image) == (j in a.image):
            image = a.image if i in a.image else b.image
            sums = closed.sum(axis=1) * a.weights if i in a.image else a.weights @ closed
            found = np.flatnonzero(sums)
            return Entries(image[i][found], image[j][found], sums[found])
        # One in each: merge the rows that agree on i, and the columns that agree on j.
        if i in b.image:
            v, u, values = self._project(closed, a, j, i)
            return Entries(u, v, values)
        row_vertex, column_vertex = a.image[i], b.image[j]
        merged = closed * a.weights[:, None]
        if len(a.image) > 1:
            row_vertex, target = np.unique(row_vertex, return_inverse=True)
            merged = merge_rows(merged, target)
        if len(b.image) > 1:
            column_vertex, target = np.unique(column_vertex, return_inverse=True)
            merged = merge_rows(merged.T, target).T
        rows, columns, values = nonzero(merged)
        return Entries(row_vertex[rows], column_vertex[columns], values)

    def _place(self, group: Group, halved: bool = False) -> Placements:
        if len(group) < 2:
            return Placements(
                {i: np.arange(self.host.n) for i in group}, np.ones(self.host.n if group else 1)
            )
        i, j = group
        edges = edges_between(self.host.motif, [i], [j])
        factors = [self._factors[edge][edge != group] for edge in edges]
        u, v, w = nonzero(reduce(mul, factors) if factors else np.ones((self.host.n, self.host.n)))
        keep = reduce(and_, self._conditions(i, j, u, v), u < v if halved else u != v)
        return Placements({i: u[keep], j: v[keep]}, w[keep])

    def _join(self, one: Placements, other: Placements) -> Matrix:
        """The weights of the tripartite graph between two sets of placements."""
        if edges := edges_between(self.host.motif, one.image, other.image):
            matrix = reduce(imul, (self._edge_weights(edge, one, other) for edge in edges))
        else:
            matrix = ones(len(one.weights), len(other.weights), self._split.dense)
        return self._exclude(matrix, one, other)

    def _edge_weights(self, edge: Pair, one: Placements, other: Placements) -> Matrix:
        """The weight of one motif edge's image, for every two placements."""
        i, j = edge if edge[0] in one.image else edge[::-1]
        rows = self._factors[edge][(i, j) != edge][one.image[i]]
        return rows[:, other.image[j]] if len(other.image) > 1 else rows

    def _exclude(self, matrix: Matrix, one: Placements, other: Placements) -> Matrix:
        """Zero, in place, where two placements do not go together."""
        rows, columns, values = entries(matrix)
        for i, j in product(one.image, other.image):
            for allowed in self._conditions(i, j, one.image[i][rows], other.image[j][columns]):
                values *= allowed
        return matrix

    def _conditions(self, i: int, j: int, u: Ints, v: Ints) -> Iterator[Mask]:
        """For i to lie on u and j on v, they must differ and, if induced, have no further edge."""
        motif = self.host.motif
        if not motif.adjacent(i, j):
            yield u != v
        if self.host.induced and not motif.has_arc(i, j):
            yield values_at(self._present, u, v) == 0
        if self.host.induced and motif.directed and not motif.has_arc(j, i):
            yield values_at(self._present, v, u) == 0

    def _g_within(self, group: Placements) -> Floats:
        ends = group.image.values()
        return values_at(self._g, *ends) if len(ends) == 2 else np.zeros(len(group.weights))

    def _times_g(
        self, matrix: Matrix, one: Placements, other: Placements, more: Floats | float
    ) -> Matrix:
        """Each entry times (the sum of g between its two placements, plus `more`)."""
        matrix = matrix.copy()
        rows, columns, values = entries(matrix)
        between = product(one.image.values(), other.image.values())
        values *= more + sum(values_at(self._g, u[rows], v[columns]) for u, v in between)
        return matrix
