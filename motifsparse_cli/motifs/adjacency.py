"""Sorted adjacency arrays, with vertices renumbered by rising degree class."""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, ranks_of
from motifsparse_cli.core.executor import Executor
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.core.shuffle import gathered, sorted_rows

Rows = tuple[Ints, Ints]  # the starts of the rows, and their neighbours as unsigned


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

    @property
    def rows(self) -> Rows:
        return self.starts, self.near.view(np.uint32)


def degree_classes(graph: Graph) -> Ints:
    """Sorting by exact degree would scatter neighbours that the numbering has put side by side."""
    return graph.degrees() // 16


def _by_degree(graph: Graph, run: Executor) -> tuple[Ints, Ints, Ints]:
    vertex = np.argsort(degree_classes(graph), kind="stable").astype(np.int32)
    rank = ranks_of(vertex)
    return vertex, gathered(rank, graph.u, run), gathered(rank, graph.v, run)


def both_ways(graph: Graph, run: Executor) -> Adjacency:
    """Every neighbour of every vertex."""
    vertex, u, v = _by_degree(graph, run)
    starts, near, items = sorted_rows(np.concatenate([u, v]), np.concatenate([v, u]), graph.n, run)
    items -= (items >= graph.m) * np.int32(graph.m)
    return _with_arcs(graph, starts, near, items, u, vertex)


def upward(graph: Graph, run: Executor) -> Adjacency:
    """Each adjacent pair once, at its lower rank: no row is longer than sqrt(2m) + 16."""
    vertex, u, v = _by_degree(graph, run)
    return _with_arcs(
        graph, *sorted_rows(np.minimum(u, v), np.maximum(u, v), graph.n, run), u, vertex
    )


def _with_arcs(
    graph: Graph, starts: Ints, near: Ints, edge: Ints, tail: Ints, vertex: Ints
) -> Adjacency:
    if not graph.directed:
        return Adjacency(starts, near, edge, edge, vertex)
    outward, inward = np.full((2, len(near)), -1, np.int32)
    _merge_opposites(starts, near, edge, tail, outward, inward)
    return Adjacency(
        starts, near[: starts[-1]], outward[: starts[-1]], inward[: starts[-1]], vertex
    )


def row_totals(starts: Ints, values: Floats | Ints) -> Floats:
    """The sum of a value over each row's slots; rounded as a running sum, so only for costs."""
    running = np.zeros(len(values) + 1)
    np.cumsum(values, dtype=float, out=running[1:])
    return np.diff(running[starts])


@kernel
def _merge_opposites(
    starts: Ints, near: Ints, edge: Ints, tail: Ints, outward: Ints, inward: Ints
) -> None:
    """In place, so that two opposite arcs share a slot."""
    filled = first = 0
    for a in range(len(starts) - 1):
        last = -1
        for slot in range(first, starts[a + 1]):
            filled += near[slot] != last
            last = near[filled - 1] = near[slot]
            leaves = tail[edge[slot]] == a
            outward[filled - 1] = edge[slot] if leaves else outward[filled - 1]
            inward[filled - 1] = inward[filled - 1] if leaves else edge[slot]
        first, starts[a + 1] = starts[a + 1], filled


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
