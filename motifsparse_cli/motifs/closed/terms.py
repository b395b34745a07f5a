"""What the two closed forms have in common: the graph as they see it, and what they deliver."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Floats, Ints

APART = -1  # in place of a kind of dyad, for two vertices that the motif does not join


class Host(NamedTuple):
    """Dyads starts[k, a]:starts[k, a + 1] lead from position a to the positions `ends`, rising.

    Arrays over the dyads have two more entries: one that weighs 1, and after it one that weighs 0.
    """

    starts: Ints
    ends: Ints
    row_starts: Ints  # the neighbours of whatever kind ...
    neighbours: Ints  # ... as in an Adjacency
    vertex: Ints  # at each position


def kinds_among(motif: Motif, roles: tuple[int, ...]) -> Ints:
    """[i, j]: the host's kind of dyad from the i-th of these motif vertices to the j-th."""
    kinds = np.array([[motif.dyad(a, b) for b in roles] for a in roles])
    return np.where(kinds == 0, APART, kinds - 1 if motif.directed else 0)


class Part(ABC):
    """Some of a term's placements of the core.

    Its *cells* are the vertex pairs on which it may put two motif vertices that are not adjacent.
    The same pair can be a cell many times.
    """

    cells: Pairs
    _pair_ids: Ints | None = None

    def pair_ids(self, pairs: Pairs) -> Ints:
        """Each cell's number among the pairs, or -1 if it is in no instance."""
        if self._pair_ids is None:
            self._pair_ids = pairs.find(self.cells.u, self.cells.v)
        return self._pair_ids

    @abstractmethod
    def add(self, w: Floats, g: Floats, g_on_cells: Floats, out: Floats) -> Floats:
        """Add each instance's weight at its dyads in `out`, and return the same for the cells.

        Unless g is empty, the weight is multiplied by the sum of g on its dyads and cells, and the
        result means nothing.
        """

    @abstractmethod
    def add_cuts(self, w: Floats, sides: Ints, out: Floats) -> None:
        """Add the weight across each of len(out) cuts. Bit k of sides[position] is for the k-th."""


class Term(ABC):
    """One way to sum over all instances. It reaches all their dyads, and some of their cells."""

    costs: Floats  # for each position as the root of a core
    memory = 0.0  # bytes, for the largest part
    stored_bytes = np.inf  # at most, for all parts, if keeping them saves work
    repeats: int  # how often it meets each instance

    @abstractmethod
    def parts(self, host: Host, first: int, stop: int) -> Iterator[Part]:
        """For these roots."""
