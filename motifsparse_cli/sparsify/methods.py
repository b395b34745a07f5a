"""The table of methods, and what they have in common."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from motifsparse_cli.core.errors import InputError
from motifsparse_cli.core.words import counted
from motifsparse_cli.sparsify import fitted, rounds
from motifsparse_cli.sparsify.problem import Goal, Outcome, Problem
from motifsparse_cli.sparsify.skeleton import largest_skeleton, skeleton


class Method(NamedTuple):
    to_size: Callable[[Problem, int], Outcome]
    to_error: Callable[[Problem, float], Outcome | None]  # None: no edge could go
    by_theory: Callable[[Problem, float], Outcome] | None = None
    at_threshold: Callable[[Problem, float], Outcome] | None = None


METHODS = {
    "fitted": Method(fitted.to_size, fitted.to_error),
    "rounds": Method(rounds.to_size, rounds.to_error, rounds.by_theory, rounds.at_threshold),
}


def check_goal(name: str, goal: Goal) -> None:
    for flag, given, ability in (
        ("--theory", goal.theory, "by_theory"),
        ("--threshold", goal.threshold is not None, "at_threshold"),
    ):
        able = [other for other, method in METHODS.items() if getattr(method, ability)]
        if given and name not in able:
            raise InputError(f"{flag} does not apply to {name}; use --method {' or '.join(able)}")


def sparsify(problem: Problem, name: str, goal: Goal) -> Outcome:
    outcome = _solve(problem, METHODS[name], goal)
    if not problem.unused:
        return outcome
    motifs = " or ".join(motif.name for motif in problem.motifs)
    note = (
        f"Dropped {counted(problem.unused, 'edge')} in no {motifs}; "
        f"to protect such edges, add --motif edge beside {'--motif ' + problem.motifs[0].name}"
    )
    return replace(outcome, notes=[note, *outcome.notes])


def _solve(problem: Problem, method: Method, goal: Goal) -> Outcome:
    if goal.threshold is not None and method.at_threshold:
        return method.at_threshold(problem, goal.threshold)
    if goal.epsilon is not None and goal.theory and method.by_theory:
        return method.by_theory(problem, goal.epsilon)
    if goal.epsilon is not None:
        return method.to_error(problem, goal.epsilon) or problem.unchanged(
            goal,
            "its edges each carry too much of some cut, so no smaller graph passed verification; "
            "a larger --epsilon, or a size, thins further",
        )
    assert goal.size is not None
    if goal.size >= problem.graph.m:
        return problem.unchanged(goal, "the size allows it")
    if goal.size < largest_skeleton(problem):
        problem.run.announce("Finding the fewest edges that keep the instances connected")
        least = int(skeleton(problem).sum())
        if goal.size < least:
            raise InputError(
                f"{counted(goal.size, 'edge')} would leave some cut with no instance across it; "
                f"the smallest size known to work is --edges {least}"
            )
    return method.to_size(problem, goal.size)
