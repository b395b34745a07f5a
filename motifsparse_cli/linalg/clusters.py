"""Nested clusters that follow the scales of a graph's weights.

Edges join in classes, heaviest first. Each cluster is led by its heaviest vertex, and a vertex's
parent is the leader of the first cluster that it does not lead. The clusters' indicator vectors are
a basis in which the Laplacian stays well conditioned, however far apart the weights are.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Pairs, first_from
from motifsparse_cli.linalg.elimination import heaviest
from motifsparse_cli.linalg.laplacian import Laplacian
from motifsparse_cli.linalg.ordering import Ordering
from motifsparse_cli.runtime import Floats, Ints, Mask, distinct, inlined, kernel

CLASS_BITS = 10  # weights in one class differ by at most 2^10


class Triangle(NamedTuple):
    """The lower triangle of a symmetric matrix, laid out by an Ordering."""

    diagonal: Floats  # of the sparse columns
    below: Floats  # and their other entries
    core: Floats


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

    def entries(self, pairs: Pairs, row: Ints, size: int) -> Ints:
        """The keys of the Laplacian's entries below the diagonal; cluster c has the given row."""
        keys = np.empty(0, np.int64)
        count = _list_entries(self.parent, self.depth, pairs.u, pairs.v, row, size, keys)
        keys = np.empty(count, np.int64)
        _list_entries(self.parent, self.depth, pairs.u, pairs.v, row, size, keys)
        return distinct(keys)

    def lower_triangle(self, pairs: Pairs, w: Floats, row: Ints, ordering: Ordering) -> Triangle:
        """The Laplacian in the basis of clusters; cluster c has the given row, before ordering."""
        out = Triangle(
            np.zeros(ordering.sparse), np.zeros(len(ordering.rows)), np.zeros((ordering.core,) * 2)
        )
        row = ordering.position[np.maximum(row, 0)]
        _add_products(self.parent, self.depth, pairs.u, pairs.v, w, row, ordering, out)
        return out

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
def _list_entries(
    parent: Ints, depth: Ints, u: Ints, v: Ints, row: Ints, size: int, keys: Ints
) -> int:
    """With repeats. Given no room for them, it only counts."""
    path, sign = np.empty(len(parent), np.int32), np.empty(len(parent), np.int32)
    count = 0
    for p in range(len(u)):
        for i in range(_crossed(parent, depth, u[p], v[p], path, sign)):
            for j in range(i):
                if len(keys):
                    a, b = row[path[i]], row[path[j]]
                    keys[count] = min(a, b) * size + max(a, b)
                count += 1
    return count


@kernel
def _add_products(
    parent: Ints,
    depth: Ints,
    u: Ints,
    v: Ints,
    w: Floats,
    row: Ints,
    ordering: Ordering,
    out: Triangle,
) -> None:
    _, starts, rows = ordering
    diagonal, below, core = out
    sparse = len(diagonal)
    path, sign = np.empty(len(parent), np.int32), np.empty(len(parent), np.int32)
    for p in range(len(u)):
        if w[p] != 0:
            for i in range(_crossed(parent, depth, u[p], v[p], path, sign)):
                for j in range(i + 1):
                    a, b = max(row[path[i]], row[path[j]]), min(row[path[i]], row[path[j]])
                    term = sign[i] * sign[j] * w[p]
                    if b >= sparse:
                        core[a - sparse, b - sparse] += term
                    elif a == b:
                        diagonal[a] += term
                    else:
                        at = first_from(rows, starts[b], starts[b + 1], a)
                        assert at < starts[b + 1] and rows[at] == a
                        below[at] += term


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
