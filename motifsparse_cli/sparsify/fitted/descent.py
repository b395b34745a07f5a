"""Thins a draft by gradient descent on its log weights.

Every edge is pushed down with the same force, and the gradient of the spectral error pushes back.
An edge that others can stand in for fades as they take over its load, and is removed once it
carries almost nothing. So the fit chooses the edges, and no removal is a shock, as removals on a
fixed schedule would be.
"""

import copy
import math
from collections import deque
from collections.abc import Iterator
from functools import partial, reduce
from operator import iadd

import numpy as np

from motifsparse_cli.cuts.pool import CutPool
from motifsparse_cli.runtime import Floats, Ints, Mask
from motifsparse_cli.sparsify.fitted.draft import Draft
from motifsparse_cli.sparsify.fitted.optimiser import Optimiser
from motifsparse_cli.sparsify.fitted.probes import Probes
from motifsparse_cli.sparsify.fitted.schedule import Pace

# Leverages and forces are relative to the mean leverage of the draft's edges.
ROUND = 5  # steps between removals
PUSH = 0.05  # times the pace's pressure, as is the next
FADED = 0.04  # the leverage under which an edge is removed
SETTLING_STEPS = 30  # before these, even a light edge may yet prove to be needed
RATE = 0.09  # the step in log weight ...
FULL_RATE_ERROR = 0.2  # ... which shrinks with the error below this, lest its noise be the error
DEGREE_FORCE = 1.2  # of single-vertex errors in the gradient, where they are known exactly
CUT_FORCE = 1.5  # of the worst real cuts together, for each dimension of the spectrum
SEARCH_WORK = 2e7  # a round adds this, and the work of a step, to what the search may do
POLISH_RATES = 0.6, 0.04  # the first and the last, as shares of the rate
# An error under SLACK * sqrt(vertices / edges to keep) meets little resistance. Otherwise the edges
# of a regular graph would hold each other in place, and then give way all at once.
SLACK = 0.22
WAYPOINT, MOST_WAYPOINTS = 0.85, 5  # the share of edges left from one to the next


def _rate(error: float) -> float:
    return RATE * min(1, 0.1 + error / FULL_RATE_ERROR)


