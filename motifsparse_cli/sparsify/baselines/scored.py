"""The methods that keep each edge with probability p = min(1, rate * score), at weight w / p."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from motifsparse_cli.cuts.strength.balance import GAMMA, MAX_ROUNDS, balanced_strengths
from motifsparse_cli.cuts.strength.bisection import strengths
from motifsparse_cli.errors import LimitError, option
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.linalg import effective_resistances
from motifsparse_cli.runtime import Floats, Ints, inverse_permutation
from motifsparse_cli.sparsify.chances import chances, pivotal_sample
from motifsparse_cli.sparsify.method import AnyProblem, Method
from motifsparse_cli.sparsify.problem import MotifProblem, Problem

CHERNOFF = 6  # by the matrix Chernoff bound, failure then has probability 2 / n at most


class Scored(Method[AnyProblem]):
    grouped = False  # sample evenly among the edges at each light vertex

    def scores(self) -> Floats:
        raise NotImplementedError

    def worst_case_rate(self, epsilon: float) -> float:
        raise NotImplementedError

    def sample(self, size: int) -> Floats:
        """Of an exact size, with the same probabilities and so still unbiased."""
        return self._sampler(size)

    def worst_case_sample(self, epsilon: float) -> Floats:
        chance = np.minimum(1, self.worst_case_rate(epsilon) * self.scores())
        kept = self.problem.rng.random(len(chance)) < chance
        return np.where(kept, self.problem.graph.w / chance, 0)

    @cached_property
    def _sampler(self) -> Callable[[int], Floats]:
        """All sizes share the order and the draws."""
        problem = self.problem
        problem.executor.announce("Scoring the edges")
        scores = self.scores()
        order: Ints = problem.rng.permutation(problem.graph.m)
        if self.grouped:
            order = _by_lightest_vertices(problem.hypergraph, order)
        draws = problem.rng.random(len(order))

        def sample(size: int) -> Floats:
            chance = chances(scores, size)
            return np.where(pivotal_sample(order, chance, draws, size), problem.graph.w / chance, 0)

        return sample


class Uniform(Scored[Problem]):
    """Karger: every edge has the same probability."""

    def scores(self) -> Floats:
        return np.ones(self.problem.graph.m)

    def worst_case_rate(self, epsilon: float) -> float:
        """The minimum cut, the least of any component's, is counted in heaviest edges."""
        graph = self.problem.hypergraph
        least = strengths(graph, self.problem.executor, exact=True).min()
        return 9 * _log_cuts(self.problem) / epsilon**2 * float(graph.w.max() / least)


class BenczurKarger(Scored[Problem]):
    """An edge's score is its weight over its strength."""

    def scores(self) -> Floats:
        return self.problem.graph.w / strengths(self.problem.hypergraph, self.problem.executor)

    def worst_case_rate(self, epsilon: float) -> float:
        return 15 * _log_cuts(self.problem) / epsilon**2


class Strength(BenczurKarger):
    """Kogan and Krauthgamer: the same for hypergraphs."""

    grouped = True


class Balanced(Scored[Problem]):
    """Chen, Khanna and Nagda: a hyperedge's score is its weight over its balanced κ."""

    grouped = True

    def scores(self) -> Floats:
        kappa, gamma = balanced_strengths(self.problem.hypergraph, self.problem.executor)
        if gamma > GAMMA:
            raise LimitError(
                f"the weights are not balanced after {MAX_ROUNDS} rounds (γ = {gamma:.3g}); "
                f"use {option('method', 'strength')} or fitted"
            )
        return self.problem.graph.w / kappa

    def worst_case_rate(self, epsilon: float) -> float:
        """The paper's rate for ε gives the error 2ε, and fails with probability O(1 / n)."""
        return 56 * GAMMA**2 * self.problem.log_n / (0.38 * (epsilon / 2) ** 2)


class Resistance(Scored[MotifProblem]):
    """Spielman and Srivastava: an edge's score is its weight times its effective resistance."""

    def scores(self) -> Floats:
        problem = self.problem
        resistances = effective_resistances(problem.graph, problem.rng, problem.executor)
        return problem.graph.w * resistances.values

    def worst_case_rate(self, epsilon: float) -> float:
        return CHERNOFF * self.problem.log_n / epsilon**2


def _log_cuts(problem: Problem) -> float:
    """How fast the number of cuts grows with their weight."""
    return problem.log_n + problem.hypergraph.arity - 2


def _by_lightest_vertices(hypergraph: Hypergraph, shuffled: Ints) -> Ints:
    """Sorted by lightest vertex, then by second lightest: the cuts that each matters most to."""
    by_weight = np.argsort(hypergraph.degrees(), kind="stable")
    position = inverse_permutation(by_weight)[hypergraph.members]
    first = np.minimum.reduceat(position, hypergraph.starts[:-1])
    position[position == np.repeat(first, hypergraph.sizes)] = hypergraph.n
    second = np.minimum.reduceat(position, hypergraph.starts[:-1])
    return shuffled[np.lexsort((second[shuffled], first[shuffled]))]
