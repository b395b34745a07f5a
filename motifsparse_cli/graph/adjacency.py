"""Sorted adjacency arrays, with vertices renumbered by rising degree class."""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph.graph import Graph
from motifsparse_cli.runtime import (
    Executor,
    Ints,
    inverse_permutation,
    kernel,
    ordered_ends,
    sorted_rows,
    starts_of,
    tally,
)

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


def upward(graph: Graph, executor: Executor, exactly: bool = False) -> Adjacency:
    """Each adjacent pair once, at its lower rank: no row is longer than sqrt(2m) + 16.

    With `exactly`, ranks follow the degree itself.
    """
    keys = graph.degrees() if exactly else degree_classes(graph)
    keys = keys.astype(np.min_scalar_type(keys.max(initial=0)))  # short ones get a radix sort
    vertex = np.argsort(keys, kind="stable").astype(np.int32)
    ends = ordered_ends(inverse_permutation(vertex), graph.u, graph.v, executor)
    starts, near, edge = sorted_rows(*ends, graph.n, executor)
    if not graph.directed:
        return Adjacency(starts, near, edge, edge, vertex)
    outward, inward = np.empty((2, len(near)), np.int32)
    _merge_opposites(starts, near, edge, graph.u, vertex, outward, inward)
    used = slice(starts[-1])
    return Adjacency(starts, near[used], outward[used], inward[used], vertex)


def both_ways(graph: Graph, executor: Executor, exactly: bool = False) -> Adjacency:
    """Every neighbour of every vertex."""
    half = upward(graph, executor, exactly)
    starts = half.starts + starts_of(tally(half.near, graph.n))
    near, outward = np.empty((2, starts[-1]), np.int32)
    inward = np.empty_like(outward) if graph.directed else outward
    whole = Adjacency(starts, near, outward, inward, half.vertex)
    _mirror(half, whole)
    return whole


@kernel
def _mirror(half: Adjacency, whole: Adjacency) -> None:
    cursor = whole.starts.astype(np.uint64)
    for a in range(len(half.vertex)):
        own = cursor[a]
        for slot in range(np.uint64(half.starts[a]), np.uint64(half.starts[a + 1])):
            b, leaving, entering = np.uint32(half.near[slot]), half.outward[slot], half.inward[slot]
            back = cursor[b]
            whole.near[own], whole.outward[own], whole.inward[own] = b, leaving, entering
            whole.near[back], whole.outward[back], whole.inward[back] = a, entering, leaving
            own, cursor[b] = own + np.uint64(1), back + np.uint64(1)


@kernel
def _merge_opposites(
    starts: Ints, near: Ints, edge: Ints, tail: Ints, vertex: Ints, outward: Ints, inward: Ints
) -> None:
    """In place, so that two opposite arcs share a slot."""
    filled = first = 0
    for a in range(len(starts) - 1):
        own, last, leaving, entering = vertex[a], -1, -1, -1
        for slot in range(np.uint64(first), np.uint64(starts[a + 1])):
            # Masks, since a branch on either test would often be mispredicted.
            new, leaves = -int(near[slot] != last), -int(tail[np.uint32(edge[slot])] == own)
            filled, last = filled - new, near[slot]
            leaving = (leaving | new) & (edge[slot] | ~leaves)
            entering = (entering | new) & (edge[slot] | leaves)
            at = np.uint64(filled - 1)
            near[at], outward[at], inward[at] = last, leaving, entering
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
