"""Counts cliques with bitsets: the last vertex of 64 candidates takes one instruction."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from motifsparse_cli.core.arrays import Ints
from motifsparse_cli.core.jit import inlined, kernel
from motifsparse_cli.motifs.adjacency import Rows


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
            for k in range(i >> 6, words):
                bits, last = 0, row[min(64 * k + 63, len(row) - 1)]
                while slot < end and near[slot] <= last:
                    bits |= bit_of[near[slot]]
                    slot += np.uint64(1)
                joined[k, i], both = bits, both + _ones(bits)
            above[starts[root] - starts[first] + i] = both
        for b in row:
            bit_of[b] = 0
        for i in range(len(row)):
            level, word_at[0] = np.int64(0), i >> 6
            for k in range(i >> 6, words):
                waiting[0, k] = joined[k, i]
            while level >= 0:
                word = word_at[level]
                if level == size - 4:
                    found += _edges_among(waiting, level, word, words, joined)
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
def _edges_among(sets: Ints, level: np.int64, first: int, stop: int, joined: Ints) -> int:
    found = 0
    for high in range(np.uint64(first), np.uint64(stop)):
        heads = sets[level, high]
        for low in range(np.uint64(first), high + np.uint64(1)):
            tails, base = sets[level, low], np.uint64(64) * low
            while tails:
                found += _ones(heads & joined[high, base + _lowest(tails)])
                tails &= tails - 1
    return found
