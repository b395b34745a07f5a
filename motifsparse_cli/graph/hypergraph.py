"""A weighted hypergraph. A hyperedge is cut when it has vertices on both sides."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from motifsparse_cli.graph.graph import Graph, Repeats
from motifsparse_cli.graph.pairs import Pairs
from motifsparse_cli.runtime import (
    Floats,
    Groups,
    Ints,
    Mask,
    first_alike,
    group_by,
    kernel,
    renumbering,
    starts_of,
    totals,
)

CALIBRATIONS = 6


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
    def incidence(self) -> Groups:
        """The hyperedges at each vertex."""
        return group_by(self.members, self.n, self.starts)

    def rows(self) -> Iterator[list[int]]:
        """Each hyperedge's vertices."""
        members = self.members.tolist()
        return (members[first:stop] for first, stop in pairwise(self.starts.tolist()))

    def degrees(self) -> Floats:
        """The total weight at each vertex."""
        out = np.zeros(self.n)
        self.add_degrees(self.w, 0, out)
        return out

    def add_degrees(self, w: Floats, first: int, out: Floats) -> None:
        """Of these weights on the hyperedges from the first on."""
        _add_degrees(self.starts[first:], self.members, w, out)

    def means(self, values: Floats, at: slice = slice(None)) -> Floats:
        """For each of these hyperedges, the mean of a value on its vertices."""
        out = np.empty(len(self.w[at]))
        _means(self.starts[at.start :], self.members, values, None, out)
        return out

    def scaled_means(self, values: Floats, scales: Floats, at: slice = slice(None)) -> Floats:
        """The same, with a factor for each of `members`."""
        out = np.empty(len(self.w[at]))
        _means(self.starts[at.start :], self.members, values, scales, out)
        return out

    def vertex_count(self) -> int:
        """The number of vertices that are in a hyperedge."""
        return int(np.count_nonzero(np.bincount(self.members)))

    def reweighted(self, w: Floats) -> "Hypergraph":
        return replace(self, w=w)

    def calibrated(self, degrees: Floats) -> "Hypergraph":
        """Reweighted towards these degrees; 0 leaves a vertex's free."""
        other = self
        for _ in range(CALIBRATIONS):
            have = other.degrees()
            ratios = np.divide(degrees, have, out=np.ones(len(have)), where=have * degrees > 0)
            other = other.reweighted(other.w * np.exp(other.means(np.log(ratios))))
        return other

    def fingerprints(self) -> Ints:
        """A 64-bit hash of each hyperedge's vertex set."""
        return _fingerprints(self.starts, self.members)

    def repeats(self) -> Repeats:
        """Exact: rows are matched by two parts of their fingerprints, and then compared."""
        size = 1 << max(self.m.bit_length() - 3, 8)  # so that a few dozen match by accident
        halves = self.fingerprints().view(np.int32) & (size - 1)
        first_row = first_alike(halves[::2], halves[1::2], size)
        accidents: dict[frozenset[int], int] = {}
        for e in np.flatnonzero(_differs(self.starts, self.members, first_row, self.n)):
            vertices = frozenset(self.members[self.starts[e] : self.starts[e + 1]].tolist())
            first_row[e] = accidents.setdefault(vertices, int(e))
        return Repeats.of(first_row)

    def merged(self) -> "Hypergraph":
        """With the weights of repeated hyperedges added up."""
        edge, first = self.repeats()
        return self.subgraph(first).reweighted(totals(edge, self.w, 0))

    def components(self) -> Ints:
        """A component number for each vertex."""
        return self.spanning_pairs().components(np.ones(len(self.members), bool))

    def spanning_pairs(self) -> Pairs:
        """From each hyperedge's first vertex to each of its vertices."""
        return Pairs(self.n, np.repeat(self.members[self.starts[:-1]], self.sizes), self.members)

    def subgraph(self, which: Mask | Ints) -> "Hypergraph":
        """These hyperedges, on the same numbered vertices."""
        rows = np.flatnonzero(which) if which.dtype == bool else which.astype(np.intp)
        return self._mapped(rows, np.arange(self.n, dtype=np.int32)).hypergraph

    def renamed(self, image: Ints) -> "Hypergraph":
        """With image[x] in place of each vertex x, less the hyperedges that shrink to one."""
        return self._mapped(np.arange(self.m), image).hypergraph

    def simplified(self) -> "Reduced":
        """For rows as read: with each vertex once in a row."""
        return self._mapped(np.arange(self.m), np.arange(self.n, dtype=np.int32))

    def as_graph(self) -> Graph:
        """Every hyperedge must have two vertices."""
        return Graph(self.labels, self.members[::2].copy(), self.members[1::2].copy(), self.w)

    def contracted(self, group: Ints) -> "Reduced":
        """With the vertices of each group made one, and compacted."""
        merged, crossing = self._mapped(np.arange(self.m), group)
        return Reduced(merged.compacted(), crossing)

    def compacted(self) -> "Hypergraph":
        """Without the vertices that are in no hyperedge, or labels. The others keep their order."""
        if self.n > 8 * len(self.members):  # sorting so few is quicker than a pass over n
            used, members = np.unique(self.members, return_inverse=True)
            return Hypergraph(len(used), self.starts, members.astype(np.int32), self.w)
        present = np.zeros(self.n, bool)
        present[self.members] = True
        renumbered = renumbering(present).take(self.members)
        return Hypergraph(int(present.sum()), self.starts, renumbered, self.w)

    def _mapped(self, rows: Ints, image: Ints) -> "Reduced":
        """These hyperedges, with image[x] in place of each vertex x."""
        sizes = np.empty(len(rows), np.int32)
        members = _map_members(self.starts, self.members, rows, image, sizes)
        kept = sizes > 1
        starts = starts_of(sizes[kept])
        return Reduced(Hypergraph(self.n, starts, members, self.w[rows[kept]], self.labels), kept)


