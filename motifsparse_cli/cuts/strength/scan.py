"""The maximum-adjacency scan (Nagamochi, Ibaraki; for hypergraphs Klimmek, Wagner).

Next comes the vertex with the most weight on hyperedges that touch the scanned ones. When scanning
x raises y's attachment to q, every cut between x and y weighs at least q: the scan so far, followed
by y, is such an order of the hypergraph trimmed to those vertices, and there the last two vertices
are as well connected as the last one's degree.
"""

import numpy as np

from motifsparse_cli.graph import Hypergraph, find_root
from motifsparse_cli.runtime import Floats, Ints, inlined, kernel, renumbering


def connectivity_bounds(hypergraph: Hypergraph) -> Floats:
    """For each hyperedge, a lower bound on every cut that crosses it."""
    return _run(hypergraph, np.inf)[0]


def inseparable(hypergraph: Hypergraph, threshold: float) -> Ints:
    """A class for each vertex; no cut lighter than the threshold splits a class.

    The hyperedges that still join classes lie in a sparse certificate: they weigh less than the
    threshold times the number of vertices.
    """
    parent = _run(hypergraph, threshold)[1]
    return renumbering(parent == np.arange(hypergraph.n))[parent]


def _run(h: Hypergraph, threshold: float) -> tuple[Floats, Ints]:
    bounds, parent = np.zeros(h.m), np.arange(h.n, dtype=np.int32)
    _scan(h.starts, h.members, h.w, *h.incidence, float(threshold), bounds, parent)
    return bounds, parent


@inlined
def _sift_up(heap: Ints, place: Ints, key: Floats, vertex: int, at: int) -> None:
    while at and key[heap[(at - 1) >> 1]] < key[vertex]:
        heap[at] = heap[(at - 1) >> 1]
        place[heap[at]] = at
        at = (at - 1) >> 1
    heap[at], place[vertex] = vertex, at


@kernel
def _scan(
    starts: Ints,
    members: Ints,
    w: Floats,
    touch_starts: Ints,
    touching: Ints,
    threshold: float,
    bounds: Floats,
    parent: Ints,
) -> None:
    heap, place, key = parent.copy(), parent.copy(), np.zeros(len(parent))
    for size in range(len(parent) - 1, -1, -1):
        x, hole = heap[0], 0
        while 2 * hole + 1 < size:  # sink the hole to a leaf, then fill it with the last vertex
            child = 2 * hole + 1
            child += child + 1 < size and key[heap[child + 1]] > key[heap[child]]
            heap[hole], place[heap[child]], hole = heap[child], hole, child
        _sift_up(heap, place, key, heap[size], hole)
        for k in range(touch_starts[x], touch_starts[x + 1]):
            e = touching[k]
            if bounds[e]:
                continue
            least = np.inf
            for y in members[starts[e] : starts[e + 1]]:
                if y != x:
                    key[y] += w[e]
                    least = min(least, key[y])
                    _sift_up(heap, place, key, y, place[y])
                    if key[y] >= threshold and parent[x] != parent[y]:
                        a, b = find_root(parent, x), find_root(parent, y)
                        parent[max(a, b)] = min(a, b)
            bounds[e] = least
    for x in range(len(parent)):
        parent[x] = parent[parent[x]]
