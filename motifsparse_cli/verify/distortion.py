"""Estimates where a sparsifier's pair graph differs most from the original's."""

from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.model import CutMeter
from motifsparse_cli.graph import Hypergraph, Pairs, as_hypergraph
from motifsparse_cli.linalg import Pencil, extreme_directions, is_mild
from motifsparse_cli.motifs.implicit import ImplicitLaplacian
from motifsparse_cli.motifs.kept_instances import KeptInstances
from motifsparse_cli.motifs.sums import Sums
from motifsparse_cli.runtime import Floats
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import Spread


class Directions(NamedTuple):
    errors: Floats  # rising
    potentials: Floats  # a column for each

    def times(self, factor: float) -> "Directions":
        """For scaled weights, whose extreme directions need not be sought again."""
        return self._replace(errors=(1 + self.errors) * factor - 1)


class Extremes(NamedTuple):
    """In a family that has one cut for each vertex: those of least and of greatest ratio."""

    vertices: list[int]
    ratios: Floats


class PairDistortion:
    """Of any weights on the reference's pairs. It needs, and covers, the large components."""

    def __init__(self, reference: Reference, pairs_after: Floats) -> None:
        self.reference = reference
        self.pairs_after = pairs_after

    def times(self, factor: float) -> "PairDistortion":
        other = PairDistortion(self.reference, self.pairs_after * factor)
        other.directions = self.directions.times(factor)
        return other

    @cached_property
    def directions(self) -> Directions:
        reference = self.reference
        running = reference.large, reference.rng, reference.executor, reference.haste
        return Directions(*extreme_directions(reference.laplacian, self._pencil(), *running))

    @cached_property
    def degrees(self) -> Floats:
        return self.reference.laplacian.pairs.degrees(self.pairs_after)

    def _pencil(self) -> Pencil:
        laplacian = self.reference.laplacian
        return Pencil.of_pairs(laplacian, self.pairs_after - laplacian.w, self.reference.executor)

    @property
    def spectrum(self) -> Spread:
        """It lies inside the true one, so it proves nothing."""
        ratios = [*(1 + self.directions.errors), *self.by_vertex.ratios, *self.by_cluster.ratios]
        return Spread(max(0.0, min(ratios)), max(ratios))

    @cached_property
    def by_vertex(self) -> Extremes:
        return self._extremes(self.reference.laplacian.degrees, self.degrees)

    @cached_property
    def by_cluster(self) -> Extremes:
        laplacian = self.reference.laplacian
        weights = laplacian.w, self.pairs_after
        return self._extremes(*(self.reference.clusters.cuts(laplacian.pairs, w) for w in weights))

    def _extremes(self, before: Floats, after: Floats) -> Extremes:
        counted = self.reference.large & (before > 0)
        ratios = np.divide(after, before, out=np.full(len(before), np.nan), where=counted)
        vertices = [int(np.nanargmin(ratios)), int(np.nanargmax(ratios))]
        return Extremes(vertices, ratios[vertices])


class Distortion(PairDistortion):
    """`after` are the sparsifier's weights on the reference's candidates; 0 if absent."""

    can_be_bounded = True

    def __init__(self, reference: Reference, after: Floats) -> None:
        self.reference = reference
        self.after = after

    def rescaled(self, scale: float) -> "Distortion":
        """With every edge's weight multiplied."""
        other = type(self)(self.reference, self.after * scale)
        if self.reference.large.any():
            other.directions = self.directions.times(scale**self.reference.candidates.factors)
        return other

    @cached_property
    def pairs_after(self) -> Floats:  # type: ignore[override]
        reference = self.reference
        return reference.candidates.pair_sums_of_few(self.after, reference.planner.instances)

    @property
    def pair_graph(self) -> Floats | ImplicitLaplacian:
        """As the reference's prover takes it."""
        return self.pairs_after

    @property
    def count(self) -> int:
        """Of the sparsifier's instances."""
        choose = partial(self.reference.planner.instances, counting=True)
        return self.reference.candidates.narrowed(self.after > 0, choose).count()

    @cached_property
    def meter(self) -> CutMeter:
        return self.reference.model.against(self.after, self.pairs_after)

    @cached_property
    def is_nil(self) -> bool:
        """Whether every instance has exactly the same weight in both graphs."""
        reference = self.reference
        if not np.array_equal(self.pairs_after, reference.laplacian.w):
            return False
        both = reference.w, self.after
        changed = np.not_equal(*both)
        return not any(reference.instances.edge_sums(w)[changed].any() for w in both)

    @property
    def joined(self) -> Pairs:
        """Enough of the sparsifier's pairs to connect what it connects."""
        return self.reference.laplacian.pairs.select(self.pairs_after > 0)

    @property
    def sharing(self) -> Hypergraph:
        """The sparsifier's instances that hold several light vertices, and perhaps others."""
        return self.reference.light.sharing(self.after)


class InstanceDistortion(Distortion):
    """The sparsifier is a hypergraph. Its pair graph lacks any stray hyperedges."""

    is_nil = False

    @property
    def can_be_bounded(self) -> bool:  # type: ignore[override]
        assert isinstance(self.reference.candidates, KeptInstances)
        return not self.after[self.reference.candidates.are_stray].any()

    @cached_property
    def degrees(self) -> Floats:
        return self.reference.candidates.degrees(self.after)

    @cached_property
    def meter(self) -> CutMeter:
        return self.reference.model.against_hyperedges(self._hypergraph, self.pairs_after)

    @property
    def joined(self) -> Pairs:
        return self._hypergraph.spanning_pairs()

    @property
    def sharing(self) -> Hypergraph:
        return self._hypergraph

    @cached_property
    def _hypergraph(self) -> Hypergraph:
        offered = as_hypergraph(self.reference.candidates.graph)
        return offered.reweighted(self.after).subgraph(self.after > 0)


class ImplicitDistortion(Distortion):
    """Where the pairs only stand in for the pair graph, and so may steer but give no figure."""

    @cached_property
    def pair_graph(self) -> ImplicitLaplacian:
        assert self._kept.implicit
        return self._kept.implicit(self.after[self.after > 0]).settled()

    @cached_property
    def degrees(self) -> Floats:
        return self._kept.degrees(self.after[self.after > 0])

    @cached_property
    def by_cluster(self) -> Extremes:
        return self.by_vertex

    @cached_property
    def _kept(self) -> Sums:
        return self.reference.candidates.narrowed(self.after > 0, self.reference.planner.instances)

    def _pencil(self) -> Pencil:
        reference = self.reference

        def products(x: Floats) -> list[Floats]:
            before = reference.implicit.currents(x, reference.executor)
            return [self.pair_graph.currents(x, reference.executor) - before, before]

        return Pencil(products, is_mild(reference.laplacian, self.degrees))


class ImplicitInstanceDistortion(InstanceDistortion, ImplicitDistortion):
    pass


def distortion_of(reference: Reference, after: Floats) -> Distortion:
    kind: type[Distortion]
    if reference.instances.has_all_pairs:
        kind = Distortion if reference.keeps_edges else InstanceDistortion
    else:
        kind = ImplicitDistortion if reference.keeps_edges else ImplicitInstanceDistortion
    return kind(reference, after)
