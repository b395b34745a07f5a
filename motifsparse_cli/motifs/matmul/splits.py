"""Plans the tripartite construction: which three groups to split a motif's vertices into.

One product X * (Y @ Z) weighs the placements of the first two groups, and so every pair of motif
vertices within them. By symmetry one pair of each orbit is enough, so few products cover all.
"""

import math
from functools import cache
from itertools import product
from typing import NamedTuple

from motifsparse_cli.motifs.pattern import Motif

Group = tuple[int, ...]
Pair = tuple[int, int]

# Costs in the executor's units of work.
MULTIPLY_COST = 0.035  # of one multiply-add in BLAS
ENTRY_COST = 2.0  # of building or using one entry of a dense block
SPARSE_COST = 12.0  # of one entry or multiply-add of a sparse one


class Split(NamedTuple):
    groups: tuple[Group, Group, Group]
    halved: bool  # the first group is symmetric, and is placed in one order only
    serves: tuple[tuple[Pair, int], ...]  # pairs of motif vertices, with their orbits' sizes
    dense: bool
    work: float


def placements(motif: Motif, group: Group, n: int, arcs: int) -> float:
    """At most how many ways there are to place a group."""
    return arcs if len(group) == 2 and motif.adjacent(*group) else float(n) ** len(group)


def links(motif: Motif, one: Group, other: Group) -> list[tuple[int, int, bool]]:
    """The motif's edges between two groups: (position, position, whether it leaves `one`)."""
    return [
        (i, j, (a, b) == edge)
        for edge in motif.edges
        for (i, a), (j, b) in product(enumerate(one), enumerate(other))
        if edge in ((a, b), (b, a))
    ]


def plan(motif: Motif, on_pairs: bool, n: int, arcs: int, dense_entries: float) -> list[Split]:
    """Cheap splits that serve every edge orbit, or every pair orbit, exactly once."""
    waiting, chosen = set(_orbits(motif, on_pairs)), []
    priced = [
        (*_price(motif, groups, halved, n, arcs, dense_entries), groups, halved, served)
        for groups, halved, served in _candidates(motif, on_pairs)
    ]
    while waiting:
        work, dense, groups, halved, served = min(
            (one for one in priced if waiting.intersection(one[4])),
            key=lambda one: one[0] / len(waiting.intersection(one[4])),
        )
        serves = tuple((pair, len(orbit)) for orbit, pair in served.items() if orbit in waiting)
        chosen.append(Split(groups, halved, serves, dense, work))
        waiting -= set(served)
    return chosen


def _image(motif: Motif, on_pairs: bool, symmetry: Group, pair: Pair) -> Pair:
    a, b = symmetry[pair[0]], symmetry[pair[1]]
    return (a, b) if a < b or (motif.directed and not on_pairs) else (b, a)


@cache
def _orbits(motif: Motif, on_pairs: bool) -> list[frozenset[Pair]]:
    pairs = motif.vertex_pairs if on_pairs else motif.edges
    orbits = (frozenset(_image(motif, on_pairs, s, p) for s in motif.automorphisms) for p in pairs)
    return list(dict.fromkeys(orbits))


@cache
def _candidates(
    motif: Motif, on_pairs: bool
) -> list[tuple[tuple[Group, Group, Group], bool, dict[frozenset[Pair], Pair]]]:
    found, largest = [], math.ceil(motif.size / 3)
    for sides in product(range(3), repeat=motif.size):
        a, b, c = (tuple(x for x, side in enumerate(sides) if side == k) for k in range(3))
        if max(map(len, (a, b, c))) > largest or not a or not b or (motif.size > 2 and not c):
            continue
        swaps = [s for s in motif.automorphisms if len(a) == 2 and (s[a[1]], s[a[0]]) == a]
        for swap in [None, *swaps[:1]]:
            served = {
                orbit: pair
                for orbit in _orbits(motif, on_pairs)
                for pair in sorted(orbit, key=lambda pair: set(pair) in (set(a), set(b)))
                if set(pair) <= {*a, *b}
                and (swap is None or _image(motif, on_pairs, swap, pair) == pair)
            }
            found.append(((a, b, c), swap is not None, served))
    return found


def _price(
    motif: Motif, groups: tuple[Group, ...], halved: bool, n: int, arcs: int, dense_entries: float
) -> tuple[float, bool]:
    """(The estimated work, whether dense blocks are the better way.)"""
    a, b, c = (placements(motif, group, n, arcs) for group in groups)
    a /= 1 + halved
    density = arcs / max(n * n, 1)
    x, y, z = (
        density ** bool(links(motif, groups[i], groups[j])) for i, j in ((0, 1), (0, 2), (1, 2))
    )
    dense = MULTIPLY_COST * a * b * c + ENTRY_COST * (2 * a * b + a * c + b * c + n * n)
    sparse = SPARSE_COST * (a * b * c * y * z + 4 * (a * b * x * (x < 1) + a * c * y + b * c * z))
    if max(b * c, n * n) <= dense_entries and dense <= sparse + 1e6:
        return dense, True
    return sparse + 1e6, False
