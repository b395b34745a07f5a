"""The published algorithm (Kapralov, Makarov, Silwal, Sohler, Tardos): rounds of sampling.

At a fixed threshold it is unbiased. Choosing among samples by their size or error is not quite.
"""

import math
from dataclasses import replace

import numpy as np

from motifsparse_cli.core.arrays import Floats
from motifsparse_cli.cuts.importance import Layered, Listed, importance_model
from motifsparse_cli.sparsify.problem import Goal, Outcome, Problem
from motifsparse_cli.sparsify.sampling import sampling_rate
from motifsparse_cli.sparsify.tuning import Trial, measure, passes, smallest_passing

SIZE_TRIALS, NEAR_SIZE = 8, 0.96


class Rounds:
    def __init__(self, problem: Problem) -> None:
        self.problem, graph = problem, problem.graph
        self.motif_edges = max(len(motif.edges) for motif in problem.motifs)
        # An edge that is never critical survives all rounds with probability 1 / n.
        self.count = math.ceil(2 * self.motif_edges * math.log2(graph.vertex_count()))
        problem.run.announce("Computing importances")
        self._models = [
            importance_model(graph, motif, problem.pipeline) for motif in problem.motifs
        ]
        self._first = _importance(self._models, graph.w)
        self._tried: list[tuple[float, Floats]] = []

    def sample(self, threshold: float) -> Floats:
        """Every instance keeps its weight in expectation. A dropped edge weighs 0."""
        problem, survival = self.problem, 2 ** (-1 / (2 * self.motif_edges))
        w, models, importance = problem.graph.w.copy(), self._models, self._first
        for done in range(self.count):
            sampled = np.flatnonzero((importance < threshold) & (w > 0))
            if not len(sampled):
                break
            problem.run.announce(f"Sampling: {np.count_nonzero(w):,} edges", done / self.count)
            w[sampled] *= (problem.rng.random(len(sampled)) < survival) / survival
            models = [model.surviving(w) for model in models]
            importance = _importance(models, w)
            w[importance == 0] = 0  # in no instance any more
        return w

    def sample_about(self, size: float) -> Floats:
        """A sample at the threshold that is likely to leave this many edges."""
        sizes = {threshold: max(1, int(np.count_nonzero(w))) for threshold, w in self._tried}
        low = max((t for t in sizes if sizes[t] > size), default=None)
        high = min((t for t in sizes if sizes[t] <= size), default=None)
        if low and high:
            share = math.log(sizes[low] / size) / math.log(sizes[low] / sizes[high])
            threshold = low * (high / low) ** min(max(share, 0.15), 0.85)
        elif nearest := low or high:
            threshold = nearest * (sizes[nearest] / size) ** (1 + len(sizes) / 2)
        else:  # as if each edge survived with probability importance / threshold
            threshold = 1 / sampling_rate(self._first, min(size, len(self._first) - 0.5))
        self._tried.append((threshold, self.sample(threshold)))
        return self._tried[-1][1]

    def described(self, outcome: Outcome, threshold: float | None = None) -> Outcome:
        if threshold is None:
            threshold = next(t for t, w in self._tried if np.array_equal(w, outcome.w))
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


def at_threshold(problem: Problem, threshold: float) -> Outcome:
    rounds = Rounds(problem)
    return rounds.described(problem.outcome(rounds.sample(threshold), Goal()), threshold)


def by_theory(problem: Problem, epsilon: float) -> Outcome:
    rounds, goal = Rounds(problem), Goal(epsilon)
    size, n = max(motif.size for motif in problem.motifs), problem.graph.vertex_count()
    threshold = (epsilon / rounds.count) ** 2 / (rounds.motif_edges * (math.log(n) + size))
    outcome = problem.outcome(rounds.sample(threshold), goal)
    if np.array_equal(outcome.w, problem.graph.w):
        outcome = problem.unchanged(
            goal,
            "at the worst-case threshold every edge is critical; leave out --theory to set it by "
            "measurement, or use the default --method fitted",
        )
    elif not all(passes(result, epsilon) for result in outcome.results):
        outcome = problem.unchanged(goal, "the sample failed verification; try another --seed")
    return rounds.described(outcome, threshold)


def to_size(problem: Problem, size: int) -> Outcome:
    rounds, best, trials = Rounds(problem), None, 0
    while best is None or (trials < SIZE_TRIALS and np.count_nonzero(best) < NEAR_SIZE * size):
        # Until one fits, aim ever lower.
        w = rounds.sample_about(size * 0.98 ** (1 + trials**2 / 4 if best is None else 1))
        trials += 1
        if size >= np.count_nonzero(w) >= (0 if best is None else np.count_nonzero(best)):
            best = w
    return rounds.described(problem.outcome(best, Goal(size=size)))


def to_error(problem: Problem, epsilon: float) -> Outcome | None:
    rounds = Rounds(problem)

    def attempt(size: int, _: float) -> Trial:
        return measure(problem, rounds.sample_about(size), recentre=False)

    outcome = smallest_passing(problem, epsilon, problem.graph.m * 3 // 4, attempt)
    return outcome and rounds.described(outcome)
