"""Sums in a subgraph, by giving the missing edges no weight in those of a slightly larger one."""

import numpy as np

from motifsparse_cli.motifs.sums import Chooser, Instances, Sums
from motifsparse_cli.runtime import Floats, Ints, Mask, totals

LEAST_SHARE = 0.88  # of the edges; with fewer left, it pays to start afresh


class Masked(Instances):
    """For a draft that loses a few edges in every round, where preparing takes several passes."""

    def __init__(self, whole: Instances, edges: Ints | None = None) -> None:
        self._whole = whole
        self._edges = np.arange(whole.graph.m) if edges is None else edges
        super().__init__(whole.graph.subgraph(self._edges), whole.motif, whole.executor)
        self.pairs_are_edges = False
        self.pairs = whole.pairs
        self.work = whole.work

    def narrowed(self, keep: Mask, choose: Chooser) -> Sums:
        if np.count_nonzero(keep) < LEAST_SHARE * self._whole.graph.m:
            return super().narrowed(keep, choose)
        return Masked(self._whole, self._edges[keep])

    def count(self) -> int:
        if self.graph.m == self._whole.graph.m:
            return self._whole.size
        return self.count_among(np.ones(self.graph.m, bool))

    @property
    def terms(self) -> int:
        return self._whole.terms

    def pair_sums(self, w: Floats) -> Floats:
        return self._whole.pair_sums(self._spread(w))

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        return self._whole.edge_sums(self._spread(w), g).take(self._edges)

    def _spread(self, w: Floats) -> Floats:
        return totals(self._edges, w, self._whole.graph.m)
