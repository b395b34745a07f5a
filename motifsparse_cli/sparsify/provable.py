"""Finds an ε at which a required proof would let the input shrink."""

from collections.abc import Callable
from dataclasses import replace

from motifsparse_cli.errors import option
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.sparsify.solve import sparsify

LADDER = (0.01, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9)


def naming_a_provable_epsilon(
    outcome: Outcome, fresh_problem: Callable[[], Problem], name: str, goal: Goal
) -> Outcome:
    """If a required proof left the input whole, try larger errors just as a new run would."""
    if not goal.require_proof or not outcome.is_whole:
        return outcome
    note = f"Nor could anything smaller be proved at an {option('epsilon')} up to {LADDER[-1]}"
    larger = [epsilon for epsilon in LADDER if epsilon > (goal.epsilon or 0)]
    for epsilon in larger:
        problem = fresh_problem()
        with problem.executor.within(f"Trying the error {epsilon}"):
            other = sparsify(problem, name, replace(goal, epsilon=epsilon))
        if not other.is_whole:
            size = f"{other.graph.m:,} of these {outcome.graph.m:,}"
            note = f"With {option('epsilon', epsilon)}, {size} are enough for a proof"
            break
    return replace(outcome, notes=[*outcome.notes, note]) if larger else outcome
