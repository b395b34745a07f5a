"""An order of elimination with little fill, as far as the matrix stays sparse.

It is the approximate minimum degree of Amestoy, Davis and Duff, without their merging of like
vertices. Eliminating a vertex joins its neighbours to a clique, which is kept as a list: an
*element*. The vertices that are left when degrees have grown too large are the *core*.
"""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.runtime import Ints, group_by, inverse_permutation, kernel

DENSE_GAIN = 10  # a dense row costs as much as a sparse one that is so many times shorter
HUB_DEGREE = 600  # such a vertex goes straight to the core, since updating it would be dear
MAX_STEPS = 1e9  # of the sparse part of a factorisation
MAX_ENTRIES = 30_000_000  # in it


class Ordering(NamedTuple):
    """The first len(starts) - 1 positions are sparse columns of the factor; the core follows."""

    position: Ints  # of each vertex
    starts: Ints
    rows: Ints  # the positions below the diagonal in each sparse column, rising

    @classmethod
    def all_core(cls, size: int) -> "Ordering":
        return cls(np.arange(size, dtype=np.int32), np.zeros(1, np.int64), np.empty(0, np.int32))

    @property
    def sparse(self) -> int:
        return len(self.starts) - 1

    @property
    def core(self) -> int:
        return len(self.position) - self.sparse

    @property
    def steps(self) -> float:
        """Of a factorisation, in the executor's units."""
        return float((np.diff(self.starts) ** 2).sum()) + self.core**3 / 100


def minimum_degree(size: int, u: Ints, v: Ints, most_core: int) -> Ordering:
    """For distinct pairs (u, v). It stops early if the core could not get down to `most_core`."""
    firsts, items = group_by(np.concatenate([u, v]), size)
    neighbours = np.concatenate([v, u]).astype(np.int32)[items]
    order, starts, members = _eliminate(firsts, neighbours, most_core)
    is_core = np.ones(size, bool)
    is_core[order] = False
    position = inverse_permutation(np.concatenate([order, np.flatnonzero(is_core)]))
    keys = np.repeat(np.arange(len(order)) * size, np.diff(starts)) + position[members]
    return Ordering(position, starts, (np.sort(keys) % size).astype(np.int32))


@kernel
def _eliminate(firsts: Ints, lists: Ints, most_core: int) -> tuple[Ints, Ints, Ints]:
    """The vertices in order, and each one's element.

    A vertex's list holds its neighbours, and as -1 - k the elements k that it is in. It never
    grows: a new element replaces the pivot, or an element that the pivot was in.
    """
    n = len(firsts) - 1
    length = firsts[1:] - firsts[:-1]
    is_hub = length > HUB_DEGREE
    degree = np.where(is_hub, n, length)
    queue = np.full((2, 2 * n + 1), -1)  # doubly linked lists by degree; item n + d heads the d-th
    for x in range(n):
        _enqueue(queue, x, n + degree[x])
    order = np.empty(n, np.int32)
    starts = np.zeros(n + 1, np.int64)
    members = np.empty(len(lists) + n, np.int32)
    joined_at = np.full(n, -1)  # the last element that a vertex has joined
    outside = np.zeros(n, np.int64)  # an element's members that the newest lacks; -1 once absorbed
    counted_at = np.full(n, -1)
    k = least = 0
    steps = 0.0
    while k < n:
        while queue[0, n + least] < 0:
            least += 1
        hopeless = steps + max(1, n - k - most_core) * least**2 > MAX_STEPS
        if least == n or hopeless or starts[k] > MAX_ENTRIES:
            break
        if DENSE_GAIN * least > n - k and n - k <= most_core:
            break
        pivot = order[k] = queue[0, n + least]
        _dequeue(queue, pivot)

        # The new element: the pivot's neighbours, and the members of its elements.
        if starts[k] + n > len(members):
            members = np.concatenate((members, members))
        stop = starts[k]
        joined_at[pivot] = k
        for at in range(firsts[pivot], firsts[pivot] + length[pivot]):
            element = -1 - lists[at]
            if element >= 0 and outside[element] < 0:
                continue
            group = (
                members[starts[element] : starts[element + 1]]
                if element >= 0
                else lists[at : at + 1]
            )
            for x in group:
                if joined_at[x] != k:
                    joined_at[x] = k
                    members[stop] = x
                    stop += 1
            if element >= 0:
                outside[element] = -1
        starts[k + 1] = stop
        clique = members[starts[k] : stop]
        steps += len(clique) ** 2

        # Count what the members' other elements add to it. Hubs have no lists, so always count.
        for x in clique:
            for item in lists[firsts[x] : firsts[x] + (0 if is_hub[x] else length[x])]:
                if item < 0 and outside[-1 - item] >= 0:
                    if counted_at[-1 - item] != k:
                        counted_at[-1 - item] = k
                        outside[-1 - item] = starts[-item] - starts[-1 - item]
                    outside[-1 - item] -= 1

        # Prune the members' lists, and bound their degrees.
        for x in clique:
            if is_hub[x]:
                continue
            kept = firsts[x]
            bound = len(clique) - 1
            for item in lists[firsts[x] : firsts[x] + length[x]]:
                adds = outside[-1 - item] if item < 0 else int(joined_at[item] != k)
                if adds > 0:
                    lists[kept] = item
                    kept += 1
                    bound += adds
                elif item < 0:
                    outside[-1 - item] = -1
            lists[kept] = -1 - k
            length[x] = kept + 1 - firsts[x]
            degree[x] = min(bound, degree[x] + len(clique), n - k - 2)
            _dequeue(queue, x)
            _enqueue(queue, x, n + degree[x])
            least = min(least, degree[x])
        k += 1
    return order[:k], starts[: k + 1], members[: starts[k]]


@kernel
def _enqueue(queue: Ints, x: int, head: int) -> None:
    """Row 0 has each item's successor, and row 1 its predecessor."""
    queue[0, x], queue[1, x] = queue[0, head], head
    if queue[0, head] >= 0:
        queue[1, queue[0, head]] = x
    queue[0, head] = x


@kernel
def _dequeue(queue: Ints, x: int) -> None:
    queue[0, queue[1, x]] = queue[0, x]
    if queue[0, x] >= 0:
        queue[1, queue[0, x]] = queue[1, x]
