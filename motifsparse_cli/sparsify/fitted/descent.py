"""Thins and polishes a draft by gradient descent on its log weights."""

import copy
import math
from collections import deque
from collections.abc import Iterator
from functools import reduce
from operator import iadd

import numpy as np

from motifsparse_cli.cuts.cut import Cut
from motifsparse_cli.cuts.pool import CutPool
from motifsparse_cli.runtime import Floats, Ints, Mask
from motifsparse_cli.sparsify.fitted.draft import Draft
from motifsparse_cli.sparsify.fitted.objective import objective_of
from motifsparse_cli.sparsify.fitted.optimiser import Optimiser
from motifsparse_cli.sparsify.fitted.schedule import Schedule


class Descent:
    def __init__(self, draft: Draft, w: Floats) -> None:
        self._problem = problem = draft.problem
        self._settings = draft.settings
        self.draft = draft.narrowed(np.ones(draft.m, bool))
        self.w = w.copy()
        self._objectives = [objective_of(self.draft, k) for k in range(len(draft.targets))]
        self._pool = None
        if problem.needs_real_cuts:
            self._pool = CutPool(problem.hypergraph, problem.rng, problem.executor)
        self._losses_at = math.inf  # the size at which a proof's losses were last taken
        self._credit = 0.0  # the effort that the pool's search may spend
        self._optimiser = Optimiser(np.zeros((2, draft.m)), np.zeros(draft.graph.n))
        effort = sum(objective.probes.effort for objective in self._objectives) + self.draft.effort
        self._schedule = Schedule(draft.settings, effort)

    def branch(self) -> "Descent":
        """A copy that can go on without changing this one's edges and weights."""
        other = copy.copy(self)
        other.w = self.w.copy()
        other._optimiser = copy.deepcopy(self._optimiser)
        other._schedule = copy.copy(self._schedule)
        return other

    def thin(self, size: int, pinned: Mask | None = None) -> None:
        """Down to `size` edges, unless connectivity stands in the way."""
        for _ in self._thinning(size, pinned, None):
            pass

    def thin_until(self, error: float, size: int, pinned: Mask | None) -> list["Descent"]:
        """Until the running estimate reaches the error; the size only sets the pace.

        Returns copies from along the way, to go back to if that was too far.
        """
        settings = self._settings
        waypoints: deque[Descent] = deque(maxlen=settings.most_waypoints)
        last = self.draft.m
        for _ in self._thinning(size, pinned, error):
            if self.draft.m < settings.waypoint * last:
                waypoints.append(self.branch())
                last = self.draft.m
        return list(waypoints)

    def watch(self, found: list[list[Cut]], w: Floats) -> None:
        """From now on, mend these cuts of each motif, measured when the edges weighed `w`."""
        for objective, target, cuts in zip(
            self._objectives, self.draft.targets, found, strict=True
        ):
            if cuts:
                objective.watch(target, cuts, w)

    def polish(self, rounds: int) -> None:
        """Fit the weights with no push, in ever smaller steps, and average out the last swings."""
        settings = self._settings
        logs = np.zeros(self.draft.m)
        shares = np.geomspace(settings.first_polish_rate, settings.last_polish_rate, rounds)
        for done, share in enumerate(shares):
            stage = f"Fitting weights: {self.draft.m:,} edges"
            self._problem.executor.announce(stage, done / rounds)
            self._round(share * self._rate(self._distortion))
            if done >= rounds // 2:
                logs += np.log(self.w)
        self.w = np.exp(logs / (rounds - rounds // 2))

    @property
    def _distortion(self) -> float:
        return max(objective.probes.distortion for objective in self._objectives)

    def _rate(self, error: float) -> float:
        error /= max(float(objective.strictness.mean()) for objective in self._objectives)
        return self._settings.rate * min(1, 0.1 + error / self._settings.full_rate_error)

    def _thinning(self, size: int, pinned: Mask | None, error: float | None) -> Iterator[None]:
        """Yields after each round."""
        problem = self._problem
        settings = self._settings
        schedule = self._schedule
        first = self.draft.m
        schedule.plan(math.log(first / size))
        rank = max(target.laplacian.rank for target in self.draft.targets)
        slack = settings.slack * math.sqrt(min(1, rank / size) * (1 - size / problem.graph.m))
        if not self._optimiser.steps:  # break ties
            self.w *= problem.rng.lognormal(0, slack, self.draft.m)
        least = 1 if error else size
        # A pinned skeleton holds the graph together, so in the end any other edge can go.
        has_pins = pinned is not None and pinned.any()
        recent: deque[float] = deque(maxlen=4)  # one high estimate may be noise
        while self.draft.m > least and not schedule.exhausted:
            m = self.draft.m
            if problem.must_prove and m < settings.relink * self._losses_at:
                self._allow_for_losses(problem.must_prove)
            # Stop at the error.
            settled = min(1, self._optimiser.steps / settings.settling_steps)
            recent.append(max(self._distortion, self._pool.error if self._pool and error else 0))
            if error and min(recent) > error and settled == 1:
                return
            # Show the way done, in log size. The error grows about as the size shrinks.
            behind = math.log(first / m)
            ahead = math.log(error / max(min(recent), 1e-9) if error else m / size)
            done = behind / (behind + max(ahead, 0.01))
            problem.executor.announce(f"Thinning: {m:,} edges", done)
            # Descend. Steps may be as noisy as the error will be at the end.
            rate = self._rate(error or max(slack, recent[-1] * math.sqrt(m / size)))
            free = np.ones(m, bool) if pinned is None else ~pinned[self.draft.edges]
            push = np.where(free, settings.push * schedule.pressure, 0)
            if problem.must_prove:
                push *= self._leeway()
            leverage = self._round(rate, push, slack)
            # Remove what has faded, the lightest first.
            faded = leverage < settings.faded * schedule.pressure * settled
            schedule.observe(leverage, may_rise=settled == 1)
            going = np.flatnonzero(free if has_pins and schedule.exhausted else free & faded)
            self._remove(going[np.argsort(leverage[going], kind="stable")[: m - least]])
            yield

    def _allow_for_losses(self, epsilon: float) -> None:
        losses = self._problem.losses(self._problem.spread_out(self.draft.edges, self.w))
        for objective, own in zip(self._objectives, losses, strict=True):
            objective.allow_for(own, epsilon)
        self._losses_at = self.draft.m

    def _leeway(self) -> Floats:
        """For each edge, a factor on the push: more where a proof leaves more room."""
        strictness = np.max([objective.strictness for objective in self._objectives], axis=0)
        on_edges = self.draft.graph.means(strictness)
        return (on_edges.mean() / on_edges) ** self._settings.leeway_power

    def _remove(self, edges: Ints) -> None:
        if not len(edges):
            return
        dropped = np.zeros(self.draft.m, bool)
        dropped[edges] = True
        keep = self.draft.survivors(dropped)
        self.draft = self.draft.narrowed(keep)
        self.w = self.w[keep]
        self._optimiser.keep(keep)

    def _round(self, rate: float, push: Floats | None = None, slack: float = 0) -> Floats:
        """Take a few steps, and return the edges' relative leverages."""
        draft = self.draft
        leverage = draft.leverage(self.w)
        unit = leverage.mean()
        leverage /= unit
        force = self._restraint(leverage, both_ways=push is None) + (0 if push is None else push)
        step = self._optimiser.stepper(draft, self.w, leverage, unit, force, rate)
        if self._pool:
            self._refresh(self._pool)
        for objective, target in zip(self._objectives, draft.targets, strict=True):
            objective.follow(target)
        for _ in range(self._settings.round_steps):
            degrees = [objective.weigh(self.w) for objective in self._objectives]
            step(self._gradient(degrees, slack), draft.degree_correction(degrees))
        # No weight strays further from the original's, so products stay within floating point.
        stray = 2.0 ** min(20, 200 / self._problem.motif_edges)
        np.clip(self.w, draft.graph.w / stray, draft.graph.w * stray, out=self.w)
        return leverage

    def _restraint(self, leverage: Floats, both_ways: bool) -> Floats:
        """A force against weights that have moved far more than their neighbours.

        While thinning it only presses down, since an edge must be free to fade.
        """
        settings = self._settings
        graph = self.draft.graph
        logs = np.log(self.w / graph.w)
        loads = graph.reweighted(leverage).degrees() + 1e-300
        logs -= graph.means(graph.reweighted(leverage * logs).degrees() / loads)
        lowest = -settings.free_range if both_ways else -np.inf
        excess = logs - np.clip(logs, lowest, settings.free_range)
        return settings.restraint * excess * (leverage + settings.light)

    def _refresh(self, pool: CutPool) -> None:
        self._credit += self._settings.search_effort + self._schedule.effort
        if self._credit >= pool.effort:
            after = self._problem.spread_out(self.draft.edges, self.w)
            pool.refill(after, self._objectives[0].probes.potentials)
            self._credit = 0
        pool.follow(self.draft.graph)

    def _gradient(self, degrees: list[Floats], slack: float) -> Floats:
        """Of the objective less its push, in log weights. The motif furthest off counts most."""
        worst = max(self._distortion, slack)
        parts = [
            x.gradient(self.w, d, worst) for x, d in zip(self._objectives, degrees, strict=True)
        ]
        if self._pool:
            force = self._settings.cut_force * self.draft.targets[0].laplacian.rank
            parts.append(force * self.w * self._pool.gradient(self.w))
        return reduce(iadd, parts)
