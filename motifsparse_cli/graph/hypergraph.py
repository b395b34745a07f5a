"""A weighted hypergraph. A hyperedge is cut when it has vertices on both sides."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

import numpy as np

from motifsparse_cli.graph.graph import Graph
from motifsparse_cli.graph.pairs import Pairs
from motifsparse_cli.runtime import Floats, Ints, Mask, kernel, renumbering, starts_of, totals


@dataclass(frozen=True, eq=False)
class Hypergraph:
    """Hyperedge e holds members[starts[e]:starts[e + 1]], all distinct, and weighs w[e].

    One that is read or written also has labels, and no two hyperedges on the same vertices.
    """

    n: int
    starts: Ints
    members: Ints
    w: Floats
    labels: Sequence[str] = ()

    @classmethod
    def uniform(cls, n: int, rows: Ints, w: Floats) -> "Hypergraph":
        """One hyperedge for each row of vertices."""
        starts = np.arange(len(rows) + 1, dtype=np.int64) * rows.shape[1]
        return cls(n, starts, np.ascontiguousarray(rows, np.int32).ravel(), w)

    @classmethod
    def of_edges(cls, graph: Graph) -> "Hypergraph":
        return cls.uniform(graph.n, np.column_stack([graph.u, graph.v]), graph.w)

    @classmethod
    def joined(cls, parts: Sequence["Hypergraph"]) -> "Hypergraph":
        """End to end. The parts number their vertices alike, and the largest has the labels."""
        return replace(
            max(parts, key=lambda part: part.n),
            starts=starts_of(np.concatenate([part.sizes for part in parts])),
            members=np.concatenate([part.members for part in parts]),
            w=np.concatenate([part.w for part in parts]),
        )

    @property
    def m(self) -> int:
        return len(self.w)

    @property
    def sizes(self) -> Ints:
        return np.diff(self.starts)

    @cached_property
    def arity(self) -> int:
        """The size of the largest hyperedge."""
        return int(self.sizes.max(initial=2))

    @cached_property
    def incidence(self) -> tuple[Ints, Ints]:
        """(starts, hyperedges): the hyperedges at each vertex."""
        cursor, touching = np.zeros(self.n + 1, np.int64), np.empty(len(self.members), np.int32)
        _transpose(self.starts, self.members, cursor, touching)
        return cursor, touching

    def rows(self) -> Iterator[list[int]]:
        members = self.members.tolist()
        return (members[first:stop] for first, stop in pairwise(self.starts.tolist()))

    def degrees(self) -> Floats:
        out = np.zeros(self.n)
        _add_degrees(self.starts, self.members, self.w, out)
        return out

    def means(self, values: Floats, at: slice = slice(None)) -> Floats:
        """For each of these hyperedges, the mean of a value on its vertices."""
        out = np.empty(len(self.w[at]))
        _means(self.starts[at.start :], self.members, values, out)
        return out

    def vertex_count(self) -> int:
        """The number of vertices that are in a hyperedge."""
        return int(np.count_nonzero(np.bincount(self.members)))

    def reweighted(self, w: Floats) -> "Hypergraph":
        return replace(self, w=w)

    def fingerprints(self) -> Ints:
        """A 64-bit hash of each hyperedge's vertex set."""
        out = np.zeros(self.m, np.uint64)
        _add_hashes(self.starts, self.members, out)
        return out

    def repeats(self) -> tuple[Ints, Mask]:
        """(Each row's vertex set, numbered by first appearance; whether the row is that one.)"""
        leader = np.arange(self.m, dtype=np.int32)
        table = np.full(2 << self.m.bit_length(), -1, np.int32)
        _follow_first(self.starts, self.members, self.fingerprints(), table, self.n, leader)
        first = leader == np.arange(self.m)
        return renumbering(first).take(leader), first

    def merged(self) -> "Hypergraph":
        """With the weights of repeated hyperedges added up."""
        number, first = self.repeats()
        return self.subgraph(first).reweighted(totals(number, self.w, 0))

    def components(self) -> Ints:
        """A component number for each vertex."""
        first = np.repeat(self.members[self.starts[:-1]], self.sizes)
        return Pairs(self.n, first, self.members).components(np.ones(len(first), bool))

    def subgraph(self, which: Mask | Ints) -> "Hypergraph":
        """These hyperedges, on the same numbered vertices."""
        rows = np.flatnonzero(which) if which.dtype == bool else which.astype(np.intp)
        return replace(
            self._rewritten(rows, np.arange(self.n, dtype=np.int32))[0], labels=self.labels
        )

    def simplified(self) -> tuple["Hypergraph", Mask]:
        """(With each vertex once in a row, less the rows of fewer than two; which rows stay.)"""
        proper, kept = self._rewritten(np.arange(self.m), np.arange(self.n, dtype=np.int32))
        return replace(proper, labels=self.labels), kept

    def as_graph(self) -> Graph:
        """Every hyperedge must have two vertices."""
        return Graph(self.labels, self.members[::2].copy(), self.members[1::2].copy(), self.w)

    def contracted(self, label: Ints) -> tuple["Hypergraph", Mask]:
        """(The hypergraph on the labels, compacted; which hyperedges still join two of them.)"""
        merged, crossing = self._rewritten(np.arange(self.m), label)
        return merged.compacted(), crossing

    def compacted(self) -> "Hypergraph":
        """Without the vertices that are in no hyperedge; the others keep their order."""
        if self.n > 8 * len(self.members):
            used, members = np.unique(self.members, return_inverse=True)
            return Hypergraph(len(used), self.starts, members.astype(np.int32), self.w)
        present = np.zeros(self.n, bool)
        present[self.members] = True
        renumbered = renumbering(present).take(self.members)
        return Hypergraph(int(present.sum()), self.starts, renumbered, self.w)

    def _rewritten(self, rows: Ints, label: Ints) -> tuple["Hypergraph", Mask]:
        sizes = np.empty(len(rows), np.int32)
        members = _relabel(self.starts, self.members, rows, label, sizes)
        kept = sizes > 1
        return Hypergraph(self.n, starts_of(sizes[kept]), members, self.w[rows[kept]]), kept


