"""Turns forces on edges into steps in their log weights: Adam, with motif degrees held steady.

A vertex's edges moving together change its motif degree by far more than any one of them does.
Plain Adam would oscillate in those directions, so they are damped and corrected apart.
"""

import math
from dataclasses import dataclass

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, Mask
from motifsparse_cli.core.hypergraph import Hypergraph
from motifsparse_cli.core.jit import kernel

MOMENTUM, MEMORY = 0.62, 0.92  # Adam's two decay rates
LIGHT = 0.05  # a leverage that keeps divisions tame
DAMPING = 0.5  # the share of the move that a vertex's edges have in common that is taken back
CORRECTION = 0.85  # the share of a new degree error that a step corrects outright
FORGETTING = 0.12  # how fast a lasting one is left to the gradient: it may be beyond correcting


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

    def step(
        self, graph: Hypergraph, force: Floats, leverage: Floats, correction: Floats, rate: float
    ) -> Floats:
        """The factor for each edge's weight. `leverage` has the mean 1."""
        self.steps += 1
        move, sums = np.empty(graph.m), np.zeros((graph.n, 2))
        _adam(graph.starts, graph.members, force, leverage, self.steps, self.moments, move, sums)
        self.lasting += FORGETTING * (correction - self.lasting)
        shift = CORRECTION * (correction - self.lasting)
        shift += rate * DAMPING * sums[:, 0] / (sums[:, 1] + 1e-300)
        return np.exp(graph.means(shift) - rate * move)


@kernel
def _adam(
    starts: Ints,
    members: Ints,
    force: Floats,
    leverage: Floats,
    step: int,
    moments: Floats,
    move: Floats,
    sums: Floats,
) -> None:
    """Fill `move`, and add up leverage * move and leverage at each vertex."""
    mean, square = moments[0], moments[1]
    first, second = 1 / (1 - MOMENTUM**step), 1 / (1 - MEMORY**step)
    for e in range(len(force)):
        relative = force[e] / (leverage[e] + LIGHT)
        mean[e] = MOMENTUM * mean[e] + (1 - MOMENTUM) * relative
        square[e] = MEMORY * square[e] + (1 - MEMORY) * relative * relative
        # A light edge takes longer strides, since it disturbs little.
        spread = square[e] * second * (leverage[e] + 2 * LIGHT)
        move[e] = mean[e] * first / math.sqrt(spread + 1e-24)
    for e in range(len(force)):
        for k in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
            end = np.uint32(members[k])
            sums[end, 0] += leverage[e] * move[e]
            sums[end, 1] += leverage[e]
