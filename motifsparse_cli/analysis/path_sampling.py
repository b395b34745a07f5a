"""Estimates the census by sampling paths of three edges (Jha, Seshadhri, Pinar).

A path is an edge with one more neighbour at each end. The plain sampler draws from all of them. The
centred one draws only neighbours that come after the edge's other end in the order by degree: far
fewer paths, yet every cycle and diamond has one that closes into a cycle, and every clique three.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv

from motifsparse_cli.analysis.census import stars
from motifsparse_cli.graph import Adjacency, Graph, both_ways, first_from
from motifsparse_cli.runtime import Executor, Ints, Range, kernel, split

SAMPLE_COST = 60  # in the executor's units
PATH, PAW, CYCLE, DIAMOND, CLIQUE = range(5)


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


class _Draws(NamedTuple):
    hits: list[int]  # how often each pattern was drawn
    paths: float  # how many there were to draw from


def hoeffding_samples(epsilon: float, delta: float) -> float:
    """Enough for each hit rate to be within epsilon, with probability 1 - delta."""
    return float(np.ceil(math.log(2 / delta) / 2 / epsilon / epsilon))


def sampled_census(
    graph: Graph, samples: int, delta: float, rng: np.random.Generator, executor: Executor
) -> dict[str, Estimate]:
    """Each interval holds the true count with probability at least 1 - delta."""
    adjacency = both_ways(graph, executor, exactly=True)
    hits, paths = _draw(adjacency, False, samples, rng, executor)
    closed, centred_paths = _draw(adjacency, True, samples, rng, executor)

    def estimate(count: int, scale: float, risk: float = delta) -> Estimate:
        """Clopper and Pearson's interval, which is exact even when nothing was drawn."""
        low = betaincinv(count, samples - count + 1, risk / 2) if count else 0.0
        high = betaincinv(count + 1, samples - count, 1 - risk / 2) if count < samples else 1.0
        return Estimate(scale * count / samples, scale * low, scale * high)

    # A paw has 2 paths and 1 star; a diamond has 6 and 2, and a clique 12 and 4.
    paws = estimate(hits[PAW], paths / 2, delta / 2)
    denser = estimate(hits[DIAMOND] + hits[CLIQUE], paths / 3, delta / 2)
    total = stars(graph)
    # Subtracting swaps an interval's ends.
    count, high, low = (max(0, total - a - b) for a, b in zip(paws, denser, strict=True))
    return {
        "star4": Estimate(count, low, high),
        "path4": estimate(hits[PATH], paths),
        "paw": estimate(hits[PAW], paths / 2),
        "cycle4": estimate(closed[CYCLE], centred_paths),
        "diamond": estimate(closed[DIAMOND], centred_paths),
        "clique4": estimate(closed[CLIQUE], centred_paths / 3),
    }


def _draw(
    adjacency: Adjacency, centred: bool, samples: int, rng: np.random.Generator, executor: Executor
) -> _Draws:
    starts, near = adjacency.starts, adjacency.near
    row = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    slots = np.arange(len(near))
    ends = np.empty((len(near) // 2, 2), np.int64)  # each edge's slot at its two ends
    ends[adjacency.outward, (near < row).astype(np.intp)] = slots
    choices = starts[row + 1] - (slots if centred else starts[row]) - 1
    weights = choices[ends].prod(axis=1, dtype=float)
    if not weights.any():
        return _Draws([0] * 5, 0.0)
    ends = ends[weights > 0]
    weights = weights[weights > 0]
    # Drawing how often each edge is picked lets its samples be taken together, from the cache.
    picks = rng.multinomial(samples, weights / weights.sum())
    ranges = split(SAMPLE_COST * picks + 1.0)

    def task(job: tuple[Range, int]) -> Ints:
        (first, stop), seed = job
        return _classify(starts, near, ends[first:stop], picks[first:stop], centred, seed)

    jobs = list(zip(ranges, rng.integers(2**32, size=len(ranges)).tolist(), strict=True))
    hits = np.sum(executor.each(task, jobs, SAMPLE_COST * samples), axis=0)
    return _Draws(hits.tolist(), float(weights.sum()))


@kernel
def _classify(starts: Ints, near: Ints, ends: Ints, picks: Ints, centred: bool, seed: int) -> Ints:
    """Draws picks[e] paths around each edge e, and counts the patterns that they induce.

    Requires rising rows, with the vertices in the order by degree. An edge's draws read the same
    two rows, and a test for an edge searches the shorter row of its two.
    """

    def beyond(vertex: int, slot: int) -> int:
        """A random neighbour: after the slot if centred, else at any other."""
        first = slot if centred else starts[vertex]
        at = first + int(np.random.random() * (starts[vertex + 1] - first - 1))
        return near[at + int(at >= slot)]  # a branch here would be mispredicted

    def joined(a: int, b: int) -> int:
        low = min(a, b)  # the earlier vertex has the shorter row
        high = np.int64(max(a, b))
        at = first_from(near, starts[low], starts[low + 1], high)
        return int(at < starts[low + 1] and near[at] == high)

    np.random.seed(seed)
    hits = np.zeros(5, np.int64)
    for e in range(len(picks)):
        v, u = near[ends[e, 0]], near[ends[e, 1]]
        for _ in range(picks[e]):
            before, after = beyond(u, ends[e, 0]), beyond(v, ends[e, 1])
            if before != after:  # a triangle is a miss
                closes = joined(before, after)
                if closes or not centred:
                    chords = joined(before, v) + joined(u, after)
                    hits[CYCLE + chords if closes else (PATH, PAW, DIAMOND)[chords]] += 1
    return hits
