"""The table of methods, and what they have in common."""

from collections.abc import Iterable
from typing import Any

from motifsparse_cli.errors import InputError
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.sparsify.baselines import peeling, rounds
from motifsparse_cli.sparsify.baselines.balanced import BALANCED
from motifsparse_cli.sparsify.baselines.by_resistance import RESISTANCE
from motifsparse_cli.sparsify.baselines.by_strength import BENCZUR_KARGER, STRENGTH
from motifsparse_cli.sparsify.baselines.most_similar import MostSimilar
from motifsparse_cli.sparsify.baselines.triangle_draws import TRIANGLE_COUNT, TRIANGLE_DEGREE
from motifsparse_cli.sparsify.baselines.uniform import UNIFORM
from motifsparse_cli.sparsify.fitted import method as fitted
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.names import EDGE_METHODS, HYPERGRAPH_METHODS, MOTIF_METHODS
from motifsparse_cli.sparsify.problem import (
    HypergraphProblem,
    MotifProblem,
    Outcome,
    Problem,
    Sparsified,
)
from motifsparse_cli.sparsify.skeleton import largest_skeleton, skeleton
from motifsparse_cli.words import counted

# A method has to_size(problem, size), and those of to_error, by_theory and at_threshold that it can
# offer. Each returns an Outcome; to_error gives None if no edge could go. A stream takes
# roughly(problem, size), if there is one, for a quicker to_size.
METHODS: dict[str, Any] = {
    "fitted": fitted,
    "rounds": rounds,
    "uniform": UNIFORM,
    "benczur-karger": BENCZUR_KARGER,
    "peeling": peeling,
    "resistance": RESISTANCE,
    "triangle-degree": TRIANGLE_DEGREE,
    "triangle-count": TRIANGLE_COUNT,
    "jaccard": MostSimilar("jaccard"),
    "tectonic": MostSimilar("tectonic"),
    "balanced": BALANCED,
    "strength": STRENGTH,
}


class TooSmall(InputError):
    """A size at which the method has no result."""


def default_motif(names: Iterable[str]) -> str:
    return "edge" if all(name in EDGE_METHODS for name in names) else "triangle"


def check_goal(name: str, goal: Goal, hypergraph: bool = False) -> None:
    if hypergraph and name not in HYPERGRAPH_METHODS:
        raise InputError(
            f"{name} works on a whole graph; with --hypergraph or --stream, use --method "
            f"{', '.join(HYPERGRAPH_METHODS)}"
        )
    if goal.epsilon is not None and not hasattr(METHODS[name], "to_error"):
        raise InputError(
            f"{name} makes no promise about cuts, so it cannot aim for an --epsilon, the default "
            "goal; give --keep, --edges or --threshold"
        )
    for flag, given, ability in (
        ("--theory", goal.theory, "by_theory"),
        ("--threshold", goal.threshold is not None, "at_threshold"),
    ):
        usable = HYPERGRAPH_METHODS if hypergraph else tuple(METHODS)
        able = [other for other in usable if hasattr(METHODS[other], ability)]
        if given and name not in able:
            advice = f"use --method {', '.join(able)}" if able else "give --epsilon or a size"
            raise InputError(f"{flag} does not apply to {name}; {advice}")


def problem_for(
    graph: Graph | Hypergraph, motifs: list[Motif], planner: Planner, seed: int
) -> Problem:
    if isinstance(graph, Hypergraph):
        return HypergraphProblem(graph, planner, seed)
    return MotifProblem(graph, motifs, planner, seed)


def sparsify(problem: Problem, name: str, goal: Goal) -> Sparsified:
    if isinstance(problem, MotifProblem) and name in EDGE_METHODS:
        problem = problem.with_all_edges()
    outcome = solve(problem, name, goal.given_size(problem.graph.m + problem.unused))
    notes = outcome.notes
    if isinstance(problem, MotifProblem) and problem.unused:
        motifs = " or ".join(motif.name for motif in problem.motifs)
        notes = [
            f"Dropped {counted(problem.unused, 'edge')} in no {motifs}; "
            f"to protect such edges, add --motif edge beside --motif {problem.motifs[0].name}",
            *notes,
        ]
    details = {"unused_edges": problem.unused, **outcome.details}
    return Sparsified(problem.sparsifier(outcome), outcome.results, notes, details)


def solve(problem: Problem, name: str, goal: Goal) -> Outcome:
    method = METHODS[name]
    if goal.threshold is not None:
        return method.at_threshold(problem, goal.threshold)
    if goal.epsilon is not None and goal.theory:
        return method.by_theory(problem, goal.epsilon)
    if goal.epsilon is not None:
        return method.to_error(problem, goal.epsilon) or problem.irreducible(goal.epsilon)
    assert goal.size is not None
    if goal.size >= problem.graph.m:
        return problem.unchanged(None, "the size allows it")
    if name in MOTIF_METHODS and goal.size < largest_skeleton(problem):
        problem.executor.announce("Finding the fewest edges that keep the instances connected")
        least = int(skeleton(problem).sum())
        if goal.size < least:
            raise TooSmall(
                f"{counted(goal.size, problem.noun)} would leave some cut with nothing across it; "
                f"the least known to keep the instances connected is --edges {least}"
            )
    if not goal.size:
        raise TooSmall("--keep leaves no edge at all; the smallest size is --edges 1")
    return method.to_size(problem, goal.size)
