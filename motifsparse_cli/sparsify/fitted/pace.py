"""Sets how hard the descent presses, and how long its steps are, in a planned number of rounds."""

import math

import numpy as np

from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.bracket import CLOSE

ROUNDS = 80  # of thinning, without haste; slower thinning ends at a lower error
CALM = 0.2  # the share of the full step at which thinning ends; polishing ends at its square
RISE = 1.18  # the most by which a round changes the pressure
FAINT = 0.3  # the leverage at which an edge counts as half gone
FASTEST = 0.06
COVER = 1.0
BOOST = 0.25
POWER = 0.75


class Pace:
    def __init__(self, haste: float) -> None:
        self.pressure = 1.0
        self._rounds = ROUNDS / haste**POWER
        self._taken = 0
        self._first = self._covered = 0.0
        self.boost = haste**BOOST
        self._sizes: tuple[float, ...] = ()  # the last two; a fading edge counts in part

    @property
    def done(self) -> float:
        """The share of the planned rounds."""
        return min(1, self._taken / self._rounds)

    @property
    def is_over(self) -> bool:
        return self._taken > 1.5 * self._rounds

    @property
    def exhausted(self) -> bool:
        """Whether what is left has withstood any pressure."""
        return self.pressure >= 100

    @property
    def stride(self) -> float:
        """The share of the full step for the next round of thinning."""
        return CALM ** min(self.done, self._covered**COVER) ** 2

    def polishing_strides(self, after_repair: bool) -> list[float]:
        """Edges that have just come back need longer steps, to find their weights."""
        rounds = round(math.sqrt(5 * self._rounds))
        return np.geomspace(math.sqrt(CALM) if after_repair else CALM, CALM**2, rounds).tolist()

    def observe(self, leverage: Floats, distance: float, may_rise: bool) -> None:
        """After a round, before which the log size had `distance` to fall.

        Edges fade long before they go. Counting only removals, the pressure would overshoot.
        """
        size = float((leverage / (leverage + FAINT)).sum())
        # Where the weights swing from round to round, the way back down is no progress.
        fall = math.log(min(self._sizes, default=size) / size)
        self._sizes = (*self._sizes[-1:], size)
        # The first removals are the easiest, so the pace falls evenly to almost nothing.
        wanted = min(FASTEST, 2 * max(distance, CLOSE) / (self._rounds * (1.1 - self.done)))
        self._taken += 1
        self._first = self._first or len(leverage)
        behind = math.log(self._first / len(leverage))
        self._covered = max(0, behind) / (behind + distance) if distance > 0 and behind + distance > 0 else 1
        if self._taken > 3 * self._rounds:  # so that thinning ends
            self.pressure *= RISE
        elif distance > 0:
            self.pressure *= RISE ** float(np.clip(1 - fall / wanted, -1, may_rise))
