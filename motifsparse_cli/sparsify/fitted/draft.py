"""A subgraph on its way to becoming a sparsifier."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs.sums import Sums
from motifsparse_cli.runtime import Floats, Ints, Mask
from motifsparse_cli.sparsify.problem import Problem


@dataclass(frozen=True, eq=False)
class Draft:
    """Some of a problem's edges, which connect each motif's hypergraph as all of them do."""

    problem: Problem
    edges: Ints
    instances: list[Sums]  # for each motif, as is the next
    # The number in the reference of each of the instances' pairs. It may be -1 for a pair that is
    # in no instance, and whose values therefore enter no sum.
    pair_ids: list[Ints]

    @classmethod
    def whole(cls, problem: Problem) -> "Draft":
        instances = [reference.instances for reference in problem.references]
        return cls._of(problem, np.arange(problem.graph.m), instances)

    @classmethod
    def _of(cls, problem: Problem, edges: Ints, instances: list[Sums]) -> "Draft":
        pair_ids = [
            edges
            if some.pairs_are_edges
            else reference.laplacian.pairs.find(some.pairs.u, some.pairs.v)
            for reference, some in zip(problem.references, instances, strict=True)
        ]
        return cls(problem, edges, instances, pair_ids)

    @property
    def m(self) -> int:
        return len(self.edges)

    @cached_property
    def graph(self) -> Hypergraph:
        return self.problem.hypergraph.subgraph(self.edges)

    def reusable(self) -> "Draft":
        """The same edges, prepared for hundreds of passes."""
        return self._of(self.problem, self.edges, self._narrowed(np.ones(self.m, bool)))

    @cached_property
    def original_leverage(self) -> Floats:
        return self.leverage(self.graph.w)

    def leverage(self, w: Floats) -> Floats:
        """How much of some cut each edge carries: its instances' weights times resistances."""
        return self._loads(w, 1)

    def squared_loads(self, w: Floats) -> Floats:
        """Like the leverage, with about the square of what each instance carries."""
        return self._loads(w, 2)

    def _loads(self, w: Floats, power: int) -> Floats:
        parts = zip(self.problem.references, self.instances, self.pair_ids, strict=True)
        sums = [
            some.edge_sums(w**power, reference.laplacian.resistances[ids] ** power)
            for reference, some, ids in parts
        ]
        return np.sum(sums, axis=0)

    def degrees(self, pair_weights: list[Floats]) -> list[Floats]:
        return [some.pairs.degrees(x) for some, x in zip(self.instances, pair_weights, strict=True)]

    def degree_correction(self, degrees: list[Floats]) -> Floats:
        """For each vertex, a log factor. An edge's mean over its ends restores the degrees."""
        total = np.zeros(self.graph.n)
        for reference, have in zip(self.problem.references, degrees, strict=True):
            ratio = np.divide(
                reference.laplacian.degrees, have, out=np.ones(len(have)), where=have > 0
            )
            total += np.log(np.clip(ratio, 0.25, 4)) / reference.instances.factors
        return total / len(degrees)

    def without(self, doomed: Mask) -> tuple["Draft", Mask]:
        """(The draft less these edges, which edges it kept.)

        No reweighting repairs a cut that has lost its last instance, so a doomed edge stays if it
        is in an instance across such a cut. An edge that is left in no instance goes too.
        """
        kept = (~doomed).astype(float)
        counts = [some.pair_sums(kept) for some in self.instances]
        needed = self._reconnecting(counts) & doomed
        if needed.any():
            return self.without(doomed & ~needed)
        keep = np.zeros(self.m, bool)
        for some, count in zip(self.instances, counts, strict=True):
            keep |= (count if some.pairs_are_edges else some.edge_sums(kept)) > 0
        return self._of(self.problem, self.edges[keep], self._narrowed(keep)), keep

    def _reconnecting(self, counts: list[Floats]) -> Mask:
        """The edges of the instances that join pieces which have come apart."""
        needed = np.zeros(self.m, bool)
        for reference, some, count in zip(
            self.problem.references, self.instances, counts, strict=True
        ):
            piece = some.pairs.components(count > 0)
            if piece.max() > reference.laplacian.component.max():
                apart = piece[some.pairs.u] != piece[some.pairs.v]
                needed |= some.edge_sums(np.ones(self.m), apart.astype(float)) > 0
        return needed

    def _narrowed(self, keep: Mask) -> list[Sums]:
        return [self.problem.planner.narrowed(some, keep) for some in self.instances]
