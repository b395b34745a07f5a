"""Thins and polishes a draft by gradient descent on its log weights."""

import math
from collections import deque
from collections.abc import Sequence
from functools import reduce
from operator import iadd
from statistics import geometric_mean

import numpy as np

from motifsparse_cli.runtime import Floats, Ints, Mask
from motifsparse_cli.sparsify.bracket import CLOSE, Point
from motifsparse_cli.sparsify.fitted.cases import Advice, Exact
from motifsparse_cli.sparsify.fitted.draft import Draft
from motifsparse_cli.sparsify.fitted.loads import LIGHT, Loads
from motifsparse_cli.sparsify.fitted.objective import objective_of
from motifsparse_cli.sparsify.fitted.optimiser import Optimiser
from motifsparse_cli.sparsify.fitted.pace import CALM, FAINT, Pace
from motifsparse_cli.sparsify.fitted.probes import CLIP
from motifsparse_cli.sparsify.fitted.sampling import Sample
from motifsparse_cli.sparsify.goal import DEFAULT_EPSILON
from motifsparse_cli.sparsify.trial import size_for

STEPS = 5  # in a round
RATE = 0.125  # the full step in log weight, at the default ε
PUSH = 0.07  # on every edge, at a pressure of 1, in units of the mean leverage
RESTRAINT = 0.13  # the force on a weight, for each unit by which its log has strayed beyond ...
FREE = 1.5  # ... this far from its neighbours' change
# An error under SLACK * sqrt(vertices / edges to keep) meets little resistance. Otherwise the
# edges of a regular graph would hold each other in place, and then give way all at once.
SLACK = 0.15
SELDOM = 0.05  # the factor on an instance's chance to come back, for each edge that it lacks
TRACE = 2.0**-24  # a factor whose square counts for nothing