class Reduced(NamedTuple):
    """A hypergraph less the hyperedges that were left with fewer than two vertices."""

    hypergraph: Hypergraph
    kept: Mask  # for each hyperedge before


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
def _means(starts: Ints, members: Ints, values: Floats, scales: Floats | None, out: Floats) -> None:
    for e in range(len(out)):
        total = 0.0
        for k in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
            value = values[np.uint32(members[k])]
            total += value if scales is None else value * scales[k]
        out[e] = total / (starts[e + 1] - starts[e])


@kernel
def _fingerprints(starts: Ints, members: Ints) -> Ints:
    """A sum of the members' hashes, so that their order does not matter."""
    out = np.zeros(len(starts) - 1, np.uint64)
    for e in range(len(out)):
        for k in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
            mixed = np.uint64(members[k] + 1)
            for _ in range(3):
                mixed *= np.uint64(0x2545F4914F6CDD1D)
                mixed ^= mixed >> np.uint64(29)
            out[e] += mixed
    return out


@kernel
def _differs(starts: Ints, members: Ints, other: Ints, n: int) -> Mask:
    """Whether each hyperedge e has other vertices than other[e]. Marks spare it any sorting."""
    differs = np.zeros(len(other), np.bool_)
    held_by = np.full(n, -1, np.int32)
    for e, twin in enumerate(other):
        if twin != e:
            for k in range(starts[e], starts[e + 1]):
                held_by[members[k]] = e
            differs[e] = starts[twin + 1] - starts[twin] != starts[e + 1] - starts[e]
            for k in range(starts[twin], starts[twin + 1]):
                differs[e] |= held_by[members[k]] != e
    return differs


@kernel
def _map_members(starts: Ints, members: Ints, rows: Ints, image: Ints, sizes: Ints) -> Ints:
    """The distinct images of each row, end to end; a row with only one is left out.

    A branch on a repeat would be mispredicted, so it is written too, and then written over.
    """
    most = 0
    for e in rows:
        most += starts[e + 1] - starts[e]
    out = np.empty(most, np.int32)
    seen_in = np.full(len(image), -1, np.int32)
    filled = 0
    for row, e in enumerate(rows):
        first = filled
        for k in range(starts[e], starts[e + 1]):
            x = out[filled] = image[members[k]]
            filled += int(seen_in[x] != row)  # keeps a new one, without a branch
            seen_in[x] = row
        sizes[row] = filled - first
        if sizes[row] == 1:
            filled = first
    return out[:filled]
