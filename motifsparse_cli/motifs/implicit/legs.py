"""Lists *cores* of one or two vertices, each with the *legs* that can join a further vertex to it.

Positions rise with degree, and a core is listed from its highest one. So the work is O(m^1.5) even
where hubs have far more wedges (Chiba, Nishizeki).
"""

from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli.graph import Adjacency, first_from
from motifsparse_cli.motifs.pattern import INWARD, MUTUAL, OUTWARD
from motifsparse_cli.runtime import Floats, Ints, folded_in, kernel

SHORT = 16  # legs


class Legs(NamedTuple):
    """Core k has legs[starts[k]:starts[k + 1]]. Edge m weighs 1 and edge m + 1 weighs 0."""

    starts: Ints
    cores: Ints  # two vertices, the same if there is only one, and the edge between them
    legs: Ints  # a vertex and two edges; and two more, if a motif has two kinds of leg


@kernel
def wedge_counts(graph: Adjacency, below_only: bool) -> Floats:
    """For each position, the paths of two steps whose first step goes down; or whose both do."""
    starts, near = graph.starts, graph.near
    counts = np.zeros(len(graph.vertex))
    for b in range(len(counts)):
        for ba in range(starts[b], starts[b + 1]):
            if near[ba] > b:
                counts[near[ba]] += (ba if below_only else starts[b + 1]) - starts[b]
    return counts


def at_centres(graph: Adjacency, m: int, kinds: tuple[int, ...], first: int, stop: int) -> Legs:
    """Each vertex alone. Its legs are its dyads of these kinds."""
    starts = graph.starts[first : stop + 1]
    slots = slice(starts[0], starts[-1])
    outward, inward = graph.outward[slots], graph.inward[slots]
    one = np.full(len(outward), m)
    arcs = {OUTWARD: (outward, one), INWARD: (inward, one), MUTUAL: (outward, inward)}
    edges = [np.where(e < 0, m + 1, e) for kind in kinds for e in arcs[kind]]
    legs = np.column_stack([graph.vertex[graph.near[slots]], *edges])
    centres = graph.vertex[first:stop]
    cores = np.column_stack([centres, centres, np.full(len(centres), m)])
    return Legs(*(x.astype(np.uint32) for x in (starts - starts[0], cores, legs)))


@kernel
def at_edges(graph: Adjacency, room: int, once: bool, first: int, stop: int) -> Legs:
    """Each edge, with a leg for each of its triangles; or `once`, only where it is their top."""
    starts, near, edge, _, vertex = graph
    found = _empty(starts[stop] - starts[first], room)
    edge_to = np.full(len(vertex), -1, np.int32)
    cores = filled = 0
    for a in range(first, stop):
        for ac in range(starts[a], starts[a + 1]):
            edge_to[near[ac]] = edge[ac]
        for ab in range(starts[a], first_from(near, starts[a], starts[a + 1], a)):
            b = near[ab]
            last = first_from(near, starts[b], starts[b + 1], b) if once else starts[b + 1]
            for bc in range(np.uint64(starts[b]), np.uint64(last)):
                c = np.uint32(near[bc])
                _put(found.legs, filled, vertex[c], edge_to[c], edge[bc])
                filled += edge_to[c] >= 0
            if filled > found.starts[cores] + (0 if once else 1):
                _put(found.cores, cores, vertex[a], vertex[b], edge[ab])
                cores += 1
                found.starts[cores] = filled
            filled = np.int64(found.starts[cores])
        for ac in range(starts[a], starts[a + 1]):
            edge_to[near[ac]] = -1
    return _trimmed(found, cores)


@kernel
def at_diagonals(
    graph: Adjacency, room: int, m: int, directed: bool, first: int, stop: int
) -> Legs:
    """The top of a 4-cycle and its opposite, with a leg for each path between them.

    If `directed`, the arcs of a leg both enter its vertex or both leave it, as in a bifan.
    """
    starts, near, outward, inward, vertex = graph
    found = _empty(room // 2, room)
    counts = np.zeros(len(vertex), np.uint32)
    places = np.empty(len(vertex), np.uint32)
    ends, shared = np.empty(len(vertex) + 1, np.uint32), np.empty(len(vertex) + 1, np.uint32)
    cores = 0
    for a in range(first, stop):
        lower = first_from(near, starts[a], starts[a + 1], a)
        for way in range(1 + directed):
            down, onward = (inward, outward) if way else (outward, inward)
            # Count the paths to each end.
            reached = 0
            for ab in range(starts[a], lower):
                bc = np.uint64(starts[near[ab]])
                while down[ab] >= 0 and near[bc] < a:  # b's row holds a, which ends the loop
                    c = np.uint32(near[bc])
                    if onward[bc] >= 0:
                        ends[reached] = c
                        reached += counts[c] == 0
                        counts[c] += 1
                    bc += np.uint64(1)
            # Two paths or more make a core.
            several = 0
            for c in ends[:reached]:
                shared[several] = c
                several += counts[c] > 1
            for c in _by_count(shared[:several], counts):
                places[c] = found.starts[cores]
                _put(found.cores, cores, vertex[a], vertex[c], m)
                found.starts[cores + 1] = places[c] + counts[c]
                cores += 1
            for ab in range(starts[a], lower):
                bc = np.uint64(starts[near[ab]])
                while down[ab] >= 0 and near[bc] < a:
                    c = np.uint32(near[bc])
                    if onward[bc] >= 0 and counts[c] > 1:
                        _put(found.legs, places[c], vertex[near[ab]], down[ab], onward[bc])
                        places[c] += 1
                    bc += np.uint64(1)
            for c in ends[:reached]:
                counts[c] = 0
    return _trimmed(found, cores)


@kernel
def _by_count(ends: Ints, counts: Ints) -> Ints:
    """The processor foresees where a short loop ends only if the last ones were as long."""
    places = np.zeros(SHORT + 2, np.uint32)
    for c in ends:
        places[min(counts[c], SHORT) + 1] += 1
    for size in range(SHORT):
        places[size + 1] += places[size]
    out = np.empty_like(ends)
    for c in ends:
        size = min(counts[c], SHORT)
        out[places[size]] = c
        places[size] += 1
    return out


@kernel
def _empty(cores: int, legs: int) -> Legs:
    """With a spare row, since one is written before it is known to count."""
    starts = np.empty(cores + 2, np.uint32)
    starts[0] = 0
    return Legs(starts, np.empty((cores + 1, 3), np.uint32), np.empty((legs + 1, 3), np.uint32))


@folded_in
def _put(rows: Ints, i: Any, first: Any, second: Any, third: Any) -> None:
    at = np.uint64(i)
    rows[at, 0], rows[at, 1], rows[at, 2] = first, second, third


@kernel
def _trimmed(found: Legs, cores: int) -> Legs:
    starts = found.starts[: cores + 1].copy()
    return Legs(starts, found.cores[:cores].copy(), found.legs[: starts[-1]].copy())
