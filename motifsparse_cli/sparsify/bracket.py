"""The search for the x at which a falling, noisy and costly y(x) meets an aim."""

import math
from collections.abc import Sequence
from typing import NamedTuple

CLOSE = 0.015  # a result within this share of the best possible is not worth another trial
TRIALS = 8


class Point(NamedTuple):
    x: float
    y: float


def bracket(tried: Sequence[Point], aim: float) -> tuple[Point | None, Point | None]:
    """The least x that met the aim, and before it the greatest that did not; in rising order."""
    met = min((point for point in tried if point.y <= aim), default=None)
    missed = (point for point in tried if point.y > aim and (met is None or point.x < met.x))
    return max(missed, default=None), met


def next_x(tried: Sequence[Point], aim: float, power: float) -> float:
    """Where to try next, if x goes about as y to the minus `power`. One point is enough."""
    missed, met = bracket(tried, aim)
    if missed and met:
        # Interpolate in logarithms, but well inside, so that the bracket always narrows.
        above, below = _log_ratio(missed.y, aim), -_log_ratio(met.y, aim)
        share = above / max(above + below, 1e-300)
        return missed.x * (met.x / missed.x) ** min(max(share, 1 / 8), 7 / 8)
    nearest = missed or met
    assert nearest
    boldness = (1 + len(tried)) / 2  # each further point on one side shows that steps fall short
    return nearest.x * math.exp(power * boldness * _log_ratio(nearest.y, aim))


def _log_ratio(y: float, other: float) -> float:
    """A y far from the aim, such as 0 or infinity, says little of how far to go."""
    return math.log(min(max(y / max(other, 1e-300), 1 / 4), 4))
