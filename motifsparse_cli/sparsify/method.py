"""What a method is. One that can draw a sample of a given size gets the rest from here."""

from typing import Generic, TypeVar

from motifsparse_cli.errors import option
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.bracket import CLOSE, TRIALS, bracket
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.sparsify.trial import (
    Trial,
    limit_for,
    measure,
    passes,
    searched,
    size_for,
    verified,
)

AnyProblem = TypeVar("AnyProblem", bound=Problem)


class Method(Generic[AnyProblem]):
    """A method at work on one problem. It is asked only for the aims in its row of the table.

    Weights are given on all of the problem's edges, with 0 where an edge is dropped.
    """

    def __init__(self, problem: AnyProblem) -> None:
        self.problem = problem

    def sample(self, size: int) -> Floats:
        """Weights on about this many edges; on no more, unless to_size sees to that."""
        raise NotImplementedError

    def worst_case_sample(self, epsilon: float) -> Floats:
        """For the aim `theory`: weights at the rate of the published formula."""
        raise NotImplementedError

    def at_threshold(self, threshold: float) -> Outcome:
        """For the aim `threshold`, which is the method's own parameter."""
        raise NotImplementedError

    def to_size(self, size: int) -> Outcome:
        return self.problem.outcome(self.sample(size))

    def to_error(self, epsilon: float) -> Outcome | None:
        """None if no edge could go. A sample's weights are not recentred, as published."""
        problem = self.problem
        limit = limit_for(problem, epsilon)
        close = CLOSE * problem.haste
        trials: list[Trial] = []
        size = problem.graph.m * 3 // 4
        while 0 < size < problem.graph.m and len(trials) < TRIALS:
            trial = measure(problem, self.sample(size), recentre=False)
            trials.append(searched(problem, trial, limit))
            tried = [each.point for each in trials]
            missed, met = bracket(tried, limit)
            is_narrow = missed and met and met.x <= max(missed.x + 1, missed.x * (1 + close))
            if is_narrow or (met and met.y >= limit * (1 - close)):
                break
            size = round(size_for(limit * (1 - close / 2), tried, problem.graph.m))
        for trial in sorted(trials, key=lambda each: each.size):
            is_candidate = trial.error <= limit and trial.size < problem.graph.m
            if is_candidate and (outcome := verified(problem, trial, epsilon)):
                return outcome
        return None

    def by_theory(self, epsilon: float) -> Outcome:
        """It too is written only if it passes."""
        w = self.worst_case_sample(epsilon)
        leave_out = f"leave out {option('theory')}"
        if w.all():
            return self.problem.unchanged(
                epsilon,
                f"at the worst-case rate every edge is critical; {leave_out} to set the rate by "
                f"measurement, or use the default {option('method', 'fitted')}",
            )
        outcome = self.problem.outcome(w, epsilon)
        if passes(outcome, epsilon):
            return outcome
        return self.problem.unchanged(epsilon, f"the sample failed verification; {leave_out}")

    def described(self, outcome: Outcome) -> Outcome:
        """With the method's own notes and keys for the report."""
        return outcome
