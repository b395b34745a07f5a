"""Finds an ε at which a required proof would let the input shrink."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from motifsparse_cli.errors import option
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.sparsify.solve import sparsify

LADDER = (0.01, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9)


def naming_a_provable_epsilon(
    outcome: Outcome, fresh_problem: Callable[[], Problem], name: str, goal: Goal
) -> Outcome:
    """If a required proof left the input whole, try larger errors just as a new run would.

    A try that fails is the dearest, so the largest goes first, and the rest are bisected.
    """
    larger = [epsilon for epsilon in LADDER if epsilon > (goal.epsilon or 0)]
    if not goal.require_proof or not outcome.is_whole or not larger:
        return outcome

    @cache
    def size_at(epsilon: float) -> int | None:
        problem = fresh_problem()
        with problem.executor.within(f"Trying the error {epsilon}"):
            other = sparsify(problem, name, replace(goal, epsilon=epsilon))
        return None if other.is_whole else other.graph.m

    note = f"Nor could anything smaller be proved with {option('epsilon', larger[-1])}"
    if size_at(larger[-1]):
        least = larger[bisect_left(larger[:-1], True, key=lambda x: bool(size_at(x)))]
        size = f"{size_at(least):,} of these {outcome.graph.m:,}"
        note = f"With {option('epsilon', least)}, {size} are enough for a proof"
    return replace(outcome, notes=[*outcome.notes, note])
