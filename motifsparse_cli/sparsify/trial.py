"""Weights with an estimate of their error, and the size at which that would be just enough."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.bracket import Point, next_x
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.verify.check import SEARCH_MARGIN as SEARCH_MARGIN
from motifsparse_cli.verify.check import Check

ODDS_POWER = 1.7  # the odds that an edge is dropped rise about as this power of the error


@dataclass(frozen=True, eq=False)
class Trial:
    w: Floats  # on all of the problem's edges
    error: float  # an estimate
    checks: Sequence[Check] = ()
    recentre: bool = False  # its weights may be scaled

    @property
    def size(self) -> int:
        return int(np.count_nonzero(self.w))

    @property
    def point(self) -> Point:
        return Point(self.size, self.error)


def measure(problem: Problem, w: Floats, recentre: bool) -> Trial:
    """With `recentre`, all weights are scaled so that the error is the same in both directions."""
    problem.executor.announce("Measuring the error")
    return _judged(problem, Trial(w, 0, problem.checks(w), recentre), search=False)


def searched(problem: Problem, trial: Trial, limit: float = np.inf) -> Trial:
    """Measured on real cuts too, if the spectrum may miss some and is within the limit."""
    if trial.error > limit or not any(x.needs_search for x in trial.checks):
        return trial
    problem.executor.announce("Searching for bad cuts")
    return _judged(problem, trial, search=True)


def _judged(problem: Problem, trial: Trial, search: bool) -> Trial:
    spreads = [check.estimate(search) for check in trial.checks]
    powers = [reference.candidates.factors for reference in problem.references]

    def error(scale: float) -> float:
        return max(s.times(scale**power).error for s, power in zip(spreads, powers, strict=True))

    scale = 1.0
    if trial.recentre:
        low, high = max(1e-9, min(s.low for s in spreads)), max(s.high for s in spreads)
        scale = min(1.0, *np.geomspace(1 / high, 1 / low, 2001).tolist(), key=error)
    checks = [check.times(scale) for check in trial.checks]
    return replace(trial, w=trial.w * scale, error=error(scale), checks=checks)


def limit_for(problem: Problem, epsilon: float) -> float:
    """On an estimate, so that the proof can reach epsilon."""
    return epsilon / (1 + max(reference.prover.margin for reference in problem.references))


def verified(problem: Problem, trial: Trial, epsilon: float) -> Outcome | None:
    outcome = problem.outcome(trial.w, epsilon, trial.checks)
    return outcome if passes(outcome, epsilon) else None


def passes(outcome: Outcome, epsilon: float) -> bool:
    return all(result.checked_error <= epsilon for result in outcome.results)


def size_for(aim: float, tried: Sequence[Point], whole: int, share: float = 1) -> float:
    """The size to try next for an error, after these sizes with their errors.

    `share` is the part of the error that moves with the size.
    """
    odds = [Point((x + 0.5) / (whole - x + 0.5), y) for x, y in tried]
    wanted = next_x(odds, aim, ODDS_POWER / share)
    return max(1, (whole + 1) * wanted / (1 + wanted) - 0.5)
