"""A vertex set, before and after it is measured."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from motifsparse_cli.runtime import Ints

SMALL_SIDE = 32  # vertices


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
    def is_small(self) -> bool:
        """Those are the cuts that the pair graph misjudges most."""
        return len(self.vertices) <= SMALL_SIDE

    @property
    def error(self) -> float:
        return abs(self.ratio - 1)
