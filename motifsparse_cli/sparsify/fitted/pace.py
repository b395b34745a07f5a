"""Sets how hard the descent presses, and how long its steps are, in a planned number of rounds."""

import math

import numpy as np

from motifsparse_cli.runtime import Floats
from motifsparse_cli.runtime.haste import QUICK
from motifsparse_cli.sparsify.bracket import CLOSE

ROUNDS = 100  # of thinning, without haste; slower thinning ends at a lower error
SETTLING = 4  # rounds, before which even a light edge may yet prove to be needed
CALM = 0.2  # the share of the full step at which thinning ends; polishing ends at its square
RISE = 1.18  # the most by which a round changes the pressure
FASTEST = 0.06  # fall in log size, in one round; the probes cannot follow a faster one
FAINT = 0.3  # the leverage, relative to the mean, at which an edge counts as half gone


class Pace:
    def __init__(self, haste: float, quick: bool = False) -> None:
        self.pressure = 1.0
        self._rounds = ROUNDS / math.sqrt(haste * (QUICK if quick else 1))
        self._taken = 0
        self._sizes: tuple[float, ...] = ()  # the last two; a fading edge counts in part

    @property
    def done(self) -> float:
        """The share of the planned rounds."""
        return min(1, self._taken / self._rounds)

    @property
    def settled(self) -> float:
        """From 0 to 1: how far the first rounds have mended the sample."""
        return min(1, self._taken / SETTLING)

    @property
    def exhausted(self) -> bool:
        """Whether what is left has withstood any pressure."""
        return self.pressure >= 100

    @property
    def stride(self) -> float:
        """The share of the full step for the next round of thinning."""
        return CALM**self.done**2

    def polishing_strides(self, after_repair: bool) -> list[float]:
        """Edges that have just come back need longer steps, to find their weights."""
        rounds = round(min(math.sqrt(5 * self._rounds), self._rounds / 2.5))
        return np.geomspace(math.sqrt(CALM) if after_repair else CALM, CALM**2, rounds).tolist()

    def has_arrived(self, distance: float, close: float) -> bool:
        """Whether the steps are calm and the way is done, or the rounds have run far over."""
        return (self.done == 1 and distance < close) or self._taken > 1.5 * self._rounds

    def observe(self, leverage: Floats, distance: float) -> None:
        """After a round, before which the log size had `distance` to fall.

        Edges fade long before they go. Counting only removals, the pressure would overshoot.
        """
        size = float((leverage / (leverage + FAINT)).sum())
        # Where the weights swing from round to round, the way back down is no progress.
        fall = math.log(min(self._sizes, default=size) / size)
        self._sizes = (*self._sizes[-1:], size)
        # The first removals are the easiest, so the pace falls evenly to almost nothing.
        wanted = min(FASTEST, 2 * max(distance, CLOSE) / (self._rounds * (1.1 - self.done)))
        if self._taken > 3 * self._rounds:  # so that thinning ends
            self.pressure *= RISE
        elif distance > 0:
            self.pressure *= RISE ** float(np.clip(1 - fall / wanted, -1, self.settled == 1))
        self._taken += 1
