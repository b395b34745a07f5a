"""The term of the objective for a motif's real cuts that a search has found to be too far off.

A cut of a few vertices can stray beyond the pair graph's spectrum, where the sparsifier's instances
are split more or less evenly than the original's. Refitting hardly changes how they are split. So
the cut's weight in the pair graph stands in for its real one, with a goal that corrects for that.
"""

import numpy as np

from motifsparse_cli.cuts.cut import Cut
from motifsparse_cli.cuts.pool import SHARPNESS
from motifsparse_cli.graph import Pairs
from motifsparse_cli.graph.crossing import WORD, sides_of, sum_by_bit, totals_by_bit
from motifsparse_cli.runtime import Floats


class WatchedCuts:
    """Up to 64 cuts, which were measured when the pairs had these weights."""

    def __init__(self, cuts: list[Cut], pairs: Pairs, w: Floats) -> None:
        self.cuts = cuts[:WORD]
        self._sides = sides_of(pairs.n, [cut.vertices for cut in self.cuts])
        have = totals_by_bit(self._sides[pairs.u] ^ self._sides[pairs.v], w)
        self._wanted = np.full(WORD, np.inf)
        self._wanted[: len(self.cuts)] = have[: len(self.cuts)] / [cut.ratio for cut in self.cuts]

    def gradient(self, pairs: Pairs, w: Floats, usual_error: float) -> Floats:
        """In the pairs' weights. It fades quickly for a cut whose error is under the usual one."""
        masks = self._sides[pairs.u] ^ self._sides[pairs.v]
        errors = totals_by_bit(masks, w) / self._wanted - 1
        urgency = np.minimum(np.abs(errors) / usual_error, 2) ** SHARPNESS
        return sum_by_bit(masks[None], np.sign(errors) * urgency / self._wanted)
