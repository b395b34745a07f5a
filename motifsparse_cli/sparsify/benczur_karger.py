"""Benczúr and Karger: an edge's probability follows its weight over its strength."""

from motifsparse_cli.core.hypergraph import Hypergraph
from motifsparse_cli.cuts.strength import strengths
from motifsparse_cli.sparsify.independent import Independent

CONSTANT = 15

BENCZUR_KARGER = Independent(
    lambda problem: problem.graph.w / strengths(Hypergraph.of_edges(problem.graph), problem.run),
    lambda problem, epsilon: CONSTANT * problem.log_n / epsilon**2,
)
