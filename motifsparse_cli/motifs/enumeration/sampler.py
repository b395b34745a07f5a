"""Draws instances at given vertices, in time that does not follow their number.

It backtracks as the matcher does, with a budget of *tries*. A level shares its tries among its
candidates by the trees that grow from each, and takes one with less than a try only by chance.
So its rows need weights, unlike the exact draws of draws.py, whose cost has no such ceiling.
"""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Adjacency, Graph, both_ways, first_from
from motifsparse_cli.motifs.dyads import dyad_at, dyad_weight, slot_between
from motifsparse_cli.motifs.enumeration.matcher import Plan, candidates, plan_from_earliest
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Executor, Floats, Ints, inverse_permutation, kernel

MOST_TRIES = 8  # for each instance that is wanted
RETRIES = 2  # the factor on a level's tries for each edge that it must close


class _Host(NamedTuple):
    graph: Adjacency
    w: Floats  # by edge; the last, for the absent edge -1, is 0
    degrees: Floats  # by position: the weight of the instances there


class _Guide(NamedTuple):
    """For each place that the root can take in the motif."""

    plans: Plan  # stacked, so that one kernel serves any number
    of_root: Floats  # [place, position]: its share of the tries
    of_row: Floats  # [place, level - 1, slot]: the share of the row up to and with this slot


class _Found(NamedTuple):
    positions: Ints  # a row for each instance
    w: Floats  # its weight over its chance
    chances: Floats


class Sampler:
    """`degrees` are the exact weights of the instances at each vertex."""

    def __init__(
        self, graph: Graph, motif: Motif, induced: bool, degrees: Floats, executor: Executor
    ) -> None:
        adjacency = both_ways(graph, executor)
        self._host = _Host(adjacency, np.append(graph.w, 0), degrees[adjacency.vertex])
        self._position = inverse_permutation(adjacency.vertex)
        self._arity = motif.size
        self._guide = _guide(self._host, motif, induced)

    def around(self, vertices: Ints, size: int, seed: int) -> tuple[Ints, Floats]:
        """At most `size` instances at each vertex in turn, with that vertex first.

        Together they weigh its degree. Several threads may call this.
        """
        rows = np.empty((len(vertices) * size, self._arity), np.int32)
        w = np.empty(len(rows))
        filled = _draw(self._host, self._guide, self._position[vertices], size, seed, rows, w)
        return rows[:filled], w[:filled]


def _guide(host: _Host, motif: Motif, induced: bool) -> _Guide:
    """Half of the tries go by the trees' number, since one heavy edge may hold all their weight."""
    plans = [plan_from_earliest(motif, induced, (root,)) for root in motif.orbits]
    of_root = np.zeros((len(plans), len(host.degrees)))
    of_row = np.zeros((len(plans), motif.size - 1, len(host.graph.near)), np.float32)
    for w in host.w, np.sign(host.w):
        grown = [_grow(host._replace(w=w), x, own) for x, own in zip(plans, of_row, strict=True)]
        trees = np.array(grown)
        of_root += np.divide(trees, 2 * trees.sum(axis=0), out=trees, where=trees > 0)
    return _Guide(Plan(*map(np.array, zip(*plans, strict=True))), of_root, of_row)


@kernel
def _plan_at(plans: Plan, k: int) -> Plan:
    column, anchor, required, compared, below, indexed, edges = plans
    return Plan(column[k], anchor[k], required[k], compared[k], below[k], indexed[k], edges[k])


@kernel
def _grow(host: _Host, plan: Plan, of_row: Floats) -> Floats:
    """Weigh the tree of anchors at each root, as if vertices could repeat; add the shares."""
    starts, near, outward, inward, vertex = host.graph
    trees = np.ones((len(plan.anchor), len(vertex)))
    so_far = np.zeros(len(near))
    for level in range(len(plan.anchor) - 1, 0, -1):
        source = plan.anchor[level]
        kind = plan.required[level, source]
        # Of two levels that share a row and are interchangeable, the later looks further left.
        leads, follows = _is_ordered(plan, level + 1), _is_ordered(plan, level)
        for x in range(len(vertex)):
            row = range(starts[x], starts[x + 1])
            total = to_the_left = 0.0
            for slot in row:
                weight = dyad_weight(host.w, outward, inward, slot, kind)
                total += weight * trees[level, near[slot]] * (to_the_left if leads else 1.0)
                to_the_left = so_far[slot]
                so_far[slot] = total
            if not follows:
                trees[source, x] *= total
            for slot in row:
                of_row[level - 1, slot] += so_far[slot] / total if total else 0.0
    return trees[0]


@kernel
def _is_ordered(plan: Plan, level: int) -> bool:
    """Whether the level takes a lower neighbour of the same anchor than the one before it."""
    if not 1 < level < len(plan.anchor):
        return False
    return bool(plan.below[level, level - 1] and plan.anchor[level] == plan.anchor[level - 1])


