"""The default method: sample down to a few times the goal, then let a fit choose the edges."""

import numpy as np

from motifsparse_cli.cuts.strength.bisection import strengths
from motifsparse_cli.runtime import Mask
from motifsparse_cli.sparsify.fitted.descent import Descent
from motifsparse_cli.sparsify.fitted.draft import Draft
from motifsparse_cli.sparsify.fitted.sampling import sample_down, sample_for
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.sparsify.sizing import Trial, measure, smallest_passing
from motifsparse_cli.sparsify.skeleton import skeleton

GUESS = 0.7  # expect to keep about GUESS / epsilon^2 edges a vertex
EARLY = 0.85  # the running estimate is low, so the first trial stops at this share of the limit
POLISH, QUICK_POLISH = 18, 6  # rounds


def to_size(problem: Problem, size: int) -> Outcome:
    whole, pinned = Draft.whole(problem), _bridges(problem)
    if pinned is not None and 2 * pinned.sum() > size:
        pinned = None
    descent = Descent(*sample_for(whole, size, pinned))
    descent.thin(size, pinned)
    if descent.draft.m > size:  # its own way of staying connected takes too many edges
        pinned = skeleton(problem)
        descent = Descent(*sample_for(whole, size, pinned))
        descent.thin(size, pinned)
    trial = _finish(descent)
    return problem.outcome(trial.w, checks=trial.checks)


def to_error(problem: Problem, epsilon: float) -> Outcome | None:
    """Each trial goes on from the smallest draft that has enough edges and is not known to fail."""
    bases: list[Descent] = []
    first, whole, pinned = True, Draft.whole(problem), _bridges(problem)

    def attempt(size: int, limit: float) -> Trial:
        nonlocal bases, first
        base = min((x for x in bases if x.draft.m > size), key=lambda x: x.draft.m, default=None)
        descent = base.branch() if base else Descent(*sample_for(whole, size, pinned))
        if first:
            bases, first = descent.thin_until(EARLY * limit, size, pinned), False
        else:
            descent.thin(size, pinned)
        trial = _finish(descent)
        if trial.error <= limit:
            bases = [descent]
        return trial

    return smallest_passing(problem, epsilon, _first_guess(whole, epsilon), attempt)


def roughly(problem: Problem, size: int) -> Outcome:
    """A sample of about this size with fitted weights: no thinning, so a few times quicker."""
    trial = _finish(Descent(*sample_down(Draft.whole(problem), size)), QUICK_POLISH)
    return problem.outcome(trial.w, checks=trial.checks)


def _bridges(problem: Problem) -> Mask | None:
    """Hyperedges that carry half of a cut. The pair graph slights one that is split unevenly."""
    if problem.hypergraph.arity <= 3:
        return None
    bridges = 2 * problem.graph.w >= strengths(problem.hypergraph, problem.executor)
    return bridges if bridges.any() else None


def _first_guess(whole: Draft, epsilon: float) -> int:
    """The size of a sample by leverage, whose error is about epsilon."""
    leverage = whole.original_leverage
    rank = sum(each.laplacian.rank for each in whole.problem.references)
    size = np.minimum(1, leverage * (rank / leverage.sum() * GUESS / epsilon**2)).sum()
    return max(1, min(round(size), whole.m * 9 // 10))


def _finish(descent: Descent, rounds: int = POLISH) -> Trial:
    descent.polish(rounds)
    problem = descent.draft.problem
    return measure(problem, problem.spread_out(descent.draft.edges, descent.w), recentre=True)
