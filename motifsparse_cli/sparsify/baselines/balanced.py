"""Chen, Khanna and Nagda: a hyperedge's probability follows its weight over its balanced κ."""

from motifsparse_cli.cuts.strength.balance import GAMMA, MAX_ROUNDS, balanced_strengths
from motifsparse_cli.errors import LimitError
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.baselines.scored import Scored
from motifsparse_cli.sparsify.problem import Problem

D = 1  # the sample fails with probability O(n^-D)


def _scores(problem: Problem) -> Floats:
    kappa, gamma = balanced_strengths(problem.hypergraph, problem.executor)
    if gamma > GAMMA:
        raise LimitError(
            f"the weights are not balanced after {MAX_ROUNDS} rounds (γ = {gamma:.3g}); "
            "use --method strength or fitted"
        )
    return problem.graph.w / kappa


def _rate(problem: Problem, epsilon: float) -> float:
    """The paper's rate for ε gives the error 2ε."""
    return 8 * (D + 6) * GAMMA**2 * problem.log_n / (0.38 * (epsilon / 2) ** 2)


BALANCED = Scored(_scores, _rate, grouped=True)
