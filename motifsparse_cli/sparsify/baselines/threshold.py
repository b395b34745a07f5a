"""Methods with one threshold, and no other say in their size: the higher, the fewer edges."""

import numpy as np

from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.bracket import CLOSE, TRIALS, Point, next_x
from motifsparse_cli.sparsify.method import Method
from motifsparse_cli.sparsify.problem import MotifProblem, Outcome


class ThresholdMethod(Method[MotifProblem]):
    def __init__(self, problem: MotifProblem) -> None:
        super().__init__(problem)
        self._tried: list[tuple[float, Floats]] = []

    def sample_at(self, threshold: float) -> Floats:
        raise NotImplementedError

    def first_threshold(self, size: float) -> float:
        """A guess at the one that leaves this many edges."""
        raise NotImplementedError

    def sample(self, size: float) -> Floats:
        """At the threshold that the samples so far suggest for this size."""
        tried = [Point(threshold, int(np.count_nonzero(w))) for threshold, w in self._tried]
        threshold = next_x(tried, size, power=1) if tried else self.first_threshold(size)
        w = self.sample_at(threshold)
        self._tried.append((threshold, w))
        return w

    def to_size(self, size: int) -> Outcome:
        return self.problem.outcome(self.largest_within(size))

    def largest_within(self, size: int) -> Floats:
        """The largest of a few samples that does not exceed the size."""
        fitting: list[Floats] = []
        trials = most = 0
        while not fitting or (trials < TRIALS and most < (1 - 2 * CLOSE) * size):
            # Until one fits, aim ever lower.
            w = self.sample(size * (1 - CLOSE) ** (1 if fitting else 1 + trials**2 / 4))
            trials += 1
            if np.count_nonzero(w) <= size:
                fitting.append(w)
                most = max(most, int(np.count_nonzero(w)))
        return max(fitting, key=np.count_nonzero)

    def threshold_of(self, sample: Floats) -> float:
        return min(threshold for threshold, w in self._tried if np.array_equal(w, sample))
