"""What a check finds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from motifsparse_cli.core.arrays import Ints

ROUNDING = 1e-9  # the relative error that floating-point sums are allowed


@dataclass(frozen=True, eq=False)
class Cut:
    """A real cut, and the motif weight that crosses it in each graph."""

    vertices: Ints
    original: float
    sparsifier: float
    family: str  # how it was found

    @property
    def ratio(self) -> float:
        if self.original == 0:
            return math.inf if self.sparsifier else 1.0
        return self.sparsifier / self.original

    @property
    def error(self) -> float:
        return abs(self.ratio - 1)


@dataclass(frozen=True)
class Spread:
    """The least and greatest ratio of a sparsifier's values to the original's."""

    low: float = math.inf
    high: float = -math.inf

    @classmethod
    def of(cls, cuts: list[Cut]) -> "Spread":
        ratios = [cut.ratio for cut in cuts if cut.original or cut.sparsifier]
        return cls(min(ratios), max(ratios)) if ratios else cls()

    @property
    def error(self) -> float:
        return max(0.0, 1 - self.low, self.high - 1)

    def __or__(self, other: "Spread") -> "Spread":
        return Spread(min(self.low, other.low), max(self.high, other.high))

    def times(self, factor: float) -> "Spread":
        return Spread(self.low * factor, self.high * factor)


@dataclass(frozen=True, eq=False)
class Survey:
    """The cuts that a check measured, less the vertices of most."""

    points: Sequence[tuple[str, float, float]] = ()  # family, original weight, ratio
    worst: Sequence[Cut] = ()  # of each family, by falling error

    @classmethod
    def of(cls, cuts: list[Cut]) -> "Survey":
        worst: dict[str, Cut] = {}
        for cut in sorted(cuts, key=lambda cut: -cut.error):
            worst.setdefault(cut.family, cut)
        return cls([(cut.family, cut.original, cut.ratio) for cut in cuts], list(worst.values()))


@dataclass(frozen=True, eq=False)
class MotifResult:
    motif: str
    pipeline: str
    widened: bool  # the motif has over three vertices, so its pair graph only brackets its cuts
    worst: Cut
    given: list[Cut]  # the user's own
    exponent: int  # cut values are in units of 2^exponent
    bound: float | None = None  # on the error of every cut
    bound_kind: str | None = None
    failure_probability: float | None = None
    spectral_bound: float | None = None  # on the pair graph, where cuts were not all evaluated
    instances: tuple[int, int] = (0, 0)  # in the original and in the sparsifier
    survey: Survey = Survey()

    def renumbered(self, number: Ints) -> "MotifResult":
        """With each vertex x called number[x]."""

        def of(cuts: Sequence[Cut]) -> list[Cut]:
            return [replace(cut, vertices=np.sort(number[cut.vertices])) for cut in cuts]

        survey = replace(self.survey, worst=of(self.survey.worst))
        return replace(self, worst=of([self.worst])[0], given=of(self.given), survey=survey)


def verdict(results: list[MotifResult], epsilon: float | None) -> str | None:
    if epsilon is None:
        return None
    if any(result.worst.error > epsilon + ROUNDING for result in results):
        return "violated"
    proved = all(result.bound is not None and result.bound <= epsilon for result in results)
    return "proved" if proved else "undecided"
