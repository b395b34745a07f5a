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

from motifsparse_cli.runtime import Floats, Mask, kernel
from motifsparse_cli.sparsify.fitted.draft import Draft

Step = Callable[[Floats, Floats], None]  # takes the gradient, and each vertex's degree correction


@dataclass(eq=False)
class Optimiser:
    moments: Floats  # Adam's running mean and mean square, for each edge
    lasting: Floats  # each vertex's running degree correction; it may be beyond correcting
    steps: int = 0

    def keep(self, edges: Mask) -> None:
        self.moments = self.moments.compress(edges, axis=1)

    def stepper(
        self,
        draft: Draft,
        w: Floats,
        leverage: Floats,
        unit: float,
        push: Floats | None,
        rate: float,
    ) -> Step:
        """For a few steps. Each changes `w`, and with it `leverage`, in units of `unit`."""
        graph = draft.graph
        settings = draft.settings
        adam = settings.momentum, settings.memory, settings.light, rate
        mean, square = self.moments
        # Each edge's share in the moves of its vertices follows how freely Adam moves it.
        loads = graph.reweighted(leverage).degrees() + 1e-300
        mobility = 1 / np.sqrt((square + settings.urgent) * np.maximum(leverage, 1))
        usual = graph.means(graph.reweighted(leverage * mobility).degrees() / loads)
        shares = np.minimum(settings.most_share, mobility / (usual + 1e-300))
        logs, loaded = np.empty((2, draft.m))

        def step(gradient: Floats, correction: Floats) -> None:
            def plan(at: slice) -> None:
                force = gradient[at] / unit + (0 if push is None else push[at])
                _adam(*adam, self.steps, force, leverage[at], mean[at], square[at], logs[at])
                np.multiply(leverage[at], logs[at], out=loaded[at])

            def move(at: slice) -> None:
                factor = np.exp(logs[at] + graph.means(shift, at) * shares[at])
                w[at] *= factor
                leverage[at] *= factor

            self.steps += 1
            draft.problem.executor.by_chunk(plan, draft.m)
            self.lasting += settings.forgetting * (correction - self.lasting)
            shift = settings.correction * (correction - self.lasting)
            shift -= settings.damping * graph.reweighted(loaded).degrees() / loads
            draft.problem.executor.by_chunk(move, draft.m)

        return step


@kernel
def _adam(
    momentum: float,
    memory: float,
    light: float,
    rate: float,
    step: int,
    force: Floats,
    leverage: Floats,
    mean: Floats,
    square: Floats,
    logs: Floats,
) -> None:
    """Update the moments and put the steps in `logs`, in one pass with no temporary array."""
    first = rate / (1 - momentum**step)
    second = 1 / (1 - memory**step)
    for e in range(len(force)):
        relative = force[e] / (leverage[e] + light)
        mean[e] = momentum * mean[e] + (1 - momentum) * relative
        square[e] = memory * square[e] + (1 - memory) * relative * relative
        # A light edge takes longer strides, since it disturbs little.
        spread = square[e] * second * (leverage[e] + 2 * light)
        logs[e] = -mean[e] * first / math.sqrt(spread + 1e-24)
