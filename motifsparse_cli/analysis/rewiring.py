"""Random graphs with a graph's degrees, by swapping the ends of links (Milo et al.).

A link is an edge, an arc or, where those are kept, two opposite arcs. Links swap only with their
own kind: of the same type, between the same sides and types, and one-way or two-way alike.

A swap and its reverse are tried equally often, so all graphs within reach become equally likely.
That needs failed tries to count: stopping after so many successes would favour the graphs that
have many swaps. So a trial run sets the number of tries beforehand.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Graph
from motifsparse_cli.graph.types import Types, untyped
from motifsparse_cli.runtime import Ints, Mask, inlined, kernel
from motifsparse_cli.runtime.executor import chunks

ROUNDS = 10  # the kinds take turns, as one can be in another's way
SWAPS = 5  # that should succeed, for each link
MOST_TRIES = 10  # for each link in a round; the least is one
BYTES_PER_EDGE = 128
_FREE = -1


class Kind(NamedTuple):
    first: int  # of its links
    size: int
    is_two_way: bool
    can_turn: bool  # either end of a link may come first


class Rewired(NamedTuple):
    graph: Graph
    swaps: list[int]  # that succeeded, of each kind
    unmoved: int  # the edges that were in none of them


class Rewiring:
    """It keeps whatever types the graph has. Sides are among those."""

    def __init__(self, graph: Graph, keeps_mutual: bool, seed: int) -> None:
        self._graph = graph
        self._seed = seed
        # Otherwise a pair of vertices holds one link at most, so no two-way link can arise.
        self._is_ordered = graph.directed and not keeps_mutual
        self._ends, self._kinds, self._types = _links(graph, self._is_ordered)
        self._tries = [kind.size for kind in self._kinds]  # in a round
        trial = self._run(np.random.default_rng([seed, 0]))
        self._tries = list(map(_tries_needed, self._tries, trial.swaps))

    @property
    def tries(self) -> int:
        """For each random graph."""
        return ROUNDS * sum(self._tries)

    def random_graph(self, number: int) -> Rewired:
        """Each has a seed of its own, so it does not matter who makes it."""
        return self._run(np.random.default_rng([self._seed, 1 + number]))

    def _run(self, rng: np.random.Generator) -> Rewired:
        ends = self._ends.copy()
        taken = np.full(4 << len(ends).bit_length(), _FREE)
        _take_all(taken, ends, self._is_ordered)
        moved = np.zeros(len(ends), bool)
        swaps = [0] * len(self._kinds)
        for k, kind in ROUNDS * list(enumerate(self._kinds)):
            own = slice(kind.first, kind.first + kind.size)
            for first, stop in chunks(self._tries[k]):
                picks = rng.integers(2 * kind.size, size=(stop - first, 2))
                swaps[k] += _swap(
                    ends[own], moved[own], picks, kind.can_turn, taken, self._is_ordered
                )
        is_two_way = np.zeros(len(ends), bool)
        for kind in self._kinds:
            is_two_way[kind.first : kind.first + kind.size] = kind.is_two_way
        u, v = np.concatenate([ends, ends[is_two_way, ::-1]]).T.copy()
        unmoved = np.count_nonzero(~moved) + np.count_nonzero(~moved[is_two_way])
        return Rewired(replace(self._graph, u=u, v=v, types=self._types), swaps, int(unmoved))


def _links(graph: Graph, is_ordered: bool) -> tuple[Ints, list[Kind], Types]:
    """The links' ends, sorted by kind; the kinds; and the types of a random graph."""
    pairs = replace(graph, directed=is_ordered).repeats()
    ends = np.column_stack([graph.u, graph.v])[pairs.first]
    arcs = np.flatnonzero(pairs.first).repeat(2).reshape(-1, 2)  # there and back
    arcs[pairs.edge[~pairs.first], 1] = np.flatnonzero(~pairs.first)
    is_two_way = arcs[:, 0] != arcs[:, 1]
    is_symmetric = is_two_way | (not graph.directed)

    # An end is known by its vertex's type and by that of the arc from it.
    of_vertices = graph.types.vertices or untyped(graph.n)
    of_edges = graph.types.edges or untyped(graph.m)
    keys = of_vertices.codes[ends].astype(np.int64) * len(of_edges.kinds) + of_edges.codes[arcs]
    is_backward = is_symmetric & (keys[:, 0] >= keys[:, 1]) & (keys[:, 0] > 0)
    for array in ends, arcs, keys:
        array[is_backward] = array[is_backward, ::-1]
    can_turn = is_symmetric & (keys[:, 0] == keys[:, 1])
    span = int(keys.max(initial=0)) + 1
    code = (is_two_way * span + keys[:, 0]) * span + keys[:, 1]
    _, examples, sizes = np.unique(code, return_index=True, return_counts=True)
    kinds = [
        Kind(int(stop - size), int(size), bool(is_two_way[link]), bool(can_turn[link]))
        for link, size, stop in zip(examples, sizes, sizes.cumsum(), strict=True)
    ]
    order = np.argsort(code, kind="stable")
    edges = np.append(arcs[order, 0], arcs[order, 1][is_two_way[order]])
    return ends[order], kinds, graph.types.on_edges(edges)


