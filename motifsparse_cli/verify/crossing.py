"""The weight that crosses given cuts, in the original and in the sparsifier."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints
from motifsparse_cli.core.hypergraph import Hypergraph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.motifs.instances import Instances
from motifsparse_cli.motifs.matched import Matched
from motifsparse_cli.motifs.matcher import Batch
from motifsparse_cli.motifs.rows import instance_weights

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

    def __init__(self, instances: Instances, w: Floats, pair_weights: Floats) -> None:
        self._n, self._w, self._size = instances.graph.n, w, instances.motif.size
        ends = np.column_stack([instances.pairs.u, instances.pairs.v])
        self._pairs = Hypergraph.uniform(self._n, ends, pair_weights / (self._size - 1))
        self._stream: Matched | None = None
        self._listed: tuple[Hypergraph, Ints] | None = None
        if self._size <= 3:
            return
        source = Matched(instances.graph, instances.motif, instances.run)
        if instances.count() > min(MAX_LISTED, instances.run.memory // 1000):
            self._stream = source
        else:
            vertices, edges = source.listing()
            self._listed = Hypergraph.uniform(self._n, vertices, instance_weights(edges, w)), edges

    def in_memory(self, after: Floats, pairs_after: Floats) -> Weighed:
        """What to search on. If instances are streamed, it only approximates their cuts."""
        if self._listed:
            return Weighed(self._listed[0], instance_weights(self._listed[1], after))
        return Weighed(self._pairs, pairs_after / (self._size - 1))

    def accumulate(
        self, add: Callable[[Weighed, Floats], None], size: int, held: Weighed, after: Floats
    ) -> Floats:
        """The array that results when add(part, array) has seen all the hyperedges."""
        if self._stream is None:
            return held.accumulate(add, size)

        def add_batch(batch: Batch, out: Floats) -> None:
            part = Hypergraph.uniform(
                self._n, batch.vertices, instance_weights(batch.edges, self._w)
            )
            add(Weighed(part, instance_weights(batch.edges, after)), out)

        return self._stream.accumulate(add_batch, size)


Accumulate = Callable[[Callable[[Weighed, Floats], None], int], Floats]


def crossing_weights(accumulate: Accumulate, n: int, sets: Sequence[Ints]) -> Floats:
    """A row (original, sparsifier) for each vertex set. One pass serves 64 sets."""
    rows = []
    for first in range(0, len(sets), 64):
        sides = np.zeros(n, np.int64)
        for bit, vertices in enumerate(sets[first : first + 64]):
            sides[vertices] |= np.int64(1) << bit

        def add(part: Weighed, out: Floats, sides: Ints = sides) -> None:
            edges = part.hypergraph
            _add_crossing(edges.starts, edges.members, edges.w, part.after, sides, out)

        rows.append(accumulate(add, 128).reshape(2, 64).T)
    return np.concatenate(rows)[: len(sets)] if rows else np.empty((0, 2))


@kernel
def _add_crossing(
    starts: Ints, members: Ints, before: Floats, after: Floats, sides: Ints, out: Floats
) -> None:
    for e in range(len(before)):
        some, every = 0, -1
        for k in range(starts[e], starts[e + 1]):
            some |= sides[members[k]]
            every &= sides[members[k]]
        if some != every:
            for bit in range(64):
                crossed = ((some ^ every) >> bit) & 1
                out[bit] += crossed * before[e]
                out[64 + bit] += crossed * after[e]
