"""The weight that crosses given cuts. A vertex's sides of 64 cuts are the bits of one word."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Floats, Ints, kernel

WORD = 64
BITS = (np.arange(256) >> np.arange(8)[:, None] & 1).astype(float)  # [bit, byte]

Add = Callable[["Weighed", Floats], None]  # adds something for each hyperedge to an array
Accumulate = Callable[[Add, int], Floats]  # the array of that size, after all hyperedges


class Weighed(NamedTuple):
    """Hyperedges with their weights in the original (hypergraph.w) and in the sparsifier."""

    hypergraph: Hypergraph
    after: Floats

    def accumulate(self, add: Add, size: int) -> Floats:
        out = np.zeros(size)
        add(self, out)
        return out


def crossing_weights(accumulate: Accumulate, n: int, sets: Sequence[Ints]) -> Floats:
    """A row (original, sparsifier) for each vertex set. One pass serves 64 sets."""
    rows: list[Floats] = [np.empty((0, 2))]
    for first in range(0, len(sets), WORD):
        sides = np.zeros(n, np.int64)
        for bit, vertices in enumerate(sets[first : first + WORD]):
            sides[vertices] |= np.int64(1) << bit
        rows.append(accumulate(partial(_add_crossing, sides), 2 * WORD).reshape(2, WORD).T)
    return np.concatenate(rows)[: len(sets)]


def _add_crossing(sides: Ints, part: Weighed, out: Floats) -> None:
    masks = crossing_masks(part.hypergraph.starts, part.hypergraph.members, sides)
    out[:WORD] += totals_by_bit(masks, part.hypergraph.w)
    out[WORD:] += totals_by_bit(masks, part.after)


@kernel
def crossing_masks(starts: Ints, members: Ints, sides: Ints) -> Ints:
    """The cuts that each hyperedge crosses: those that hold some of its vertices, but not all."""
    masks = np.empty(len(starts) - 1, np.int64)
    for e in range(len(masks)):
        holds_any, holds_all = 0, -1
        for k in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
            holds_any |= sides[np.uint32(members[k])]
            holds_all &= sides[np.uint32(members[k])]
        masks[e] = holds_any ^ holds_all
    return masks


def totals_by_bit(masks: Ints, w: Floats) -> Floats:
    """For each of the 64 bits, the total weight of the masks that have it."""
    return (_totals_by_byte(masks, w) @ BITS.T).ravel()


@kernel
def _totals_by_byte(masks: Ints, w: Floats) -> Floats:
    """For each value of each byte: eight additions a mask, in place of 64."""
    by_byte = np.zeros((8, 256))
    for e in range(len(masks)):
        for byte in range(8):
            by_byte[byte, np.uint8(masks[e] >> 8 * byte)] += w[e]
    return by_byte
