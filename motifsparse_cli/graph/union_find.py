"""Disjoint sets of vertices, as a forest. parent[x] is x at a root; np.arange is all apart."""

import numpy as np

from motifsparse_cli.runtime import Ints, inlined, kernel


@inlined
def find_root(parent: Ints, vertex: int) -> int:
    """It halves the path on its way."""
    while parent[vertex] != vertex:
        parent[vertex] = parent[parent[vertex]]
        vertex = parent[vertex]
    return vertex


@inlined
def unite(parent: Ints, x: int, y: int) -> None:
    """The lower root stays a root, so no vertex comes before its parent."""
    a, b = find_root(parent, x), find_root(parent, y)
    parent[max(a, b)] = min(a, b)


@kernel
def set_numbers(parent: Ints) -> Ints:
    """Each vertex's set, numbered by first appearance. `unite` must have made the forest."""
    number = np.empty(len(parent), np.int32)
    sets = 0
    for vertex in range(len(parent)):
        is_root = parent[vertex] == vertex
        number[vertex] = sets if is_root else number[parent[vertex]]
        sets += int(is_root)
    return number
