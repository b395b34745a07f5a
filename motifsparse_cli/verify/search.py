"""Looks for bad cuts: the worst prefix of a vertex order, then single-vertex moves.

It only proposes vertex sets. Their weights are measured afresh, so rounding here can lose a bad
cut but cannot invent one.
"""

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, Mask, ranks_of
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.verify.crossing import Accumulate, Weighed

MAX_PASSES = 30


def sweep(weighed: Weighed, potential: Floats, sign: int) -> Mask:
    """The threshold set of the potential with the highest (sign 1) or lowest (-1) ratio."""
    rank = ranks_of(np.argsort(potential, kind="stable"))
    before, after = prefix_cuts(weighed.accumulate, rank).T
    score = np.divide(sign * after, before, out=np.full(len(before), -np.inf), where=before > 0)
    return rank <= np.argmax(score)


def prefix_cuts(accumulate: Accumulate, rank: Ints) -> Floats:
    """Row k is the cut of the vertices up to rank k: (original, sparsifier)."""
    levels = max(1, len(rank).bit_length())
    shape = levels, 1 << levels, 2

    def add(part: Weighed, out: Floats) -> None:
        edges = part.hypergraph
        _mark_spans(edges.starts, edges.members, edges.w, part.after, rank, out.reshape(shape))

    table = accumulate(add, levels << levels + 1).reshape(shape)
    # A span is marked at its two ends, on the level of the smallest aligned block that holds both.
    # Running sums towards each block's middle then cover it, with no subtraction.
    prefixes = np.zeros((1 << levels, 2))
    for level, marks in enumerate(table):
        halves, out = (array.reshape(-1, 2, 1 << level, 2) for array in (marks, prefixes))
        out[:, 0] += halves[:, 0].cumsum(axis=1)
        out[:, 1, :-1] += halves[:, 1, :0:-1].cumsum(axis=1)[:, ::-1]
    return prefixes


def climb(weighed: Weighed, side: Mask, sign: int) -> Mask:
    """Move single vertices while that pushes the ratio further."""
    edges, side = weighed.hypergraph, side.copy()
    _climb(edges.starts, edges.members, *edges.incidence, edges.w, weighed.after, sign, side)
    return side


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
    sign: int,
    side: Mask,
) -> None:
    count = np.zeros((len(before), 2), np.int32)  # members outside and inside
    old = new = 0.0
    for e in range(len(before)):
        for k in range(starts[e], starts[e + 1]):
            count[e, np.int64(side[members[k]])] += 1
        if count[e, 0] and count[e, 1]:
            old, new = old + before[e], new + after[e]
    floor = 1e-9 * old  # a smaller remainder may be only rounding
    for _ in range(MAX_PASSES):
        moved = False
        for x in range(len(side)):
            here = np.int64(side[x])
            trial_old, trial_new = old, new
            for k in range(np.uint64(touch_starts[x]), np.uint64(touch_starts[x + 1])):
                at = np.uint32(touching[k])
                change = np.int64(count[at, 1 - here] == 0) - np.int64(count[at, here] == 1)
                trial_old += change * before[at]
                trial_new += change * after[at]
            if trial_old > floor and sign * (trial_new / trial_old - new / old) > 1e-7:
                for k in range(touch_starts[x], touch_starts[x + 1]):
                    count[touching[k], here] -= 1
                    count[touching[k], 1 - here] += 1
                old, new, side[x], moved = trial_old, trial_new, not side[x], True
                floor = max(floor, 1e-9 * old)
        if not moved:
            break
