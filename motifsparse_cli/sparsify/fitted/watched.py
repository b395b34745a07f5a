"""The term of the objective for real cuts that were found to be far off.

A cut is a sum over *carriers*: a hypergraph's hyperedges, or else a motif's pairs. The pairs only
stand in for the instances, but refitting hardly changes how a cut splits those. So a cut's goal is
its weight on the carriers when it was found, over its real ratio then.

A cut stays long after it is mended, or mending one would break the last.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.cut import CutWord
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.graph.crossing import WORD, crossing_masks, sum_by_bit, totals_by_bit
from motifsparse_cli.runtime import Floats, Ints

WATCHED = 0.8  # a real cut is, if its error is this share of the spectral one
MOST_WORDS = 16  # of 64 cuts each
FORCE = 0.006  # for each vertex of the graph, of a cut that is as far off as anything


class _Word(NamedTuple):
    sides: Ints
    goals: Floats  # infinite for a cut that is not watched


class WatchedCuts:
    def __init__(self) -> None:
        self._passing: deque[_Word] = deque(maxlen=MOST_WORDS)
        self._lasting: deque[_Word] = deque(maxlen=MOST_WORDS)
        self._crossing: list[tuple[Ints, Ints]] = []

    def __bool__(self) -> bool:
        return bool(self._words)

    @property
    def _words(self) -> list[_Word]:
        return [*self._passing, *self._lasting]

    def add(self, cuts: CutWord, carriers: Hypergraph, lasts: bool = False) -> None:
        """The carriers have the weights under which the cuts were measured. The oldest cuts go."""
        have = totals_by_bit(
            crossing_masks(carriers.starts, carriers.members, cuts.sides), carriers.w
        )
        ratios = np.pad(cuts.ratios, (0, WORD - len(cuts.ratios)))
        goals = np.divide(have, ratios, out=np.full(WORD, np.inf), where=have * ratios > 0)
        words = self._lasting if lasts else self._passing
        words.append(_Word(cuts.sides, goals))

    def follow(self, carriers: Hypergraph) -> None:
        """Prepare gradient() for these carriers, of which few may cross a cut."""
        self._crossing = []
        for word in self._words:
            masks = crossing_masks(carriers.starts, carriers.members, word.sides)
            places = np.flatnonzero(masks)
            self._crossing.append((places, masks[places]))

    def gradient(self, w: Floats, usual_error: float) -> Floats:
        """In the carriers' weights. A cut's share fades quickly below the worst error."""
        goals = np.array([word.goals for word in self._words])
        have = np.array([totals_by_bit(masks, w[places]) for places, masks in self._crossing])
        errors = np.where(np.isfinite(goals), have / goals - 1, 0)
        urgency = (np.abs(errors) / max(usual_error, np.abs(errors).max())) ** 4
        slopes = FORCE * len(self._words[0].sides) * np.sign(errors) * urgency / goals
        gradient = np.zeros(len(w))
        for (places, masks), own in zip(self._crossing, slopes, strict=True):
            gradient[places] += sum_by_bit(masks[None], own)
        return gradient