Kind = TypeVar("Kind", Graph, Hypergraph)


def as_hypergraph(graph: Graph | Hypergraph) -> Hypergraph:
    """The edges themselves as hyperedges."""
    return graph if isinstance(graph, Hypergraph) else Hypergraph.of_edges(graph)


@kernel
def _add_degrees(starts: Ints, members: Ints, w: Floats, out: Floats) -> None:
    for e in range(len(w)):
        for k in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
            out[np.uint32(members[k])] += w[e]


@kernel
def _means(starts: Ints, members: Ints, values: Floats, out: Floats) -> None:
    for e in range(len(out)):
        total = 0.0
        for k in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
            total += values[np.uint32(members[k])]
        out[e] = total / (starts[e + 1] - starts[e])


@kernel
def _add_hashes(starts: Ints, members: Ints, out: Ints) -> None:
    for e in range(len(out)):
        for k in range(starts[e], starts[e + 1]):
            mixed = np.uint64(members[k] + 1)
            for _ in range(3):
                mixed *= np.uint64(0x2545F4914F6CDD1D)
                mixed ^= mixed >> np.uint64(29)
            out[e] += mixed


@kernel
def _follow_first(
    starts: Ints, members: Ints, hashes: Ints, table: Ints, n: int, leader: Ints
) -> None:
    held_by = np.full(n, -1, np.int32)
    for e in range(len(leader)):
        for k in range(starts[e], starts[e + 1]):
            held_by[members[k]] = e
        slot = np.int64(hashes[e]) & (len(table) - 1)
        while table[slot] >= 0:
            other = table[slot]
            same = hashes[other] == hashes[e]
            if same and starts[other + 1] - starts[other] == starts[e + 1] - starts[e]:
                for k in range(starts[other], starts[other + 1]):
                    same &= held_by[members[k]] == e
                if same:
                    leader[e] = other
                    break
            slot = (slot + 1) & (len(table) - 1)
        else:
            table[slot] = e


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
