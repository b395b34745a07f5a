"""The hyperedges on which a motif's cuts are measured."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.enumeration.matcher import Batch
from motifsparse_cli.motifs.enumeration.rows import instance_weights
from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.motifs.sums import Instances, Sums
from motifsparse_cli.runtime import Floats, Ints

MAX_LISTED = 1_500_000  # instances that the search moves vertices on; more would make it crawl


class Weighed(NamedTuple):
    """Hyperedges with their weights in the original (hypergraph.w) and in the sparsifier."""

    hypergraph: Hypergraph
    after: Floats

    def accumulate(self, add: Callable[["Weighed", Floats], None], size: int) -> Floats:
        out = np.zeros(size)
        add(self, out)
        return out


class CutModel:
    """Hyperedges whose cuts are exactly a motif's cuts.

    An instance of two or three vertices has r - 1 of its pairs cut whenever it is cut, so the pair
    graph serves. Larger instances are listed: once if they are few, and on every use otherwise.
    """

    def __init__(self, instances: Sums, w: Floats, pair_weights: Floats) -> None:
        self._n, self._w, self._size = instances.graph.n, w, instances.arity
        self._stream: Matched | None = None
        self._edges: Ints | None = None  # of each listed instance
        if isinstance(instances, Hyperedges):
            self.held = instances.graph.reweighted(w)
            self._edges = np.arange(len(w))[:, None]
            return
        assert isinstance(instances, Instances)
        if self._size > 3:
            source = Matched(
                instances.graph, instances.motif, instances.executor, instances.induced
            )
            if instances.count() <= min(MAX_LISTED, instances.executor.memory // 1000):
                vertices, self._edges = source.listing()
                self.held = Hypergraph.uniform(self._n, vertices, instance_weights(self._edges, w))
                return
            self._stream = source
        ends = np.column_stack([instances.pairs.u, instances.pairs.v])
        self.held = Hypergraph.uniform(self._n, ends, pair_weights / (self._size - 1))

    def in_memory(self, after: Floats, pairs_after: Floats) -> Weighed:
        """What to search on. If instances are streamed, it only approximates their cuts."""
        if self._edges is not None:
            return Weighed(self.held, instance_weights(self._edges, after))
        return Weighed(self.held, pairs_after / (self._size - 1))

    def accumulate(
        self, add: Callable[[Weighed, Floats], None], size: int, held: Weighed, after: Floats
    ) -> Floats:
        """The array that results when add(part, array) has seen all the hyperedges.

        `add` may be sent to a cluster, so it cannot be a closure.
        """
        if self._stream is None:
            return held.accumulate(add, size)
        return self._stream.accumulate(size, _add_batch, add, self._n, self._w, after)


def _add_batch(
    add: Callable[[Weighed, Floats], None],
    n: int,
    w: Floats,
    after: Floats,
    batch: Batch,
    out: Floats,
) -> None:
    part = Hypergraph.uniform(n, batch.vertices, instance_weights(batch.edges, w))
    add(Weighed(part, instance_weights(batch.edges, after)), out)


Accumulate = Callable[[Callable[[Weighed, Floats], None], int], Floats]
