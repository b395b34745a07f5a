"""Counts cliques with bitsets: the last vertex of 64 candidates takes one instruction."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from motifsparse_cli.graph import Rows
from motifsparse_cli.runtime import Ints, inlined, kernel


@intrinsic
def _ones(_: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, given: builder.ctpop(given[0])


@inlined
def _lowest(word: int) -> np.uint64:
    return np.uint64(_ones(~word & (word - 1)))


@kernel
def count_cliques(rows: Rows, size: int, first: int, stop: int) -> tuple[int, Ints]:
    """(The cliques of four or more at these roots; for their slots, the vertices above both ends.)

    Bit j % 64 of joined[j // 64, i] says that a root's i-th neighbour leads up to its j-th.
    """
    starts, near = rows
    bit_of, found, longest = np.zeros(len(starts), np.int64), 0, 0
    for root in range(first, stop):
        longest = max(longest, starts[root + 1] - starts[root])
    joined = np.empty((longest // 64 + 1, longest), np.int64)
    waiting, word_at = np.empty((size, len(joined)), np.int64), np.zeros(size, np.int64)
    above = np.zeros(starts[stop] - starts[first], np.int32)
    for root in range(first, stop):
        row = near[starts[root] : starts[root + 1]]
        words = (len(row) + 63) // 64
        for i, b in enumerate(row):
            bit_of[b] = 1 << (i & 63)
        for i, b in enumerate(row):
            slot, end, both = np.uint64(starts[b]), np.uint64(starts[b + 1]), 0
            for k in range(i >> 6, words - 1):
                bits, last = 0, row[64 * k + 63]
                while slot < end and near[slot] <= last:
                    bits |= bit_of[near[slot]]
                    slot += np.uint64(1)
                joined[k, i], both = bits, both + _ones(bits)
            bits = 0
            for rest in range(slot, end):
                bits |= bit_of[near[rest]]
            joined[words - 1, i] = bits
            above[starts[root] - starts[first] + i] = both + _ones(bits)
        for b in row:
            bit_of[b] = 0
        for k in range(words):
            waiting[0, k] = -1 if k < len(row) // 64 else ~(-1 << (len(row) & 63))
        level = word_at[0] = np.int64(0)
        while level >= 0:
            word = word_at[level]
            if level == size - 4:
                found += _triangles_among(waiting, level, word, words, joined)
                level -= 1
            elif word == words:
                level -= 1
            elif waiting[level, word] == 0:
                word_at[level] += 1
            else:
                x = np.uint64(64 * word) + _lowest(waiting[level, word])
                waiting[level, word] &= waiting[level, word] - 1
                for k in range(word, words):
                    waiting[level + 1, k] = waiting[level, k] & joined[k, x]
                level += 1
                word_at[level] = word
    return found, above


@inlined
def _triangles_among(sets: Ints, level: np.int64, first: int, stop: int, joined: Ints) -> int:
    """By the words of their three vertices, so that the inner loops stay within one."""
    found, one, wide = 0, np.uint64(1), np.uint64(64)
    for high in range(np.uint64(first), np.uint64(stop)):
        for middle in range(np.uint64(first), high + one):
            for low in range(np.uint64(first), middle + one):
                lows = sets[level, low]
                while lows:
                    x, lows = wide * low + _lowest(lows), lows & (lows - 1)
                    highs = sets[level, high] & joined[high, x]
                    middles = sets[level, middle] & joined[middle, x]
                    while middles:
                        found += _ones(highs & joined[high, wide * middle + _lowest(middles)])
                        middles &= middles - 1
    return found
