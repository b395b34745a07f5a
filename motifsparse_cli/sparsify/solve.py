"""Takes a problem to its goal by a named method: what all methods have in common."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from motifsparse_cli.errors import InputError, option, options
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.method_table import HYPERGRAPH_METHODS, METHODS
from motifsparse_cli.sparsify.outlook import Run, look_ahead
from motifsparse_cli.sparsify.problem import HypergraphProblem, MotifProblem, Outcome, Problem
from motifsparse_cli.sparsify.skeleton import largest_skeleton, skeleton
from motifsparse_cli.sparsify.trial import passes
from motifsparse_cli.words import counted

THINNED_SIZES = (5, 8)  # under a required proof, hyperedges up to each size are tried


class TooSmall(InputError):
    """A size at which the method has no result."""


def check_goal(name: str, goal: Goal, hypergraph: bool = False) -> None:
    usable = HYPERGRAPH_METHODS if hypergraph else list(METHODS)
    if name not in usable:
        flags = options("or", "hypergraph", "instances", "stream")
        methods = option("method", ", ".join(usable))
        raise InputError(f"{name} works on a whole graph; with {flags}, use {methods}")
    if goal.epsilon is not None and "epsilon" not in METHODS[name].aims:
        raise InputError(
            f"{name} makes no promise about cuts, so it cannot aim for an {option('epsilon')}, "
            f"the default goal; give {options('or', 'keep', 'edges', 'threshold')}"
        )
    if goal.theory or goal.threshold is not None:
        aim = "theory" if goal.theory else "threshold"
        able = [other for other in usable if aim in METHODS[other].aims]
        if name not in able:
            remedy = f"use {option('method', ', '.join(able))}"
            remedy = remedy if able else f"give {option('epsilon')} or a size"
            raise InputError(f"{option(aim)} does not apply to {name}; {remedy}")


def problem_for(
    graph: Graph | Hypergraph,
    motifs: list[Motif],
    planner: Planner,
    seed: int,
    quick: bool = False,
    must_prove: bool = False,
    runs: Sequence[Run] = (),
) -> Problem:
    """`runs` are those that will be made on it, for a forecast."""
    ahead = partial(look_ahead, planner, runs, quick) if runs else None
    if isinstance(graph, Hypergraph):
        return HypergraphProblem(graph, planner, seed, quick, ahead)
    return MotifProblem(graph, motifs, planner, seed, quick, must_prove, ahead)


def sparsify(problem: Problem, name: str, goal: Goal) -> Outcome:
    if not METHODS[name].sees_motifs:
        problem = problem.with_all_edges()
    if goal.integer:
        problem = problem.in_whole_numbers()
    outcome = solve(problem, name, goal.given_size(problem.graph.m + problem.unused))
    notes = outcome.notes
    if problem.unused:
        motifs = [reference.instances.name for reference in problem.references]
        dropped = (
            f"Dropped {counted(problem.unused, 'edge')} in no {' or '.join(motifs)}; to protect "
            f"such edges, add {option('motif', 'edge')} beside {option('motif', motifs[0])}"
        )
        notes = [dropped, *notes]
    details = {"unused_edges": problem.unused, **outcome.details}
    return replace(outcome, notes=notes, details=details)


def solve(problem: Problem, name: str, goal: Goal) -> Outcome:
    if goal.size is not None:
        if goal.size >= problem.graph.m:
            return problem.unchanged(None, "the size allows it")
        _check_size(problem, name, goal.size)
    if goal.require_proof and goal.epsilon:
        if METHODS[name].sees_motifs and _is_forest(problem.hypergraph):
            return _whole(problem, goal)
        problem = problem.proving(goal.epsilon)
        if isinstance(problem, HypergraphProblem) and problem.graph.arity > THINNED_SIZES[0]:
            return _keeping_large_hyperedges(problem, name, goal)
    return _by_method(problem, name, goal)


def _is_forest(graph: Hypergraph) -> bool:
    """Then each edge is all that crosses some cut, so none can go at any error."""
    return bool(len(graph.members) - graph.m == graph.n - 1 - graph.components().max())


def _by_method(problem: Problem, name: str, goal: Goal) -> Outcome:
    method = METHODS[name].load()(problem)
    if goal.threshold is not None:
        outcome = method.at_threshold(goal.threshold)
    elif goal.epsilon is None:
        outcome = method.to_size(goal.size or 0)
    elif goal.theory:
        outcome = method.by_theory(goal.epsilon)
    else:
        outcome = method.to_error(goal.epsilon) or _whole(problem, goal)
    return method.described(outcome)


def _whole(problem: Problem, goal: Goal) -> Outcome:
    reason = (
        "in every smaller graph that this method made, some cut was too far off; "
        f"a larger {option('epsilon')}, or a size, thins further"
    )
    if goal.require_proof:
        reason = "nothing smaller that this method made could be proved"
    return problem.unchanged(goal.epsilon, reason)


def _keeping_large_hyperedges(problem: HypergraphProblem, name: str, goal: Goal) -> Outcome:
    """A proof loses most of any change to a large hyperedge, so only the others are thinned."""
    graph = problem.graph
    assert goal.epsilon
    best = None
    parts = {int((graph.sizes <= size).sum()): graph.sizes <= size for size in THINNED_SIZES}
    for count, small in parts.items():
        if count < 2:
            continue
        part = HypergraphProblem(graph.subgraph(small), problem.planner, problem.rng, problem.quick)
        thinned = _by_method(part.proving(goal.epsilon), name, goal)
        size = graph.m - count + thinned.graph.m
        if size < (best.graph.m if best else graph.m):
            w = graph.w.copy()
            w[small] = part.spread_out(np.flatnonzero(thinned.w), thinned.graph.w)
            outcome = problem.outcome(w, goal.epsilon)
            best = outcome if passes(outcome, goal.epsilon) else best
    return best or _whole(problem, goal)


def _check_size(problem: Problem, name: str, size: int) -> None:
    if METHODS[name].sees_motifs and size < largest_skeleton(problem):
        problem.executor.announce("Finding the fewest edges that keep the instances connected")
        least = int(skeleton(problem).sum())
        if size < least:
            raise TooSmall(
                f"{counted(size, problem.noun)} would leave some cut with nothing across it; "
                f"the least known to keep the instances connected is {option('edges', least)}"
            )
    if not size:
        raise TooSmall(
            f"{option('keep')} leaves no edge at all; the smallest size is {option('edges', 1)}"
        )
