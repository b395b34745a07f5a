"""The edges that a draft has lost, so that they can come back where they are missed."""

from collections.abc import Callable

import numpy as np

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Floats, Ints, Mask, distinct


class Dropped:
    def __init__(self, graph: Hypergraph, rng: np.random.Generator) -> None:
        self._graph = graph
        self._rng = rng
        self._clock = 0
        self._when = np.zeros(graph.m, np.int32)  # 0 for an edge that is present
        self.w = np.zeros(graph.m)  # what each weighed last

    def add(self, edges: Ints, w: Floats) -> None:
        self._clock += 1
        self._when[edges] = self._clock
        self.w[edges] = w

    def forget(self, edges: Ints) -> None:
        self._when[edges] = 0

    def latest(self, quotas: Floats, closing: Callable[[Ints], Mask]) -> Ints:
        """For each vertex, so many of those that it lost last. A fraction is a chance.

        Those may need others, and be of no use without. So it also gets as many that are `closing`
        an instance, if they are not the same.
        """
        counts = (quotas + self._rng.random(len(quotas))).astype(np.int64)
        if not counts.any():
            return np.empty(0, np.int64)
        is_wanted = self._graph.means((counts > 0).astype(float)) > 0
        lost = np.flatnonzero(is_wanted & (self._when > 0))
        if not len(lost):
            return lost
        around = self._graph.subgraph(lost)
        asks = counts[around.members] > 0
        edges, vertices = lost.repeat(around.sizes)[asks], around.members[asks]
        closes = closing(lost).repeat(around.sizes)[asks]
        first = self._first(edges, vertices, counts)
        return distinct(np.append(first, self._first(edges[closes], vertices[closes], counts)))

    def _first(self, edges: Ints, vertices: Ints, counts: Ints) -> Ints:
        order = np.lexsort((-self._when[edges], vertices))
        edges, vertices = edges[order], vertices[order]
        ranks = np.arange(len(edges)) - vertices.searchsorted(vertices)
        return edges[ranks < counts[vertices]]