def _tries_needed(links: int, swaps: int) -> int:
    """In a round, if so many swaps succeeded with one try for each link in a round."""
    shortfall = SWAPS * links / max(swaps, 1)
    return math.ceil(links * min(max(shortfall, 1), MOST_TRIES))


@kernel
def _swap(
    ends: Ints, moved: Mask, picks: Ints, can_turn: bool, taken: Ints, is_ordered: bool
) -> int:
    """Tries to make a>d and c>b of a>b and c>d. A pick is twice a link's number, plus a coin."""
    swaps = 0
    for k in range(len(picks)):
        one, other = picks[k, 0] >> 1, picks[k, 1] >> 1
        turn = picks[k, 1] & 1 if can_turn else 0
        a, b = ends[one, 0], ends[one, 1]
        c, d = ends[other, turn], ends[other, 1 - turn]
        if a == d or c == b:
            continue
        ad, cb = _key(a, d, is_ordered), _key(c, b, is_ordered)
        if taken[_slot(taken, ad)] == ad or taken[_slot(taken, cb)] == cb:
            continue
        _release(taken, _key(a, b, is_ordered))
        _release(taken, _key(c, d, is_ordered))
        taken[_slot(taken, ad)] = ad
        taken[_slot(taken, cb)] = cb
        ends[one, 1] = d
        ends[other, 1 - turn] = b
        moved[one] = moved[other] = True
        swaps += 1
    return swaps


# The pairs that are taken form a hash set with linear probing. Numba's own set cannot be kept
# between calls, and slows down as entries are removed.


@kernel
def _take_all(taken: Ints, ends: Ints, is_ordered: bool) -> None:
    for link in range(len(ends)):
        key = _key(ends[link, 0], ends[link, 1], is_ordered)
        taken[_slot(taken, key)] = key


@inlined
def _key(a: int, b: int, is_ordered: bool) -> int:
    if is_ordered or a < b:
        return (a << 32) | b
    return (b << 32) | a


@inlined
def _home(taken: Ints, key: int) -> int:
    """Fibonacci hashing. The table's size is a power of two."""
    mixed = np.uint64(key ^ (key >> 29)) * np.uint64(0x9E3779B97F4A7C15)
    return int(np.int64(mixed >> np.uint64(32))) & (len(taken) - 1)


@inlined
def _slot(taken: Ints, key: int) -> int:
    """Where the key is, or else where it would go."""
    at = _home(taken, key)
    while taken[at] != key and taken[at] != _FREE:
        at = (at + 1) & (len(taken) - 1)
    return at


@inlined
def _release(taken: Ints, key: int) -> None:
    """Later keys move back into the gap, if a search for them would stop at it."""
    last = len(taken) - 1
    gap = _slot(taken, key)
    at = (gap + 1) & last
    while taken[at] != _FREE:
        if (at - _home(taken, taken[at])) & last >= (at - gap) & last:
            taken[gap] = taken[at]
            gap = at
        at = (at + 1) & last
    taken[gap] = _FREE
