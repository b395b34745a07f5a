"""The legs of wedges: dyads from a centre. Where they are of two kinds, a wedge has one of each.

So the kinds in reverse order are those that go with them.
"""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Adjacency, Rows
from motifsparse_cli.motifs.dyads import Dyads
from motifsparse_cli.runtime import Floats, Ints, kernel, starts_of, tally

STEP_COST = 4  # of starting on a centre, in wedges


class Walks(NamedTuple):
    """How to meet the wedges a-b-c whose higher end is position a: steps[starts[a]:starts[a+1]]."""

    starts: Ints
    steps: Ints  # rows of a leg ba, and the first and the stop of the legs bc that go with it
    ends: Ints  # the position at each leg's end
    costs: Floats  # for each position; at least its wedges and its neighbours
    rows: Rows  # all neighbours, of whatever kind
    vertex: Ints  # at each position


def walks_of(graph: Adjacency, legs: Dyads) -> Walks:
    ends = graph.rows[1].take(legs.slots)
    walks = Walks(
        starts=starts_of(tally(ends, len(graph.vertex))),
        steps=np.empty((len(ends), 3), np.uint32),
        ends=ends,
        costs=np.diff(graph.starts).astype(float),
        rows=graph.rows,
        vertex=graph.vertex,
    )
    _fill_steps(legs, walks)
    return walks


@kernel
def _fill_steps(legs: Dyads, walks: Walks) -> None:
    """A counting sort of the legs by their ends, which adds each step's wedges to the costs.

    It is not group_by, after which the steps would take a second pass, in scattered order.
    """
    starts, slots, _ = legs
    walk_starts, steps, ends, costs, (_, neighbours), _ = walks
    cursor = walk_starts.astype(np.uint64)
    for kind, other in enumerate(starts[::-1]):
        # For each slot, how many legs of the other kind come before it.
        earlier = np.cumsum(tally(slots[other[0] : other[-1]] + 1, len(neighbours) + 1))
        # A leg ba goes with those before its slot, since they lead to the positions below a.
        for b in range(len(costs)):
            for ba in range(np.uint64(starts[kind, b]), np.uint64(starts[kind, b + 1])):
                a = ends[ba]
                first = other[b]
                stop = other[0] + earlier[np.uint32(slots[ba])]
                step = cursor[a]
                steps[step, 0], steps[step, 1], steps[step, 2] = ba, first, stop
                cursor[a] += np.uint64(1)
                costs[a] += stop - first + STEP_COST


@kernel
def leg_sums(row_starts: Ints, legs: Dyads, w: Floats) -> Floats:
    """For each leg, the weight of its wedges, if they need not be induced. It meets none of them.

    The other legs at a centre are those before plus those after: subtracting a leg from the
    centre's total would lose light ones.
    """
    starts, slots, _ = legs
    out = np.empty(len(w))
    others = np.empty(row_starts[-1])
    for kind, other in enumerate(starts[::-1]):
        on_slots = np.zeros(row_starts[-1])
        for leg in range(np.uint64(other[0]), np.uint64(other[-1])):
            on_slots[np.uint32(slots[leg])] = w[leg]
        for b in range(len(row_starts) - 1):
            before = after = 0.0
            for slot in range(np.uint64(row_starts[b]), np.uint64(row_starts[b + 1])):
                others[slot] = before
                before += on_slots[slot]
            for slot in range(row_starts[b + 1] - 1, row_starts[b] - 1, -1):
                others[np.uint64(slot)] += after
                after += on_slots[np.uint64(slot)]
        for leg in range(np.uint64(starts[kind, 0]), np.uint64(starts[kind, -1])):
            out[leg] = w[leg] * others[np.uint32(slots[leg])]
    return out
