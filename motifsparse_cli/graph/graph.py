"""The weighted graph that readers produce and every method consumes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph.types import MINUS, Types
from motifsparse_cli.runtime import Floats, Ints, Mask, first_alike, renumbering, tally


class Repeats(NamedTuple):
    """Which rows of a list of edges or hyperedges are the same edge."""

    edge: Ints  # of each row; edges are numbered by first appearance
    first: Mask  # whether the row is that appearance

    @classmethod
    def of(cls, first_row: Ints) -> "Repeats":
        """Given for each row the first row like it."""
        first = first_row == np.arange(len(first_row))
        return cls(renumbering(first).take(first_row), first)


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple graph: edge e joins u[e] to v[e] (int32) and weighs w[e] (float64).

    Edges keep the input's order and orientation. Vertex i is called labels[i].
    """

    labels: Sequence[str]
    u: Ints
    v: Ints
    w: Floats
    directed: bool = False
    types: Types = Types()

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def m(self) -> int:
        return len(self.u)

    @property
    def signed_w(self) -> Floats:
        """As users see the weights. `w` has their magnitudes."""
        kinds = self.types.edges
        return np.where(kinds.has_mark(MINUS), -self.w, self.w) if kinds else self.w

    def degrees(self) -> Ints:
        """The number of edges at each vertex, in either direction."""
        return self._degrees.copy()

    @cached_property
    def _degrees(self) -> Ints:
        return tally(self.u, self.n) + tally(self.v, self.n)

    def vertex_count(self) -> int:
        """The number of vertices that have an edge."""
        return int(np.count_nonzero(self.degrees()))

    def repeats(self) -> Repeats:
        """For rows as read, before the graph is simple."""
        if self.directed:
            return Repeats.of(first_alike(self.u, self.v, self.n))
        return Repeats.of(
            first_alike(np.minimum(self.u, self.v), np.maximum(self.u, self.v), self.n)
        )

    def subgraph(self, edges: Mask | Ints) -> "Graph":
        """These edges, on the same numbered vertices."""
        if edges.dtype == bool:  # a mask would be scanned once for each array
            edges = np.flatnonzero(edges)
        types = self.types.on_edges(edges)
        return replace(self, u=self.u[edges], v=self.v[edges], w=self.w[edges], types=types)

    def compacted(self) -> tuple["Graph", Mask]:
        """Without the vertices that have no edge; and which vertices are left."""
        kept = self.degrees() > 0
        number = renumbering(kept)
        labels = list(compress(self.labels, kept.tolist()))
        u, v = number.take(self.u), number.take(self.v)
        return replace(self, labels=labels, u=u, v=v, types=self.types.on_vertices(kept)), kept

    def reweighted(self, w: Floats) -> "Graph":
        return replace(self, w=w)
