"""A hypergraph's minimum cut, by a maximum flow (Dinitz) in floating point.

A vertex has a *supply*: what it costs to leave it out of the chosen side or, if negative, to take
it in. An infinite one fixes the vertex, which then drops out of its hyperedges. Up to three
vertices, edges have the same cuts as a hyperedge. A larger one gets nodes of its own (Lawler).

A full arc is left with exactly no room, and no arc carries more than the cut. So rounding is
relative to the answer, however widely the weights range.
"""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.graph.crossing import crossing_masks
from motifsparse_cli.runtime import Floats, Ints, Mask, folded_in, kernel, starts_of

BYTES_PER_PIN = 100  # of a hypergraph and its network; a pin is one vertex of one hyperedge
MOST_PINS = 400_000_000  # so that arcs can be numbered in 32 bits


class _Arcs(NamedTuple):
    head: Ints
    back: Ints  # the opposite arc
    room: Floats


def lightest_side(graph: Hypergraph, supply: Floats) -> Mask:
    """The least set S that minimises cut(S) - supply(S)."""
    most_nodes = graph.n + 2 * (len(graph.members) - 2 * graph.m)
    hyperedges = graph.starts, graph.members, graph.w
    own = np.zeros(most_nodes)
    own[: graph.n] = supply
    degrees = np.zeros(most_nodes, np.int64)
    nodes = _build(*hyperedges, supply, own, degrees, None)
    starts = starts_of(degrees[:nodes])
    head, back = np.empty((2, starts[-1]), np.uint32)
    arcs = _Arcs(head, back, np.empty(starts[-1]))
    _build(*hyperedges, supply, np.zeros(nodes), starts[:-1].copy(), arcs)
    return _saturate(starts, arcs, own[:nodes])[: graph.n]


def weight_across(graph: Hypergraph, side: Mask) -> float:
    is_cut = crossing_masks(graph.starts, graph.members, side.astype(np.int64)) != 0
    return float(graph.w[is_cut].sum())


@folded_in
def _link(cursor: Ints, arcs: _Arcs | None, a: int, b: int, forth: float, back: float) -> None:
    if arcs is not None:
        there, here = cursor[a], cursor[b]
        arcs.head[there], arcs.back[there], arcs.room[there] = b, here, forth
        arcs.head[here], arcs.back[here], arcs.room[here] = a, there, back
    cursor[a] += 1
    cursor[b] += 1


@kernel
def _build(
    starts: Ints,
    members: Ints,
    w: Floats,
    given: Floats,
    supply: Floats,
    cursor: Ints,
    arcs: _Arcs | None,
) -> int:
    """Add to the nodes' supplies, and return their number. Without arcs, `cursor` counts those."""
    nodes = len(given)
    free = np.empty(len(given), np.int64)
    for e, weight in enumerate(w):
        count = 0
        is_in = is_out = False
        for k in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
            x = np.uint32(members[k])
            is_in |= given[x] == np.inf
            is_out |= given[x] == -np.inf
            free[count] = x
            count += abs(given[x]) < np.inf
        if not count or (is_in and is_out):
            continue
        pull = int(is_in) - int(is_out)
        size = count + abs(pull)
        if size <= 3:
            share = weight / (size - 1)
            for i in range(count):
                supply[free[i]] += pull * share
                for j in range(i):
                    _link(cursor, arcs, free[i], free[j], share, share)
        elif pull:
            supply[nodes] = pull * weight
            for i in range(count):
                _link(cursor, arcs, nodes, free[i], weight * is_in, weight * is_out)
            nodes += 1
        else:
            _link(cursor, arcs, nodes, nodes + 1, weight, 0.0)
            for i in range(count):
                _link(cursor, arcs, free[i], nodes, weight, 0.0)
                _link(cursor, arcs, nodes + 1, free[i], weight, 0.0)
            nodes += 2
    return nodes


@kernel
def _saturate(starts: Ints, arcs: _Arcs, supply: Floats) -> Mask:
    """Send supplies to demands while any can go. Return the nodes that the rest can reach."""
    head, _, room = arcs
    level = np.empty(len(supply), np.int32)
    queue, path = np.empty((2, len(supply)), np.uint32)
    while True:
        roots = 0
        for x in range(len(supply)):
            level[x] = -1
            if supply[x] > 0:
                level[x] = 0
                queue[roots] = x
                roots += 1
        seen, done = roots, 0
        has_demand = False
        while done < seen:
            x = queue[done]
            done += 1
            has_demand |= supply[x] < 0
            for arc in range(np.uint64(starts[x]), np.uint64(starts[x + 1])):
                if level[head[arc]] < 0 and room[arc] > 0:
                    level[head[arc]] = level[x] + 1
                    queue[seen] = head[arc]
                    seen += 1
        if not has_demand:
            return level >= 0
        _block(starts, arcs, supply, level, queue[:roots], path)


@kernel
def _block(starts: Ints, arcs: _Arcs, supply: Floats, level: Ints, roots: Ints, path: Ints) -> None:
    """Fill every path on which the level rises, from a root to any demand."""
    head, back, room = arcs
    cursor = starts.astype(np.uint32)
    for root in roots:
        depth = 0
        while supply[root] > 0 and depth >= 0:
            x = head[path[depth - 1]] if depth else root
            if supply[x] < 0:
                amount = min(supply[root], -supply[x])
                for k in range(depth):
                    amount = min(amount, room[path[k]])
                supply[root] -= amount
                supply[x] += amount
                # Go back to before the first arc that is full.
                for k in range(depth - 1, -1, -1):
                    room[path[k]] -= amount
                    room[back[path[k]]] += amount
                    depth = k if room[path[k]] == 0 else depth
                continue
            arc, stop = np.uint64(cursor[x]), np.uint64(starts[x + 1])
            while arc < stop and (level[head[arc]] != depth + 1 or room[arc] == 0):
                arc += np.uint64(1)
            cursor[x] = arc
            if arc < stop:
                path[depth] = arc
                depth += 1
            else:
                level[x] = -1
                depth -= 1
