"""Motif weights of edges and of vertex pairs, in the input's units."""

from collections.abc import Callable

import numpy as np

from motifsparse_cli.graph import Graph, first_from
from motifsparse_cli.motifs.scaling import scaled, unscale
from motifsparse_cli.motifs.sums import Instances
from motifsparse_cli.runtime import Floats, Ints, Mask, gathered, kernel, ordered_ends, sorted_rows


def edge_weights(instances: Instances) -> Graph:
    return instances.graph.reweighted(_rescaled(instances, instances.edge_sums))


def pair_graph(instances: Instances) -> Graph:
    """Pairs that share an instance: the input's edges in their order, then the rest by vertex."""
    w = _rescaled(instances, instances.pair_sums)  # first, since it may find the pairs too
    graph, pairs, executor = instances.graph, instances.pairs, instances.executor
    if instances.pairs_are_edges:
        return graph.reweighted(w).subgraph(w > 0)
    same = np.arange(graph.n, dtype=np.int32)
    starts, v, order = sorted_rows(
        *ordered_ends(same, pairs.u, pairs.v, executor), graph.n, executor
    )
    u, w = same.repeat(np.diff(starts)), gathered(w, order, executor)
    left = w > 0
    found = _claim(starts, v, *ordered_ends(same, graph.u, graph.v, executor), left)
    edges = found >= 0
    columns = (graph.u[edges], u), (graph.v[edges], v), (w[found[edges]], w)
    u, v, w = (np.concatenate([head, rest[left]]) for head, rest in columns)
    return Graph(graph.labels, u, v, w)


def _rescaled(instances: Instances, sums: Callable[[Floats], Floats]) -> Floats:
    graph, exponent = scaled(instances.graph, [instances.motif])
    return unscale(sums(graph.w), exponent * instances.factors)


@kernel
def _claim(starts: Ints, near: Ints, low: Ints, high: Ints, left: Mask) -> Ints:
    """Each edge's pair, which is then no longer left; or -1."""
    found = np.full(len(low), -1)
    for e in range(len(low)):
        stop = starts[low[e] + 1]
        pair = first_from(near, starts[low[e]], stop, high[e])
        if pair < stop and near[pair] == high[e] and left[pair]:
            found[e], left[pair] = pair, False
    return found
