"""Khanna, Putterman and Sudan: keep the edges of small cuts, halve the rest, and recurse."""

import math

import numpy as np

from motifsparse_cli.cuts.strength.splitting import weak_hyperedges
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.baselines.threshold import Knob
from motifsparse_cli.sparsify.problem import MotifProblem, Outcome
from motifsparse_cli.sparsify.sizing import worst_case_outcome

CONSTANT = 9


def peel(problem: MotifProblem, small: float) -> Floats:
    """A cut is small if it weighs at most `small` units; the unit doubles from level to level.

    Edges heavier than the unit hold their parts together, but wait to be sampled.
    """
    graph = problem.graph
    w, rest, unit = graph.w.copy(), np.arange(graph.m), 0.0
    # The first level thins by less than two, or the size would jump by halves as `small` varies.
    factor = 2 ** (-math.log2(small) % 1)
    while len(rest):
        problem.executor.announce(f"Peeling: {len(rest):,} edges left")
        unit = max(unit, w[rest].min())
        part = Hypergraph.of_edges(graph.reweighted(w).subgraph(rest))
        rest = rest[~weak_hyperedges(part, small * unit * (1 + 1e-6), exact=True)]
        light = rest[w[rest] <= unit]
        w[light] *= factor * (factor * problem.rng.random(len(light)) < 1)
        rest, unit, factor = rest[w[rest] > 0], factor * unit, 2.0
    return w


def _knob(problem: MotifProblem) -> Knob:
    n = problem.graph.vertex_count()
    return Knob(problem, lambda threshold: peel(problem, 1 / threshold), lambda size: n / size)


def to_size(problem: MotifProblem, size: int) -> Outcome:
    return problem.outcome(_knob(problem).within(size))


def to_error(problem: MotifProblem, epsilon: float) -> Outcome | None:
    return _knob(problem).to_error(epsilon)


def by_theory(problem: MotifProblem, epsilon: float) -> Outcome:
    return worst_case_outcome(
        problem, peel(problem, CONSTANT * problem.log_n / epsilon**2), epsilon
    )
