"""An edge's probability follows its weight over its strength.

That is Benczúr and Karger's rule for graphs, and Kogan and Krauthgamer's for hypergraphs.
"""

from dataclasses import replace

from motifsparse_cli.cuts.strength.bisection import strengths
from motifsparse_cli.sparsify.baselines.scored import Scored
from motifsparse_cli.sparsify.problem import Problem

CONSTANT = 15

BENCZUR_KARGER = Scored[Problem](
    lambda problem: problem.graph.w / strengths(problem.hypergraph, problem.executor),
    lambda problem, epsilon: CONSTANT * (problem.log_n + problem.hypergraph.arity - 2) / epsilon**2,
)
STRENGTH = replace(BENCZUR_KARGER, grouped=True)
