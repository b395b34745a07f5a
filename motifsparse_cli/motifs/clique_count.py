"""Counts cliques with bitsets: the last vertex of 64 candidates takes one instruction."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from motifsparse_cli.core.jit import kernel
from motifsparse_cli.motifs.adjacency import Adjacency


@intrinsic
def _ones(_: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, given: builder.ctpop(given[0])


@kernel
def count_cliques(graph: Adjacency, size: int, first: int, stop: int) -> int:
    """Of four vertices or more. `graph` is upward, and `joined` its part among a root's row."""
    starts, near = graph.starts, graph.near
    position, found = np.zeros(len(starts), np.uint32), 0
    longest = 0
    for root in range(first, stop):
        longest = max(longest, starts[root + 1] - starts[root])
    joined = np.empty((longest + 1, longest // 64 + 1), np.int64)
    waiting, word_at = np.empty((size, joined.shape[1]), np.int64), np.zeros(size, np.int64)
    for root in range(first, stop):
        row = near[starts[root] : starts[root + 1]]
        if len(row) < size - 1:
            continue
        words = len(row) // 64 + 1
        waiting[1, :words], word_at[1], level = 0, 0, np.int64(1)
        for i, b in enumerate(row, 1):
            position[b] = i
            waiting[1, i >> 6] |= 1 << (i & 63)
        for i, b in enumerate(row, 1):
            joined[i, :words] = 0
            for slot in range(np.uint64(starts[b]), np.uint64(starts[b + 1])):
                at = position[np.uint32(near[slot])]
                joined[i, at >> 6] |= np.int64(1) << (at & 63)
            joined[i, 0] &= ~1  # where the other neighbours landed
        for b in row:
            position[b] = 0
        while level > 0:
            word = word_at[level]
            if word == words:
                level -= 1
            elif waiting[level, word] == 0:
                word_at[level] += 1
            else:
                bits = waiting[level, word]
                waiting[level, word] = bits & (bits - 1)
                x = 64 * word + _ones(~bits & (bits - 1))
                if level == size - 2:
                    for k in range(word, words):
                        found += _ones(waiting[level, k] & joined[x, k])
                else:
                    for k in range(word, words):
                        waiting[level + 1, k] = waiting[level, k] & joined[x, k]
                    level += 1
                    word_at[level] = word
    return found
