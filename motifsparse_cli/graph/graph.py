"""The weighted graph that readers produce and every method consumes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from motifsparse_cli.runtime import Floats, Ints, Mask, first_alike, renumbering, tally_ends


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

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def m(self) -> int:
        return len(self.u)

    def degrees(self) -> Ints:
        """The number of edges at each vertex, in either direction."""
        return self._degrees.copy()

    @cached_property
    def _degrees(self) -> Ints:
        return tally_ends(self.u, self.v, self.n)

    def vertex_count(self) -> int:
        """The number of vertices that have an edge."""
        return int(np.count_nonzero(self.degrees()))

    def repeats(self) -> tuple[Ints, Mask]:
        """Before it is simple: (each row's edge, by first appearance; whether it is that row)."""
        u, v = self.u, self.v
        if not self.directed:
            u, v = np.minimum(u, v), np.maximum(u, v)
        leader = first_alike(u, v, self.n)
        first = leader == np.arange(self.m)
        return renumbering(first).take(leader), first

    def subgraph(self, edges: Mask | Ints) -> "Graph":
        """These edges, on the same numbered vertices."""
        return replace(self, u=self.u[edges], v=self.v[edges], w=self.w[edges])

    def reweighted(self, w: Floats) -> "Graph":
        return replace(self, w=w)
