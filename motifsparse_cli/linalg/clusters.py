"""Nested clusters that follow the scales of a graph's weights.

Edges join in classes, heaviest first. Each cluster is led by its heaviest vertex, and a vertex's
parent is the leader of the first cluster that it does not lead. The clusters' indicator vectors are
a basis in which the Laplacian stays well conditioned, however far apart the weights are.
"""

from dataclasses import dataclass

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.linalg.elimination import heaviest
from motifsparse_cli.linalg.laplacian import Laplacian
from motifsparse_cli.runtime import Floats, Ints, Mask, inlined, kernel

CLASS_BITS = 10  # weights in one class differ by at most 2^10


@dataclass(frozen=True, eq=False)
class Clusters:
    """Cluster c is vertex c with its descendants. A component's leader has the parent -1."""

    parent: Ints
    depth: Ints

    @classmethod
    def of(cls, laplacian: Laplacian) -> "Clusters":
        pairs = laplacian.pairs
        present = laplacian.w > 0
        powers = np.frexp(laplacian.w)[1]
        classes = (powers[present].max(initial=-2000) - powers) // CLASS_BITS  # 0 is heaviest
        parent = np.full(pairs.n, -1, np.int32)
        for level in np.flatnonzero(np.bincount(classes[present])):
            group = pairs.components(present & (classes <= level))
            leader = heaviest(laplacian.degrees, group)[group]
            joined = (parent < 0) & (leader != np.arange(pairs.n))
            parent[joined] = leader[joined]
        depth = np.zeros(pairs.n, np.int32)
        ancestor = parent
        while (ancestor >= 0).any():
            depth[ancestor >= 0] += 1
            ancestor = np.where(ancestor >= 0, parent[ancestor], -1)
        return cls(parent, depth)

    def members(self, cluster: int) -> Mask:
        inside = np.arange(len(self.parent)) == cluster
        for _ in range(self.depth.max()):
            inside |= inside[self.parent] & (self.parent >= 0)
        return inside

    def cuts(self, pairs: Pairs, w: Floats) -> Floats:
        """The weight that leaves each cluster. No pair of non-zero weight may join components."""
        out = np.zeros(len(self.parent))
        _add_cuts(self.parent, self.depth, pairs.u, pairs.v, w, out)
        return out

    def lower_triangle(self, pairs: Pairs, w: Floats, row: Ints, size: int) -> Floats:
        """The Laplacian in the basis of clusters; cluster c has the given row."""
        matrix = np.zeros((size, size))
        _add_products(self.parent, self.depth, pairs.u, pairs.v, w, row, matrix)
        return matrix

    def quadratic_forms(self, pairs: Pairs, row: Ints, matrix: Floats) -> Floats:
        """x' @ matrix @ x for each pair, where x is the pair's difference in this basis."""
        out = np.zeros(len(pairs))
        _add_forms(self.parent, self.depth, pairs.u, pairs.v, row, matrix, out)
        return out


@inlined
def _crossed(parent: Ints, depth: Ints, a: int, b: int, path: Ints, sign: Ints) -> int:
    """List the clusters that hold a but not b (sign 1) or b but not a (-1); return how many.

    They must share a component. The tree is no deeper than there are classes, so the list is short.
    """
    length = 0
    while a != b:
        if depth[a] >= depth[b]:
            path[length], sign[length] = a, 1
            a = parent[a]
        else:
            path[length], sign[length] = b, -1
            b = parent[b]
        length += 1
    return length


@kernel
def _add_cuts(parent: Ints, depth: Ints, u: Ints, v: Ints, w: Floats, out: Floats) -> None:
    path, sign = np.empty(len(parent), np.int32), np.empty(len(parent), np.int32)
    for p in range(len(u)):
        if w[p] != 0:
            for i in range(_crossed(parent, depth, u[p], v[p], path, sign)):
                out[path[i]] += w[p]


@kernel
def _add_products(
    parent: Ints, depth: Ints, u: Ints, v: Ints, w: Floats, row: Ints, matrix: Floats
) -> None:
    path, sign = np.empty(len(parent), np.int32), np.empty(len(parent), np.int32)
    for p in range(len(u)):
        if w[p] != 0:
            for i in range(_crossed(parent, depth, u[p], v[p], path, sign)):
                for j in range(i + 1):
                    a, b = row[path[i]], row[path[j]]
                    matrix[max(a, b), min(a, b)] += sign[i] * sign[j] * w[p]


@kernel
def _add_forms(
    parent: Ints, depth: Ints, u: Ints, v: Ints, row: Ints, matrix: Floats, out: Floats
) -> None:
    path, sign = np.empty(len(parent), np.int32), np.empty(len(parent), np.int32)
    for p in range(len(u)):
        length = _crossed(parent, depth, u[p], v[p], path, sign)
        for i in range(length):
            for j in range(length):
                out[p] += sign[i] * sign[j] * matrix[row[path[i]], row[path[j]]]
