"""A pool of bad cuts, which repeated searches refill, for the fit to mend.

The pair graph counts a large hyperedge more where a cut splits it evenly, so its spectrum does not
find the worst real cuts.
"""

import numpy as np

from motifsparse_cli.cuts.climbing import climb
from motifsparse_cli.cuts.cut import CutWord
from motifsparse_cli.cuts.weighed import Weighed
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.graph.crossing import WORD, crossing_masks, totals_by_bit
from motifsparse_cli.runtime import Executor, Floats, Mask
from motifsparse_cli.runtime.vectors import WIDTH

PASSES = 5  # of single-vertex moves
REVISITED = 16  # climbs of a refill that start near a bad cut
SHAKE = 0.2  # the most of that cut's size by which they stray from it


class CutPool:
    """It holds 64 cuts."""

    def __init__(self, original: Hypergraph, rng: np.random.Generator, executor: Executor) -> None:
        self._original = original
        self._rng = rng
        self._executor = executor
        self._last: CutWord | None = None
        self.effort = 20 * PASSES * len(original.members)  # of a refill; it sets how many are made
        original.incidence  # noqa: B018  built once, before the threads need it

    def refill(self, after: Floats, potentials: Floats) -> CutWord:
        """Replace the cuts by ones that are bad under these weights."""
        weighed = Weighed(self._original, after)
        signs = np.resize([1.0, -1.0], WIDTH)
        starts = np.split(self._starting_sides(potentials), WORD // WIDTH, axis=1)
        found = self._executor.each(
            lambda at: climb(weighed, at, signs, PASSES), starts, self.effort
        )
        bits = np.packbits(np.hstack(found), axis=1, bitorder="little")
        sides = np.ascontiguousarray(bits.view("<i8")[:, 0])
        crossing = crossing_masks(self._original.starts, self._original.members, sides)
        before = totals_by_bit(crossing, self._original.w)
        ratios = np.divide(totals_by_bit(crossing, after), before, np.ones(WORD), where=before > 0)
        self._last = CutWord(sides, ratios)
        return self._last

    def _starting_sides(self, potentials: Floats) -> Mask:
        """Level sets of the potentials, of all sizes; and bad cuts with a few vertices moved."""
        rng = self._rng
        n = self._original.n
        sides = np.zeros((n, WORD), bool)
        for lane in range(WORD):
            if self._last and lane < REVISITED:
                by_ratio = np.argsort(self._last.ratios, kind="stable")
                bit = by_ratio[lane // 2 if lane % 2 else -1 - lane // 2]
                side = self._last.sides >> bit & 1 == 1
                sides[:, lane] = side ^ (rng.random(n) < SHAKE * side.mean() * rng.random())
                continue
            level = potentials[:, rng.integers(potentials.shape[1])] * rng.choice([-1, 1])
            size = int(n ** rng.random() if rng.random() < 0.5 else rng.integers(1, n))
            sides[np.argpartition(level, size - 1)[:size], lane] = True
        return sides
