"""Keep the edges whose ends are most alike, with their weights unchanged."""

import numpy as np

from motifsparse_cli.motifs.similarity import Similarity
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.method import Method
from motifsparse_cli.sparsify.problem import MotifProblem, Outcome


class Jaccard(Method[MotifProblem]):
    """Satuluri, Parthasarathy and Ruan."""

    measure = "jaccard"

    def scores(self) -> Floats:
        return Similarity(self.problem.graph, self.problem.planner).measure(self.measure)

    def sample(self, size: int) -> Floats:
        problem = self.problem
        ties = problem.rng.random(problem.graph.m)  # not by position: files are often sorted
        best = np.lexsort((ties, -self.scores()))[:size]
        return problem.spread_out(best, problem.graph.w[best])

    def at_threshold(self, threshold: float) -> Outcome:
        return self.problem.outcome(np.where(self.scores() >= threshold, self.problem.graph.w, 0))


class Tectonic(Jaccard):
    """Tsourakakis, Pachocki and Mitzenmacher."""

    measure = "tectonic"
