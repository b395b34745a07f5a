"""The published algorithm (Kapralov, Makarov, Silwal, Sohler, Tardos): rounds of sampling.

At a fixed threshold it is unbiased. Choosing among samples by their size or error is not quite.
"""

import math
from dataclasses import replace

import numpy as np

from motifsparse_cli.cuts.strength.importance import Layered, Listed, importance_model
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.baselines.threshold import Knob
from motifsparse_cli.sparsify.chances import sampling_rate
from motifsparse_cli.sparsify.problem import MotifProblem, Outcome
from motifsparse_cli.sparsify.sizing import worst_case_outcome

NEGLIGIBLE = 0.005  # a share of edges still to sample that is not worth another round
COLLAPSE = 0.85  # of the size asked for


class Rounds:
    def __init__(self, problem: MotifProblem) -> None:
        self.problem, graph = problem, problem.graph
        # An edge that is never critical survives all rounds with probability 1 / n.
        self.count = math.ceil(2 * problem.motif_edges * math.log2(graph.vertex_count()))
        problem.executor.announce("Computing importances")
        self._models = [importance_model(graph, motif, problem.planner) for motif in problem.motifs]
        self._first = _importance(self._models, graph.w)
        self.knob = Knob(problem, self.sample, self._guess)

    def sample(self, threshold: float, enough: int = 0) -> Floats:
        """Every instance keeps its weight in expectation. A dropped edge weighs 0."""
        problem, survival = self.problem, 2 ** (-1 / (2 * self.problem.motif_edges))
        w, models, importance = problem.graph.w.copy(), self._models, self._first
        for done in range(self.count):
            sampled = np.flatnonzero((importance < threshold) & (w > 0))
            if len(sampled) <= NEGLIGIBLE * np.count_nonzero(w) or np.count_nonzero(w) <= enough:
                break
            problem.executor.announce(f"Sampling: {np.count_nonzero(w):,} edges", done / self.count)
            w[sampled] *= (problem.rng.random(len(sampled)) < survival) / survival
            models = [model.surviving(w) for model in models]
            importance = _importance(models, w)
            w[importance == 0] = 0  # in no instance any more
        return w

    def _guess(self, size: float) -> float:
        """As if each edge survived with probability importance / threshold."""
        return 1 / sampling_rate(self._first, min(size, len(self._first) - 0.5))

    def described(self, outcome: Outcome, threshold: float) -> Outcome:
        names = [model.pipeline for model in self._models]
        how = " and ".join(dict.fromkeys(names))
        return replace(
            outcome,
            results=[replace(r, pipeline=x) for r, x in zip(outcome.results, names, strict=True)],
            notes=[
                f"Sampled at the threshold {threshold:.3g}, with importances by {how}",
                *outcome.notes,
            ],
            details={"threshold": threshold},
        )


def _importance(models: list[Listed | Layered], w: Floats) -> Floats:
    """An edge is critical if it is so for any motif."""
    return np.max([model.of_edges(w).importance for model in models], axis=0)


def at_threshold(problem: MotifProblem, threshold: float) -> Outcome:
    rounds = Rounds(problem)
    return rounds.described(problem.outcome(rounds.sample(threshold)), threshold)


def by_theory(problem: MotifProblem, epsilon: float) -> Outcome:
    rounds, size = Rounds(problem), max(motif.size for motif in problem.motifs)
    threshold = (epsilon / rounds.count) ** 2 / (problem.motif_edges * (problem.log_n + size))
    return rounds.described(
        worst_case_outcome(problem, rounds.sample(threshold), epsilon), threshold
    )


def to_size(problem: MotifProblem, size: int) -> Outcome:
    rounds = Rounds(problem)
    w = rounds.knob.within(size)
    threshold = rounds.knob.threshold_of(w)
    if np.count_nonzero(w) < COLLAPSE * size:
        # Past some threshold no edge stays critical, and all drain away. Stop at the size instead.
        while np.count_nonzero(w := rounds.sample(threshold, enough=size)) > size:
            threshold *= 1.1
    return rounds.described(problem.outcome(w), threshold)


def to_error(problem: MotifProblem, epsilon: float) -> Outcome | None:
    rounds = Rounds(problem)
    outcome = rounds.knob.to_error(epsilon)
    return outcome and rounds.described(outcome, rounds.knob.threshold_of(outcome.w))
