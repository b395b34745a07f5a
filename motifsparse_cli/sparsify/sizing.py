"""Finds a small size at which a sparsifier passes verification, by measuring trials."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.verify.check import Check
from motifsparse_cli.verify.result import MotifResult

MAX_TRIALS = 8
# An error, or a size, within a share of the best possible ends the search. The share doubles for
# each tenfold of pairs beyond SMALL, since trials grow dearer and their errors less even.
CLOSE, LOOSEST, SMALL = 0.02, 0.05, 250_000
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


def checked_error(result: MotifResult) -> float:
    """The bound; or, where that is widened, the larger of the spectral and the found error."""
    bound = math.inf if result.bound is None else result.bound
    if not result.widened or result.spectral_bound is None:
        return bound
    return min(bound, max(result.error_found, result.spectral_bound))


def passes(result: MotifResult, epsilon: float) -> bool:
    return checked_error(result) <= epsilon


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
    next_size = partial(_next_size, problem.graph.m, close)
    good, bad = [Trial(problem.graph.w, 0.0)], []
    size: int | None = guess
    first: Trial | None = None
    for left in reversed(range(MAX_TRIALS)):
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
            size = next_size(good[-1], bad, limit) if left and not stalled else None
        while size is None:
            if len(good) == 1:
                return None
            outcome = problem.outcome(good[-1].w, epsilon, good[-1].checks)
            if all(passes(result, epsilon) for result in outcome.results):
                return outcome
            # The estimate was too low: aim lower, from the trial before.
            bad.append(Trial(good.pop().w, epsilon * (1 + CLOSE)))
            limit /= 1 + CLOSE
            size = next_size(good[-1], bad, limit) if left else None
    return None


def _next_size(m: int, close: float, good: Trial, bad: list[Trial], limit: float) -> int | None:
    """None when little is left to gain."""
    aim = limit * (1 - close / 2)
    if good.error >= limit * (1 - close):
        return None

    def judged_from(trial: Trial) -> float:
        kept = trial.size * (trial.error / aim) ** ODDS_POWER
        return m * kept / (kept + m - trial.size) if trial.size < m else 0

    worse = max(
        (trial for trial in bad if trial.size < good.size), key=lambda t: t.size, default=None
    )
    if worse is None:
        if bad and not good.error:  # even the least change failed
            return None
        return max(1, min(good.size - 1, round(max(good.size / 2, judged_from(good)))))
    if good.size - worse.size <= max(1, close * worse.size):
        return None
    if good.error:
        share = min(max(math.log(worse.error / aim) / math.log(worse.error / good.error), 0.1), 0.9)
        size = worse.size * (good.size / worse.size) ** share
    else:
        most = worse.size * (good.size / worse.size) ** 0.75
        size = min(most, max(judged_from(worse), worse.size * (1 + close)))
    return min(max(round(size), worse.size + 1), good.size - 1)


def measured_search(
    problem: Problem, epsilon: float, sample: Callable[[int], Floats]
) -> Outcome | None:
    """smallest_passing for a sampler, whose weights must be left as they are."""

    def attempt(size: int, _: float) -> Trial:
        return measure(problem, sample(size), recentre=False)

    return smallest_passing(problem, epsilon, problem.graph.m * 3 // 4, attempt)


def worst_case_outcome(problem: Problem, w: Floats, epsilon: float) -> Outcome:
    """A sample at the rate of a worst-case formula; it too is written only if it passes."""
    if w.all():
        return problem.unchanged(
            epsilon,
            "at the worst-case rate every edge is critical; leave out --theory to set the rate by "
            "measurement, or use the default --method fitted",
        )
    outcome = problem.outcome(w, epsilon)
    if all(passes(result, epsilon) for result in outcome.results):
        return outcome
    return problem.unchanged(epsilon, "the sample failed verification; leave out --theory")
