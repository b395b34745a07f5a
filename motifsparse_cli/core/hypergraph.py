"""A weighted hypergraph. A hyperedge is cut when it has vertices on both sides."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, Mask, starts_of
from motifsparse_cli.core.grouping import group_by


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

    @property
    def m(self) -> int:
        return len(self.w)

    @property
    def sizes(self) -> Ints:
        return np.diff(self.starts)

    @cached_property
    def incidence(self) -> tuple[Ints, Ints]:
        """(starts, hyperedges): the hyperedges at each vertex."""
        starts, slots = group_by(self.members, self.n)
        return starts, np.repeat(np.arange(self.m, dtype=np.int32), self.sizes)[slots]

    def subgraph(self, keep: Mask) -> "Hypergraph":
        sizes = self.sizes
        members = self.members[np.repeat(keep, sizes)]
        return Hypergraph(self.n, starts_of(sizes[keep]), members, self.w[keep])
