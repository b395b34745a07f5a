"""The term of the objective for a large motif's cuts of two vertices.

Such a cut is the two vertices' instances less those that they share, so the pair graph gives it
exactly. Yet its ratio can lie far outside the spectrum, if the draft shares many more or fewer of
them than the original does. No later reweighting mends that, so thinning must see it coming.
"""

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.runtime import Floats, Mask, totals
from motifsparse_cli.sparsify.fitted.draft import Target
from motifsparse_cli.sparsify.fitted.mending import urgency

CLOSE = 0.3  # two vertices matter if they share this much of the lighter one's instances


class TwoVertexCuts:
    """For one round, in which the draft's pairs stay the same and the close ones nearly so."""

    def __init__(self, target: Target, close_in_original: Mask, w: Floats) -> None:
        laplacian = target.laplacian
        self._pair_degree = target.instances.pair_degree
        close = close_in_original.copy()
        close[target.pair_ids[close_pairs(target, target.instances.pairs, w)]] = True
        ids = np.flatnonzero(close)
        self._pairs = laplacian.pairs.select(ids)
        self._wanted = self._touching(laplacian.degrees) - laplacian.w[ids]
        self._in_draft = np.flatnonzero(close.take(target.pair_ids) & (target.pair_ids >= 0))
        self._places = ids.searchsorted(target.pair_ids[self._in_draft])

    def add_gradient(
        self, w: Floats, degrees: Floats, usual_error: float, force: float, g: Floats
    ) -> Floats:
        """Add to g what acts on the shared weight; return what acts on each vertex's degree."""
        shared = totals(self._places, w[self._in_draft], len(self._pairs))
        errors = (self._touching(degrees) - shared) / self._wanted - 1
        slopes = force * urgency(errors, usual_error) / self._wanted
        g[self._in_draft] -= slopes[self._places]
        return self._pairs.degrees(slopes) / self._pair_degree

    def _touching(self, degrees: Floats) -> Floats:
        return (degrees[self._pairs.u] + degrees[self._pairs.v]) / self._pair_degree


def close_pairs(target: Target, pairs: Pairs, w: Floats) -> Mask:
    least = CLOSE * target.laplacian.degrees / target.instances.pair_degree
    return (w > least.take(pairs.u)) | (w > least.take(pairs.v))
