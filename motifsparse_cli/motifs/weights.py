"""Motif weights of edges, vertex pairs and vertices, in the input's units."""

from collections.abc import Callable
from functools import partial, reduce

import numpy as np

from motifsparse_cli.errors import LimitError
from motifsparse_cli.graph import Graph, Pairs, first_from
from motifsparse_cli.motifs.scaling import scaled, unscale
from motifsparse_cli.motifs.sums import Instances
from motifsparse_cli.runtime import (
    Executor,
    Floats,
    Ints,
    Mask,
    gathered,
    kernel,
    ordered_ends,
    pair_keys,
    sorted_rows,
    totals,
)


def edge_weights(instances: Instances) -> Graph:
    return instances.graph.reweighted(_rescaled(instances, instances.edge_sums))


def vertex_weights(instances: Instances) -> Floats:
    """The total weight of the instances that hold each vertex."""
    return _rescaled(instances, partial(vertex_sums, instances))


def vertex_sums(instances: Instances, w: Floats) -> Floats:
    graph, motif = instances.graph, instances.motif
    if not motif.is_regular:
        return instances.degrees(w) / instances.pair_degree
    own_edges = 2 * len(motif.edges) // motif.size  # at each vertex, so no pair is needed
    return Pairs(graph.n, graph.u, graph.v).degrees(instances.edge_sums(w)) / own_edges


def pair_graph(instances: Instances) -> Graph:
    """Pairs that share an instance: the input's edges in their order, then the rest by vertex."""
    w = _rescaled(instances, instances.pair_sums)  # first, since it may find the pairs too
    graph = instances.graph
    if instances.pairs_are_edges:
        return graph.reweighted(w).subgraph(w > 0)
    return _edges_first(graph, instances.pairs, w, instances.executor)


def _edges_first(graph: Graph, pairs: Pairs, w: Floats, executor: Executor) -> Graph:
    # Sort the pairs by vertex.
    vertices = np.arange(graph.n, dtype=np.int32)
    low, high = ordered_ends(vertices, pairs.u, pairs.v, executor)
    starts, high, order = sorted_rows(low, high, graph.n, executor)
    low = vertices.repeat(np.diff(starts))
    w = gathered(w, order, executor)
    # Move those that are edges to the front.
    rest = w > 0
    pair = _claim_pairs(starts, high, *ordered_ends(vertices, graph.u, graph.v, executor), rest)
    front = pair >= 0
    return Graph(
        graph.labels,
        np.concatenate([graph.u[front], low[rest]]),
        np.concatenate([graph.v[front], high[rest]]),
        np.concatenate([w[pair[front]], w[rest]]),
    )


def added(weights: list[Floats]) -> Floats:
    """Of several motifs."""
    with np.errstate(over="ignore"):
        return _finite(reduce(np.add, weights))


def joint_pair_graph(graph: Graph, parts: list[Graph]) -> Graph:
    """The sum of several motifs' pair graphs, in the same order as one."""
    if len(parts) == 1:
        return parts[0]
    u, v, w = (np.concatenate([getattr(part, name) for part in parts]) for name in "uvw")
    keys, pair = np.unique(pair_keys(graph.n, u, v), return_inverse=True)
    pairs = Pairs.from_keys(graph.n, keys)
    return _edges_first(graph, pairs, _finite(totals(pair, w, 0)), Executor(1))


def _finite(w: Floats) -> Floats:
    if np.isinf(w).any():
        raise LimitError("the motifs together weigh more than floating point can hold")
    return w


def _rescaled(instances: Instances, sums: Callable[[Floats], Floats]) -> Floats:
    graph, exponent = scaled(instances.graph, [instances.motif])
    return unscale(sums(graph.w), exponent * instances.factors)


@kernel
def _claim_pairs(starts: Ints, partners: Ints, low: Ints, high: Ints, free: Mask) -> Ints:
    """Each edge's pair, or -1. It is then no longer free, so of two opposite arcs the first has it.

    It requires the pairs as rising rows, in which a binary search needs no hash table.
    """
    found = np.full(len(low), -1)
    for e in range(len(low)):
        stop = starts[low[e] + 1]
        pair = first_from(partners, starts[low[e]], stop, high[e])
        if pair < stop and partners[pair] == high[e] and free[pair]:
            found[e] = pair
            free[pair] = False
    return found
