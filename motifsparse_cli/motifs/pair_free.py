"""Sums for a motif whose pair graph is too large to form. Memory then follows the edges.

Here `pairs` are the edges alone. Their Laplacian E is within a small factor of the pair graph's,
L: for 4-cycles E <= L <= 2E, and it has the same components. So E serves for a factor and for
resistances. Whatever must be exact takes L from `implicit`.
"""

from functools import cached_property

import numpy as np

from motifsparse_cli.graph import Graph
from motifsparse_cli.motifs.implicit import formulas
from motifsparse_cli.motifs.implicit.leg_cuts import cuts_of_two_legs
from motifsparse_cli.motifs.implicit.motif_form import WORK_PER_WEDGE, MotifLaplacian
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Chooser, Instances, Sums, check_work
from motifsparse_cli.runtime import Executor, Floats, Ints, Mask, Task
from motifsparse_cli.runtime.work import split_evenly

TERMS_PER_PAIR = 25  # of a step of the fit, for each pair that a product stands for


class PairFree(Instances):
    """`for_cuts` measures the cuts of a motif whose formula cannot."""

    has_all_pairs = False

    def __init__(self, graph: Graph, motif: Motif, executor: Executor, for_cuts: Chooser) -> None:
        super().__init__(graph, motif, executor)
        self._for_cuts = for_cuts
        self.pairs_are_edges = True
        self.pairs = self._layout.value.edges
        self.work = self._layout.value.work

    @property
    def product_size(self) -> int:
        return int(self.work / WORK_PER_WEDGE)

    @property
    def terms(self) -> int:
        return TERMS_PER_PAIR * self.product_size

    def count(self) -> int:
        return self._count_in_floats("sums")

    def narrowed(self, keep: Mask, choose: Chooser) -> Sums:
        return PairFree(self.graph.subgraph(keep), self.motif, self.executor, self._for_cuts)

    def degrees(self, w: Floats) -> Floats:
        degrees = self._laplacian(w).degrees()
        if self._layout.value.form.subtracts:
            degrees *= self.pairs.degrees(self._is_used(w).astype(float)) > 0
        return degrees

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        check_work(self)
        ones = np.ones(len(w))
        sums = self._laplacian(w).edge_sums(ones if g is None else g)
        if g is None:
            sums /= self.factors
        # A formula that takes terms back leaves rounding where it should leave 0, or very little.
        if self._layout.value.form.subtracts and (g is None or g.min(initial=0) >= 0):
            least = np.finfo(float).eps * np.abs(sums) if g is None else 0
            sums = np.maximum(sums, least) * self._is_used(w)
        return sums

    def cut_weights(self, w: Floats, sides: Ints, count: int) -> Floats:
        layout = self._layout.value
        if layout.form.formula is not formulas.two_legs:
            return self._cut_sums.cut_weights(w, sides, count)
        task = Task(cuts_of_two_legs, self._layout, np.append(w, [1, 0]), sides)
        runs = split_evenly(len(layout.ranges), len(layout.ranges))
        return self.executor.accumulate(task, runs, count, self.work)

    def _laplacian(self, w: Floats) -> MotifLaplacian:
        return MotifLaplacian(self._layout, self.executor, w)

    def _is_used(self, w: Floats) -> Mask:
        """Whether each edge is in an instance of positive weight. Whole numbers do not round."""
        return self._used_of_all if w.all() else self._used_among(w > 0)

    @cached_property
    def _used_of_all(self) -> Mask:
        return self._used_among(np.ones(self.graph.m, bool))

    def _used_among(self, edges: Mask) -> Mask:
        return self._laplacian(edges.astype(float)).edge_sums(np.ones(len(edges))) > 0

    @cached_property
    def _cut_sums(self) -> Sums:
        return self._for_cuts(self.graph, self.motif, False)
