"""Finds an ε at which a required proof would let the input shrink."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from motifsparse_cli.errors import option
from motifsparse_cli.runtime import Executor
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.sparsify.solve import sparsify

LADDER = (0.01, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9)


def naming_a_provable_epsilon(
    outcome: Outcome,
    fresh_problem: Callable[[], Problem],
    executor: Executor,
    name: str,
    goal: Goal,
) -> Outcome:
    def attempt(goal: Goal) -> int | None:
        other = sparsify(fresh_problem(), name, goal)
        return None if other.is_whole else other.graph.m

    if not outcome.is_whole:
        return outcome
    notes = provable_epsilon(attempt, goal, outcome.graph.m, executor)
    return replace(outcome, notes=[*outcome.notes, *notes])


def provable_epsilon(
    attempt: Callable[[Goal], int | None], goal: Goal, whole: int, executor: Executor
) -> list[str]:
    """A note, after a goal that left the input whole. It tries larger errors as a new run would.

    An attempt gives the size of its result, or None if that is whole too. One that fails is the
    dearest, so the largest error goes first, and the rest are bisected.
    """
    larger = [epsilon for epsilon in LADDER if epsilon > (goal.epsilon or 0)]
    if not goal.require_proof or not larger:
        return []

    @cache
    def size_at(epsilon: float) -> int | None:
        with executor.within(f"Trying the error {epsilon}"):
            return attempt(replace(goal, epsilon=epsilon))

    if not size_at(larger[-1]):
        return [f"Nor could anything smaller be proved with {option('epsilon', larger[-1])}"]
    least = larger[bisect_left(larger[:-1], True, key=lambda x: bool(size_at(x)))]
    size = f"{size_at(least):,} of these {whole:,}"
    return [f"With {option('epsilon', least)}, {size} are enough for a proof"]
