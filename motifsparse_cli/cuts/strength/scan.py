"""The maximum-adjacency scan (Nagamochi, Ibaraki; for hypergraphs Klimmek, Wagner).

Next comes the vertex with the most weight on hyperedges that touch the scanned ones. When scanning
x raises y's attachment to q, every cut between x and y weighs at least q: the scan so far, followed
by y, is such an order of the hypergraph trimmed to those vertices, and there the last two vertices
are as well connected as the last one's degree.
"""

import numpy as np

from motifsparse_cli.graph import Hypergraph, set_numbers, unite
from motifsparse_cli.runtime import Floats, Ints, inlined, kernel


def inseparable(hypergraph: Hypergraph, threshold: float) -> Ints:
    """A class for each vertex; no cut lighter than the threshold splits a class.

    The hyperedges that still join classes lie in a sparse certificate: they weigh less than the
    threshold times the number of vertices.
    """
    parent = np.arange(hypergraph.n, dtype=np.int32)
    _scan(
        hypergraph.starts,
        hypergraph.members,
        hypergraph.w,
        *hypergraph.incidence,
        float(threshold),
        parent,
    )
    return set_numbers(parent)


@inlined
def _sift_up(heap: Ints, place: Ints, key: Floats, vertex: int, at: int) -> None:
    """Put the vertex at `at` or above, in a binary heap whose top has the largest key."""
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
    incident_starts: Ints,
    incident: Ints,
    threshold: float,
    parent: Ints,
) -> None:
    """Unite in `parent` the vertices that are found to be `threshold`-connected.

    Weights must be positive. A hyperedge is opened only once, from its first scanned vertex, and a
    raised attachment moves in the heap in place.
    """
    opened = np.zeros(len(w), np.bool_)
    attachment = np.zeros(len(parent))
    heap, place = parent.copy(), parent.copy()  # each is the other's inverse
    for size in range(len(parent) - 1, -1, -1):
        # Take the top: sink its hole to a leaf, and fill that with the heap's last vertex.
        x = heap[0]
        hole = 0
        while 2 * hole + 1 < size:
            child = 2 * hole + 1
            # A branch on the larger child would often be mispredicted.
            child += int(child + 1 < size and attachment[heap[child + 1]] > attachment[heap[child]])
            heap[hole], place[heap[child]] = heap[child], hole
            hole = child
        _sift_up(heap, place, attachment, heap[size], hole)

        # Open its hyperedges.
        for k in range(incident_starts[x], incident_starts[x + 1]):
            e = incident[k]
            if opened[e]:
                continue
            opened[e] = True
            for y in members[starts[e] : starts[e + 1]]:
                if y != x:
                    attachment[y] += w[e]
                    _sift_up(heap, place, attachment, y, place[y])
                    if attachment[y] >= threshold and parent[x] != parent[y]:
                        unite(parent, x, y)
