"""Renumbers a graph so that the hundreds of passes over it find their data in the cache."""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph.adjacency import Adjacency, both_ways, degree_classes
from motifsparse_cli.graph.graph import Graph
from motifsparse_cli.runtime import (
    Executor,
    Ints,
    inverse_permutation,
    kernel,
    ordered_ends,
    sorted_rows,
)

PASSES = 3  # of the search for communities; later ones move few vertices


class Layout(NamedTuple):
    graph: Graph
    edges: Ints  # each edge's number before
    vertices: Ints  # each vertex's number before


def laid_out(graph: Graph, executor: Executor) -> Layout:
    """Vertices by degree class and then by community; edges as the upward rows hold them."""
    vertices = np.lexsort([_communities(both_ways(graph, executor)), degree_classes(graph)])
    position = inverse_permutation(vertices)
    low, high = ordered_ends(position, graph.u, graph.v, executor)
    edges = sorted_rows(low, high, graph.n, executor).items
    labels = [graph.labels[vertex] for vertex in vertices.tolist()]
    u, v = (position.take(graph.u), position.take(graph.v)) if graph.directed else (low, high)
    renumbered = Graph(labels, u, v, graph.w, graph.directed, graph.types.on_vertices(vertices))
    return Layout(renumbered.subgraph(edges), edges, vertices)


@kernel
def _communities(graph: Adjacency) -> Ints:
    """For each vertex, one that names its community, by the local moves of Blondel et al."""
    starts, near = graph.starts, graph.near
    n = len(graph.vertex)
    community = np.arange(n, dtype=np.int32)
    volume = (starts[1:] - starts[:-1]) / max(1, len(near))  # each community's share of the slots
    links = np.zeros(n, np.int32)  # from the present vertex to each community
    linked = np.empty(n + 1, np.int32)  # the communities with such a link
    for _ in range(PASSES):
        for a in range(n):
            # Count the links. A branch on a new community would often be mispredicted.
            count = 0
            for b in near[starts[a] : starts[a + 1]]:
                other = linked[count] = community[b]
                count += int(links[other] == 0)  # keeps a new one, without a branch
                links[other] += 1

            # Move to the community that gains most modularity.
            degree = starts[a + 1] - starts[a]
            best = community[a]
            volume[best] -= degree / max(1, len(near))
            most = links[best] - degree * volume[best]
            for other in linked[:count]:
                gain = links[other] - degree * volume[other]
                if gain > most:
                    best, most = other, gain
                links[other] = 0
            community[a] = best
            volume[best] += degree / max(1, len(near))
    by_vertex = np.empty(n, np.int32)
    for a in range(n):
        by_vertex[graph.vertex[a]] = graph.vertex[community[a]]
    return by_vertex
