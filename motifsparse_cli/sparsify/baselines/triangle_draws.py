"""Sotiropoulos and Tsourakakis: draws with replacement, by triangle counts in place of resistances.

In an unweighted graph both scores are at least an edge's resistance. They are close to it only
where edges have many triangles, so the median overlap is reported.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from motifsparse_cli.motifs.similarity import Similarity
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.baselines.by_resistance import CONSTANT
from motifsparse_cli.sparsify.problem import MotifProblem, Outcome
from motifsparse_cli.sparsify.sizing import measured_search, worst_case_outcome

MAX_DRAWS = 1e15  # of one edge; beyond it the count's noise is nil, and a generator gives up


@dataclass(frozen=True)
class TriangleDraws:
    score: Callable[[Similarity], Floats]

    def to_size(self, problem: MotifProblem, size: int) -> Outcome:
        draws = _Draws(problem, self.score)
        return draws.described(problem.outcome(draws.until(size)))

    def to_error(self, problem: MotifProblem, epsilon: float) -> Outcome | None:
        draws = _Draws(problem, self.score)
        outcome = measured_search(problem, epsilon, draws.until)
        return draws.described(outcome or problem.irreducible(epsilon))

    def by_theory(self, problem: MotifProblem, epsilon: float) -> Outcome:
        draws = _Draws(problem, self.score)
        count = min(MAX_DRAWS, CONSTANT * draws.total * problem.log_n / epsilon**2)
        w = draws.weights(problem.rng.multinomial(int(count) + 1, draws.chance).astype(float))
        return draws.described(worst_case_outcome(problem, w, epsilon))


class _Draws:
    def __init__(self, problem: MotifProblem, score: Callable[[Similarity], Floats]) -> None:
        self._w, self._rng = problem.graph.w, problem.rng
        self._similarity = Similarity(problem.graph, problem.planner)
        scores = score(self._similarity) * self._w / self._w.min()
        self.total = float(scores.sum())
        self.chance = scores / self.total
        # Let draws arrive at random times; each edge's first draw then comes after this wait.
        self._first = self._rng.standard_exponential(len(scores)) / self.chance

    def until(self, size: int) -> Floats:
        """Draw until one more draw would bring an edge too many."""
        left = np.partition(self._first, size)[size] - self._first
        expected = np.maximum(left, 0) * self.chance
        more = self._rng.poisson(np.minimum(expected, MAX_DRAWS))
        return self.weights((left > 0) + np.where(expected < MAX_DRAWS, more, expected))

    def weights(self, counts: Floats) -> Floats:
        return self._w * (counts / max(1, counts.sum()) / self.chance)

    def described(self, outcome: Outcome) -> Outcome:
        median = float(np.median(self._similarity.overlap))
        note = (
            f"Median overlap similarity {median:.3g}; the method's guarantee needs it well above 0"
        )
        return replace(outcome, notes=[*outcome.notes, note], details={"median_overlap": median})


TRIANGLE_COUNT = TriangleDraws(lambda s: 2 / (2 + s.triangles))
TRIANGLE_DEGREE = TriangleDraws(lambda s: 2 * np.minimum(s.at_u, s.at_v) / (2 + s.triangles))
