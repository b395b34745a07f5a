"""A numbered set of unordered vertex pairs: the support of a pair graph."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motifsparse_cli.runtime import Floats, Ints, Mask, inlined, kernel, renumbering

_EMPTY = -1


@dataclass(frozen=True, eq=False)
class Pairs:
    """Pair p joins u[p] and v[p] (int32), among n vertices."""

    n: int
    u: Ints
    v: Ints

    @classmethod
    def from_keys(cls, n: int, keys: Ints) -> "Pairs":
        u, v = np.divmod(keys, max(n, 1))
        return cls(n, u.astype(np.int32), v.astype(np.int32))

    def __len__(self) -> int:
        return len(self.u)

    def select(self, which: Mask | Ints) -> "Pairs":
        return Pairs(self.n, self.u[which], self.v[which])

    def degrees(self, weights: Floats) -> Floats:
        """The total weight at each vertex."""
        out = np.zeros(self.n)
        _add_to_ends(self.u, self.v, weights, out)
        return out

    def add_ends(self, values: Floats, out: Floats) -> None:
        """Add to each pair's entry the values of its two vertices."""
        _add_from_ends(self.u, self.v, values, out)

    def components(self, present: Mask) -> Ints:
        """A component number for each vertex, in the graph of the present pairs."""
        parent = np.arange(self.n, dtype=np.int32)
        _join_all(self.u, self.v, present, parent)
        return renumbering(parent == np.arange(self.n))[parent]

    def find(self, u: Ints, v: Ints) -> Ints:
        """The number of each pair (u[i], v[i]), or -1."""
        found = np.empty(len(u), np.int32)
        _find_all(
            self._table, self.u, self.v, np.ascontiguousarray(u), np.ascontiguousarray(v), found
        )
        return found

    @cached_property
    def _table(self) -> Ints:
        """Pair numbers in an open-addressing hash table, at most half full."""
        table = np.full(2 << len(self).bit_length(), _EMPTY, np.int32)
        _insert_all(table, self.u, self.v)
        return table


@inlined
def find_root(parent: Ints, vertex: int) -> int:
    """Union-find with path halving."""
    while parent[vertex] != vertex:
        parent[vertex] = parent[parent[vertex]]
        vertex = parent[vertex]
    return vertex


@kernel
def _join_all(u: Ints, v: Ints, present: Mask, parent: Ints) -> None:
    for p in range(len(u)):
        if present[p]:
            a, b = find_root(parent, u[p]), find_root(parent, v[p])
            parent[max(a, b)] = min(a, b)
    for vertex in range(len(parent)):
        parent[vertex] = parent[parent[vertex]]


@kernel
def _add_to_ends(u: Ints, v: Ints, weights: Floats, out: Floats) -> None:
    for p in range(len(u)):
        out[np.uint32(u[p])] += weights[p]
        out[np.uint32(v[p])] += weights[p]


@kernel
def _add_from_ends(u: Ints, v: Ints, values: Floats, out: Floats) -> None:
    for p in range(len(u)):
        out[p] += values[np.uint32(u[p])] + values[np.uint32(v[p])]


@inlined
def _slot(table: Ints, u: Ints, v: Ints, a: int, b: int) -> int:
    """Where the pair (a, b) stands, or the free slot where it would."""
    mixed = ((np.int64(min(a, b)) << 32) + max(a, b)) * 0x2545F4914F6CDD1D
    mixed = (mixed ^ (mixed >> 32)) * 0x2545F4914F6CDD1D
    slot = int(mixed >> 29) & (len(table) - 1)
    while table[slot] != _EMPTY:
        p = table[slot]
        if (u[p] == a and v[p] == b) or (u[p] == b and v[p] == a):
            break
        slot = (slot + 1) & (len(table) - 1)
    return slot


@kernel
def _insert_all(table: Ints, u: Ints, v: Ints) -> None:
    for p in range(len(u)):
        table[_slot(table, u, v, u[p], v[p])] = p


@kernel
def _find_all(table: Ints, u: Ints, v: Ints, a: Ints, b: Ints, found: Ints) -> None:
    for i in range(len(a)):
        found[i] = table[_slot(table, u, v, a[i], b[i])]
