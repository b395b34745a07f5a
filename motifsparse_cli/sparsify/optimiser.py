"""Turns forces on edges into steps in their log weights: Adam, with motif degrees held steady.

A vertex's edges moving together change its motif degree by far more than any one of them does.
Plain Adam would oscillate in those directions, so each step also corrects the degrees.

That correction mostly spares the edges that Adam moves slowly: heavy ones, and those with large
gradients. Otherwise it would undo their steps along with their neighbours', and reverse them: the
few edges out of a community would then run away from their goal.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from motifsparse_cli.core.arrays import Floats, Mask
from motifsparse_cli.core.hypergraph import Hypergraph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.sparsify.draft import Draft

MOMENTUM, MEMORY = 0.62, 0.92  # Adam's two decay rates
LIGHT = 0.05  # a leverage that keeps divisions tame
URGENT = 10.0  # a mean square of the relative force from which an edge is spared
MOST_SHARE = 2.0
CORRECTION = 0.85  # the share of a new degree error that a step corrects outright
FORGETTING = 0.12  # how fast a lasting one is left to the gradient: it may be beyond correcting


@dataclass(eq=False)
class Optimiser:
    moments: Floats  # Adam's running mean and mean square, for each edge
    lasting: Floats  # each vertex's running degree correction
    shares: Floats  # each edge's part in it, about 1
    steps: int = 0

    @classmethod
    def fresh(cls, graph: Hypergraph) -> "Optimiser":
        return cls(np.zeros((2, graph.m)), np.zeros(graph.n), np.empty(0))

    def keep(self, edges: Mask) -> None:
        self.moments = self.moments.compress(edges, axis=1)

    def apportion(self, graph: Hypergraph, leverage: Floats) -> None:
        """Before a few steps on the same edges."""
        nimble = 1 / np.sqrt((self.moments[1] + URGENT) * np.maximum(leverage, 1))
        total, weighted = (graph.reweighted(x).degrees() for x in (leverage, leverage * nimble))
        usual = graph.means(weighted / (total + 1e-300))
        self.shares = np.minimum(MOST_SHARE, nimble / (usual + 1e-300))

    def step(
        self,
        draft: Draft,
        force: Callable[[slice], Floats],
        correction: Floats,
        rate: float,
        w: Floats,
        leverage: Floats,
    ) -> None:
        """Change `w`, and with it `leverage`, which has about the mean 1."""
        self.steps += 1
        self.lasting += FORGETTING * (correction - self.lasting)
        graph, shift = draft.graph, CORRECTION * (correction - self.lasting)
        mean, square = self.moments

        def move(at: slice) -> None:
            logs = graph.means(shift, at) * self.shares[at]
            _adam(force(at), leverage[at], self.steps, rate, mean[at], square[at], logs)
            factor = np.exp(logs, out=logs)
            w[at] *= factor
            leverage[at] *= factor

        draft.problem.run.by_chunk(move, draft.m)


@kernel
def _adam(
    force: Floats,
    leverage: Floats,
    step: int,
    rate: float,
    mean: Floats,
    square: Floats,
    logs: Floats,
) -> None:
    first, second = rate / (1 - MOMENTUM**step), 1 / (1 - MEMORY**step)
    for e in range(len(force)):
        relative = force[e] / (leverage[e] + LIGHT)
        mean[e] = MOMENTUM * mean[e] + (1 - MOMENTUM) * relative
        square[e] = MEMORY * square[e] + (1 - MEMORY) * relative * relative
        # A light edge takes longer strides, since it disturbs little.
        spread = square[e] * second * (leverage[e] + 2 * LIGHT)
        logs[e] -= mean[e] * first / math.sqrt(spread + 1e-24)
