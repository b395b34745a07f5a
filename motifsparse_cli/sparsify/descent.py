"""Thins a draft by gradient descent on its log weights.

Every edge is pushed down with the same force, and the gradient of the spectral error pushes back.
An edge that others can stand in for fades as they take over its load, and is removed once it
carries almost nothing. So the fit chooses the edges, and no removal is a shock.
"""

import copy
import math

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, Mask
from motifsparse_cli.sparsify.draft import Draft
from motifsparse_cli.sparsify.optimiser import Optimiser
from motifsparse_cli.sparsify.probes import Probes

# Leverages and forces are relative to the mean leverage of the draft's edges.
ROUND = 5  # steps between removals
PUSH = 0.05
FADED = 0.04  # the leverage under which an edge is removed
RATE = 0.09  # the step in log weight ...
FULL_RATE_ERROR = 0.2  # ... which shrinks with the error below this, lest its noise be the error
LEAST_EXPECTED = 0.03
DEGREE_FORCE = 1.2  # of single-vertex errors in the gradient, where they are known exactly
POLISH_RATES = np.geomspace(0.6, 0.04, 18)

# Pressure multiplies PUSH and FADED so that thinning takes a planned number of rounds. Slower
# thinning ends at a lower error, so a graph gets as many rounds as WORK_BUDGET pays for.
FEWEST_ROUNDS, MOST_ROUNDS, WORK_BUDGET = 30, 100, 8e8
SHORTEST_DISTANCE = 0.5  # in log size; a shorter way takes fewer rounds
PRESSURE_STEP, LEAST_PRESSURE, MOST_PRESSURE = 1.08, 0.3, 100
SETTLING_STEPS = 30  # before these, even a light edge may yet prove to be needed


def _rate(error: float) -> float:
    return RATE * min(1, 0.1 + error / FULL_RATE_ERROR)


class Descent:
    def __init__(self, draft: Draft, w: Floats) -> None:
        problem = draft.problem
        self.draft, self.w, self._run = draft.reusable(), w.copy(), problem.run
        self._probes = [
            Probes(each.laplacian, problem.rng, self._run) for each in problem.references
        ]
        self._optimiser, self._pressure = Optimiser.fresh(draft.graph), 1.0
        work = sum(p.work for p in self._probes) + sum(some.work for some in self.draft.instances)
        self._rounds = float(np.clip(WORK_BUDGET / work, FEWEST_ROUNDS, MOST_ROUNDS))
        # No weight strays further from the original's, so products stay within floating point.
        self._stray = 2.0 ** min(20, 200 / max(len(motif.edges) for motif in problem.motifs))

    @property
    def has_thinned(self) -> bool:
        return self._optimiser.steps > 0

    @property
    def _distortion(self) -> float:
        return max(probes.distortion for probes in self._probes)

    def branch(self) -> "Descent":
        """A copy that can go on without changing this one's edges and weights."""
        other = copy.copy(self)
        other.w, other._optimiser = self.w.copy(), copy.deepcopy(self._optimiser)
        return other

    def thin(self, size: int, pinned: Mask | None = None, error: float | None = None) -> None:
        """Down to `size` edges, unless connectivity stands in the way.

        Given an error, go on until the running estimate reaches it; the size only sets the pace.
        """
        distance = math.log(self.draft.m / size)
        pace = max(distance, SHORTEST_DISTANCE) / self._rounds
        least = 1 if error else size
        while self.draft.m > least and self._pressure < MOST_PRESSURE:
            before, reached = self.draft.m, self._distortion
            if error and reached > error and self._optimiser.steps > SETTLING_STEPS:
                break
            done = reached / error if error else 1 - math.log(before / size) / distance
            self._run.announce(f"Thinning: {before:,} edges", min(1, done))
            # Steps may be as noisy as the error will be at the end.
            expected = error or max(LEAST_EXPECTED, reached * math.sqrt(before / size))
            free = np.ones(before, bool) if pinned is None else ~pinned[self.draft.edges]
            leverage = self._round(_rate(expected), PUSH * self._pressure * free)
            settled = min(1, self._optimiser.steps / SETTLING_STEPS)
            # Pinned edges hold the graph together, so in the end any other edge can go.
            forced = pinned is not None and self._pressure > MOST_PRESSURE / PRESSURE_STEP**2
            faded = np.flatnonzero(free & (forced | (leverage < FADED * self._pressure * settled)))
            if len(faded) > before - least:
                faded = faded[np.argsort(leverage[faded], kind="stable")[: before - least]]
            if len(faded):
                self._remove(faded)
            lag = np.clip(1 - math.log(before / self.draft.m) / pace, -1, math.floor(settled))
            self._pressure = max(LEAST_PRESSURE, self._pressure * PRESSURE_STEP ** float(lag))

    def polish(self) -> None:
        """Fit the weights with no push, in ever smaller steps."""
        for done, share in enumerate(POLISH_RATES):
            self._run.announce(f"Fitting weights: {self.draft.m:,} edges", done / len(POLISH_RATES))
            self._round(share * _rate(self._distortion))

    def _remove(self, edges: Ints) -> None:
        doomed = np.zeros(self.draft.m, bool)
        doomed[edges] = True
        self.draft, keep = self.draft.without(doomed)
        self.w = self.w[keep]
        self._optimiser.keep(keep)

    def _round(self, rate: float, push: Floats | float = 0) -> Floats:
        """Take ROUND steps, and return the edges' relative leverages."""
        draft = self.draft
        leverage = draft.leverage(self.w)
        unit = leverage.mean()
        leverage /= unit
        for _ in range(ROUND):
            pair_weights = [some.pair_sums(self.w) for some in draft.instances]
            degrees = draft.degrees(pair_weights)
            force = self._gradient(pair_weights, degrees) / unit + push
            correction = draft.degree_correction(degrees)
            factor = self._optimiser.step(draft.graph, force, leverage, correction, rate)
            self.w *= factor
            leverage *= factor
        original = draft.graph.w
        np.clip(self.w, original / self._stray, original * self._stray, out=self.w)
        return leverage

    def _gradient(self, pair_weights: list[Floats], degrees: list[Floats]) -> Floats:
        """Of the error in log weights. The motif that is furthest off counts most."""
        draft, gradient = self.draft, np.zeros(self.draft.m)
        worst = self._distortion
        for k, (some, probes) in enumerate(zip(draft.instances, self._probes, strict=True)):
            laplacian = draft.problem.references[k].laplacian
            change = -laplacian.w
            np.add.at(change, draft.pair_ids[k], pair_weights[k])
            g = probes.gradient(change, some.pairs, worst if worst > probes.distortion else 0)
            wanted = np.where(laplacian.degrees > 0, laplacian.degrees, np.inf)
            excess = (degrees[k] - laplacian.degrees) / wanted / wanted
            excess *= DEGREE_FORCE / max(worst, probes.distortion, 1e-9)
            g += excess.take(some.pairs.u) + excess.take(some.pairs.v)
            gradient += some.edge_sums(self.w, g)
        return gradient
