"""The weight that crosses given cuts, in the original and in the sparsifier."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints
from motifsparse_cli.core.hypergraph import Hypergraph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.motifs.instances import Instances, Sums
from motifsparse_cli.motifs.matched import Matched
from motifsparse_cli.motifs.matcher import Batch
from motifsparse_cli.motifs.rows import instance_weights

MAX_LISTED = 1_500_000  # instances that the search moves vertices on; more would make it crawl
BITS = (np.arange(256) >> np.arange(8)[:, None] & 1).astype(float)  # [bit, byte]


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
        self._n, self._w, self._size = instances.graph.n, w, instances.rank
        self._stream: Matched | None = None
        self._edges: Ints | None = None  # of each listed instance
        if isinstance(instances, Hyperedges):
            self.held = instances.graph.reweighted(w)
            self._edges = np.arange(len(w))[:, None]
            return
        assert isinstance(instances, Instances)
        if self._size > 3:
            source = Matched(instances.graph, instances.motif, instances.run)
            if instances.count() <= min(MAX_LISTED, instances.run.memory // 1000):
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


def crossing_weights(accumulate: Accumulate, n: int, sets: Sequence[Ints]) -> Floats:
    """A row (original, sparsifier) for each vertex set. One pass serves 64 sets."""
    rows = []
    for first in range(0, len(sets), 64):
        sides = np.zeros(n, np.int64)
        for bit, vertices in enumerate(sets[first : first + 64]):
            sides[vertices] |= np.int64(1) << bit
        rows.append(accumulate(partial(_add_crossing, sides), 128).reshape(2, 64).T)
    return np.concatenate(rows)[: len(sets)] if rows else np.empty((0, 2))


def _add_crossing(sides: Ints, part: Weighed, out: Floats) -> None:
    masks = crossing_masks(part.hypergraph, sides)
    out[:64] += totals_by_bit(masks, part.hypergraph.w)
    out[64:] += totals_by_bit(masks, part.after)


def crossing_masks(hypergraph: Hypergraph, sides: Ints) -> Ints:
    """Given a vertex's side of 64 cuts as bits, the cuts that each hyperedge crosses."""
    masks = np.empty(hypergraph.m, np.int64)
    _crossing_masks(hypergraph.starts, hypergraph.members, sides, masks)
    return masks


def totals_by_bit(masks: Ints, w: Floats) -> Floats:
    """For each of the 64 bits, the total weight of the masks that have it."""
    by_byte = np.zeros((8, 256))
    _add_by_byte(masks, w, by_byte)
    return (by_byte @ BITS.T).ravel()


@kernel
def _crossing_masks(starts: Ints, members: Ints, sides: Ints, masks: Ints) -> None:
    for e in range(len(masks)):
        some, every = 0, -1
        for k in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
            some |= sides[np.uint32(members[k])]
            every &= sides[np.uint32(members[k])]
        masks[e] = some ^ every


@kernel
def _add_by_byte(masks: Ints, w: Floats, by_byte: Floats) -> None:
    for e in range(len(masks)):
        for byte in range(8):
            by_byte[byte, np.uint8(masks[e] >> 8 * byte)] += w[e]
