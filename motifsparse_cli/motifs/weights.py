"""Motif weights of edges and of vertex pairs, in the input's units."""

from collections.abc import Callable

import numpy as np

from motifsparse_cli.core.arrays import Floats, pair_keys
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.motifs.instances import Instances
from motifsparse_cli.motifs.scaling import scaled, unscale


def edge_weights(instances: Instances) -> Graph:
    return instances.graph.reweighted(_rescaled(instances, instances.edge_sums))


def pair_graph(instances: Instances) -> Graph:
    """Pairs that share an instance: the input's edges in their order, then the rest by vertex."""
    graph, pairs = instances.graph, instances.pairs
    w = _rescaled(instances, instances.pair_sums)
    u, v = np.minimum(pairs.u, pairs.v), np.maximum(pairs.u, pairs.v)
    position = graph.m + pair_keys(graph.n, u, v)
    found, edge = np.unique(pairs.find(graph.u, graph.v), return_index=True)
    found, edge = found[found >= 0], edge[found >= 0]
    position[found], u[found], v[found] = edge, graph.u[edge], graph.v[edge]
    order = np.argsort(position)
    return Graph(graph.labels, u, v, w).subgraph(order[w[order] > 0])


def _rescaled(instances: Instances, sums: Callable[[Floats], Floats]) -> Floats:
    graph, exponent = scaled(instances.graph, [instances.motif])
    return unscale(sums(graph.w), exponent * instances.factors)
