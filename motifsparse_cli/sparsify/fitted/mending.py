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


def urgency(errors: Floats, usual_error: float) -> Floats:
    """With each error's sign. It fades quickly for a cut whose error is under the usual one."""
    return np.sign(errors) * np.minimum(np.abs(errors) / usual_error, 2) ** SHARPNESS


class WatchedCuts:
    """Up to 64 cuts, which were measured when the pairs had these weights."""

    def __init__(self, cuts: list[Cut], pairs: Pairs, w: Floats) -> None:
        cuts = cuts[:WORD]
        self._sides = sides_of(pairs.n, [cut.vertices for cut in cuts])
        have = totals_by_bit(self._sides[pairs.u] ^ self._sides[pairs.v], w)
        self._wanted = np.full(WORD, np.inf)
        self._wanted[: len(cuts)] = have[: len(cuts)] / [cut.ratio for cut in cuts]

    def gradient(self, pairs: Pairs, w: Floats, usual_error: float) -> Floats:
        """In the pairs' weights."""
        masks = self._sides[pairs.u] ^ self._sides[pairs.v]
        errors = totals_by_bit(masks, w) / self._wanted - 1
        return sum_by_bit(masks[None], urgency(errors, usual_error) / self._wanted)
