"""The weight that crosses given cuts. A vertex's sides of 64 cuts are the bits of one word."""

import numpy as np

from motifsparse_cli.runtime import Floats, Ints, kernel

WORD = 64
BITS = (np.arange(256) >> np.arange(8)[:, None] & 1).astype(float)  # [bit, byte]


def sides_of(n: int, sets: list[Ints]) -> Ints:
    """For each vertex, which of up to 64 vertex sets hold it."""
    sides = np.zeros(n, np.int64)
    for bit, vertices in enumerate(sets):
        sides[vertices] |= np.int64(1) << bit
    return sides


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


def sum_by_bit(masks: Ints, values: Floats) -> Floats:
    """For each column of masks, the sum of the values of its bits: 64 values for each row."""
    return _sum_by_byte(masks, values.reshape(-1, 8, 8) @ BITS)


@kernel
def _sum_by_byte(masks: Ints, by_byte: Floats) -> Floats:
    """Eight look-ups a mask, in place of 64."""
    out = np.zeros(masks.shape[1])
    for word in range(len(masks)):
        for e in range(len(out)):
            for byte in range(8):
                out[e] += by_byte[word, byte, np.uint8(masks[word, e] >> 8 * byte)]
    return out
