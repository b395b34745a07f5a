"""Independent draws of instances, exactly in proportion to weight, without visiting them all.

Draws arrive as a Poisson process over the ways to grow a spanning tree of the motif from an edge.
A tree's weight bounds that of the instance which it may become, and the draws that the motif's
other edges do not bear out are discarded. The search backtracks as the matcher does, but enters
only the branches in which a draw falls. So it costs about the less of proposing and of listing.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Adjacency, first_from
from motifsparse_cli.motifs.dyads import dyad_at, dyad_weight, slot_between
from motifsparse_cli.motifs.enumeration.matcher import Batch, Plan, plan_from_earliest
from motifsparse_cli.motifs.pattern import INWARD, OUTWARD, Motif
from motifsparse_cli.runtime import Executor, Floats, Ints, Range, inlined, kernel, split

WORK_PER_TREE = 30
MOST_BRANCHES = 1e6  # that a root is taken to have, where it would propose more trees


class _Host(NamedTuple):
    graph: Adjacency
    w: Floats  # by edge; the last, for the absent edge -1, is 0
    peaks: Floats  # by position: the root of its heaviest edge. An edge is under its ends' product.


class _Trees(NamedTuple):
    means: Floats  # by position: how many are proposed from it
    shares: Floats  # [level - 1, slot]: of those that reach the slot's row, the share that take it
    so_far: Floats  # the same, up to and with the slot


def draws(
    graph: Adjacency,
    motif: Motif,
    induced: bool,
    w: Floats,
    rates: Floats,
    rng: np.random.Generator,
    executor: Executor,
) -> Iterator[Batch]:
    """See Sums.draws."""
    w, rates = np.append(w, 0), np.append(rates, 0)
    rows = np.arange(len(graph.vertex)).repeat(np.diff(graph.starts))
    heaviest = np.zeros(len(graph.vertex))
    np.maximum.at(heaviest, rows, np.maximum(w[graph.outward], w[graph.inward]))
    host = _Host(graph, w, np.sqrt(heaviest))
    for ends, symmetries in _first_edges(motif).items():
        plan = plan_from_earliest(motif, induced, ends)
        # A tree starts at the end of lesser degree, whose row the later levels search if they can.
        first = np.zeros(len(rows))
        for direction, arcs in (OUTWARD, graph.outward), (INWARD, graph.inward):
            if plan.required[1, 0] & direction:
                first += rates[arcs] * (graph.near > rows) / symmetries
        yield from _drawn(host, plan, _trees(host, plan, first), rng, executor)


def _first_edges(motif: Motif) -> dict[tuple[int, int], int]:
    """Of adjacent (a, b) that the symmetries exchange, one; with the symmetries that fix it."""
    vertices = range(motif.size)
    ordered = [(a, b) for a in vertices for b in vertices if motif.adjacent(a, b)]
    images = [[(image[a], image[b]) for image in motif.automorphisms] for a, b in ordered]
    return {min(own): own.count(min(own)) for own in images}


def _drawn(
    host: _Host, plan: Plan, trees: _Trees, rng: np.random.Generator, executor: Executor
) -> Iterator[Batch]:
    costs = WORK_PER_TREE * np.minimum(trees.means, MOST_BRANCHES) + 1
    ranges = split(costs)
    seeds = dict(zip(ranges, rng.integers(1 << 31, size=len(ranges)).tolist(), strict=True))

    def draw(roots: Range) -> Batch:
        rows = _descend(host, plan, trees, *roots, seeds[roots])
        return Batch(*np.hsplit(rows, [len(plan.column)]))

    return executor.map(draw, ranges, float(costs.sum()))


def _trees(host: _Host, plan: Plan, first: Floats) -> _Trees:
    """`first` is a factor for each slot that the first edge may take."""
    levels = len(plan.anchor)
    closing = (plan.required & OUTWARD > 0).astype(int) + (plan.required & INWARD > 0)
    closing[np.arange(levels), plan.anchor] = 0
    grown = host.peaks ** (closing + closing.T).sum(axis=1)[:, None]
    shares, so_far = np.empty((2, levels - 1, len(first)))
    for level in range(levels - 1, 0, -1):
        anchor = plan.anchor[level]
        shares[level - 1] = grown[level].take(host.graph.near) * (first if level == 1 else 1)
        kind = int(plan.required[level, anchor])
        grown[anchor] *= _share_rows(host, kind, shares[level - 1], so_far[level - 1])
    return _Trees(grown[0], shares, so_far)


@kernel
def _share_rows(host: _Host, kind: int, shares: Floats, so_far: Floats) -> Floats:
    """Multiply the slots' values by their dyads, and divide by the rows' totals. Return those."""
    starts, _, outward, inward, vertex = host.graph
    totals = np.zeros(len(vertex))
    for x in range(len(vertex)):
        row = range(starts[x], starts[x + 1])
        for slot in row:
            shares[slot] *= dyad_weight(host.w, outward, inward, slot, kind)
            totals[x] += shares[slot]
            so_far[slot] = totals[x]
        if totals[x]:
            for slot in row:
                shares[slot] /= totals[x]
                so_far[slot] /= totals[x]
    return totals


@inlined
def _chance(host: _Host, plan: Plan, placed: Ints, slots: Ints, level: int, x: int) -> float:
    """That a tree survives the level's other dyads, if it takes x. It notes their slots."""
    starts, near, outward, inward, _ = host.graph
    chance = 1.0
    for i in range(level):
        if placed[i] == x:
            return 0.0
        if not plan.compared[level, i]:
            continue
        if i != plan.anchor[level]:
            slots[level, i] = slot_between(starts, near, placed[i], x)
        at = slots[level, i]
        kind = plan.required[level, i]
        dyad = dyad_at(outward, inward, at) if at >= 0 else 0
        if dyad & plan.compared[level, i] != kind:
            return 0.0
        if kind and i != plan.anchor[level]:
            most = host.peaks[placed[i]] * host.peaks[x]
            chance *= host.w[outward[at]] / most if kind & OUTWARD else 1.0
            chance *= host.w[inward[at]] / most if kind & INWARD else 1.0
    return chance


