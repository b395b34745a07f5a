"""A vertex set, before and after it is measured."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph.crossing import WORD, sides_of
from motifsparse_cli.runtime import Floats, Ints


class Candidate(NamedTuple):
    family: str  # how it was found
    vertices: Ints


@dataclass(frozen=True, eq=False)
class Cut:
    """A real cut, and the motif weight that crosses it in each graph."""

    vertices: Ints
    original: float
    sparsifier: float
    family: str

    @property
    def ratio(self) -> float:
        if self.original == 0:
            return math.inf if self.sparsifier else 1.0
        return self.sparsifier / self.original

    @property
    def error(self) -> float:
        return abs(self.ratio - 1)


class CutWord(NamedTuple):
    """Up to 64 cuts with their ratios. Bit k of a vertex's word is its side in the k-th."""

    sides: Ints
    ratios: Floats

    @classmethod
    def of(cls, n: int, cuts: list[Cut]) -> "CutWord | None":
        """The worst of them, if there are any."""
        if not cuts:
            return None
        worst = sorted(cuts, key=lambda cut: -cut.error)[:WORD]
        return cls(sides_of(n, [cut.vertices for cut in worst]), np.array([x.ratio for x in worst]))

    def beyond(self, error: float) -> "CutWord | None":
        """Those that are further off, if there are any. The others become empty."""
        is_far = np.abs(self.ratios - 1) > error
        bits = np.bitwise_or.reduce(np.int64(1) << np.flatnonzero(is_far))
        return self._replace(sides=self.sides & bits) if is_far.any() else None
