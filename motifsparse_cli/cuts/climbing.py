"""Local search: moves single vertices across a cut while that pushes its ratio further.

It only proposes vertex sets. Their weights are measured afresh, so rounding here can lose a bad
cut but cannot invent one.
"""

import numpy as np

from motifsparse_cli.cuts.weighed import Weighed
from motifsparse_cli.runtime import Floats, Ints, Mask, kernel
from motifsparse_cli.runtime.vectors import WIDTH, add, load, plus, squared, store, swing

MAX_PASSES = 30
LEAST_RISE = 1e-7  # of the ratio, for a move to be made
_ONES = np.ones((1, WIDTH))
REMAINDER = 1e-9  # of a cut's largest value so far; what is smaller may be only rounding


def climb(weighed: Weighed, sides: Mask, signs: Floats, passes: int = MAX_PASSES) -> Mask:
    """WIDTH cuts at once, as columns. A sign of 1 pushes a ratio up, and -1 down."""
    edges = weighed.hypergraph
    # Counts may wrap around, since they are only compared for equality.
    inside: Ints = np.array(sides, np.int8 if edges.arity < 256 else np.int32, order="C")
    counts = np.zeros((edges.m, WIDTH), inside.dtype)
    cuts = _count_inside(edges.starts, edges.members, edges.w, weighed.after, inside, counts)
    arrays = edges.starts, *edges.incidence, edges.w, weighed.after
    _climb(*arrays, signs.astype(float), passes, inside, counts, cuts)
    return inside.astype(bool)


@kernel
def _count_inside(
    starts: Ints, members: Ints, before: Floats, after: Floats, inside: Ints, counts: Ints
) -> Floats:
    """Add up each hyperedge's vertices inside each cut. Returns the cuts' values, in two rows."""
    cuts = np.zeros((2, WIDTH))
    none = load(counts, 0)
    ones = load(_ONES, 0)
    original = sparsifier = load(cuts, 0)
    for e in range(len(before)):
        count = none
        for k in range(starts[e], starts[e + 1]):
            count = add(count, load(inside, members[k]))
        store(counts, e, count)
        crossed = plus(ones, -1.0, squared(swing(count, none, starts[e + 1] - starts[e])))
        original = plus(original, before[e], crossed)
        sparsifier = plus(sparsifier, after[e], crossed)
    store(cuts, 0, original)
    store(cuts, 1, sparsifier)
    return cuts


@kernel
def _climb(
    starts: Ints,
    touch_starts: Ints,
    touching: Ints,
    before: Floats,
    after: Floats,
    signs: Floats,
    passes: int,
    inside: Ints,
    counts: Ints,
    cuts: Floats,
) -> None:
    """A hyperedge's counts for all cuts fill one vector, so a visit to it serves them all."""
    gains = np.zeros((2, WIDTH))  # as in `cuts`, a row for the original and one for the sparsifier
    zeros = load(gains, 0)
    steps = np.zeros((1, WIDTH), inside.dtype)
    floor = REMAINDER * cuts[0]
    for _ in range(passes):
        moves = 0
        for x in range(len(inside)):
            # What each cut would gain if x went from outside to inside.
            own_side = load(inside, x)
            original = sparsifier = zeros
            for k in range(np.uint64(touch_starts[x]), np.uint64(touch_starts[x + 1])):
                e = np.uint32(touching[k])
                change = swing(load(counts, e), own_side, starts[e + 1] - starts[e] - 1)
                original = plus(original, before[e], change)
                sparsifier = plus(sparsifier, after[e], change)
            store(gains, 0, original)
            store(gains, 1, sparsifier)
            # Move it in the cuts whose ratio that pushes further.
            earlier = moves
            for lane in range(WIDTH):
                step = 1 - 2 * inside[x, lane]
                below = cuts[0, lane] + step * gains[0, lane]
                above = cuts[1, lane] + step * gains[1, lane]
                rise = signs[lane] * (above / below - cuts[1, lane] / cuts[0, lane])
                steps[0, lane] = 0
                if below > floor[lane] and rise > LEAST_RISE:
                    cuts[0, lane], cuts[1, lane] = below, above
                    steps[0, lane] = step
                    inside[x, lane] += step
                    floor[lane] = max(floor[lane], REMAINDER * below)
                    moves += 1
            if moves > earlier:
                for k in range(touch_starts[x], touch_starts[x + 1]):
                    store(counts, touching[k], add(load(counts, touching[k]), load(steps, 0)))
        if not moves:
            break
