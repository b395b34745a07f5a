"""Each pair's loss, where the sparsifier is hyperedges that stand for the original's instances.

They enter the links as further rows, which weigh nothing in the original.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from motifsparse_cli.linalg import Laplacian
from motifsparse_cli.motifs.enumeration.matcher import Batch
from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.sums import Sums
from motifsparse_cli.runtime import Floats, Ints, Mask
from motifsparse_cli.verify.proofs.links.listed import Source
from motifsparse_cli.verify.proofs.links.losses import SIZES, Losses

CANCELLING = 32  # instances for each hyperedge at a vertex, beyond which little cancels


class InstanceLosses(Losses):
    """A sparsifier's weights are on the `hyperedges`."""

    _diagonals = None  # a hyperedge has none
    _lean = 0.15  # little cancels here, so a hub cannot bear its neighbours' terms

    def __init__(
        self,
        instances: Sums,
        w: Floats,
        laplacian: Laplacian,
        planner: Planner,
        hyperedges: Hyperedges,
    ) -> None:
        super().__init__(instances, w, laplacian, planner)
        self._hyperedges = hyperedges

    def sample(self, rng: np.random.Generator) -> Mask:
        """All pairs: the dear links are the original's own, which are built only once."""
        return np.ones(len(self._laplacian.pairs), bool)

    def _thinned(self, after: Floats, pairs_after: Floats) -> Mask:
        """A link that no hyperedge enters has one sign, so bounding it alone loses nothing."""
        if self._can_afford_both:
            return pairs_after == 0
        pairs = self._laplacian.pairs
        kept = self._hyperedges.degrees((after > 0).astype(float))
        is_thin = pairs.degrees(self._whole.counts.astype(float)) > CANCELLING * kept
        return (pairs_after == 0) | is_thin[self._listed.root]

    def _both(self, after: Floats) -> Source:
        whole, kept = self._whole, self._kept(after)

        def around(vertices: Ints) -> Iterator[Batch]:
            later = (x._replace(edges=x.edges + len(self._w)) for x in kept.around(vertices))
            return chain(whole.around(vertices), later)

        weights = np.vstack([whole.weights, kept.weights])
        return Source(around, self._arity, whole.counts + kept.counts, weights)

    def _kept(self, after: Floats) -> Source:
        kept = after > 0
        few = self._hyperedges.narrowed(kept, self._planner.instances)
        counts = self._hyperedges.pair_sums(kept.astype(float)).round().astype(np.int64)
        weights = np.column_stack([np.zeros(len(after)), after])[kept]
        return Source(few.around(SIZES), self._arity, counts, weights)
