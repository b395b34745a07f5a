"""Finds many bad cuts of a motif or a hypergraph, in memory that does not follow the instances.

Tabu search runs on a sketch of all vertices. It profits from the sketch's noise, so it goes on in
ever finer sketches of fewer vertices: those of the worst sets so far. It only proposes sets.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, zip_longest
from typing import TypeVar

import numpy as np

from motifsparse_cli.cuts.sketch import FINE, Region, Source, sketch
from motifsparse_cli.cuts.tabu import SIGNS, Found, Tabu, Walk, ranked
from motifsparse_cli.graph.crossing import WORD
from motifsparse_cli.runtime import Ints, Mask

FEW = 1000  # up to so many vertices, even the first sketch is fine
ZOOM = 4  # the factor on the fineness
SHRINK = 6  # the divisor of a region's size, down to a third of FEW
EFFORT = 4e6  # of the long walks, besides a visit to each vertex of each hyperedge
LATER = 1 / 3  # the share of that for a finer sketch, where good starts are known
# Short walks find the small sets, which have narrow basins. Long ones grow and refine the best.
SHORT = Walk(steps=32, patience=16, rise=1e-3, heavy=(0.05, 0.05), reach=4.0)
LONG = Walk(steps=1000, patience=20, rise=1e-5, heavy=(0.005, 0.2), reach=np.inf)
BEST = 4  # sets in each direction that are proposed even if they are alike ...
ALIKE = 0.7  # ... in sharing this much of the larger one

Item = TypeVar("Item")


def hunt(
    original: Source,
    sparsifier: Source,
    vertices: Ints,
    starts: Mapping[int, Sequence[Ints]],
    rng: np.random.Generator,
) -> list[Ints]:
    """Up to 64 sets of these vertices, which are in instances of the original.

    It finds its own starts. The given ones are further sets, to push down (key -1) or up (key 1).
    """
    n = len(original.degrees)
    # So the draws grow only with the cube root of the vertices.
    region = Region(vertices, math.ceil(FINE * min(1, FEW / len(vertices)) ** (2 / 3)))
    left_out: list[Found] = []  # the best that a finer sketch had no room for
    share = 1.0
    while True:
        stages = _search(original, sparsifier, region, starts, share, rng)
        found = [ranked([*short, *long]) for short, long in stages]
        if region.fineness > FINE:
            break
        is_held = _zoomed(region, _in_turn(*chain(*stages)), n)
        for own in found:
            left_out += islice((x for x in own if not is_held[x.vertices].all()), 2)
        if not is_held.any():
            break
        region = Region(np.flatnonzero(is_held), ZOOM * region.fineness)
        best = ([x.vertices for x in own[:WORD]] for own in found)
        starts = dict(zip(SIGNS, best, strict=True))
        share = LATER
    latest = _in_turn(*(_varied(own, n) for own in found))
    return [x.vertices for x in ranked([*left_out, *islice(latest, WORD - len(left_out))])]


def _search(
    original: Source,
    sparsifier: Source,
    region: Region,
    starts: Mapping[int, Sequence[Ints]],
    share: float,
    rng: np.random.Generator,
) -> list[list[list[Found]]]:
    """For each sign, the ends of the short walks and of the long ones."""
    weighed = sketch(original, sparsifier, region, rng)
    tabu = Tabu(weighed)
    effort = share * (EFFORT + len(weighed.hypergraph.members))
    seeds = dict(zip(SIGNS, rng.integers(1 << 31, size=2).tolist(), strict=True))
    number = np.full(len(original.degrees), -1)
    number[region.vertices] = np.arange(len(region.vertices))

    def towards(sign: int) -> list[list[Found]]:
        short = tabu.search(tabu.pairs(sign), sign, SHORT, 2 * effort, seeds[sign])
        given = [number[x][number[x] >= 0] for x in starts.get(sign, ())]
        grown = tabu.search([x.vertices for x in short], sign, LONG, effort, seeds[sign])
        long = ranked([*grown, *tabu.search(given, sign, LONG, effort / 2, seeds[sign])])
        return [[Found(region.vertices[x], push) for x, push in own] for own in (short, long)]

    return original.executor.each(towards, list(SIGNS), 20 * effort)


def _zoomed(region: Region, found: Iterable[Found], n: int) -> Mask:
    """The vertices of the first sets that fit."""
    room = max(len(region.vertices) // SHRINK, FEW // 3)
    is_held = np.zeros(n, bool)
    for vertices, _ in found:
        new = vertices[~is_held[vertices]]
        if len(new) <= room:
            is_held[new] = True
            room -= len(new)
    return is_held


def _varied(found: list[Found], n: int) -> Iterator[Found]:
    """The best few, which noise may have put out of order; then those that are unlike the rest."""
    taken = np.zeros((WORD, n), bool)
    sizes = np.zeros(WORD)
    count = 0
    for x in found:
        shared = taken[:count, x.vertices].sum(axis=1)
        is_new = (shared < ALIKE * np.maximum(sizes[:count], len(x.vertices))).all()
        if count < WORD and (count < BEST or is_new):
            taken[count, x.vertices] = True
            sizes[count] = len(x.vertices)
            count += 1
            yield x


def _in_turn(*lists: Iterable[Item]) -> Iterator[Item]:
    """The first of each, then the second of each, and so on."""
    return (x for x in chain.from_iterable(zip_longest(*lists)) if x is not None)
