"""Karger: every edge is kept with the same probability."""

import numpy as np

from motifsparse_cli.cuts.strength.bisection import strengths
from motifsparse_cli.sparsify.baselines.scored import Scored
from motifsparse_cli.sparsify.problem import Problem

CONSTANT = 9


def _rate(problem: Problem, epsilon: float) -> float:
    """The minimum cut, the least of any component's, is counted in heaviest edges."""
    graph = problem.graph
    least = strengths(problem.hypergraph, problem.executor, exact=True).min()
    return (
        CONSTANT
        * (problem.log_n + problem.hypergraph.arity - 2)
        / epsilon**2
        * float(graph.w.max() / least)
    )


UNIFORM = Scored[Problem](lambda problem: np.ones(problem.graph.m), _rate)
