"""How alike an edge's two ends are, from its triangles. Weights and directions play no part."""

from collections.abc import Callable

import numpy as np

from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import Floats, Ints, pair_keys


def folded(graph: Graph) -> tuple[Graph, Ints]:
    """Undirected, and the edge there of each of ours. Arcs lose their weights."""
    if not graph.directed:
        return graph, np.arange(graph.m)
    keys, edge = np.unique(pair_keys(graph.n, graph.u, graph.v), return_inverse=True)
    pairs = Pairs.from_keys(graph.n, keys)
    return Graph(graph.labels, pairs.u, pairs.v, np.ones(len(keys))), edge


class Similarity:
    """Every array has an entry for each of the graph's edges."""

    def __init__(self, graph: Graph, planner: Planner) -> None:
        simple, edge = folded(graph)
        instances = planner.instances(simple, parse_motif("triangle"))
        self.triangles = instances.edge_sums(np.ones(simple.m))[edge]
        degrees = simple.degrees()
        self.degree_u, self.degree_v = degrees[graph.u], degrees[graph.v]

    def measure(self, name: str) -> Floats:
        """One of MEASURES."""
        return MEASURES[name](self)


MEASURES: dict[str, Callable[[Similarity], Floats]] = {
    "triangles": lambda edges: edges.triangles,
    "overlap": lambda edges: edges.triangles / np.minimum(edges.degree_u, edges.degree_v),
    "jaccard": lambda edges: edges.triangles / (edges.degree_u + edges.degree_v - edges.triangles),
    "tectonic": lambda edges: edges.triangles / (edges.degree_u + edges.degree_v),
}
