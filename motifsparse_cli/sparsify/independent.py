"""The methods that keep each edge with probability p = min(1, rate * score), at weight w / p."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from motifsparse_cli.core.arrays import Floats
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.sparsify.tuning import measured_search, worst_case_outcome


@dataclass(frozen=True)
class Independent:
    scores: Callable[[Problem], Floats]
    worst_case_rate: Callable[[Problem, float], float]

    def to_size(self, problem: Problem, size: int) -> Outcome:
        return problem.outcome(self._sampler(problem)(size))

    def to_error(self, problem: Problem, epsilon: float) -> Outcome | None:
        return measured_search(problem, epsilon, self._sampler(problem))

    def by_theory(self, problem: Problem, epsilon: float) -> Outcome:
        chance = np.minimum(1, self.worst_case_rate(problem, epsilon) * self.scores(problem))
        kept = problem.rng.random(len(chance)) < chance
        return worst_case_outcome(problem, problem.graph.w / chance * kept, epsilon)

    def _sampler(self, problem: Problem) -> Callable[[int], Floats]:
        """Samples of an exact size that are still unbiased: priority sampling (Duffield et al.).

        The rate is the one at which the first edge left out would have entered.
        """
        problem.run.announce("Scoring the edges")
        scores = self.scores(problem)
        entry = (1 - problem.rng.random(len(scores))) / scores
        rates = np.sort(entry)

        def sample(size: int) -> Floats:
            return problem.graph.w / np.minimum(1, rates[size] * scores) * (entry < rates[size])

        return sample
