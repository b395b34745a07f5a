"""Each pair's loss, for one original and any sparsifier of it."""

import math
from functools import cached_property

import numpy as np

from motifsparse_cli.linalg import Laplacian
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.sums import Instances, Sums, check_pass
from motifsparse_cli.runtime import Floats, Ints, Mask, totals
from motifsparse_cli.runtime.haste import MOST, TERMS_PER_PAIR, haste
from motifsparse_cli.verify.proofs.links.four_cycles import DiagonalLinks, has_twin_diagonals
from motifsparse_cli.verify.proofs.links.listed import WORK_PER_ROW, ListedLinks, Source
from motifsparse_cli.verify.result import ROUNDING, Spread

SIZES = range(4, 9)  # of instances that enter links; for larger ones that would gain nothing
SAMPLE_WORK = 1e9  # links that cost less are all built, even to steer by
THINNED = 0.25  # the share of a vertex's original weight whose instances are left, at most


def expected_link_work(instances: Sums) -> float:
    """About Losses.work, before the instances are counted; 0 where no links need be listed."""
    if not isinstance(instances, Instances) or instances.pair_graph_is_exact:
        return 0
    if has_twin_diagonals(instances.motif) and not instances.induced:
        return 0
    return WORK_PER_ROW * instances.matcher.expected() * math.comb(instances.arity, 2)


class Losses:
    """`w` are the original's on the edges of `instances`; `laplacian` is its pair graph."""

    _lean = 0.5  # how far two pairs' common term goes to the heavier; a power of their degrees

    def __init__(self, instances: Sums, w: Floats, laplacian: Laplacian, planner: Planner) -> None:
        self._planner = planner
        self._instances = instances
        self._w = w
        self._laplacian = laplacian
        self._original_bounds = np.full(len(laplacian.w), np.nan)  # filled as they are needed

    @property
    def work(self) -> float:
        """Of one call, at most."""
        if self._diagonals:
            return self._diagonals.work
        instances = self._instances
        if instances.is_linear:
            return WORK_PER_ROW * float(instances.terms) / 2
        return WORK_PER_ROW * float(instances.size) * math.comb(instances.arity, 2)

    def sample(self, rng: np.random.Generator) -> Mask:
        """Pairs whose links are enough to steer by: all of the light roots, and a few others."""
        pairs = self._laplacian.pairs
        if self.work < SAMPLE_WORK or self._diagonals:
            return np.ones(len(pairs), bool)
        rows = totals(self._listed.root, self._whole.counts.astype(float), pairs.n)
        drawn = rng.random(pairs.n) * rows < rows.mean() / 2
        return drawn[self._listed.root]

    def at(self, ratios: Spread, after: Floats, pairs_after: Floats, wanted: Mask) -> Floats:
        """A row for the low ratio and one for the high, in the units of the pair graph.

        It is right for the wanted pairs only.
        """
        check_pass(self._instances, self.work)
        mixes = np.array([[-ratios.low, 1.0], [ratios.high, -1.0]])
        pair_graphs = np.array([self._laplacian.w, pairs_after])
        if self._diagonals:
            weights = np.column_stack([self._w, after])
            losses = self._diagonals.losses(weights, mixes, mixes @ pair_graphs)
        else:
            losses = self._of_links(after, pairs_after, mixes, wanted) * self._instances.pair_degree
            # A link that was too large to build: every row is cut as often as can be, at twice
            # its usual share.
            others = self._arity - 2
            most = np.maximum(mixes, 0) @ pair_graphs * (others**2 // 4 / others)
            losses = np.where(np.isinf(losses), most, losses) + self._of_large(after, mixes)
        return losses + ROUNDING * (np.abs(mixes) @ pair_graphs)

    def _of_links(self, after: Floats, pairs_after: Floats, mixes: Floats, wanted: Mask) -> Floats:
        """Where little of the original is left, little cancels; then each graph is bounded alone.

        The original's bounds serve all ratios and sparsifiers, and the sparsifier's are quick.
        """
        links = self._listed
        thinned = wanted & self._thinned(after, pairs_after)
        bounds = links.bounds(self._both(after), mixes, wanted & ~thinned)
        if thinned.any():
            bounds[0, thinned] = links.bounds(self._kept(after), mixes[:1], thinned)[0, thinned]
            new = thinned & np.isnan(self._original_bounds)
            alone = np.array([[1.0, 0.0]])
            self._original_bounds[new] = links.bounds(self._whole, alone, new)[0, new]
            bounds[1, thinned] = mixes[1, 0] * self._original_bounds[thinned]
        return bounds

    def _of_large(self, after: Floats, mixes: Floats) -> Floats | float:
        """A hyperedge beyond SIZES loses all that it could add to a cut of the pair graph."""
        instances = self._instances
        if instances.arity in SIZES:
            return 0.0
        assert instances.is_linear, "a motif is too large for links"
        weights = np.column_stack([self._w, after])
        shares = np.where(instances.sizes > SIZES[-1], 1 - 1 / instances.widening, 0)
        return np.array([instances.pair_sums(np.maximum(weights @ x, 0) * shares) for x in mixes])

    @property
    def _can_afford_both(self) -> bool:
        return haste(self._instances.terms / TERMS_PER_PAIR) < MOST / 2

    def _thinned(self, after: Floats, pairs_after: Floats) -> Mask:
        """The pairs at which each graph is bounded alone."""
        instances = self._instances
        if self._can_afford_both:
            return np.zeros(len(pairs_after), bool)
        left = instances.pair_sums_of_few(self._w * (after > 0), self._planner.instances)
        is_thin = instances.pairs.degrees(left) < THINNED * self._laplacian.degrees
        return is_thin[self._listed.root]

    def _both(self, after: Floats) -> Source:
        return self._whole._replace(weights=np.column_stack([self._w, after]))

    def _kept(self, after: Floats) -> Source:
        kept = after > 0
        few = self._instances.narrowed(kept, self._planner.instances)
        weights = np.column_stack([self._w, after])[kept]
        return Source(few.around(SIZES), self._arity, self._counts(kept), weights)

    @cached_property
    def _whole(self) -> Source:
        counts = self._counts(np.ones(len(self._w), bool))
        weights = np.column_stack([self._w, np.zeros(len(self._w))])
        return Source(self._instances.around(SIZES), self._arity, counts, weights)

    def _counts(self, edges: Mask) -> Ints:
        """Of each pair's instances among these edges, of the sizes that enter links."""
        instances = self._instances
        w = edges.astype(float)
        if instances.is_linear:  # a hyperedge gives each of its pairs a share of its weight
            w *= np.isin(instances.sizes, SIZES) * (instances.sizes - 1)
        return instances.pair_sums_of_few(w, self._planner.instances).round().astype(np.int64)

    @property
    def _arity(self) -> int:
        return min(self._instances.arity, SIZES[-1])

    @cached_property
    def _listed(self) -> ListedLinks:
        laplacian = self._laplacian
        return ListedLinks(laplacian.pairs, laplacian.degrees, self._lean, self._instances.executor)

    @cached_property
    def _diagonals(self) -> DiagonalLinks | None:
        instances = self._instances
        if isinstance(instances, Instances) and has_twin_diagonals(instances.motif):
            assert not instances.induced
            return DiagonalLinks(instances.graph, instances.pairs, instances.executor)
        return None
