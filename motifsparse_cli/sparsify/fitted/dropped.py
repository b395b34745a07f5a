"""The edges that a draft has lost, so that they can come back where they are missed."""

from collections.abc import Callable

import numpy as np

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Floats, Ints, Mask, distinct, tally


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

        An edge is of use alone only if it is `closing` an instance. A vertex that has lost no such
        edge gets all of its edges.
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
        useful = tally(vertices[closes], len(counts))
        counts = np.where(useful, np.minimum(counts, useful), len(lost))
        order = np.lexsort((-self._when[edges], ~closes, vertices))
        edges, vertices = edges[order], vertices[order]
        ranks = np.arange(len(edges)) - vertices.searchsorted(vertices)
        return distinct(edges[ranks < counts[vertices]])
