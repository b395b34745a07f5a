"""Sets how hard the descent presses, so that thinning takes a planned number of rounds."""

import math
from dataclasses import dataclass

import numpy as np

from motifsparse_cli.runtime import Floats

# Slower thinning ends at a lower error, so a graph gets as many rounds as WORK_BUDGET pays for.
FEWEST_ROUNDS, MOST_ROUNDS, WORK_BUDGET = 30, 100, 8e8
SHORTEST_DISTANCE = 0.8  # in log size; a shorter way takes fewer rounds
STEP, LEAST, MOST = 1.08, 0.2, 100
PATIENCE = 25  # rounds without real progress, after which pressure only rises: so thinning ends
FADING = 0.3  # the relative leverage at which an edge counts as half gone


@dataclass
class Pace:
    work: float  # of one descent step
    pressure: float = 1.0
    _per_round: float = 0.0
    _lively: float = 0.0
    _milestone: float = math.inf  # the number of edges that counts as progress
    _waited: int = 0

    def plan(self, distance: float) -> None:
        rounds = float(np.clip(WORK_BUDGET / self.work, FEWEST_ROUNDS, MOST_ROUNDS))
        self._per_round, self._lively = max(distance, SHORTEST_DISTANCE) / rounds, 0.0

    def observe(self, leverage: Floats, may_rise: bool) -> None:
        """Edges fade long before they go. Counting only removals, pressure would overshoot."""
        earlier, self._lively = self._lively, float((leverage / (leverage + FADING)).sum())
        speed = math.log((earlier or self._lively) / self._lively) / self._per_round
        self._waited += 1
        if len(leverage) <= self._milestone:
            self._milestone, self._waited = len(leverage) * math.exp(-2 * self._per_round), 0
        lag = 1.0 if self._waited > PATIENCE else float(np.clip(1 - speed, -1, may_rise))
        self.pressure = max(LEAST, self.pressure * STEP**lag)

    @property
    def exhausted(self) -> bool:
        return self.pressure >= MOST
