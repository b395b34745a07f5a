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

PASSES = 3  # later ones move few vertices


class Layout(NamedTuple):
    graph: Graph
    edges: Ints  # each one's number before, as is the next
    vertices: Ints


def laid_out(graph: Graph, executor: Executor) -> Layout:
    """Vertices by degree class and then by community; edges as the upward rows hold them."""
    vertices = np.lexsort([_communities(both_ways(graph, executor)), degree_classes(graph)])
    rank = inverse_permutation(vertices)
    low, high = ordered_ends(rank, graph.u, graph.v, executor)
    edges = sorted_rows(low, high, graph.n, executor)[2]
    labels = [graph.labels[vertex] for vertex in vertices.tolist()]
    ends = (rank.take(graph.u), rank.take(graph.v)) if graph.directed else (low, high)
    return Layout(Graph(labels, *ends, graph.w, graph.directed).subgraph(edges), edges, vertices)


@kernel
def _communities(graph: Adjacency) -> Ints:
    """For each vertex, one that names its community, by the local moves of Blondel et al."""
    starts, near, n = graph.starts, graph.near, len(graph.vertex)
    label, volume = np.arange(n, dtype=np.int32), (starts[1:] - starts[:-1]) / max(1, starts[n])
    links, found = np.zeros(n, np.int32), np.empty(n + 1, np.int32)
    for _ in range(PASSES):
        for a in range(n):
            degree, count, best = starts[a + 1] - starts[a], 0, label[a]
            for b in near[starts[a] : starts[a + 1]]:
                other = found[count] = label[b]
                count += links[other] == 0
                links[other] += 1
            volume[best] -= degree / max(1, starts[n])
            most = links[best] - degree * volume[best]
            for other in found[:count]:
                gain = links[other] - degree * volume[other]
                if gain > most:
                    best, most = other, gain
                links[other] = 0
            label[a] = best
            volume[best] += degree / max(1, starts[n])
    for a in range(n):
        found[graph.vertex[a]] = graph.vertex[label[a]]
    return found[:n]
