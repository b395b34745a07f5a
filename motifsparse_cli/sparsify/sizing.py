"""The search for a size: the smallest at which a method's trials pass verification."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.verify.check import Check

MAX_TRIALS = 8
# An error, or a size, within a share of the best possible ends the search. The share doubles for
# each tenfold of pairs beyond SMALL, since trials grow dearer and their errors less even.
CLOSE, LOOSEST = 0.02, 0.05
SMALL = 250_000
SURPRISE = 0.6  # of the limit; so low an error casts doubt on a failure
ODDS_POWER = 1.7  # the odds that an edge is dropped rise about as this power of the error


@dataclass(frozen=True, eq=False)
class Trial:
    w: Floats  # on all of the problem's edges
    error: float  # an estimate
    checks: Sequence[Check] = ()

    @property
    def size(self) -> int:
        return max(1, int((self.w > 0).sum()))  # the search works in logarithms


def measure(problem: Problem, w: Floats, recentre: bool) -> Trial:
    """With `recentre`, all weights are scaled so that the error is the same in both directions."""
    problem.executor.announce("Measuring the error")
    checks = problem.checks(w)
    spreads = [check.estimate() for check in checks]
    powers = [reference.instances.factors for reference in problem.references]

    def error(scale: float) -> float:
        return max(s.times(scale**power).error for s, power in zip(spreads, powers, strict=True))

    scale = 1.0
    if recentre:
        low, high = max(1e-9, min(s.low for s in spreads)), max(s.high for s in spreads)
        scale = min(1.0, *np.geomspace(1 / high, 1 / low, 2001).tolist(), key=error)
    return Trial(w * scale, error(scale), [check.times(scale) for check in checks])


def passes(outcome: Outcome, epsilon: float) -> bool:
    return all(result.checked_error <= epsilon for result in outcome.results)


def smallest_passing(
    problem: Problem, epsilon: float, guess: int, attempt: Callable[[int, float], Trial]
) -> Outcome | None:
    """The smallest trial that passes verification; None if only the whole graph would.

    attempt(size, limit) makes a trial of about that size; its error should not exceed `limit`.
    """
    if problem.graph.m == 1:
        return None
    limit = epsilon / (1 + max(reference.prover.margin for reference in problem.references))
    pairs = sum(len(reference.laplacian.pairs) for reference in problem.references)
    close = float(np.clip(CLOSE * 2 ** math.log10(pairs / SMALL), CLOSE, LOOSEST))
    good = [Trial(problem.graph.w, 0.0)]  # by falling size
    bad: list[Trial] = []
    size: int | None = guess
    first: Trial | None = None
    for left in reversed(range(MAX_TRIALS)):
        # Make a trial, and choose the size of the next.
        if size is not None:
            trial = attempt(size, limit)
            first = first or trial
            if trial.error > limit:
                bad.append(trial)
            elif trial.size < good[-1].size:
                good.append(trial)
                # The first trial started from the smallest sample, which may have been its fault.
                bad = [x for x in bad if x is not first or trial.error > limit * SURPRISE]
            stalled = trial.error <= limit and trial.size > size * (1 + close) and size != guess
            size = _next_size(good, bad, limit, close) if left and not stalled else None
        # With none left to try, verify the best.
        while size is None:
            if len(good) == 1:
                return None
            outcome = problem.outcome(good[-1].w, epsilon, good[-1].checks)
            if passes(outcome, epsilon):
                return outcome
            # The estimate was too low: aim lower, from the trial before.
            bad.append(Trial(good.pop().w, epsilon * (1 + CLOSE)))
            limit /= 1 + CLOSE
            size = _next_size(good, bad, limit, close) if left else None
    return None


def interpolated(start: float, stop: float, share: float, least: float) -> float:
    """That share of the way in logarithms, but well inside, so that a bracket always narrows."""
    return start * (stop / start) ** min(max(share, least), 1 - least)


def _next_size(good: list[Trial], bad: list[Trial], limit: float, close: float) -> int | None:
    """None when little is left to gain."""
    whole, best = good[0], good[-1]
    aim = limit * (1 - close / 2)
    if best.error >= limit * (1 - close):
        return None

    def judged_from(trial: Trial) -> float:
        kept = trial.size * (trial.error / aim) ** ODDS_POWER
        dropped = whole.size - trial.size
        return whole.size * kept / (kept + dropped) if dropped else 0

    failed = max((x for x in bad if x.size < best.size), key=lambda x: x.size, default=None)
    if failed is None:
        if bad and not best.error:  # even the least change failed
            return None
        return max(1, min(best.size - 1, round(max(best.size / 2, judged_from(best)))))
    if best.size - failed.size <= max(1, close * failed.size):
        return None
    if best.error:
        share = math.log(failed.error / aim) / math.log(failed.error / best.error)
        size = interpolated(failed.size, best.size, share, least=0.1)
    else:
        most = interpolated(failed.size, best.size, 0.75, least=0)
        size = min(most, max(judged_from(failed), failed.size * (1 + close)))
    return min(max(round(size), failed.size + 1), best.size - 1)
