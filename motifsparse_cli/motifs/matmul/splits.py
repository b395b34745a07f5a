"""Plans the tripartite construction: which three groups to split a motif's vertices into.

One product X * (Y @ Z) weighs the placements of the first two groups, and so every pair of motif
vertices within them. By symmetry one pair of each orbit is enough, so few products cover all.
"""

import math
from collections.abc import Collection
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

from motifsparse_cli.motifs.pattern import Motif

Group = tuple[int, ...]
Pair = tuple[int, int]

# Costs in the executor's units of work.
MULTIPLY_COST = 0.035  # of one multiply-add in BLAS
ENTRY_COST = 2.0  # of building or using one entry of a dense block
SPARSE_COST = 12.0  # of one entry or multiply-add of a sparse one
SPARSE_START = 1e6  # of a sparse product, however small


class Split(NamedTuple):
    groups: tuple[Group, Group, Group]
    halved: bool  # the first group is symmetric, and is placed in one order only
    serves: dict[frozenset[Pair], Pair]  # orbits, each with the pair that stands for it
    dense: bool = False
    work: float = math.inf


def placement_count(motif: Motif, group: Group, n: int, arcs: int) -> float:
    """At most how many ways there are to place a group."""
    return arcs if len(group) == 2 and motif.adjacent(*group) else float(n) ** len(group)


def edges_between(motif: Motif, one: Collection[int], other: Collection[int]) -> list[Pair]:
    """The motif's edges between two groups, in either direction."""
    return [
        (a, b) for a, b in motif.edges if (a in one and b in other) or (b in one and a in other)
    ]


def choose_splits(
    motif: Motif, on_pairs: bool, n: int, arcs: int, dense_entries: float
) -> list[Split]:
    """Cheap splits that serve every edge orbit, or every pair orbit, exactly once.

    It is the greedy set cover: next comes the split with the least work for each new orbit.
    """
    priced = [_priced(split, motif, n, arcs, dense_entries) for split in _splits(motif, on_pairs)]
    waiting = set(_orbits(motif, on_pairs))
    chosen = []
    while waiting:
        best = min(
            (split for split in priced if waiting.intersection(split.serves)),
            key=lambda split: split.work / len(waiting.intersection(split.serves)),
        )
        serves = {orbit: pair for orbit, pair in best.serves.items() if orbit in waiting}
        chosen.append(best._replace(serves=serves))
        waiting.difference_update(serves)
    return chosen


def _image(motif: Motif, on_pairs: bool, symmetry: Group, pair: Pair) -> Pair:
    """Where a symmetry takes a pair or an edge. Only an arc keeps its order."""
    a, b = symmetry[pair[0]], symmetry[pair[1]]
    return (a, b) if a < b or (motif.directed and not on_pairs) else (b, a)


@cache
def _orbits(motif: Motif, on_pairs: bool) -> list[frozenset[Pair]]:
    pairs = motif.vertex_pairs if on_pairs else motif.edges
    orbits = (frozenset(_image(motif, on_pairs, s, p) for s in motif.automorphisms) for p in pairs)
    return list(dict.fromkeys(orbits))


@cache
def _splits(motif: Motif, on_pairs: bool) -> list[Split]:
    """Every split into groups that are as small as can be, not yet priced."""
    largest = math.ceil(motif.size / 3)
    found = []
    for sides in product(range(3), repeat=motif.size):
        a, b, c = (tuple(x for x, side in enumerate(sides) if side == k) for k in range(3))
        if max(map(len, (a, b, c))) > largest or not a or not b or (motif.size > 2 and not c):
            continue
        # Halved, it serves only the pairs that the swap of the first group leaves in place.
        swaps = [s for s in motif.automorphisms if len(a) == 2 and (s[a[1]], s[a[0]]) == a]
        for swap in [None, *swaps[:1]]:
            # The last pair wins: a whole group if there is one, which is cheapest to sum onto.
            serves = {
                orbit: pair
                for orbit in _orbits(motif, on_pairs)
                for pair in sorted(orbit, key=lambda pair: set(pair) in (set(a), set(b)))
                if set(pair) <= {*a, *b}
                and (swap is None or _image(motif, on_pairs, swap, pair) == pair)
            }
            found.append(Split((a, b, c), swap is not None, serves))
    return found


def _priced(split: Split, motif: Motif, n: int, arcs: int, dense_entries: float) -> Split:
    """With dense blocks or sparse ones, whichever are the better way, and the estimated work."""
    a, b, c = (placement_count(motif, group, n, arcs) for group in split.groups)
    a /= 2 if split.halved else 1
    # The densities of X, Y and Z. If X is full, it is never built.
    x, y, z = (
        arcs / max(n * n, 1) if edges_between(motif, *groups) else 1.0
        for groups in combinations(split.groups, 2)
    )
    x_entries = a * b * x if x < 1 else 0.0
    dense = MULTIPLY_COST * a * b * c + ENTRY_COST * (2 * a * b + a * c + b * c + n * n)
    sparse = SPARSE_COST * (a * b * c * y * z + 4 * (x_entries + a * c * y + b * c * z))
    if max(b * c, n * n) <= dense_entries and dense <= sparse + SPARSE_START:
        return split._replace(dense=True, work=dense)
    return split._replace(work=sparse + SPARSE_START)
