"""Meets a size or an error with a sampler that has one threshold: the higher, the fewer edges."""

import math
from collections.abc import Callable

import numpy as np

from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.sparsify.sizing import measured_search

SIZE_TRIALS, NEAR_SIZE = 8, 0.96


class Knob:
    def __init__(
        self, problem: Problem, sample: Callable[[float], Floats], guess: Callable[[float], float]
    ) -> None:
        """guess(size) is the threshold to try first."""
        self._problem, self._sample, self._guess = problem, sample, guess
        self._tried: list[tuple[float, Floats]] = []

    def within(self, size: int) -> Floats:
        """The largest of a few samples that does not exceed the size."""
        best, kept, trials = None, -1, 0
        while best is None or (trials < SIZE_TRIALS and kept < NEAR_SIZE * size):
            # Until one fits, aim ever lower.
            w = self._about(size * 0.98 ** (1 + trials**2 / 4 if best is None else 1))
            trials += 1
            if size >= np.count_nonzero(w) > kept:
                best, kept = w, int(np.count_nonzero(w))
        return best

    def to_error(self, epsilon: float) -> Outcome | None:
        return measured_search(self._problem, epsilon, self._about)

    def threshold_of(self, sample: Floats) -> float:
        return min(t for t, w in self._tried if np.array_equal(w, sample))

    def _about(self, size: float) -> Floats:
        """A sample at the threshold that is likely to leave this many edges."""
        sizes = {threshold: max(1, int(np.count_nonzero(w))) for threshold, w in self._tried}
        low = max((t for t in sizes if sizes[t] > size), default=None)
        high = min((t for t in sizes if sizes[t] <= size), default=None)
        if low and high:
            share = math.log(sizes[low] / size) / math.log(sizes[low] / sizes[high])
            threshold = low * (high / low) ** min(max(share, 0.15), 0.85)
        elif nearest := low or high:
            threshold = nearest * (sizes[nearest] / size) ** (1 + len(sizes) / 2)
        else:
            threshold = self._guess(size)
        self._tried.append((threshold, self._sample(threshold)))
        return self._tried[-1][1]
