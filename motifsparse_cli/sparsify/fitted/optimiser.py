"""Turns forces on edges into steps in their log weights: Adam, with motif degrees held steady.

A vertex's edges moving together change its motif degree by far more than any one of them does.
Plain Adam would oscillate in those directions, so they are damped and corrected apart.

Both mostly spare the edges that Adam moves slowly: heavy ones, and those with large gradients.
Otherwise their steps would be undone along with their neighbours', and so reversed: the few edges
out of a community would then run away from their goal.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Floats, Mask, kernel
from motifsparse_cli.sparsify.fitted.draft import Draft

MOMENTUM, MEMORY = 0.62, 0.92  # Adam's two decay rates
LIGHT = 0.05  # a leverage that keeps divisions tame
URGENT = 10.0  # a mean square of the relative force from which an edge is spared
MOST_SHARE = 1.25  # of an edge in what is done at its vertices; the usual one is 1
DAMPING = 0.5  # the share of the move that a vertex's edges have in common that is taken back
CORRECTION = 0.85  # the share of a new degree error that a step corrects outright
FORGETTING = 0.12  # how fast a lasting one is left to the gradient: it may be beyond correcting

Force = Callable[[slice], Floats]  # on some edges
Step = Callable[[Force, Floats], None]  # also takes each vertex's degree correction


@dataclass(eq=False)
class Optimiser:
    moments: Floats  # Adam's running mean and mean square, for each edge
    lasting: Floats  # each vertex's running degree correction
    steps: int = 0

    @classmethod
    def fresh(cls, graph: Hypergraph) -> "Optimiser":
        return cls(np.zeros((2, graph.m)), np.zeros(graph.n))

    def keep(self, edges: Mask) -> None:
        self.moments = self.moments.compress(edges, axis=1)

    def stepper(self, draft: Draft, w: Floats, leverage: Floats, rate: float) -> Step:
        """For a few steps. Each changes `w`, and with it `leverage`, which has about the mean 1."""
        graph, executor, (mean, square) = draft.graph, draft.problem.executor, self.moments
        loads = graph.reweighted(leverage).degrees() + 1e-300
        nimble = 1 / np.sqrt((square + URGENT) * np.maximum(leverage, 1))
        usual = graph.means(graph.reweighted(leverage * nimble).degrees() / loads)
        shares = np.minimum(MOST_SHARE, nimble / (usual + 1e-300))
        logs, loaded = np.empty((2, draft.m))

        def step(force: Force, correction: Floats) -> None:
            def plan(at: slice) -> None:
                _adam(force(at), leverage[at], self.steps, rate, mean[at], square[at], logs[at])
                np.multiply(leverage[at], logs[at], out=loaded[at])

            def move(at: slice) -> None:
                factor = np.exp(logs[at] + graph.means(shift, at) * shares[at])
                w[at] *= factor
                leverage[at] *= factor

            self.steps += 1
            executor.by_chunk(plan, draft.m)
            self.lasting += FORGETTING * (correction - self.lasting)
            shift = CORRECTION * (correction - self.lasting)
            shift -= DAMPING * graph.reweighted(loaded).degrees() / loads
            executor.by_chunk(move, draft.m)

        return step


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
        logs[e] = -mean[e] * first / math.sqrt(spread + 1e-24)
