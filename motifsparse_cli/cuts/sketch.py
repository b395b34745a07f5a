"""A small hypergraph with about the cuts of two graphs, for the sets within a region.

An instance is in it with a chance of its weight over the least *grain* of its vertices. A vertex's
grain is a fixed share of its degree, so light vertices are drawn as finely as heavy ones.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.weighed import Weighed
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.enumeration.rows import instance_weights
from motifsparse_cli.motifs.enumeration.sampler import Sampler
from motifsparse_cli.motifs.sums import Instances, Sums
from motifsparse_cli.runtime import Floats, Ints, inverse_permutation, kernel, totals

FINE = 512  # the fineness at which a sketch is trusted
CHUNK = 1 << 16  # instances that a task draws
DRAWING_WORK = 250  # for one of them, in the executor's units
LISTING_WORK = 20  # for one that is listed and weighed


class Region(NamedTuple):
    vertices: Ints
    fineness: int  # a vertex's degree over its grain

    @property
    def doubt(self) -> float:
        """The share of each degree that is added to every cut of the vertex, in both graphs.

        The coarsest sketches miss the few instances that leave a tight set, whose ratio is then
        anything, and such sets would crowd out the real ones.
        """
        return max(0.0, 1 / self.fineness - 1 / FINE)

    @property
    def draws(self) -> int:
        return len(self.vertices) * self.fineness

    @property
    def work(self) -> int:
        return DRAWING_WORK * self.draws


class Source:
    """One graph's instances under the weights `w`, and the exact weight of those at each vertex."""

    def __init__(self, instances: Sums, w: Floats, degrees: Floats) -> None:
        self.degrees = degrees
        self.executor = instances.executor
        self._instances = instances
        self._w = w
        self._can_sample = False
        if isinstance(instances, Instances):
            self._can_sample = not (instances.is_linear or instances.motif.wanted)
            present = instances.graph.reweighted(w).subgraph(w > 0)
            self._instances = Matched(present, instances.motif, self.executor, instances.induced)
            self._w = present.w
        # The matcher's estimate can be far too low at hubs. Without pairs, a count is quick.
        self._least_work = (
            0 if instances.has_all_pairs else LISTING_WORK * instances.count_among(w > 0)
        )

    def draw(self, region: Region, rng: np.random.Generator) -> Hypergraph:
        """Vertex k stands for the region's k-th, and the last for all outside it."""
        size = len(region.vertices)
        number = np.full(len(self.degrees), size, np.int32)
        number[region.vertices] = np.arange(size)
        grains = np.where(number < size, self.degrees / region.fineness, np.inf)
        work = max(self._instances.work, self._least_work)
        is_listed = not self._can_sample or work <= region.work
        parts = self._listed(grains, rng) if is_listed else self._sampled(region, grains, rng)
        nothing = Hypergraph.uniform(0, np.empty((0, 2), np.int32), np.empty(0))
        drawn = Hypergraph.joined([nothing, *(part.renamed(number) for part in parts)])
        # A small cut's ratio rests most on the degrees.
        degrees = self.degrees[region.vertices]
        drawn = replace(drawn, n=size + 1).calibrated(np.append(degrees, 0))
        return with_remainders(drawn, degrees * (1 + region.doubt)) if region.doubt else drawn

    @cached_property
    def _sampler(self) -> Sampler:
        instances = self._instances
        assert isinstance(instances, Matched)
        return Sampler(
            instances.graph, instances.motif, instances.induced, self.degrees, self.executor
        )

    def _listed(self, grains: Floats, rng: np.random.Generator) -> Iterator[Hypergraph]:
        marks = rng.random(len(grains))
        for rows, edges in self._instances.listings():
            w = instance_weights(edges, self._w)
            kept = _take_at_marks(rows.starts, rows.members, w, grains, marks)
            yield rows.reweighted(w).subgraph(kept)

    def _sampled(
        self, region: Region, grains: Floats, rng: np.random.Generator
    ) -> Iterator[Hypergraph]:
        """An instance counts only if it was drawn at its vertex of least grain."""
        sampler = self._sampler
        rank = inverse_permutation(np.argsort(grains, kind="stable"))

        def draw(task: tuple[Ints, int]) -> Hypergraph:
            rows, w = sampler.around(task[0], region.fineness, task[1])
            is_own = rank[rows].argmin(axis=1) == 0
            return Hypergraph.uniform(len(rank), rows[is_own], w[is_own])

        chunks = np.array_split(region.vertices, 1 + region.draws // CHUNK)
        seeds = rng.integers(1 << 31, size=len(chunks)).tolist()
        tasks = zip(chunks, seeds, strict=True)
        return self.executor.map(draw, tasks, region.work)


def sketch(
    original: Source, sparsifier: Source, region: Region, rng: np.random.Generator
) -> Weighed:
    """Its vertices are as in Source.draw."""
    return side_by_side(original.draw(region, rng), sparsifier.draw(region, rng))


def with_remainders(inner: Hypergraph, degrees: Floats) -> Hypergraph:
    """With just these degrees at all vertices but the last, to which edges take what they lack.

    Where a vertex has too much, its hyperedges shrink.
    """
    size = len(degrees)
    have = inner.degrees()[:size]
    shares = np.append(np.divide(degrees, have, out=np.ones(size), where=have > degrees), 1)
    least = np.minimum.reduceat(shares[inner.members], inner.starts[:-1])
    inner = inner.reweighted(inner.w * least)
    ends = np.column_stack([np.arange(size), np.full(size, size)])
    lacking = np.maximum(degrees - inner.degrees()[:size], 0)
    return Hypergraph.joined([Hypergraph.uniform(size + 1, ends, lacking), inner])


def side_by_side(original: Hypergraph, sparsifier: Hypergraph) -> Weighed:
    """One hyperedge for each vertex set that either has."""
    is_original = np.arange(original.m + sparsifier.m) < original.m
    both = Hypergraph.joined([original, sparsifier])
    del original, sparsifier
    row, is_first = both.repeats()
    before, after = (totals(row, both.w * own, 0) for own in (is_original, ~is_original))
    return Weighed(both.subgraph(is_first).reweighted(before), after)


@kernel
def _take_at_marks(starts: Ints, members: Ints, w: Floats, grains: Floats, marks: Floats) -> Ints:
    """The rows that are drawn; their weights are raised to match.

    Each vertex takes one row in every grain of those in which its grain is the least. Its mark is
    the share of a grain until the next.
    """
    kept = np.empty(len(w), np.int64)
    count = 0
    for e in range(len(w)):
        owner = np.uint32(members[starts[e]])
        for k in range(np.uint64(starts[e] + 1), np.uint64(starts[e + 1])):
            if grains[np.uint32(members[k])] < grains[owner]:
                owner = np.uint32(members[k])
        if w[e] > 0:
            marks[owner] -= min(1.0, w[e] / grains[owner])
        if marks[owner] < 0:
            marks[owner] += 1
            w[e] = max(w[e], grains[owner])
            kept[count] = e
            count += 1
    return kept[:count]
