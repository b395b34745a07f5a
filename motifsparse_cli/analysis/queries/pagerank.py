"""Personalised PageRank by pushes (Andersen, Chung, Lang), which touch only where it is large."""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.runtime import Floats, Ints, Mask, kernel

ONWARD = 0.98  # the chance that the walk takes another step
# Each push overshoots by the factor that is best for such a system (Young).
OVERSHOOT = 2 / (1 + (1 - ONWARD**2) ** 0.5)


class Walk(NamedTuple):
    """A random walk on a pair graph, with a row of steps into each vertex's neighbours."""

    starts: Ints
    near: Ints
    shares: Floats  # the pair's weight over the neighbour's volume

    @classmethod
    def on(cls, pairs: Pairs, w: Floats, volumes: Floats) -> "Walk":
        starts, numbers, near = pairs.incidence
        return cls(starts, near.astype(np.uint32), w.take(numbers) / volumes.take(near))


class PageRank:
    """One thread's. Values are per unit of volume; after the first, no call costs a pass."""

    def __init__(self, walk: Walk) -> None:
        n = len(walk.starts) - 1
        self._walk = walk
        self._settled, self._residual = np.zeros((2, n))
        self._is_queued = np.zeros(n, bool)
        self._queue, self._pushed = np.empty((2, n), np.uint32)
        self._count = 0

    def start(self, seeds: Ints) -> None:
        """Each seed has the residual 1."""
        _clear(self._walk, self._pushed[: self._count], self._settled, self._residual)
        self._residual[seeds] = 1
        self._pushed[: len(seeds)] = seeds
        self._settled[seeds] = np.inf  # so that they come first
        self._count = len(seeds)

    def ranking(self, tolerance: float) -> Ints:
        """By falling value, once no residual is larger than this."""
        state = self._settled, self._residual, self._is_queued, self._queue, self._pushed
        self._count = _push(self._walk, *state, self._count, tolerance, ONWARD, OVERSHOOT)
        pushed = self._pushed[: self._count].astype(np.int32)
        values = self._settled[pushed] + self._residual[pushed] * (1 - ONWARD)
        return pushed[np.argsort(-values, kind="stable")]


@kernel
def _clear(walk: Walk, pushed: Ints, settled: Floats, residual: Floats) -> None:
    for x in pushed:
        settled[x] = residual[x] = 0
        for y in walk.near[walk.starts[x] : walk.starts[x + 1]]:
            residual[y] = 0


@kernel
def _push(
    walk: Walk,
    settled: Floats,
    residual: Floats,
    is_queued: Mask,
    queue: Ints,
    pushed: Ints,
    count: int,
    tolerance: float,
    onward: float,
    overshoot: float,
) -> int:
    """Return how many vertices have been pushed so far. The queue is a ring."""
    starts, near, shares = walk
    n = len(queue)
    # Those that were pushed before are pushed once more, which looks at all that have a residual.
    queue[:count] = pushed[:count]
    is_queued[pushed[:count]] = True
    first, stop = 0, count
    while first < stop:
        x = queue[first % n]
        first += 1
        is_queued[x] = False
        amount = overshoot * residual[x]
        if abs(amount) <= tolerance and not settled[x]:
            continue
        if not settled[x]:
            pushed[count] = x
            count += 1
        settled[x] = (settled[x] + (1 - onward) * amount) or 5e-324  # 0 is for never pushed
        residual[x] -= amount
        amount *= onward
        for slot in range(np.uint64(starts[x]), np.uint64(starts[x + 1])):
            y = near[slot]
            residual[y] += amount * shares[slot]
            if abs(residual[y]) > tolerance and not is_queued[y]:
                is_queued[y] = True
                queue[stop % n] = y
                stop += 1
        if abs(residual[x]) > tolerance:
            is_queued[x] = True
            queue[stop % n] = x
            stop += 1
    return count
