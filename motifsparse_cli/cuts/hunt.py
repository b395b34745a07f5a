"""Finds many bad cuts of a motif or a hypergraph, in memory that does not follow the instances.

Tabu search runs on a sketch of all vertices. It profits from the sketch's noise, so it goes on in
ever finer sketches of fewer vertices: those of the worst sets so far. It only proposes sets.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, zip_longest
from typing import TypeVar

import numpy as np

from motifsparse_cli.cuts.sketch import Region, Source, sketch
from motifsparse_cli.cuts.tabu import Found, Tabu, Walk, ranked
from motifsparse_cli.graph.crossing import WORD
from motifsparse_cli.runtime import Ints

COARSEST = 16_000  # the first fineness is this over the root of the number of vertices ...
FINE = 1024  # ... and the last is at least this
ZOOM = 4  # the factor on the fineness
SHRINK = 3  # the divisor of a region's size, and after the first of the effort
SMALL = 100  # vertices, of a region that need not shrink
EFFORT = 4e6  # of a stage, besides a visit to each vertex of each hyperedge
# Short walks find the small sets, which have narrow basins. Long ones grow and refine the best.
SHORT = Walk(steps=16, patience=6, rise=1e-3, heavy=(0.05, 0.05), reach=4.0)
LONG = Walk(steps=1000, patience=20, rise=1e-5, heavy=(0.005, 0.2), reach=np.inf)
BEST = 4  # sets in each direction that are proposed even if they are alike ...
ALIKE = 0.7  # ... in sharing this much of the larger one
SIGNS = (-1, 1)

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
    region = Region(vertices, min(FINE // 2, math.ceil(COARSEST / math.sqrt(len(vertices)))))
    earlier: list[Found] = []
    while True:
        stages = _search(original, sparsifier, region, starts, 1 / SHRINK if earlier else 1, rng)
        found = [ranked([*short, *long]) for short, long in stages]
        if region.fineness >= FINE:
            break
        region = _zoomed(region, _in_turn(*chain(*stages)), n)
        if not len(region.vertices):
            break
        earlier += [own[0] for own in found if own]  # they may be too large for that region
        starts = {
            sign: [x.vertices for x in own[:WORD]] for sign, own in zip(SIGNS, found, strict=True)
        }
    latest = _in_turn(*(_varied(own, n) for own in found))
    return [x.vertices for x in ranked([*earlier, *islice(latest, WORD - len(earlier))])]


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
        short = tabu.search(tabu.pairs(sign), sign, SHORT, effort, seeds[sign])
        given = [number[x][number[x] >= 0] for x in starts.get(sign, ())]
        mixed = list(_in_turn((x.vertices for x in short), given))
        long = tabu.search(mixed, sign, LONG, effort, seeds[sign])
        return [[Found(region.vertices[x], push) for x, push in own] for own in (short, long)]

    return original.executor.each(towards, list(SIGNS), 20 * effort)


def _zoomed(region: Region, found: Iterable[Found], n: int) -> Region:
    """The vertices of the first sets that fit."""
    room = max(len(region.vertices) // SHRINK, SMALL)
    is_held = np.zeros(n, bool)
    for vertices, _ in found:
        new = vertices[~is_held[vertices]]
        if len(new) <= room:
            is_held[new] = True
            room -= len(new)
    return Region(np.flatnonzero(is_held), ZOOM * region.fineness)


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
