"""Turns forces on edges into steps in their log weights: Adam, with motif degrees held steady.

A vertex's edges moving together change its motif degree by far more than any one of them does.
Plain Adam would oscillate in those directions, so they are damped and corrected apart.

Both mostly spare the edges that Adam moves slowly: heavy ones, and those with large gradients.
Otherwise their steps would be undone along with their neighbours', and so reversed: the few edges
out of a community would then run away from their goal.
"""

import math
from collections.abc import Callable

import numpy as np

from motifsparse_cli.runtime import Floats, Ints, kernel
from motifsparse_cli.sparsify.fitted.loads import LIGHT, Loads

MOMENTUM = 0.47  # Adam's decay rate for the mean ...
MEMORY = 0.92  # ... and for the mean square
URGENT = 12.0  # a mean square of the relative force from which an edge is spared
DAMPING = 0.78  # the share of the common move of a vertex's edges that is taken back
Step = Callable[[Floats, Floats], None]  # takes the gradient, and each vertex's degree correction


class Optimiser:
    def __init__(self, m: int, n: int) -> None:
        self.steps = 0
        # Adam's running mean of the force on each edge, and its mean square.
        self.mean: Floats = np.zeros(m)
        self.square: Floats = np.zeros(m)
        self.lasting = np.zeros(n)  # each vertex's running correction; it may be beyond correcting

    def follow(self, places: Ints) -> None:
        """The edges that were at these places are all there is now; -1 stands for a new one."""
        new = np.flatnonzero(places < 0)
        usual = np.median(self.square) if len(new) else 0
        self.mean = self.mean.take(places)
        self.square = self.square.take(places)
        self.mean[new] = 0
        self.square[new] = usual

    def stepper(self, w: Floats, loads: Loads, force: Floats, rate: float) -> Step:
        """For a few steps, under a steady force. Each changes `w`, and with it the leverages."""
        leverage = loads.leverage
        shares = self._shares(loads)
        logs = np.empty(len(w))

        def step(gradient: Floats, correction: Floats) -> None:
            self.steps += 1
            first = rate / (1 - MOMENTUM**self.steps)
            second = 1 / (1 - MEMORY**self.steps)
            adam = MOMENTUM, MEMORY, LIGHT, first, second, loads.unit

            def plan(at: slice) -> Floats:
                moments = self.mean[at], self.square[at]
                _adam(*adam, gradient[at], force[at], leverage[at], *moments, logs[at])
                return logs[at]

            def move(at: slice) -> None:
                shifts = loads.graph.scaled_means(shift, loads.bearing, at)
                _move(logs[at], shifts, shares[at], w[at], leverage[at])

            common = loads.vertex_means(plan)
            self.lasting += (1 - MEMORY) * (correction - self.lasting)
            shift = correction - self.lasting - DAMPING * common
            loads.by_chunk(move)

        return step

    def _shares(self, loads: Loads) -> Floats:
        """Each edge's share in the moves of its vertices follows how freely Adam moves it."""
        shares = np.empty(len(self.square))

        def mobility(at: slice) -> Floats:
            slowness = (self.square[at] + URGENT) * np.maximum(loads.leverage[at], 1)
            shares[at] = 1 / np.sqrt(slowness)
            return shares[at]

        def share(at: slice) -> None:
            relative = shares[at] / (loads.graph.means(usual, at) + 1e-300)
            shares[at] = np.minimum(1, relative)

        usual = loads.vertex_means(mobility)
        loads.by_chunk(share)
        return shares


@kernel
def _adam(
    momentum: float,
    memory: float,
    light: float,
    first: float,
    second: float,
    unit: float,
    gradient: Floats,
    force: Floats,
    leverage: Floats,
    mean: Floats,
    square: Floats,
    logs: Floats,
) -> None:
    """Update the moments and put the steps in `logs`, in one pass with no temporary array."""
    for e in range(len(force)):
        relative = (gradient[e] / unit + force[e]) / (leverage[e] + light)
        mean[e] = momentum * mean[e] + (1 - momentum) * relative
        square[e] = memory * square[e] + (1 - memory) * relative * relative
        # A light edge takes longer strides, since it disturbs little.
        spread = square[e] * second * (leverage[e] + 2 * light)
        logs[e] = -mean[e] * first / math.sqrt(spread + 1e-24)


@kernel
def _move(logs: Floats, shifts: Floats, shares: Floats, w: Floats, leverage: Floats) -> None:
    for e in range(len(w)):
        x = logs[e] + shifts[e] * shares[e]
        factor = x + math.sqrt(1 + x * x)  # near exp(x), as symmetric, and far quicker
        w[e] *= factor
        leverage[e] *= factor