@kernel
def _draw(
    host: _Host, guide: _Guide, roots: Ints, size: int, seed: int, rows: Ints, w: Floats
) -> int:
    """Fill the rows and return how many."""
    np.random.seed(seed)
    arity = rows.shape[1]
    room = 16 * size * MOST_TRIES
    found = _Found(np.empty((room, arity), np.int32), np.empty(room), np.empty(room))
    filled = 0
    for root in roots:
        degree = host.degrees[root]
        tries = 0.5  # for each instance that is wanted
        count = 0
        # Start again with more tries, until the variance is about that of `size` draws.
        while degree > 0:
            count = 0
            for place in range(len(guide.of_root)):
                share = guide.of_root[place, root]
                if share > 0:
                    plan, of_row = _plan_at(guide.plans, place), guide.of_row[place]
                    own = max(1.0, tries * size * share)
                    count = _descend(host, plan, of_row, root, own, found, count)
            variance = 0.0
            missing = 1.0
            for k in range(count):
                variance += (found.w[k] / degree) ** 2 * (1 - found.chances[k])
                missing -= found.w[k] / degree
            excess = size * (variance + missing**2)
            if excess < 2 or tries == MOST_TRIES:
                break
            tries = min(tries * excess, MOST_TRIES)
        kept = _thin(found.positions[:count], found.w[:count], size)
        total = found.w[:kept].sum()
        for k in range(kept):
            for i in range(arity):
                rows[filled, i] = host.graph.vertex[found.positions[k, i]]
            w[filled] = found.w[k] / total * degree
            filled += 1
    return filled


@kernel
def _thin(rows: Ints, w: Floats, size: int) -> int:
    """Move at most `size` rows to the front, taken at even marks along the weights."""
    if len(w) <= size:
        return len(w)
    gap = w.sum() / size
    mark = gap * np.random.random()
    kept = 0
    for k in range(len(w)):
        mark -= min(w[k], gap)
        if mark < 0 and kept < size:
            mark += gap
            for i in range(rows.shape[1]):
                rows[kept, i] = rows[k, i]
            w[kept] = max(w[k], gap)
            kept += 1
    return kept


@kernel
def _descend(
    host: _Host,
    plan: Plan,
    of_row: Floats,
    root: int,
    tries: float,
    found: _Found,
    count: int,
) -> int:
    """Add instances to the `count` that were found, and return the new count."""
    starts, near, outward, inward, _ = host.graph
    anchor, required, compared = plan.anchor, plan.required, plan.compared
    w = host.w
    positions, weights, chances = found
    last = len(anchor) - 1
    placed = np.full(last + 1, -1, np.int64)
    first, cursor, end = np.zeros((3, last + 1), np.int64)
    weight, chance, gap, mark = np.ones((4, last + 1))
    retries = float(RETRIES) ** ((required > 0).sum(axis=1) - 1)
    placed[0] = root
    level = 0
    while True:
        # Go down, and space the tries evenly over the candidates' shares.
        if placed[level] >= 0:
            level += 1
            first[level], end[level] = candidates(starts, near, plan, placed, level)
            cursor[level] = first[level]
            gap[level] = of_row[level - 1, end[level] - 1] / (tries * retries[level])
            mark[level] = gap[level] * np.random.random()
        # Find the next candidate x that has a mark and agrees with every earlier level.
        shares = of_row[level - 1]
        while cursor[level] < end[level]:
            slot = cursor[level]
            if shares[slot] < mark[level]:
                slot = first_from(shares, slot + 1, end[level], mark[level])
            cursor[level] = slot + 1
            if slot == end[level]:
                break
            share = shares[slot] - (shares[slot - 1] if slot > first[level] else 0.0)
            if share <= 0:
                continue
            mark[level] += gap[level] * (np.floor((shares[slot] - mark[level]) / gap[level]) + 1)
            x = near[slot]
            product = weight[level - 1]
            for i in range(level):
                if compared[level, i]:
                    at = slot if i == anchor[level] else slot_between(starts, near, placed[i], x)
                    dyad = dyad_at(outward, inward, at) if at >= 0 else 0
                    if dyad & compared[level, i] != required[level, i]:
                        break
                    product *= dyad_weight(w, outward, inward, at, required[level, i])
                if placed[i] == x or not product:
                    break
            else:
                weight[level] = product
                chance[level] = chance[level - 1] * min(1.0, share / gap[level])
                if level < last:
                    placed[level] = x
                    tries = max(1.0, share / gap[level])
                    break
                if count < len(weights):
                    for i in range(last):
                        positions[count, i] = placed[i]
                    positions[count, last] = x
                    weights[count] = product / chance[level]
                    chances[count] = chance[level]
                    count += 1
        # Go up if there was none, and take back what that level had placed.
        if placed[level] < 0:
            level -= 1
            placed[level] = -1
            if not level:
                return count
