"""A subgraph on its way to becoming a sparsifier."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import iadd
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Hypergraph, as_hypergraph
from motifsparse_cli.linalg import Laplacian
from motifsparse_cli.motifs.sums import Sums
from motifsparse_cli.runtime import Floats, Ints, Mask, tally
from motifsparse_cli.runtime.haste import TERMS_PER_PAIR, haste
from motifsparse_cli.sparsify.fitted.probes import probing_effort
from motifsparse_cli.sparsify.problem import Problem, Reference


class Target(NamedTuple):
    """One motif in a draft, and the original's pair graph that it is fitted to."""

    instances: Sums
    reference: Reference
    # The Laplacian's number for each of the instances' pairs. It may be -1 for a pair that is in
    # no instance, and whose values therefore enter no sum.
    pair_ids: Ints
    resistances: Floats  # of those pairs

    @classmethod
    def of(cls, instances: Sums, reference: Reference, edges: Ints) -> "Target":
        pairs, original = instances.pairs, reference.laplacian.pairs
        if pairs is original:
            ids: Ints = np.arange(len(pairs), dtype=np.int32)
            return cls(instances, reference, ids, reference.resistances)
        ids = edges if instances.pairs_are_edges else original.find(pairs.u, pairs.v)
        return cls(instances, reference, ids, reference.resistances.take(ids))

    @property
    def laplacian(self) -> Laplacian:
        return self.reference.laplacian

    @property
    def carriers(self) -> Hypergraph:
        """Of real cuts (see watched.py). Their weights mean nothing."""
        if self.instances.is_linear:
            return as_hypergraph(self.instances.graph)
        pairs = self.instances.pairs
        return Hypergraph.uniform(pairs.n, np.column_stack([pairs.u, pairs.v]), self.resistances)

    def narrowed(self, instances: Sums, edges: Ints) -> "Target":
        if instances.pairs is self.instances.pairs:
            return self._replace(instances=instances)
        return self.of(instances, self.reference, edges)


@dataclass(frozen=True, eq=False)
class Draft:
    """Some of a problem's edges, which connect each motif's hypergraph as all of them do."""

    problem: Problem
    edges: Ints
    targets: list[Target]

    @classmethod
    def whole(cls, problem: Problem) -> "Draft":
        edges = np.arange(problem.graph.m, dtype=np.int32)
        targets = [Target.of(x.candidates, x, edges) for x in problem.references]
        return cls(problem, edges, targets)

    @property
    def m(self) -> int:
        return len(self.edges)

    @cached_property
    def graph(self) -> Hypergraph:
        if self.m == self.problem.graph.m:
            return self.problem.hypergraph
        return as_hypergraph(self.targets[0].instances.graph).reweighted(
            self.problem.graph.w[self.edges]
        )

    @cached_property
    def ceilings(self) -> Floats:
        """For the probes. All of a vertex's edges are pushed, so a hub must resist the more."""
        counts = tally(self.graph.members, self.graph.n)
        return np.sqrt(np.maximum(1, counts * np.count_nonzero(counts) / counts.sum()))

    @cached_property
    def bearing(self) -> Floats:
        """For each end of each edge, from 0 to 1: whether the edge bears on that vertex's degree.

        An edge to a hub may hold nearly all of a vertex's instances. Its other edges cannot correct
        its degree, and moving them for it would wreck its light neighbours.
        """
        graph = self.graph
        counts = tally(graph.members, graph.n)
        bearing = np.zeros(len(graph.members))
        for target in self.targets:
            sums = target.reference.edge_sums.take(self.edges)
            usual = graph.reweighted(sums).degrees() / np.maximum(counts, 1) + 1e-300
            np.maximum(bearing, sums.repeat(graph.sizes) / usual.take(graph.members), out=bearing)
        # An edge that is light at all of its ends can do no harm, and may yet grow.
        most = np.maximum.reduceat(bearing, graph.starts[:-1]).clip(1e-300, 1)
        return np.minimum(1, 2 * bearing / most.repeat(graph.sizes))

    @property
    def effort(self) -> float:
        """Of one step. It is not a kernel's cost, so tuning a kernel changes no result."""
        return sum(target.instances.terms for target in self.targets)

    @property
    def probing_effort(self) -> float:
        """What a step spends on the original's pair graphs, however small the draft is."""
        return sum(probing_effort(target.reference) for target in self.targets)

    @property
    def haste(self) -> float:
        """For its descent."""
        return haste((self.effort + self.probing_effort) / TERMS_PER_PAIR, self.problem.quick)

    def narrowed(self, keep: Mask, briefly: bool = False) -> "Draft":
        """The draft of the kept edges, ready for hundreds of passes unless needed `briefly`."""
        edges = self.edges[keep]
        planner = self.problem.planner
        choose = planner.instances if briefly else planner.reusable
        targets = [x.narrowed(x.instances.narrowed(keep, choose), edges) for x in self.targets]
        return replace(self, edges=edges, targets=targets)

    @cached_property
    def original_leverage(self) -> Floats:
        return self.leverage(self.graph.w)

    def leverage(self, w: Floats, power: int = 1) -> Floats:
        """How much of some cut each edge carries: its instances' weights times resistances.

        With the power 2, about the sum of the squares of what its instances carry.
        """
        sums = [x.instances.edge_sums(w**power, x.resistances**power) for x in self.targets]
        return reduce(iadd, sums)

    def degrees(self, w: Floats) -> list[Floats]:
        return [x.instances.degrees(w) for x in self.targets]

    def degree_correction(self, degrees: list[Floats]) -> Floats:
        """For each vertex, a log factor. An edge's mean over its ends restores the degrees."""
        total = np.zeros(self.graph.n)
        for target, have in zip(self.targets, degrees, strict=True):
            ratio = np.divide(
                target.laplacian.degrees, have, out=np.ones(len(have)), where=have > 0
            )
            total += np.log(np.clip(ratio, 0.25, 4)) / target.instances.factors
        return total / len(degrees)

    def pair_sums_of_few(self, w: Floats) -> list[Floats]:
        """Each motif's pair graph, where w may be 0 on many edges."""
        choose = self.problem.planner.instances
        return [x.instances.pair_sums_of_few(w, choose) for x in self.targets]

    def survivors(self, dropped: Mask) -> Mask:
        """The edges that are left when these are dropped.

        No reweighting repairs a cut that has lost its last instance, so a dropped edge stays if it
        is in an instance across such a cut. An edge that is left in no instance goes too.
        """
        if self.graph.arity > 3:  # large hyperedges have far more pairs than vertices
            pieces = self.graph.subgraph(~dropped).components()
            if pieces.max() == self.targets[0].laplacian.component.max():
                return ~dropped
        kept = (~dropped).astype(float)
        counts = self.pair_sums_of_few(kept)
        needed = self.reconnecting(counts) & dropped
        if needed.any():
            return self.survivors(dropped & ~needed)
        used = np.zeros(self.m, bool)
        for (instances, *_), count in zip(self.targets, counts, strict=True):
            used |= (count if instances.pairs_are_edges else instances.edge_sums(kept)) > 0
        return used

    def reconnecting(self, counts: list[Floats]) -> Mask:
        """The edges of the instances that would join the pieces of these pair graphs."""
        needed = np.zeros(self.m, bool)
        for target, count in zip(self.targets, counts, strict=True):
            instances = target.instances
            piece = instances.pairs.components(count > 0)
            if piece.max() > target.laplacian.component.max():
                apart = piece[instances.pairs.u] != piece[instances.pairs.v]
                needed |= instances.edge_sums(np.ones(self.m), apart.astype(float)) > 0
        return needed
