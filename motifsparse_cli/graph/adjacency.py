"""Sorted adjacency arrays, with vertices renumbered by rising degree class."""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph.graph import Graph
from motifsparse_cli.runtime import (
    Executor,
    Floats,
    Ints,
    inverse_permutation,
    kernel,
    ordered_ends,
    sorted_rows,
    starts_of,
    tally,
)

Rows = tuple[Ints, Ints]  # an Adjacency's `starts`, and its `near` as unsigned


class Adjacency(NamedTuple):
    """A graph in compressed sparse rows.

    Vertices are put in an order, and a vertex's *position* is its place in that order. Each
    position a has a row of *slots*, range(starts[a], starts[a + 1]), one for each neighbour that
    the row lists. Two opposite arcs share a slot. Edges keep the graph's numbers.
    """

    starts: Ints
    near: Ints  # by slot: the neighbour's position, rising within a row
    outward: Ints  # by slot: the edge to the neighbour, or -1
    inward: Ints  # by slot: the edge from the neighbour, or -1; if undirected, the same array
    vertex: Ints  # by position: the graph's number for the vertex

    @property
    def rows(self) -> Rows:
        return self.starts, self.near.view(np.uint32)


def degree_classes(graph: Graph) -> Ints:
    """Sorting by exact degree would scatter neighbours that the numbering has put side by side."""
    return graph.degrees() // 16


def upward(graph: Graph, executor: Executor, exactly: bool = False) -> Adjacency:
    """Each adjacent pair once, at its lower position: no row is longer than sqrt(2m) + 16.

    Positions follow the degree class, or with `exactly` the degree itself.
    """
    keys = graph.degrees() if exactly else degree_classes(graph)
    keys = keys.astype(np.min_scalar_type(keys.max(initial=0)))  # short ones get a radix sort
    vertex = np.argsort(keys, kind="stable").astype(np.int32)
    ends = ordered_ends(inverse_permutation(vertex), graph.u, graph.v, executor)
    starts, near, edge = sorted_rows(ends.low, ends.high, graph.n, executor)
    if not graph.directed:
        return Adjacency(starts, near, edge, edge, vertex)
    outward, inward = np.empty((2, len(near)), np.int32)
    _merge_opposites(starts, near, edge, graph.u, vertex, outward, inward)
    used = slice(starts[-1])
    return Adjacency(starts, near[used], outward[used], inward[used], vertex)


def both_ways(graph: Graph, executor: Executor, exactly: bool = False) -> Adjacency:
    """Every neighbour of every vertex, in the positions of `upward`."""
    half = upward(graph, executor, exactly)
    starts = half.starts + starts_of(tally(half.near, graph.n))
    near, outward = np.empty((2, starts[-1]), np.int32)
    inward = np.empty_like(outward) if graph.directed else outward
    whole = Adjacency(starts, near, outward, inward, half.vertex)
    _mirror(half, whole)
    return whole


@kernel
def _mirror(half: Adjacency, whole: Adjacency) -> None:
    """Enter each upward slot in the rows of both its ends.

    Lower rows come first, so every row fills in rising order. So this is one pass of a counting
    sort; with sorted_rows on the doubled edges instead, both_ways takes 10% to 40% longer.
    """
    cursor = whole.starts.astype(np.uint64)
    for a in range(len(half.vertex)):
        own = cursor[a]
        for slot in range(np.uint64(half.starts[a]), np.uint64(half.starts[a + 1])):
            b = np.uint32(half.near[slot])
            leaving, entering = half.outward[slot], half.inward[slot]
            back = cursor[b]
            whole.near[own], whole.outward[own], whole.inward[own] = b, leaving, entering
            whole.near[back], whole.outward[back], whole.inward[back] = a, entering, leaving
            own += np.uint64(1)
            cursor[b] = back + np.uint64(1)


@kernel
def _merge_opposites(
    starts: Ints, near: Ints, arc: Ints, tail: Ints, vertex: Ints, outward: Ints, inward: Ints
) -> None:
    """Given a slot for each arc, close up the rows in place so that opposite arcs share a slot.

    A branch on either test would often be mispredicted. So the tests become masks, -1 for true
    and 0 for false, and `x | mask` turns x into -1, no edge.
    """
    filled = first = 0
    for a in range(len(vertex)):
        own = vertex[a]
        previous = leaving = entering = -1
        for slot in range(np.uint64(first), np.uint64(starts[a + 1])):
            new = -int(near[slot] != previous)
            leaves = -int(tail[np.uint32(arc[slot])] == own)
            filled -= new
            previous = near[slot]
            leaving = (leaving | new) & (arc[slot] | ~leaves)
            entering = (entering | new) & (arc[slot] | leaves)
            at = np.uint64(filled - 1)
            near[at], outward[at], inward[at] = previous, leaving, entering
        first = starts[a + 1]
        starts[a + 1] = filled


@kernel
def first_from(rising: Ints | Floats, low: int, high: int, value: float | np.int64) -> int:
    """By bisection, the first index in low:high that holds `value` or more; else `high`."""
    while low < high:
        middle = (low + high) >> 1
        if rising[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low
