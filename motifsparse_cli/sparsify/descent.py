"""Thins a draft by gradient descent on its log weights.

Every edge is pushed down with the same force, and the gradient of the spectral error pushes back.
An edge that others can stand in for fades as they take over its load, and is removed once it
carries almost nothing. So the fit chooses the edges, and no removal is a shock.
"""

import copy
import math

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, Mask
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.sparsify.draft import Draft
from motifsparse_cli.sparsify.probes import Probes

# Leverages are relative to the mean over the draft's edges. docs/methods.md says how these
# constants were chosen; the result is flat within a factor of about 1.5 in each.
ROUND = 5  # steps between removals
PUSH = 0.07  # less gives a slightly lower error, more slowly
FADED = 0.05  # the leverage under which an edge is removed
RATE = 0.1  # the step in log weight ...
FULL_RATE_ERROR = 0.2  # ... which shrinks with the error below this, lest its noise be the error
MOMENTUM, MEMORY = 0.62, 0.92  # Adam's two decay rates
DEGREE_FORCE = 0.7  # of single-vertex errors in the gradient, where they are known exactly
DEGREE_STEP = 0.85  # the share of those errors that each step also corrects outright
SLOW = 0.01  # when a round removes less than this share, push and threshold grow ...
PRESSURE_STEP, MAX_PRESSURE = 1.08, 100  # ... by this factor, up to this one
POLISH_RATES = np.geomspace(0.75, 0.1, 16)


class Descent:
    def __init__(self, draft: Draft, w: Floats) -> None:
        problem = draft.problem
        self.draft, self._run = draft.reusable(), problem.run
        self.w = w.copy()
        self._probes = [
            Probes(each.laplacian, problem.rng, self._run) for each in problem.references
        ]
        self._moments = np.zeros((2, draft.m))
        self._steps = 0
        # No weight strays further from the original's, so products stay within floating point.
        self._stray = 2.0 ** min(20, 200 / max(len(motif.edges) for motif in problem.motifs))

    @property
    def has_thinned(self) -> bool:
        return self._steps > 0

    def branch(self) -> "Descent":
        """A copy that can go on without changing this one's edges and weights."""
        other = copy.copy(self)
        other.w, other._moments = self.w.copy(), self._moments.copy()
        return other

    def thin(self, size: int, pinned: Mask | None = None) -> None:
        """Down to `size` edges, unless connectivity stands in the way."""
        pressure, start = 1.0, self.draft.m
        while self.draft.m > size and pressure < MAX_PRESSURE:
            before = self.draft.m
            done = math.log(start / before) / math.log(start / size)
            self._run.announce(f"Thinning: {before:,} edges", done)
            leverage = self._round(RATE, PUSH * pressure)
            if pinned is not None:
                leverage[pinned[self.draft.edges]] = np.inf
            settled = min(1, self._steps / 30)  # at first, even a light edge may be needed
            faded = np.flatnonzero(leverage < FADED * pressure * settled)
            if len(faded) > before - size:
                faded = faded[np.argsort(leverage[faded], kind="stable")[: before - size]]
            if len(faded):
                self._remove(faded)
            slow = before - self.draft.m < SLOW * before
            pressure = pressure * PRESSURE_STEP if slow else max(1, pressure / PRESSURE_STEP)

    def polish(self) -> None:
        """Fit the weights with no push, in ever smaller steps."""
        for done, share in enumerate(POLISH_RATES):
            self._run.announce(f"Fitting weights: {self.draft.m:,} edges", done / len(POLISH_RATES))
            self._round(share * RATE, 0.0)

    def _remove(self, edges: Ints) -> None:
        doomed = np.zeros(self.draft.m, bool)
        doomed[edges] = True
        self.draft, keep = self.draft.without(doomed)
        self.w, self._moments = self.w[keep], self._moments.compress(keep, axis=1)

    def _round(self, rate: float, push: float) -> Floats:
        """Take ROUND steps, and return the edges' relative leverages."""
        draft, graph = self.draft, self.draft.graph
        leverage = draft.leverage(self.w)
        unit = leverage.mean()
        leverage /= unit
        for _ in range(ROUND):
            pair_weights = [some.pair_sums(self.w) for some in draft.instances]
            force = self._gradient(pair_weights) / unit + push
            error = max(probes.distortion for probes in self._probes)
            self._steps += 1
            move = _adam(force, leverage, self._steps, *self._moments)
            move *= -rate * min(1, 0.1 + error / FULL_RATE_ERROR)
            correction = DEGREE_STEP * draft.degree_correction(pair_weights)
            factor = np.exp(move + correction[graph.u] + correction[graph.v])
            self.w *= factor
            leverage *= factor
        original = draft.problem.graph.w[draft.edges]
        np.clip(self.w, original / self._stray, original * self._stray, out=self.w)
        return leverage

    def _gradient(self, pair_weights: list[Floats]) -> Floats:
        """Of the error in log weights. The motif that is furthest off counts most."""
        draft, gradient = self.draft, np.zeros(self.draft.m)
        worst = max(probes.distortion for probes in self._probes)
        for k, (some, probes) in enumerate(zip(draft.instances, self._probes, strict=True)):
            laplacian = draft.problem.references[k].laplacian
            change = -laplacian.w
            change[draft.pair_ids[k]] += pair_weights[k]
            g = probes.gradient(change, some.pairs, worst if worst > probes.distortion else 0)
            wanted = np.where(laplacian.degrees > 0, laplacian.degrees, np.inf)
            excess = (some.pairs.degrees(pair_weights[k]) - laplacian.degrees) / wanted / wanted
            excess *= DEGREE_FORCE / max(worst, probes.distortion, 1e-9)
            gradient += some.edge_sums(self.w, g + excess[some.pairs.u] + excess[some.pairs.v])
        return gradient


@kernel
def _adam(force: Floats, leverage: Floats, step: int, mean: Floats, square: Floats) -> Floats:
    """Adam's normalised move. A light edge takes longer strides, since it disturbs little."""
    first, second = 1 / (1 - MOMENTUM**step), 1 / (1 - MEMORY**step)
    move = np.empty(len(force))
    for e in range(len(force)):
        relative = force[e] / (leverage[e] + FADED)
        mean[e] = MOMENTUM * mean[e] + (1 - MOMENTUM) * relative
        square[e] = MEMORY * square[e] + (1 - MEMORY) * relative * relative
        move[e] = (
            mean[e] * first / math.sqrt(square[e] * second * (leverage[e] + 2 * FADED) + 1e-24)
        )
    return move
