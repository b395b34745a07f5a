"""Looks for bad cuts: the worst prefix of a vertex order, then single-vertex moves.

It only proposes vertex sets. Their weights are measured afresh, so rounding here can lose a bad
cut but cannot invent one.
"""

from functools import partial

import numpy as np

from motifsparse_cli.cuts.model import Accumulate, Weighed
from motifsparse_cli.runtime import Floats, Ints, Mask, inverse_permutation, kernel
from motifsparse_cli.runtime.vectors import WIDTH, add, load, plus, squared, store, swing

MAX_PASSES = 30


def sweep(weighed: Weighed, potential: Floats, sign: int) -> Mask:
    """The threshold set of the potential with the highest (sign 1) or lowest (-1) ratio."""
    rank = inverse_permutation(np.argsort(potential, kind="stable"))
    before, after = prefix_cuts(weighed.accumulate, rank).T
    score = np.divide(sign * after, before, out=np.full(len(before), -np.inf), where=before > 0)
    return rank <= np.argmax(score)


def prefix_cuts(accumulate: Accumulate, rank: Ints) -> Floats:
    """Row k is the cut of the vertices up to rank k: (original, sparsifier)."""
    levels = max(1, len(rank).bit_length())
    shape = levels, 1 << levels, 2
    table = accumulate(partial(_mark, rank, shape), levels << levels + 1).reshape(shape)
    # A span is marked at its two ends, on the level of the smallest aligned block that holds both.
    # Running sums towards each block's middle then cover it, with no subtraction.
    prefixes = np.zeros((1 << levels, 2))
    for level, marks in enumerate(table):
        halves, out = (array.reshape(-1, 2, 1 << level, 2) for array in (marks, prefixes))
        out[:, 0] += halves[:, 0].cumsum(axis=1)
        out[:, 1, :-1] += halves[:, 1, :0:-1].cumsum(axis=1)[:, ::-1]
    return prefixes


def _mark(rank: Ints, shape: tuple[int, ...], part: Weighed, out: Floats) -> None:
    edges = part.hypergraph
    _mark_spans(edges.starts, edges.members, edges.w, part.after, rank, out.reshape(shape))


def climb(weighed: Weighed, sides: Mask, signs: Floats, passes: int = MAX_PASSES) -> Mask:
    """Move single vertices while that pushes the ratio further: WIDTH cuts at once, as columns."""
    edges = weighed.hypergraph
    # Counts may wrap around, since they are only compared for equality.
    inside: Ints = np.array(sides, np.int8 if edges.arity < 256 else np.int32, order="C")
    counts = np.zeros((edges.m, WIDTH), inside.dtype)
    arrays = edges.starts, edges.members, *edges.incidence, edges.w, weighed.after
    _climb(*arrays, signs.astype(float), passes, inside, counts)
    return inside.astype(bool)


@kernel
def _mark_spans(
    starts: Ints, members: Ints, before: Floats, after: Floats, rank: Ints, table: Floats
) -> None:
    for e in range(len(before)):
        first, last = len(rank), 0
        for k in range(starts[e], starts[e + 1]):
            first, last = min(first, rank[members[k]]), max(last, rank[members[k]])
        level = len(table) - 1
        while not (first ^ last) >> level:
            level -= 1
        for end in (first, last):
            table[level, end, 0] += before[e]
            table[level, end, 1] += after[e]


@kernel
def _climb(
    starts: Ints,
    members: Ints,
    touch_starts: Ints,
    touching: Ints,
    before: Floats,
    after: Floats,
    signs: Floats,
    passes: int,
    inside: Ints,
    counts: Ints,
) -> None:
    cuts, gains = np.zeros((2, WIDTH)), np.zeros((2, WIDTH))  # rows: original, sparsifier
    steps, zeros = np.zeros((1, WIDTH), inside.dtype), load(gains, 0)
    old, new, ones = zeros, zeros, load(np.ones((1, WIDTH)), 0)
    for e in range(len(before)):
        count = load(steps, 0)
        for k in range(starts[e], starts[e + 1]):
            count = add(count, load(inside, members[k]))
        store(counts, e, count)
        whole = swing(count, load(steps, 0), starts[e + 1] - starts[e])
        crossed = plus(ones, -1.0, squared(whole))
        old, new = plus(old, before[e], crossed), plus(new, after[e], crossed)
    store(cuts, 0, old)
    store(cuts, 1, new)
    floor = 1e-9 * cuts[0]  # a smaller remainder may be only rounding
    for _ in range(passes):
        moves = 0
        for x in range(len(inside)):
            own, old, new = load(inside, x), zeros, zeros
            for k in range(np.uint64(touch_starts[x]), np.uint64(touch_starts[x + 1])):
                at = np.uint32(touching[k])
                change = swing(load(counts, at), own, starts[at + 1] - starts[at] - 1)
                old, new = plus(old, before[at], change), plus(new, after[at], change)
            store(gains, 0, old)
            store(gains, 1, new)
            earlier = moves
            for lane in range(WIDTH):
                step, steps[0, lane] = 1 - 2 * inside[x, lane], 0
                low, high = (
                    cuts[0, lane] + step * gains[0, lane],
                    cuts[1, lane] + step * gains[1, lane],
                )
                rise = signs[lane] * (high / low - cuts[1, lane] / cuts[0, lane])
                if low > floor[lane] and rise > 1e-7:
                    cuts[0, lane], cuts[1, lane], steps[0, lane] = low, high, step
                    inside[x, lane] += step
                    floor[lane], moves = max(floor[lane], 1e-9 * low), moves + 1
            if moves > earlier:
                for k in range(touch_starts[x], touch_starts[x + 1]):
                    store(counts, touching[k], add(load(counts, touching[k]), load(steps, 0)))
        if not moves:
            break
