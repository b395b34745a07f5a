"""The primitive for cliques of four to six vertices.

A clique lies among the upward neighbours of its lowest vertex, the root, and each level of the
search narrows the candidates of the last.

For sums, those neighbours get a small dense matrix. A partial clique's edges are credited once,
with the total of its completions, instead of once per clique.

For counts, they get bitsets, so the last vertex of 64 candidates takes one instruction. The j-th
is bit j % 64 of word j // 64, and the set joined[:, i] holds those to which the i-th leads up.
"""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import intrinsic

from motifsparse_cli.graph import Adjacency, Graph, Rows, upward
from motifsparse_cli.motifs.enumeration.matcher import Matcher
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances, check_work
from motifsparse_cli.runtime import (
    VISIBLE_WORK,
    Executor,
    Fixed,
    Floats,
    Ints,
    Task,
    inlined,
    kernel,
    split,
)

SPEEDUP = 4  # roughly, over the general matcher
COUNTING_SPEEDUP = 10  # of bitsets, over that


class Counts(NamedTuple):
    """A motif's count, and the triangles that counting it met on the way."""

    instances: int
    triangles: Ints  # for each slot


class Cliques(Instances):
    def __init__(self, graph: Graph, motif: Motif, executor: Executor) -> None:
        super().__init__(graph, motif, executor)
        self.adjacency = upward(graph, executor)
        self._shared_adjacency = Fixed(self.adjacency)
        lengths = np.diff(self.adjacency.starts)
        self._longest = int(lengths.max(initial=0))
        self._costs = lengths ** (motif.size - 1.0)
        self._ranges = split(self._costs)

    @cached_property
    def work(self) -> float:  # type: ignore[override]
        return Matcher(self.graph, self.motif, self.executor).work / SPEEDUP

    @property
    def counting_work(self) -> float:
        """Where even a clique at every root would be quick, the estimate would cost too much."""
        most = self._costs.sum() / math.factorial(self.motif.size - 1) / COUNTING_SPEEDUP
        return most + 20 * self.graph.m if most < VISIBLE_WORK else self.work / COUNTING_SPEEDUP

    def count(self) -> int:
        return self.count_with_triangles().instances

    def count_with_triangles(self) -> Counts:
        """With, for each slot of `adjacency`, the triangles whose top is above both its ends."""
        check_work(self, counting=True)
        task = Task(_count, Fixed(self.adjacency.rows), self.motif.size, self._longest)
        found, above = zip(*self.executor.each(task, self._ranges, self.counting_work), strict=True)
        return Counts(sum(found), np.concatenate(above))

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        check_work(self)
        g = np.empty(0) if g is None else g
        task = Task(_sum_onto_edges, self._shared_adjacency, self.motif.size, self._longest, w, g)
        return self.executor.accumulate(task, self._ranges, len(w), self.work)


@kernel
def _sum_onto_edges(
    graph: Adjacency,
    size: int,
    longest: int,
    w: Floats,
    g: Floats,
    first: int,
    stop: int,
    out: Floats,
) -> None:
    """Add each clique's weight, times its sum of g unless g is empty, at its edges.

    It requires upward rows, none beyond `longest`. Level 0 has chosen the root.
    """
    starts, neighbours, edge, _, _ = graph
    index_of = np.zeros(len(starts), np.int32)
    local = np.empty((longest + 1, longest + 1), np.int32)
    candidates = np.empty((size, longest + 1), np.int32)
    candidates[1] = np.arange(1, longest + 2)
    cursor, end, chosen = np.zeros((3, size), np.int64)
    # Per level: the product of w and the sum of g on the edges so far, and the completions' total.
    products = np.ones(size)
    g_sums = np.zeros(size)
    totals = np.zeros(size)
    for root in range(first, stop):
        _fill_local(starts, neighbours, edge, root, index_of, local)
        level = 1
        cursor[1], end[1] = 0, starts[root + 1] - starts[root]
        while level > 0:
            if cursor[level] == end[level]:
                level -= 1
            else:
                # Choose the next candidate, and weigh its edges to the earlier ones.
                x = chosen[level] = candidates[level, cursor[level]]
                cursor[level] += 1
                product, g_sum = products[level - 1], g_sums[level - 1]
                for i in range(level):
                    product *= w[local[chosen[i], x]]
                    g_sum += g[local[chosen[i], x]] if len(g) else 0.0
                if level < size - 1:
                    # Keep the later candidates that it is joined to, without a branch.
                    products[level] = product
                    g_sums[level] = g_sum
                    totals[level] = 0.0
                    kept = 0
                    for i in range(cursor[level], end[level]):
                        y = candidates[level + 1, kept] = candidates[level, i]
                        kept += int(local[x, y] >= 0)
                    if kept >= size - 1 - level:
                        level += 1
                        cursor[level], end[level] = 0, kept
                    continue
                totals[level] = product * g_sum if len(g) else product
            # This level's choice is finished: credit the edges that it added.
            if level > 0:
                totals[level - 1] += totals[level]
                for i in range(level):
                    out[local[chosen[i], chosen[level]]] += totals[level]


