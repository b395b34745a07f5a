"""The methods that keep each edge with probability p = min(1, rate * score), at weight w / p."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Floats, Ints, inverse_permutation
from motifsparse_cli.sparsify.chances import chances, pivotal_sample
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.sparsify.sizing import measured_search, worst_case_outcome

Some = TypeVar("Some", bound=Problem)


@dataclass(frozen=True)
class Scored(Generic[Some]):
    scores: Callable[[Some], Floats]
    worst_case_rate: Callable[[Some, float], float]
    grouped: bool = False  # sample evenly among the edges at each light vertex

    def to_size(self, problem: Some, size: int) -> Outcome:
        return problem.outcome(self.sampler(problem)(size))

    def to_error(self, problem: Some, epsilon: float) -> Outcome | None:
        return measured_search(problem, epsilon, self.sampler(problem))

    def by_theory(self, problem: Some, epsilon: float) -> Outcome:
        chance = np.minimum(1, self.worst_case_rate(problem, epsilon) * self.scores(problem))
        kept = problem.rng.random(len(chance)) < chance
        return worst_case_outcome(problem, problem.graph.w / chance * kept, epsilon)

    def sampler(self, problem: Some) -> Callable[[int], Floats]:
        """Samples of an exact size, with the same probabilities and so still unbiased."""
        problem.executor.announce("Scoring the edges")
        scores = self.scores(problem)
        order: Ints = problem.rng.permutation(problem.graph.m)
        if self.grouped:
            order = _by_lightest_vertices(problem.hypergraph, order)
        draws = problem.rng.random(len(order))

        def sample(size: int) -> Floats:
            chance = chances(scores, size)
            return problem.graph.w / chance * pivotal_sample(order, chance, draws, size)

        return sample


def _by_lightest_vertices(hypergraph: Hypergraph, shuffled: Ints) -> Ints:
    """Sorted by lightest vertex, then by second lightest: the cuts that each matters most to."""
    rank = inverse_permutation(np.argsort(hypergraph.degrees(), kind="stable"))[hypergraph.members]
    first = np.minimum.reduceat(rank, hypergraph.starts[:-1])
    rank[rank == np.repeat(first, hypergraph.sizes)] = hypergraph.n
    second = np.minimum.reduceat(rank, hypergraph.starts[:-1])
    return shuffled[np.lexsort((second[shuffled], first[shuffled]))]
