"""The legs of wedges: links from a centre. Where they are of two kinds, a wedge has one of each."""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Adjacency, Rows
from motifsparse_cli.motifs.triads.links import Links
from motifsparse_cli.runtime import Floats, Ints, kernel, starts_of, tally

STEP_COST = 4  # of starting on a centre, in wedges


class Walks(NamedTuple):
    """How to meet the wedges whose higher end is rank a: steps[starts[a]:starts[a + 1]]."""

    starts: Ints
    steps: Ints  # rows of a leg to a, and the first and the stop of those that go with it
    near: Ints  # each leg's end
    costs: Floats  # for each rank; at least its wedges and its neighbours
    rows: Rows  # all neighbours, of whatever kind
    vertex: Ints


def walks_of(graph: Adjacency, legs: Links) -> Walks:
    near = graph.near.take(legs.slots).view(np.uint32)
    starts, steps = starts_of(tally(near, len(graph.vertex))), np.empty((len(near), 3), np.uint32)
    costs = np.diff(graph.starts).astype(float)
    _find_steps(legs, near, len(graph.near), starts.copy(), steps, costs)
    return Walks(starts, steps, near, costs, graph.rows, graph.vertex)


@kernel
def _find_steps(
    legs: Links, near: Ints, size: int, cursor: Ints, steps: Ints, costs: Floats
) -> None:
    starts, slots, _ = legs
    for kind in range(len(starts)):
        other = starts[len(starts) - 1 - kind]
        first_at, count = np.zeros(size + 1, np.uint32), other[0]  # the other leg, from a slot on
        for leg in range(np.uint64(other[0]), np.uint64(other[-1])):
            first_at[np.uint32(slots[leg] + 1)] = 1
        for slot in range(size):
            count += first_at[slot]
            first_at[slot] = count
        for b in range(len(costs)):
            for leg in range(np.uint64(starts[kind, b]), np.uint64(starts[kind, b + 1])):
                a, stop = near[leg], first_at[np.uint32(slots[leg])]
                at = np.uint64(cursor[a])
                steps[at, 0], steps[at, 1], steps[at, 2] = leg, other[b], stop
                cursor[a] += 1
                costs[a] += stop - other[b] + STEP_COST


@kernel
def leg_sums(rows: Ints, legs: Links, w: Floats) -> Floats:
    """For each leg, the weight of its wedges. Subtracting from a total would lose light ones."""
    starts, slots, _ = legs
    out, others = np.empty(len(w)), np.empty(rows[-1])
    for kind in range(len(starts)):
        other, on_slots = starts[len(starts) - 1 - kind], np.zeros(rows[-1])
        for leg in range(np.uint64(other[0]), np.uint64(other[-1])):
            on_slots[np.uint32(slots[leg])] = w[leg]
        for b in range(len(rows) - 1):
            before = after = 0.0
            for slot in range(np.uint64(rows[b]), np.uint64(rows[b + 1])):
                others[slot] = before
                before += on_slots[slot]
            for slot in range(rows[b + 1] - 1, rows[b] - 1, -1):
                others[np.uint64(slot)] += after
                after += on_slots[np.uint64(slot)]
        for leg in range(np.uint64(starts[kind, 0]), np.uint64(starts[kind, -1])):
            out[leg] = w[leg] * others[np.uint32(slots[leg])]
    return out
