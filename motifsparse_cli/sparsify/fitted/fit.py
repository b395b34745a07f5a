"""The fit, step by step. The package's docstring has the objective."""

import math
from collections import Counter
from functools import cached_property

from motifsparse_cli.runtime import Mask
from motifsparse_cli.sparsify.bracket import CLOSE, TRIALS
from motifsparse_cli.sparsify.fitted.cases import case_of
from motifsparse_cli.sparsify.fitted.descent import Descent
from motifsparse_cli.sparsify.fitted.draft import Draft
from motifsparse_cli.sparsify.fitted.repair import repair
from motifsparse_cli.sparsify.fitted.sampling import sample_for, size_guess
from motifsparse_cli.sparsify.method import Method
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.sparsify.skeleton import skeleton
from motifsparse_cli.sparsify.trial import Trial, limit_for, searched, size_for, verified


class Fitted(Method[Problem]):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._case = case_of(problem)
        self._pinned = self._case.pinned()

    def to_error(self, epsilon: float) -> Outcome | None:
        problem = self.problem
        if self._pinned.all():
            return None
        problem.factorise()
        limit = limit_for(problem, epsilon)
        close = CLOSE * problem.haste
        aim = limit * (1 - close / 2)
        descent = self._thinned_to_error(aim)
        trial = self._polished(descent, limit)
        roomy: Trial | None = None  # the last trial that was thinned further
        too_small = 0
        failures: Counter[bool] = Counter()  # of the spectrum, and apart those of real cuts
        for _ in range(3 * TRIALS):
            # Thin further, if much room is left; but only halfway back to a size that failed.
            size = size_for(aim, [trial.point], problem.graph.m, self._case.room(aim))
            size = max(size, math.sqrt(too_small * trial.size))
            if size < (1 - 2 * close) * trial.size:
                descent.thin(int(size))
                if descent.draft.m < trial.size:
                    roomy = trial
                    trial = self._polished(descent, limit)
                    continue
            # Verify.
            if trial.size == problem.graph.m:
                return None
            spectral = trial.error
            trial = searched(problem, trial, limit)
            if trial.error <= limit and (outcome := verified(problem, trial, epsilon)):
                return outcome
            # Repair, unless that takes more edges than an earlier trial had.
            by_cuts = spectral <= limit < trial.error
            descent = self._repaired(descent, trial, limit, failures[by_cuts])
            too_small = trial.size
            aim *= spectral / trial.error  # or what real cuts needed would be thinned away again
            failures[by_cuts] += 1
            if roomy and roomy.size <= descent.draft.m:
                trial = roomy
                too_small = roomy.size
                roomy = None
            else:
                trial = self._polished(descent, limit)
        return None

    def to_size(self, size: int) -> Outcome:
        pinned = self._pinned & (2 * self._pinned.sum() <= size)
        descent = self._thinned_to_size(size, pinned)
        if descent.draft.m > size:  # its own way of staying connected takes too many edges
            descent = self._thinned_to_size(size, skeleton(self.problem))
        within_size = descent.weights
        descent.polish(tolerated=0)
        if descent.draft.m > size:  # some vertices got edges back, so others must lose some
            descent.thin(size)
            if descent.draft.m > size:
                descent.resume(within_size)
            descent.polish()
        trial = searched(self.problem, self._case.measure(descent.weights))
        return self.problem.outcome(trial.w, checks=trial.checks)

    def _thinned_to_error(self, error: float) -> Descent:
        guess = size_guess(self._whole, error * self._case.room(error))
        sample = sample_for(self._whole, guess, self._pinned, is_guess=True)
        descent = Descent(self._whole, sample, self._case, self._pinned)
        descent.thin(guess, error)
        return descent

    def _thinned_to_size(self, size: int, pinned: Mask) -> Descent:
        descent = Descent(self._whole, sample_for(self._whole, size, pinned), self._case, pinned)
        descent.thin(size)
        return descent

    def _polished(self, descent: Descent, limit: float) -> Trial:
        descent.polish(tolerated=limit / 2)
        return self._case.measure(descent.weights)

    def _repaired(self, descent: Descent, trial: Trial, limit: float, failures: int) -> Descent:
        problem = self.problem
        if failures and trial.error > 2 * limit:  # beyond repair
            size = (trial.size + min(3 * trial.size, problem.graph.m) + 1) // 2
            return self._thinned_to_size(size, self._pinned)
        # The dearer a trial is, the more room the next one gets.
        room = CLOSE * max(problem.haste, descent.draft.haste) / 2
        repair(descent, trial, limit * (1 - room), failures, self._case.room(limit))
        return descent

    @cached_property
    def _whole(self) -> Draft:
        return Draft.whole(self.problem)
