"""How long a stage and a run will take, from their pace so far. No result depends on it."""

import math
import threading
from collections.abc import Callable
from time import monotonic

from motifsparse_cli.errors import options
from motifsparse_cli.units import format_seconds

LONG_SECONDS = 300  # half of ten minutes, since a forecast may be low
WATCHED_SECONDS = 15  # of a pass, a stage or a plan, before a forecast is made from it
WATCHED_SHARE = 0.05  # of a stage, whose rounds are uneven
LEAST_MEASURED = 0.3  # seconds in passes, for a rate of work
REVISION = 2.5  # a forecast that has grown so many times is said again
MORE_CORES = f"give it more cores with {options('or', 'threads', 'scheduler')}"


class StageClock:
    """Estimates the time left from the pace so far. A fraction that falls back is a new pass.

    The pace counts from the first fraction seen, so not the compiling before it, and says nothing
    for the first `seconds` and `share`.
    """

    def __init__(self, seconds: float = WATCHED_SECONDS, share: float = 0) -> None:
        self._seconds = seconds
        self._share = share
        self._since = (0.0, math.inf)  # the time and the fraction at which the pass was first seen
        self._furthest = math.inf

    def left(self, now: float, fraction: float | None) -> float | None:
        if fraction is None:
            return None
        if fraction < self._furthest / 2:
            self._since = now, fraction
            self._furthest = fraction
        self._furthest = max(self._furthest, fraction)
        then, first = self._since
        if now - then < self._seconds or not first + self._share < self._furthest < 1:
            return None
        return (now - then) * (1 - self._furthest) / (self._furthest - first)


class Forecast:
    """Says when a run will be long, and what would shorten it.

    It ends no sooner than its present pass, its present stage, or the work that it has planned at
    the rate that its first passes have shown. A plan allows for the later ones being dearer.
    """

    def __init__(self, say: Callable[[str], object]) -> None:
        self._say = say
        self._lock = threading.Lock()
        self._started = self._planned_at = monotonic()
        self._planned = 0.0
        self._remedy = MORE_CORES
        self._said = 0.0
        self._seconds = self._work = 0.0  # measured in passes, since the plan
        self._is_measuring = True
        self._last = (0.0, 1.0, 0.0)  # the time, fraction and work of the last report of a pass
        self._pass = StageClock()
        self._stage = StageClock(share=WATCHED_SHARE)
        self._stage_name = ""

    def plan(self, work: float, remedy: str) -> None:
        """So much work lies ahead. Less than was planned before is taken to be a part of that."""
        with self._lock:
            if work > self._planned:
                self._planned_at = monotonic()
                self._planned = work
                self._remedy = remedy
                self._seconds = self._work = 0.0
                self._is_measuring = True

    def in_pass(self, fraction: float, work: float) -> None:
        with self._lock:
            now = monotonic()
            then, before, last_work = self._last
            self._last = now, fraction, work
            if work != last_work or fraction < before or math.isclose(before, 1):
                self._pass = StageClock()
                self._is_measuring = self._seconds < LEAST_MEASURED
            elif self._is_measuring and work < math.inf:
                self._seconds += now - then
                self._work += (fraction - before) * work
            self._judge(now, self._pass.left(now, fraction))

    def in_stage(self, name: str, fraction: float | None) -> None:
        with self._lock:
            if name != self._stage_name or not fraction:
                self._stage_name = name
                self._stage = StageClock(share=WATCHED_SHARE)
            now = monotonic()
            # A first round prepares and compiles, so the pace counts from the second.
            self._judge(now, self._stage.left(now, fraction or None))

    def _judge(self, now: float, left: float | None) -> None:
        end = now + (left or 0)
        # The start of a pass says little, so its rate counts when it has ended or run for long.
        watched = self._seconds if self._is_measuring else now - self._planned_at
        if watched >= WATCHED_SECONDS and self._work:
            end = max(end, self._planned_at + self._planned * self._seconds / self._work)
        seconds = end - self._started
        if seconds > max(LONG_SECONDS, REVISION * self._said) and end > now + LONG_SECONDS / 2:
            self._said = seconds
            self._say(
                f"Note: this will take roughly {format_seconds(seconds)} in all; "
                f"to shorten it, {self._remedy}"
            )