@kernel
def _descend(host: _Host, plan: Plan, trees: _Trees, start: int, stop: int, seed: int) -> Ints:
    """A row for each draw from these roots: its vertices, and then its edges.

    A branch is entered with its first draw, which is then *sure*. Its others are still a Poisson
    process, with what is left of its mean; `wait` is the mean that passes before their next.
    """
    np.random.seed(seed)
    starts, near = host.graph.starts, host.graph.near
    last = len(plan.anchor) - 1
    rows = np.empty((64, last + 1 + len(plan.edges)), np.int32)
    filled = 0
    placed = np.full(last + 1, -1, np.int64)
    slots = np.zeros((last + 1, last + 1), np.int64)  # [j, i]: from level i's vertex to level j's
    first, cursor, end, sure_slot = np.zeros((4, last + 1), np.int64)
    mean, wait = np.zeros((2, last + 1))
    for root in range(start, stop):
        level = 0
        placed[0] = root
        left = trees.means[root]
        is_sure = False
        while placed[0] >= 0:
            # Go down.
            if placed[level] >= 0:
                level += 1
                anchor = placed[plan.anchor[level]]
                first[level] = cursor[level] = starts[anchor]
                end[level] = starts[anchor + 1]
                mean[level] = left
                wait[level] = np.random.standard_exponential()
                sure_slot[level] = end[level]
                if is_sure:
                    mark = 1 - np.random.random()
                    sure_slot[level] = first_from(
                        trees.so_far[level - 1], first[level], end[level], mark
                    )
            # Find the next slot with a draw that the other dyads may bear out.
            shares, so_far = trees.shares[level - 1], trees.so_far[level - 1]
            while cursor[level] < end[level]:
                slot = cursor[level]
                # Skip ahead, unless the mean is so large that rounding in `so_far` could matter.
                if mean[level] < end[level] - first[level]:
                    passed = so_far[slot - 1] if slot > first[level] else 0.0
                    limit = sure_slot[level] if sure_slot[level] >= slot else end[level]
                    mark = passed + wait[level] / mean[level]
                    slot = first_from(so_far, slot, limit, mark) if mark < 1 else limit
                    if slot == end[level]:
                        break
                    if slot > cursor[level]:
                        wait[level] -= mean[level] * (so_far[slot - 1] - passed)
                cursor[level] = slot + 1
                left = mean[level] * shares[slot]
                if slot != sure_slot[level]:
                    if left <= max(wait[level], 0.0):
                        wait[level] -= left
                        continue
                    left -= max(wait[level], 0.0)
                    wait[level] = np.random.standard_exponential()
                slots[level, plan.anchor[level]] = slot
                chance = _chance(host, plan, placed, slots, level, near[slot])
                if not chance:
                    continue
                left *= chance
                is_sure = chance >= 1 or np.random.random() < chance
                placed[level] = near[slot]
                if level < last:
                    break
                for _ in range(int(is_sure) + np.random.poisson(left)):
                    if filled == len(rows):
                        rows = np.concatenate((rows, rows))
                    _write(host.graph, plan, placed, slots, rows[filled])
                    filled += 1
                placed[level] = -1
            # Go up if there was none, and take back what that level had placed.
            if placed[level] < 0:
                level -= 1
                placed[level] = -1
    return rows[:filled]


@kernel
def _write(graph: Adjacency, plan: Plan, placed: Ints, slots: Ints, row: Ints) -> None:
    for level, position in enumerate(placed):
        row[plan.column[level]] = graph.vertex[position]
    for k in range(len(plan.edges)):
        i, j, direction = plan.edges[k, 0], plan.edges[k, 1], plan.edges[k, 2]
        arcs = graph.outward if direction == OUTWARD else graph.inward
        row[len(placed) + k] = arcs[slots[j, i]]
