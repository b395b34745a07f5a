"""Turns forces on edges into steps in their log weights: Adam, with motif degrees held steady.

A vertex's edges moving together change its motif degree by far more than any one of them does.
Plain Adam would oscillate in those directions, so they are damped and corrected apart.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, Mask
from motifsparse_cli.core.executor import lane_count, split_evenly
from motifsparse_cli.core.hypergraph import Hypergraph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.sparsify.draft import Draft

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
        graph, run, move = draft.graph, draft.problem.run, np.empty(draft.m)
        mean, square = self.moments

        def plan(at: slice) -> None:
            _adam(force(at), leverage[at], self.steps, mean[at], square[at], move[at])

        def apply(at: slice) -> None:
            factor = np.exp(graph.means(shift, at) - rate * move[at])
            w[at] *= factor
            leverage[at] *= factor

        run.by_chunk(plan, draft.m)
        add = partial(_add_moves, graph.starts, graph.members, leverage, move)
        size, work = 2 * graph.n, 2 * len(graph.members)
        ranges = split_evenly(draft.m, lane_count(work, size))
        sums = run.accumulate(lambda edges, out: add(*edges, out), ranges, size, work)
        self.lasting += FORGETTING * (correction - self.lasting)
        shift = CORRECTION * (correction - self.lasting)
        shift += rate * DAMPING * sums[::2] / (sums[1::2] + 1e-300)
        run.by_chunk(apply, draft.m)


@kernel
def _adam(
    force: Floats, leverage: Floats, step: int, mean: Floats, square: Floats, move: Floats
) -> None:
    first, second = 1 / (1 - MOMENTUM**step), 1 / (1 - MEMORY**step)
    for e in range(len(force)):
        relative = force[e] / (leverage[e] + LIGHT)
        mean[e] = MOMENTUM * mean[e] + (1 - MOMENTUM) * relative
        square[e] = MEMORY * square[e] + (1 - MEMORY) * relative * relative
        # A light edge takes longer strides, since it disturbs little.
        spread = square[e] * second * (leverage[e] + 2 * LIGHT)
        move[e] = mean[e] * first / math.sqrt(spread + 1e-24)


@kernel
def _add_moves(
    starts: Ints, members: Ints, leverage: Floats, move: Floats, first: int, stop: int, sums: Floats
) -> None:
    """At each vertex, leverage * move and then leverage."""
    for e in range(np.uint64(first), np.uint64(stop)):
        own, moved = leverage[e], leverage[e] * move[e]
        for k in range(np.uint64(starts[e]), np.uint64(starts[e + np.uint64(1)])):
            sums[np.uint64(2 * members[k])] += moved
            sums[np.uint64(2 * members[k] + 1)] += own
