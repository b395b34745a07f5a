"""A weighted hypergraph. A hyperedge is cut when it has vertices on both sides."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, Mask, renumbering, starts_of, totals
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.core.pairs import Pairs


@dataclass(frozen=True, eq=False)
class Hypergraph:
    """Hyperedge e holds members[starts[e]:starts[e + 1]], all distinct, and weighs w[e]."""

    n: int
    starts: Ints
    members: Ints
    w: Floats

    @classmethod
    def uniform(cls, n: int, rows: Ints, w: Floats) -> "Hypergraph":
        """One hyperedge for each row of vertices."""
        starts = np.arange(len(rows) + 1, dtype=np.int64) * rows.shape[1]
        return cls(n, starts, np.ascontiguousarray(rows, np.int32).ravel(), w)

    @classmethod
    def of_edges(cls, graph: Graph) -> "Hypergraph":
        return cls.uniform(graph.n, np.column_stack([graph.u, graph.v]), graph.w)

    @property
    def m(self) -> int:
        return len(self.w)

    @property
    def sizes(self) -> Ints:
        return np.diff(self.starts)

    @cached_property
    def incidence(self) -> tuple[Ints, Ints]:
        """(starts, hyperedges): the hyperedges at each vertex."""
        cursor, touching = np.zeros(self.n + 1, np.int64), np.empty(len(self.members), np.int32)
        _transpose(self.starts, self.members, cursor, touching)
        return cursor, touching

    def degrees(self) -> Floats:
        return totals(self.members, np.repeat(self.w, self.sizes), self.n)

    def components(self) -> Ints:
        """A component number for each vertex."""
        first = np.repeat(self.members[self.starts[:-1]], self.sizes)
        return Pairs(self.n, first, self.members).components(np.ones(len(first), bool))

    def subgraph(self, which: Mask | Ints) -> "Hypergraph":
        """These hyperedges, on the same numbered vertices."""
        rows = np.flatnonzero(which) if which.dtype == bool else which.astype(np.intp)
        return self._rewritten(rows, np.arange(self.n, dtype=np.int32))[0]

    def contracted(self, label: Ints) -> tuple["Hypergraph", Mask]:
        """(The hypergraph on the labels, compacted; which hyperedges still join two of them.)"""
        merged, crossing = self._rewritten(np.arange(self.m), label)
        return merged.compacted(), crossing

    def compacted(self) -> "Hypergraph":
        """Without the vertices that are in no hyperedge; the others keep their order."""
        if self.n > 8 * len(self.members):
            used, members = np.unique(self.members, return_inverse=True)
            return replace(self, n=len(used), members=members.astype(np.int32))
        present = np.zeros(self.n, bool)
        present[self.members] = True
        return replace(self, n=int(present.sum()), members=renumbering(present).take(self.members))

    def _rewritten(self, rows: Ints, label: Ints) -> tuple["Hypergraph", Mask]:
        sizes = np.empty(len(rows), np.int32)
        members = _relabel(self.starts, self.members, rows, label, sizes)
        kept = sizes > 1
        return Hypergraph(self.n, starts_of(sizes[kept]), members, self.w[rows[kept]]), kept


@kernel
def _transpose(starts: Ints, members: Ints, cursor: Ints, touching: Ints) -> None:
    for x in members:
        cursor[x] += 1
    for x in range(1, len(cursor)):
        cursor[x] += cursor[x - 1]
    for e in range(len(starts) - 2, -1, -1):
        for k in range(starts[e], starts[e + 1]):
            cursor[members[k]] -= 1
            touching[cursor[members[k]]] = e


@kernel
def _relabel(starts: Ints, members: Ints, rows: Ints, label: Ints, sizes: Ints) -> Ints:
    """The distinct labels of each row, end to end; a row with only one is left out."""
    most = 0
    for e in rows:
        most += starts[e + 1] - starts[e]
    out, seen_in, filled = np.empty(most, np.int32), np.zeros(len(label), np.int32), 0
    for row, e in enumerate(rows):
        first = filled
        for k in range(starts[e], starts[e + 1]):
            x = out[filled] = label[members[k]]
            filled += seen_in[x] != row + 1
            seen_in[x] = row + 1
        sizes[row] = filled - first
        if filled - first == 1:
            filled = first
    return out[:filled]