class Descent:
    def __init__(self, draft: Draft, w: Floats) -> None:
        problem = draft.problem
        self.draft, self.w, self._executor = draft.reusable(), w.copy(), problem.executor
        self._probes = [
            Probes(each.laplacian, problem.rng, self._executor) for each in problem.references
        ]
        self._cuts, self._credit = None, 0.0  # the work that the search for cuts may do
        if problem.hypergraph.arity > 3:
            self._cuts = CutPool(problem.hypergraph, problem.rng, self._executor)
        self._optimiser = Optimiser.fresh(draft.graph)
        self._pace = Pace(
            sum(p.work for p in self._probes) + sum(i.work for i in self.draft.instances)
        )
        # No weight strays further from the original's, so products stay within floating point.
        self._stray = 2.0 ** min(20, 200 / problem.motif_edges)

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
        other._pace = copy.copy(self._pace)
        return other

    def thin(self, size: int, pinned: Mask | None = None) -> None:
        """Down to `size` edges, unless connectivity stands in the way."""
        for _ in self._thinning(size, pinned, None):
            pass

    def thin_until(self, error: float, size: int, pinned: Mask | None) -> list["Descent"]:
        """Until the running estimate reaches the error; the size only sets the pace.

        Returns copies from along the way, to go back to if that was too far.
        """
        waypoints: list[Descent] = []
        last = self.draft.m
        for _ in self._thinning(size, pinned, error):
            if self.draft.m < WAYPOINT * last:
                waypoints, last = [*waypoints[-MOST_WAYPOINTS + 1 :], self.branch()], self.draft.m
        return waypoints

    def _thinning(self, size: int, pinned: Mask | None, error: float | None) -> Iterator[None]:
        problem, pace, distance = self.draft.problem, self._pace, math.log(self.draft.m / size)
        pace.plan(distance)
        rank = max(each.laplacian.rank for each in problem.references)
        slack = SLACK * math.sqrt(min(1, rank / size) * (1 - size / problem.graph.m))
        if not self.has_thinned:  # break ties
            self.w *= problem.rng.lognormal(0, slack, self.draft.m)
        least = 1 if error else size
        recent: deque[float] = deque(maxlen=4)  # one high estimate may be noise
        while self.draft.m > least and not pace.exhausted:
            m, reached = self.draft.m, self._distortion
            settled = min(1, self._optimiser.steps / SETTLING_STEPS)
            recent.append(reached)
            if error and min(recent) > error and settled == 1:
                return
            done = reached / error if error else 1 - math.log(m / size) / distance
            self._executor.announce(f"Thinning: {m:,} edges", min(1, done))
            # Steps may be as noisy as the error will be at the end.
            rate = _rate(error or max(slack, reached * math.sqrt(m / size)))
            free = np.ones(m, bool) if pinned is None else ~pinned[self.draft.edges]
            leverage = self._round(rate, PUSH * pace.pressure * free, slack)
            faded = leverage < FADED * pace.pressure * settled
            pace.observe(leverage, may_rise=settled == 1)
            # A pinned skeleton holds the graph together, so in the end any other edge can go.
            doomed = np.flatnonzero(free & (faded | (pinned is not None and pace.exhausted)))
            self._remove(doomed[np.argsort(leverage[doomed], kind="stable")[: m - least]])
            yield

    def polish(self, rounds: int) -> None:
        """Fit the weights with no push, in ever smaller steps, and average out the last swings."""
        logs = np.zeros(self.draft.m)
        for done, share in enumerate(np.geomspace(*POLISH_RATES, rounds)):
            self._executor.announce(f"Fitting weights: {self.draft.m:,} edges", done / rounds)
            self._round(share * _rate(self._distortion))
            if done >= rounds // 2:
                logs += np.log(self.w)
        self.w = np.exp(logs / (rounds - rounds // 2))

    def _remove(self, edges: Ints) -> None:
        if not len(edges):
            return
        doomed = np.zeros(self.draft.m, bool)
        doomed[edges] = True
        self.draft, keep = self.draft.without(doomed)
        self.w = self.w[keep]
        self._optimiser.keep(keep)

    def _round(self, rate: float, push: Floats | None = None, slack: float = 0) -> Floats:
        """Take ROUND steps, and return the edges' relative leverages."""
        draft = self.draft
        leverage = draft.leverage(self.w)
        unit = leverage.mean()
        leverage /= unit
        step = self._optimiser.stepper(draft, self.w, leverage, rate)
        if self._cuts:
            self._credit += SEARCH_WORK + self._pace.work
            if self._credit >= self._cuts.work:
                after = draft.problem.spread_out(draft.edges, self.w)
                self._cuts.refill(after, self._probes[0].potentials)
                self._credit = 0
            self._cuts.follow(draft.graph)

        def force_of(gradient: Floats, at: slice) -> Floats:
            return gradient[at] / unit + (0 if push is None else push[at])

        for _ in range(ROUND):
            pair_weights = [some.pair_sums(self.w) for some in draft.instances]
            degrees = draft.degrees(pair_weights)
            force = partial(force_of, self._gradient(pair_weights, degrees, slack))
            step(force, draft.degree_correction(degrees))
        original = draft.graph.w
        np.clip(self.w, original / self._stray, original * self._stray, out=self.w)
        return leverage

    def _gradient(self, pair_weights: list[Floats], degrees: list[Floats], slack: float) -> Floats:
        """Of the error in log weights. The motif that is furthest off counts most."""
        draft, parts = self.draft, []
        worst = max(self._distortion, slack)
        for k, (some, probes) in enumerate(zip(draft.instances, self._probes, strict=True)):
            laplacian = draft.problem.references[k].laplacian
            floor = worst if worst > probes.distortion else 0
            g = probes.gradient(some.pairs, draft.pair_ids[k], pair_weights[k], floor)
            wanted = np.where(laplacian.degrees > 0, laplacian.degrees, np.inf)
            excess = (degrees[k] - laplacian.degrees) / wanted / wanted
            excess *= DEGREE_FORCE / max(worst, probes.distortion, 1e-9)
            some.pairs.add_ends(excess, g)
            parts.append(some.edge_sums(self.w, g))
        if self._cuts:
            slopes = self._cuts.gradient(self.w)
            parts.append(CUT_FORCE * laplacian.rank * self.w * slopes)
        return reduce(iadd, parts)
