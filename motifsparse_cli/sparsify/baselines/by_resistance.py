"""Spielman and Srivastava: an edge's probability follows its weight times its resistance."""

from motifsparse_cli.linalg import resistances
from motifsparse_cli.sparsify.baselines.scored import Scored
from motifsparse_cli.sparsify.problem import MotifProblem

CONSTANT = 6  # by the matrix Chernoff bound, failure then has probability 2 / n at most

RESISTANCE = Scored[MotifProblem](
    lambda problem: problem.graph.w * resistances(problem.graph, problem.rng, problem.executor)[0],
    lambda problem, epsilon: CONSTANT * problem.log_n / epsilon**2,
)
