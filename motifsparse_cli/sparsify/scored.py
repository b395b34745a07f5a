"""The methods that keep each edge with probability p = min(1, rate * score), at weight w / p."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, Mask, ranks_of
from motifsparse_cli.core.hypergraph import Hypergraph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.sparsify.problem import Outcome, Problem
from motifsparse_cli.sparsify.sampling import chances
from motifsparse_cli.sparsify.tuning import measured_search, worst_case_outcome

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
        problem.run.announce("Scoring the edges")
        scores = self.scores(problem)
        order: Ints = problem.rng.permutation(problem.graph.m)
        if self.grouped:
            order = _by_lightest_vertices(problem.hypergraph, order)
        draws = problem.rng.random(len(order))

        def sample(size: int) -> Floats:
            chance, kept = chances(scores, size), np.zeros(len(order), bool)
            _pivot(order, chance, draws, size, kept)
            return problem.graph.w / chance * kept

        return sample


def _by_lightest_vertices(hypergraph: Hypergraph, shuffled: Ints) -> Ints:
    """Sorted by lightest vertex, then by second lightest: the cuts that each matters most to."""
    rank = ranks_of(np.argsort(hypergraph.degrees(), kind="stable"))[hypergraph.members]
    first = np.minimum.reduceat(rank, hypergraph.starts[:-1])
    rank[rank == np.repeat(first, hypergraph.sizes)] = hypergraph.n
    second = np.minimum.reduceat(rank, hypergraph.starts[:-1])
    return shuffled[np.lexsort((second[shuffled], first[shuffled]))]


@kernel
def _pivot(order: Ints, chance: Floats, draws: Floats, size: int, kept: Mask) -> None:
    """Pivotal sampling (Deville, Tillé): neighbours in the order duel until one is settled.

    Every stretch of the order gets nearly its expected number, and the choices are negatively
    correlated, so the bounds for independent ones still hold.
    """
    holder, held, taken = order[0], 0.0, 0
    for e in order:
        total = held + chance[e]
        if chance[e] >= 1:
            kept[e], taken = True, taken + 1
        elif total < 1:
            holder, held = e if draws[e] * total < chance[e] else holder, total
        else:
            winner, holder = (holder, e) if draws[e] * (2 - total) < 1 - chance[e] else (e, holder)
            kept[winner], held, taken = True, total - 1, taken + 1
    if taken < size:  # rounding left the last one just short
        kept[holder] = True
