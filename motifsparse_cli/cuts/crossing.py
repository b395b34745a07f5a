"""The weight that crosses given cuts, in the original and in the sparsifier."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from motifsparse_cli.cuts.model import Accumulate, Weighed
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Floats, Ints, kernel

BITS = (np.arange(256) >> np.arange(8)[:, None] & 1).astype(float)  # [bit, byte]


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
