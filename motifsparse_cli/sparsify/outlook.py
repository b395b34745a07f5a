"""Before the first pass: refuses what would be refused later, and plans the work for a forecast.

Work is in the executor's units, at the rate of that first pass.
"""

import math
from collections.abc import Sequence

import numpy as np

from motifsparse_cli.errors import option
from motifsparse_cli.forecast import MORE_CORES
from motifsparse_cli.graph import as_hypergraph
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.sums import FEWER_INSTANCES, SLOPES, Instances, Sums, check_pass
from motifsparse_cli.sparsify.chances import chances
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.verify.proofs.links.losses import expected_link_work

# Passes over the instances and their pairs.
SHARED_PASSES = 3  # of the original, for all runs
PASSES = 4  # of the original in each run, to sample and to verify
DRAFT_PASSES = 100  # of the first draft, whose instances are then stored if they are listed at all
LINK_PASSES = 3
WORK_PER_EDGE = 20_000
WORK_PER_PAIR = 2_500
DRAFT_EDGES = 0.8  # a first draft has about this over ε² for each vertex, for a clique
BRIEF = 1e8  # with less work in a pass, the draft's cannot make a run long


Run = tuple[str, Goal]  # a method, and what it is asked for


def look_ahead(planner: Planner, runs: Sequence[Run], quick: bool, sums: list[Sums]) -> None:
    must_prove = any(goal.require_proof for _, goal in runs)
    work = 0.0
    for instances in sums:
        if instances.arity > 3:
            check_pass(instances, instances.work)
        if must_prove:
            links = expected_link_work(instances)
            check_pass(instances, links)
            work += LINK_PASSES * links
        work += SHARED_PASSES * instances.paired_work
        work += sum(_work_of(*run, instances, planner) for run in runs)
    planner.executor.forecast.plan(work, _remedy(sums, runs, quick))


def _work_of(method: str, goal: Goal, instances: Sums, planner: Planner) -> float:
    work = PASSES * instances.paired_work + WORK_PER_PAIR * _most_pairs(instances)
    if method == "fitted":
        work += WORK_PER_EDGE * instances.graph.m
        if isinstance(instances, Instances) and instances.arity > 3 and instances.work > BRIEF:
            work += DRAFT_PASSES * SLOPES * _draft(instances, planner, goal).work
    return work


def _most_pairs(instances: Sums) -> float:
    """A motif's are not known yet; take one for each wedge."""
    graph = instances.graph
    if instances.is_linear or instances.pairs_are_edges or not instances.has_all_pairs:
        return instances.product_size
    degrees = as_hypergraph(graph).reweighted(np.ones(graph.m)).degrees()
    return min(graph.n**2, float(degrees @ degrees)) / 2


def _draft(instances: Instances, planner: Planner, goal: Goal) -> Sums:
    """Like the sample that the fit will start from, with degrees in place of leverages."""
    graph = instances.graph
    density = min(1, instances.factors / math.comb(instances.arity, 2))
    size = 1.5 * (goal.given_size(graph.m).size or 0)
    if goal.epsilon:
        size = graph.vertex_count() * density * DRAFT_EDGES / goal.epsilon**2
    if size >= graph.m:
        return instances
    degrees = graph.degrees()
    chance = chances(1 / degrees[graph.u] + 1 / degrees[graph.v], size)
    drawn = np.random.default_rng(0).random(graph.m) < chance
    return instances.narrowed(drawn, Planner(planner.executor, "enumeration").instances)


def _remedy(sums: list[Sums], runs: Sequence[Run], quick: bool) -> str:
    (_, goal), *others = runs
    remedies = ["ask for fewer methods, sizes or seeds"] if others else []
    if not others and not quick:
        remedies.append(f"use {option('effort', 'quick')}")
    if goal.epsilon:
        remedies.append(f"ask for a size with {option('keep')}")
    if not all(instances.is_linear for instances in sums):
        remedies.append(FEWER_INSTANCES)
    return ", ".join([*remedies, f"or {MORE_CORES}"]) if remedies else MORE_CORES
