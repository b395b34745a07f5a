"""The table of methods, and what they have in common."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from motifsparse_cli.core.errors import InputError
from motifsparse_cli.core.words import counted
from motifsparse_cli.sparsify import fitted
from motifsparse_cli.sparsify.problem import Goal, Outcome, Problem
from motifsparse_cli.sparsify.skeleton import largest_skeleton, skeleton


class Method(NamedTuple):
    to_size: Callable[[Problem, int], Outcome]
    to_error: Callable[[Problem, float], Outcome | None]  # None: no edge could go


METHODS = {"fitted": Method(fitted.to_size, fitted.to_error)}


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
    def whole(reason: str) -> Outcome:
        which = "Every edge in an instance" if problem.unused else "The whole graph"
        return problem.outcome(problem.graph.w, goal, f"{which} is kept, unchanged: {reason}")

    if goal.epsilon is not None:
        return method.to_error(problem, goal.epsilon) or whole(
            "each edge carries too much of some cut, and no smaller graph passed verification; "
            "a larger --epsilon, or a size, thins further"
        )
    assert goal.size is not None
    if goal.size >= problem.graph.m:
        return whole("the size allows it")
    if goal.size < largest_skeleton(problem):
        problem.run.announce("Finding the fewest edges that keep the instances connected")
        least = int(skeleton(problem).sum())
        if goal.size < least:
            raise InputError(
                f"{counted(goal.size, 'edge')} would leave some cut with no instance across it; "
                f"the smallest size known to work is --edges {least}"
            )
    return method.to_size(problem, goal.size)
