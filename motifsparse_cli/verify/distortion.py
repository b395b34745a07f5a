"""Estimates where a sparsifier's pair graph differs most from the original's."""

from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from motifsparse_cli.linalg import extreme_directions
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
        change = self.pairs_after - reference.laplacian.w
        running = reference.rng, reference.executor, reference.haste
        return Directions(
            *extreme_directions(reference.laplacian, change, reference.large, *running)
        )

    @property
    def spectrum(self) -> Spread:
        """It lies inside the true one, so it proves nothing."""
        ratios = [*(1 + self.directions.errors), *self.by_vertex.ratios, *self.by_cluster.ratios]
        return Spread(max(0.0, min(ratios)), max(ratios))

    @cached_property
    def by_vertex(self) -> Extremes:
        laplacian = self.reference.laplacian
        return self._extremes(laplacian.degrees, laplacian.pairs.degrees(self.pairs_after))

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
    """`after` are the sparsifier's weights on the reference's edges, in its units; 0 if absent."""

    def __init__(self, reference: Reference, after: Floats) -> None:
        self.reference = reference
        self.after = after

    def rescaled(self, scale: float) -> "Distortion":
        """With every edge's weight multiplied."""
        other = Distortion(self.reference, self.after * scale)
        if self.reference.large.any():
            other.directions = self.directions.times(scale**self.reference.instances.factors)
        return other

    @cached_property
    def pairs_after(self) -> Floats:  # type: ignore[override]
        reference = self.reference
        return reference.instances.pair_sums_of_few(self.after, reference.planner.instances)

    @property
    def count(self) -> int:
        """Of the sparsifier's instances."""
        choose = partial(self.reference.planner.instances, counting=True)
        return self.reference.instances.narrowed(self.after > 0, choose).count()
