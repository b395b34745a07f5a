"""Karger: every edge is kept with the same probability."""

import numpy as np

from motifsparse_cli.core.hypergraph import Hypergraph
from motifsparse_cli.cuts.strength import strengths
from motifsparse_cli.sparsify.independent import Independent
from motifsparse_cli.sparsify.problem import Problem

CONSTANT = 9


def _rate(problem: Problem, epsilon: float) -> float:
    """The minimum cut, the least of any component's, is counted in heaviest edges."""
    graph = problem.graph
    least = strengths(Hypergraph.of_edges(graph), problem.run, exact=True).min()
    return CONSTANT * problem.log_n / epsilon**2 * float(graph.w.max() / least)


UNIFORM = Independent(lambda problem: np.ones(problem.graph.m), _rate)
