"""How alike an edge's two ends are, from its triangles. Weights and directions play no part."""

from functools import cached_property

import numpy as np

from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import Floats, pair_keys


class Similarity:
    """Every array has an entry for each of the graph's edges."""

    def __init__(self, graph: Graph, planner: Planner) -> None:
        simple, edge = graph, np.arange(graph.m)
        if graph.directed:
            keys, edge = np.unique(pair_keys(graph.n, graph.u, graph.v), return_inverse=True)
            pairs = Pairs.from_keys(graph.n, keys)
            simple = Graph(graph.labels, pairs.u, pairs.v, np.ones(len(keys)))
        instances = planner.instances(simple, parse_motif("triangle"))
        self.triangles = instances.edge_sums(np.ones(simple.m))[edge]
        degrees = simple.degrees()
        self.at_u, self.at_v = degrees[graph.u], degrees[graph.v]

    @cached_property
    def overlap(self) -> Floats:
        return self.triangles / np.minimum(self.at_u, self.at_v)

    @cached_property
    def jaccard(self) -> Floats:
        return self.triangles / (self.at_u + self.at_v - self.triangles)

    @cached_property
    def tectonic(self) -> Floats:
        return self.triangles / (self.at_u + self.at_v)
