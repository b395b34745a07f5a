"""Sorted adjacency arrays, with vertices renumbered by rising degree."""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.core.arrays import Ints, pair_keys, ranks_of, starts_of
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.grouping import sorted_rows
from motifsparse_cli.core.jit import kernel


class Adjacency(NamedTuple):
    """Slots starts[a]:starts[a + 1] lead from rank a to the ranks `near`, rising.

    `outward` and `inward` give the edge from a and the edge to a at each slot, or -1. In an
    undirected graph they are the same array. Rank a is the graph's vertex[a].
    """

    starts: Ints
    near: Ints
    outward: Ints
    inward: Ints
    vertex: Ints


def _by_degree(graph: Graph) -> tuple[Ints, Ints, Ints]:
    vertex = np.argsort(graph.degrees(), kind="stable").astype(np.int32)
    rank = ranks_of(vertex)
    return vertex, rank[graph.u], rank[graph.v]


def both_ways(graph: Graph) -> Adjacency:
    """Every neighbour of every vertex."""
    vertex, u, v = _by_degree(graph)
    row, column = np.concatenate([u, v]), np.concatenate([v, u])
    starts, items = sorted_rows(row, column, graph.n)
    row, near, edge = row[items], column[items], (items % max(graph.m, 1)).astype(np.int32)
    if not graph.directed:
        return Adjacency(starts, near, edge, edge, vertex)
    first = np.diff(pair_keys(graph.n, row, near, ordered=True), prepend=-1) != 0
    arcs = np.full((2, np.count_nonzero(first)), -1, np.int32)
    arcs[(items >= graph.m).astype(np.intp), np.cumsum(first) - 1] = edge
    starts = starts_of(np.bincount(row[first], minlength=graph.n))
    return Adjacency(starts, near[first], arcs[0], arcs[1], vertex)


def upward(graph: Graph) -> Adjacency:
    """Each edge of an undirected graph once, at its lower rank: no row is longer than sqrt(2m)."""
    vertex, u, v = _by_degree(graph)
    column = np.maximum(u, v)
    starts, items = sorted_rows(np.minimum(u, v), column, graph.n)
    edge = items.astype(np.int32)
    return Adjacency(starts, column[items], edge, edge, vertex)


@kernel
def first_from(near: Ints, low: int, high: int, rank: int | np.int64) -> int:
    """The first slot in low:high that leads to `rank` or above."""
    while low < high:
        middle = (low + high) >> 1
        if near[middle] < rank:
            low = middle + 1
        else:
            high = middle
    return low
