"""What a check finds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli.cuts.cut import Cut
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.runtime import Ints

ROUNDING = 1e-9  # the relative error that floating-point sums are allowed


@dataclass(frozen=True)
class Spread:
    """The least and greatest ratio of a sparsifier's values to the original's."""

    low: float = math.inf
    high: float = -math.inf
    by_chance: bool = False  # for a proved one: whether its proof is probabilistic

    @classmethod
    def of(cls, cuts: list[Cut]) -> "Spread":
        ratios = [cut.ratio for cut in cuts if cut.original or cut.sparsifier]
        return cls(min(ratios), max(ratios)) if ratios else cls()

    @property
    def error(self) -> float:
        return max(0.0, 1 - self.low, self.high - 1)

    def end(self, sign: int) -> float:
        return self.high if sign > 0 else self.low

    def __or__(self, other: "Spread") -> "Spread":
        by_chance = self.by_chance or other.by_chance
        return Spread(min(self.low, other.low), max(self.high, other.high), by_chance)

    def times(self, factor: float) -> "Spread":
        return Spread(self.low * factor, self.high * factor)


class Bound(NamedTuple):
    """The fields of a MotifResult that a proof fills in."""

    error: float | None = None
    kind: str | None = None
    failure_probability: float | None = None
    spectral: float | None = None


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
    worst_cut: Cut
    given: list[Cut]  # the user's own
    exponent: int  # cut values are in units of 2^exponent
    bound: float | None = None  # on the error of every cut
    bound_kind: str | None = None
    failure_probability: float | None = None
    spectral_bound: float | None = None  # on the pair graph, where cuts were not all evaluated
    instances: tuple[int, int] = (0, 0)  # in the original and in the sparsifier
    survey: Survey = Survey()

    @property
    def error_found(self) -> float:
        return self.worst_cut.error

    @property
    def checked_error(self) -> float:
        """The bound; or, where that is widened, the larger of the spectral and the found error."""
        bound = math.inf if self.bound is None else self.bound
        if not self.widened or self.spectral_bound is None:
            return bound
        return min(bound, max(self.error_found, self.spectral_bound))

    def renumbered(self, number: Ints) -> "MotifResult":
        """With each vertex x called number[x]."""

        def renamed(cuts: Sequence[Cut]) -> list[Cut]:
            return [replace(cut, vertices=np.sort(number[cut.vertices])) for cut in cuts]

        survey = replace(self.survey, worst=renamed(self.survey.worst))
        return replace(
            self, worst_cut=renamed([self.worst_cut])[0], given=renamed(self.given), survey=survey
        )


def verdict(results: list[MotifResult], epsilon: float | None) -> str | None:
    if epsilon is None:
        return None
    if any(result.error_found > epsilon + ROUNDING for result in results):
        return "violated"
    proved = all(result.bound is not None and result.bound <= epsilon for result in results)
    return "proved" if proved else "undecided"


class Size(NamedTuple):
    vertices: int
    edges: int

    @classmethod
    def of(cls, graph: Graph | Hypergraph) -> "Size":
        return cls(graph.vertex_count(), graph.m)


@dataclass(frozen=True, eq=False)
class Verification:
    """The results for all motifs, as every kind of report tells them."""

    original: Size
    sparsifier: Size
    results: list[MotifResult]
    labels: Sequence[str]  # of the vertices in the results' cuts
    epsilon: float | None
    details: dict[str, Any]  # a command's own keys

    @property
    def verdict(self) -> str | None:
        return verdict(self.results, self.epsilon)

    @property
    def worst(self) -> MotifResult:
        return max(self.results, key=lambda result: result.error_found)

    @property
    def error_found(self) -> float:
        return self.worst.error_found

    @property
    def bound(self) -> float | None:
        """On the cuts of all the motifs."""
        bounds = [result.bound for result in self.results if result.bound is not None]
        return float(max(bounds)) if len(bounds) == len(self.results) else None
