"""Jaccard (Satuluri et al.) and Tectonic (Tsourakakis et al.): keep the most similar pairs."""

from dataclasses import dataclass

import numpy as np

from motifsparse_cli.motifs.similarity import Similarity
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.problem import MotifProblem, Outcome


@dataclass(frozen=True)
class MostSimilar:
    measure: str

    def to_size(self, problem: MotifProblem, size: int) -> Outcome:
        ties = problem.rng.random(problem.graph.m)  # not by position: files are often sorted
        best = np.lexsort((ties, -self._scores(problem)))[:size]
        return problem.outcome(problem.spread_out(best, problem.graph.w[best]))

    def at_threshold(self, problem: MotifProblem, threshold: float) -> Outcome:
        return problem.outcome(problem.graph.w * (self._scores(problem) >= threshold))

    def _scores(self, problem: MotifProblem) -> Floats:
        return getattr(Similarity(problem.graph, problem.planner), self.measure)
