"""A measured cut."""

import math
from dataclasses import dataclass

from motifsparse_cli.runtime import Ints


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