@kernel
def _fill_local(
    starts: Ints, neighbours: Ints, edge: Ints, root: int, index_of: Ints, local: Ints
) -> None:
    """Above the diagonal, the edges or -1 among the root (index 0) and its upward neighbours.

    `index_of` is all zeros before and after. So other vertices land in column 0, with no branch.
    """
    row = neighbours[starts[root] : starts[root + 1]]
    for i, b in enumerate(row, 1):
        index_of[b] = i
        local[0, i] = edge[starts[root] + i - 1]
    for i, b in enumerate(row, 1):
        local[i, i : len(row) + 1] = -1
        for slot in range(starts[b], starts[b + 1]):
            local[i, index_of[neighbours[slot]]] = edge[slot]
    index_of[row] = 0


@kernel
def _count(rows: Rows, size: int, longest: int, first: int, stop: int) -> Counts:
    """The cliques of four or more at these roots; for their slots, the vertices above both ends.

    It requires upward rows, rising, none beyond `longest`.
    """
    starts, neighbours = rows
    bit_of = np.zeros(len(starts), np.int64)
    joined = np.empty((longest // 64 + 1, longest), np.int64)
    candidates = np.empty((size, len(joined)), np.int64)  # a set for each level
    first_word = np.zeros(size, np.int64)  # of each, that may not be empty
    above = np.zeros(starts[stop] - starts[first], np.int32)
    found = 0
    for root in range(first, stop):
        row = neighbours[starts[root] : starts[root + 1]]
        words = (len(row) + 63) // 64
        _fill_joined(rows, row, words, bit_of, joined, above[starts[root] - starts[first] :])
        # Start from the whole row, and choose vertices until three are missing.
        for k in range(words):
            candidates[0, k] = -1 if k < len(row) // 64 else ~(-1 << (len(row) & 63))
        level = first_word[0] = np.int64(0)
        while level >= 0:
            word = first_word[level]
            if level == size - 4:
                found += _triangles_among(candidates, level, word, words, joined)
                level -= 1
            elif word == words:
                level -= 1
            elif candidates[level, word] == 0:
                first_word[level] += 1
            else:
                x = np.uint64(64 * word) + _lowest_bit(candidates[level, word])
                candidates[level, word] &= candidates[level, word] - 1
                for k in range(word, words):
                    candidates[level + 1, k] = candidates[level, k] & joined[k, x]
                level += 1
                first_word[level] = word
    return Counts(found, above)


@inlined
def _fill_joined(
    rows: Rows, row: Ints, words: int, bit_of: Ints, joined: Ints, sizes: Ints
) -> None:
    """The set of each of a root's neighbours, and its size. Both rows rise, so words come in turn.

    `bit_of` is all zeros before and after. So other vertices add no bit, with no branch.
    """
    starts, neighbours = rows
    for i, b in enumerate(row):
        bit_of[b] = 1 << (i & 63)
    for i, b in enumerate(row):
        slot, end = np.uint64(starts[b]), np.uint64(starts[b + 1])
        for k in range(i >> 6, words - 1):
            last = row[64 * k + 63]
            bits = 0
            while slot < end and neighbours[slot] <= last:
                bits |= bit_of[neighbours[slot]]
                slot += np.uint64(1)
            joined[k, i] = bits
            sizes[i] += _popcount(bits)
        # The last word, which is mostly the only one, needs no comparison.
        bits = 0
        for rest in range(slot, end):
            bits |= bit_of[neighbours[rest]]
        joined[words - 1, i] = bits
        sizes[i] += _popcount(bits)
    bit_of[row] = 0


@inlined
def _triangles_among(sets: Ints, level: np.int64, first: int, stop: int, joined: Ints) -> int:
    """By the words of their three vertices, so that the inner loops stay within one."""
    found = 0
    for high in range(np.uint64(first), np.uint64(stop)):
        for middle in range(np.uint64(first), high + np.uint64(1)):
            for low in range(np.uint64(first), middle + np.uint64(1)):
                lows = sets[level, low]
                while lows:
                    x = np.uint64(64) * low + _lowest_bit(lows)
                    lows &= lows - 1
                    highs = sets[level, high] & joined[high, x]
                    middles = sets[level, middle] & joined[middle, x]
                    while middles:
                        y = np.uint64(64) * middle + _lowest_bit(middles)
                        middles &= middles - 1
                        found += _popcount(highs & joined[high, y])
    return found


@intrinsic
def _popcount(_: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, given: builder.ctpop(given[0])


@inlined
def _lowest_bit(word: int) -> np.uint64:
    return np.uint64(_popcount(~word & (word - 1)))
