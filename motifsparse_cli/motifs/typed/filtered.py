"""Sums for a clean typed motif: those of its shape, among the edges that fit it."""

from functools import cached_property

import numpy as np

from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Chooser, Instances, Listing, Sums
from motifsparse_cli.runtime import Floats, Ints, Mask, totals


class Filtered(Instances):
    is_linear = False  # not every edge is an instance

    def __init__(self, graph: Graph, motif: Motif, usable: Mask, inner: Instances) -> None:
        super().__init__(graph, motif, inner.executor, inner.induced)
        self._usable = usable
        self._edges = np.flatnonzero(usable).astype(np.int32)
        self._inner = inner
        self.pairs_are_edges = False
        self.pipeline = inner.pipeline

    @cached_property
    def pairs(self) -> Pairs:  # type: ignore[override]
        return self._inner.pairs

    @property
    def work(self) -> float:  # type: ignore[override]
        return self._inner.work

    @property
    def counting_work(self) -> float:
        return self._inner.counting_work

    @property
    def paired_work(self) -> float:
        return self._inner.paired_work

    def count(self) -> int:
        return self._inner.size

    def narrowed(self, keep: Mask, choose: Chooser) -> Sums:
        inner = self._inner.narrowed(keep[self._usable], choose)
        assert isinstance(inner, Instances)
        return Filtered(self.graph.subgraph(keep), self.motif, self._usable[keep], inner)

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        return totals(self._edges, self._inner.edge_sums(w.take(self._edges), g), len(w))

    def pair_sums(self, w: Floats) -> Floats:
        return self._inner.pair_sums(w.take(self._edges))

    def cut_weights(self, w: Floats, sides: Ints, count: int) -> Floats:
        return self._inner.cut_weights(w.take(self._edges), sides, count)

    def draws(self, w: Floats, rates: Floats, rng: np.random.Generator) -> Listing:
        drawn, edges = self._inner.draws(w.take(self._edges), rates.take(self._edges), rng)
        return Listing(drawn, self._edges.take(edges))