class Descent:
    def __init__(self, whole: Draft, start: Sample, case: Exact, pinned: Mask) -> None:
        self._whole = whole
        self._problem = whole.problem
        self._case = case
        self._pinned = pinned.copy()
        self._has_skeleton = pinned.any()
        self._dropped = start.dropped
        self.draft = draft = start.draft.narrowed(np.ones(start.draft.m, bool))
        self.w = start.w.copy()
        self._objectives = [objective_of(draft, k) for k in range(len(draft.targets))]
        self._optimiser = Optimiser(draft.m, draft.graph.n)
        self._is_resumed = False
        self._pace = Pace(draft.haste, self._problem.quick)
        self._forecasts: deque[float] = deque(maxlen=3)  # the last few, of the final size

    @property
    def weights(self) -> Floats:
        """On all of the problem's edges."""
        return self._problem.spread_out(self.draft.edges, self.w)

    @property
    def distortion(self) -> float:
        """The probes' running estimate of the spectral error."""
        return max(objective.probes.distortion for objective in self._objectives)

    @property
    def heat(self) -> Floats:
        """How far the probes dwell on each vertex; 1 is typical."""
        return np.max([objective.probes.heat for objective in self._objectives], axis=0)

    def thin(self, size: int, error: float | None = None) -> None:
        """Down to `size` edges, unless connectivity stands in the way.

        Or until the running estimate rests at the error; then the size is only a first guess.
        """
        problem = self._problem
        pace = self._pace
        rank = max(target.laplacian.rank for target in self.draft.targets)
        slack = SLACK * math.sqrt(min(1, rank / size) * (1 - size / problem.graph.m))
        if not self._optimiser.steps:  # break ties
            self.w *= problem.rng.lognormal(0, slack, self.draft.m)
        while self.draft.m > (1 if error else size) and not pace.exhausted:
            m = self.draft.m
            problem.executor.announce(f"Thinning: {m:,} edges", pace.done)
            distance = self._distance(size, error)
            if error and pace.has_arrived(distance, CLOSE * problem.haste / 3):
                return
            # Descend. Steps may be as noisy as the error will be at the end.
            final_error = error or max(slack, self.distortion * math.sqrt(m / size))
            pressure = pace.pressure if distance > 0 else 0
            free = ~self._pinned[self.draft.edges]
            push = PUSH * pressure * free * self._leeway()
            leverage = self._round(pace.stride, final_error, push, slack)
            faded = leverage < 2 / 3 * PUSH * pressure * pace.settled
            pace.observe(leverage, distance)
            # A pinned skeleton holds the graph together, so in the end any other edge can go.
            going = np.flatnonzero(free & (faded | (pace.exhausted and self._has_skeleton)))
            # The estimate lags behind the removals, so an error is approached in several rounds.
            most = math.ceil(m * max(distance, 0) / 3) if error else m - size
            if len(going) > most:
                going = going[np.argsort(leverage[going], kind="stable")[:most]]
            self._remove(going)

    def _distance(self, size: int, error: float | None) -> float:
        """How far the log size has yet to fall."""
        pace = self._pace
        m = self.draft.m
        if not error and self._problem.quick:  # its sample is near the size; do not draw that out
            return math.inf
        if not error or pace.settled < 1:
            return math.log(m / size)
        spectral = max(objective.probes.error for objective in self._objectives)
        point = Point(m, self._case.error(spectral))
        self._forecasts.append(size_for(error, [point], self._problem.graph.m))
        if pace.done == 1:
            return math.log(m / geometric_mean(self._forecasts))
        # Long steps add to the error, so at first the way may be longer than it looks.
        ahead = math.log(m / min(self._forecasts))
        return min(max(math.log(m / size), ahead), ahead * pace.stride / CALM)

    def polish(self, tolerated: float = math.inf) -> None:
        """Fit the weights with no push, in ever smaller steps, and average out the last swings.

        The probes take some steps to notice a small region, and by then an edge that it needs may
        have faded. So while the estimate is over the `tolerated` error, a vertex on which they
        dwell gets an edge back.
        """
        strides = self._pace.polishing_strides(self._is_resumed)
        half = len(strides) // 2
        logs: Floats | float = 0.0
        for done, stride in enumerate(strides):
            stage = f"Fitting weights: {self.draft.m:,} edges"
            self._problem.executor.announce(stage, done / len(strides))
            self._round(stride, self.distortion)
            if done >= half:
                logs += np.log(self.w)
            elif (half - done) % 2 and self.distortion > tolerated:
                self.relieve((self.heat > CLIP / 3).astype(float))
        self.w = np.exp(logs / (len(strides) - half))

    def resume(self, w: Floats) -> None:
        """From these weights on all edges."""
        self._become(w)
        self._is_resumed = True

    def relieve(self, quotas: Floats, stubborn: Sequence[int] = ()) -> None:
        """Give each vertex back so many of the edges that it lost last, for good.

        They come back faint, and grow as far as they are needed. A `stubborn` vertex also gets
        whole instances, since each that it lost may lack several edges.
        """
        edges = self._dropped.latest(quotas, self._closing)
        if len(stubborn):
            edges = np.union1d(edges, self._lost_instances(stubborn))
        if not len(edges):
            return
        self._pinned[edges] = True
        w = self.weights
        w[edges] = self._dropped.w[edges]
        self._become(w)
        leverage = self.draft.leverage(self.w)
        places = self.draft.edges.searchsorted(edges)
        faint = FAINT * leverage.mean()
        most = 6 ** min(1, 3 / self._problem.motif_edges)  # the rises in one instance multiply
        self.w[places] *= faint / np.maximum(leverage[places], faint / most)
        if not leverage.all():  # the other edges of their instances are still missing
            self._keep(self.draft.survivors(np.zeros(self.draft.m, bool)))

    def _lost_instances(self, vertices: Sequence[int]) -> Ints:
        """The missing edges of a few instances at each vertex, drawn from those that lack least."""
        graph = self._whole.graph
        is_lost = (self.weights == 0) & (self._dropped.w > 0)
        w = graph.w * np.where(is_lost, SELDOM, self.weights > 0)
        found = []
        for target in self._whole.targets:
            if target.instances.is_linear:
                continue
            totals = graph.reweighted(target.instances.edge_sums(w) * is_lost).degrees()
            is_asked = np.isin(np.arange(graph.n), vertices) & (totals > 0)
            rates = is_lost * graph.means(
                np.divide(4, totals, out=np.zeros(graph.n), where=is_asked)
            )
            found += target.instances.draws(w, rates, self._problem.rng).edges.ravel().tolist()
        return np.intersect1d(found, np.flatnonzero(is_lost)).astype(np.int64)

    def _closing(self, lost: Ints) -> Mask:
        """Whether each of these edges would carry something, with the present ones alone."""
        w = self.weights
        w[lost] = TRACE * self._dropped.w[lost]
        wider = self._whole.narrowed(w > 0, briefly=True)
        leverage = self._problem.spread_out(wider.edges, wider.leverage(w[wider.edges]))
        return leverage[lost] > TRACE * LIGHT * leverage[self.draft.edges].mean()

    def _round(
        self, stride: float, error: float, push: Floats | None = None, slack: float = 0
    ) -> Floats:
        """Take a few steps, and return the edges' relative leverages."""
        draft = self.draft
        self.heed(self._case.advise(draft, self.w, self._objectives[0].probes.potentials))
        for k, objective in enumerate(self._objectives):
            objective.follow(draft, k)
            objective.probes.follow(draft.ceilings, stride)
        loads = Loads(draft, self.w)
        # While thinning, the restraint only presses down, since an edge must be free to fade.
        force = RESTRAINT * loads.restraint(self.w, (-FREE if push is None else -math.inf, FREE))
        if push is not None:
            force += push
        step = self._optimiser.stepper(self.w, loads, force, stride * self._rate(error))
        for _ in range(STEPS):
            degrees = [objective.weigh(self.w) for objective in self._objectives]
            step(self._gradient(degrees, slack), draft.degree_correction(degrees))
        # No weight strays further from the original's, so products stay within floating point.
        stray = 2.0 ** min(20, 200 / self._problem.motif_edges)

        def confine(at: slice) -> None:
            original = draft.graph.w[at]
            np.clip(self.w[at], original / stray, original * stray, out=self.w[at])

        loads.by_chunk(confine)
        return loads.leverage

    def _gradient(self, degrees: list[Floats], slack: float) -> Floats:
        """Of the objective less its push, in log weights. The motif furthest off counts most."""
        worst = max(self.distortion, slack, 1e-9)
        pairs = zip(self._objectives, degrees, strict=True)
        return reduce(iadd, [objective.gradient(self.w, own, worst) for objective, own in pairs])

    def _rate(self, error: float) -> float:
        """The full step shrinks with a small error, lest its noise be the error."""
        error /= max(float(objective.strictness.mean()) for objective in self._objectives)
        rate = RATE * min(1, math.sqrt(3 / self._problem.motif_edges))  # steps add up
        rate *= self._problem.haste**0.25  # with fewer rounds, edges must fade sooner
        return rate * min(1, 0.1 + error / DEFAULT_EPSILON)

    def _leeway(self) -> Floats:
        """For each edge, a factor on the push: more where more of the error is left."""
        strictness = np.max([objective.strictness for objective in self._objectives], axis=0)
        on_edges = self.draft.graph.means(strictness)
        return on_edges.mean() / on_edges

    def heed(self, advice: list[Advice]) -> None:
        """Each motif's, which was given for the present weights."""
        for k, own in enumerate(advice):
            self._objectives[k].heed(own, self.draft.targets[k], self.w)

    def _remove(self, places: Ints) -> None:
        if not len(places):
            return
        dropped = np.zeros(self.draft.m, bool)
        dropped[places] = True
        self._keep(self.draft.survivors(dropped))

    def _keep(self, keep: Mask) -> None:
        self._dropped.add(self.draft.edges[~keep], self.w[~keep])
        self.draft = self.draft.narrowed(keep)
        self.w = self.w[keep]
        self._optimiser.follow(np.flatnonzero(keep))

    def _become(self, w: Floats) -> None:
        self._dropped.add(self.draft.edges, self.w)
        places = np.full(self._whole.m, -1)
        places[self.draft.edges] = np.arange(self.draft.m)
        if not np.array_equal(places >= 0, w > 0):
            self.draft = self._whole.narrowed(w > 0)
        self.w = w[self.draft.edges]
        self._dropped.forget(self.draft.edges)
        self._optimiser.follow(places[self.draft.edges])
