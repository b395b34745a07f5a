"""Looks for bad cuts in the large components: from many starts, and then by local moves."""

import math
from collections.abc import Iterable
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.climbing import MAX_PASSES, climb
from motifsparse_cli.cuts.cut import Candidate
from motifsparse_cli.cuts.hunt import FEW, SHORT, hunt
from motifsparse_cli.cuts.sketch import Source
from motifsparse_cli.cuts.sweep import sweep
from motifsparse_cli.cuts.weighed import Weighed
from motifsparse_cli.graph.crossing import WORD
from motifsparse_cli.runtime import Floats, Ints, Mask
from motifsparse_cli.runtime.vectors import WIDTH
from motifsparse_cli.verify.distortion import Distortion


class Start(NamedTuple):
    family: str
    seed: Floats | Mask  # a potential to sweep, or a set
    sign: int  # the direction in which to push the ratio


class Search:
    def __init__(self, distortion: Distortion, guide: Weighed) -> None:
        self._distortion = distortion
        self._reference = distortion.reference
        self._guide = guide
        # Beyond three vertices the verdict may rest on the search, so it is never hurried.
        instances = self._reference.instances
        self._is_exact = instances.pair_graph_is_exact and instances.has_all_pairs
        self._haste = self._reference.haste if self._is_exact else 1

    def candidates(self) -> list[Candidate]:
        guide = self._guide.hypergraph
        executor = self._reference.executor
        starts = self._starts()
        work = 20 * len(starts) * (len(guide.members) + guide.n)
        sides = np.array(executor.each(self._side_of, starts, work))
        found = self._lost_piece()
        for start, side in zip(starts, sides, strict=True):
            found.append(Candidate(start.family, self._smaller(side)))
        signs = np.array([start.sign for start in starts], float)
        ends = self._climbed(sides, signs, work) if self._is_exact else self._hunted(sides, signs)
        return [*found, *(Candidate("local search", self._smaller(side)) for side in ends)]

    @cached_property
    def slow_modes(self) -> Floats:
        """Solving damps all but the slow modes of noise; their level sets are communities."""
        reference = self._reference
        noise = reference.rng.standard_normal((len(reference.large), WIDTH))
        return reference.laplacian.factor.potentials(noise * reference.large[:, None])

    def _starts(self) -> list[Start]:
        reference = self._reference
        distortion = self._distortion
        n = len(reference.large)
        directions = distortion.directions.potentials.T
        ends = math.ceil(WIDTH / 2 / self._haste)
        directions = np.delete(directions, slice(ends, -ends), axis=0)
        starts = []
        for end, sign in enumerate((-1, 1)):
            cluster = reference.clusters.members(distortion.by_cluster.vertices[end])
            modes = self.slow_modes.T[2 * end : 2 * end + 2]
            halves = (reference.rng.random((2, n)) < 0.5) & reference.large
            starts += [
                Start("vertex", np.arange(n) == distortion.by_vertex.vertices[end], sign),
                Start("cluster", cluster, sign),
                *(Start("community", mode, sign) for mode in modes),
                *(Start("random", half, sign) for half in halves),
            ]
        for i, potential in enumerate(directions):
            starts.append(Start("sweep", potential, 1 if 2 * i >= len(directions) else -1))
        return starts

    def _side_of(self, start: Start) -> Mask:
        if start.seed.dtype == bool:
            return start.seed.astype(bool)
        return sweep(self._guide, start.seed.astype(float), start.sign)

    def _climbed(self, sides: Mask, signs: Floats, work: float) -> Iterable[Mask]:
        """Where a proof settles the verdict, the nearest local extremes will do."""
        self._guide.hypergraph.incidence  # noqa: B018  built once, before the threads need it
        # Repeats fill the last block.
        blocks = list(np.resize(np.arange(len(sides)), (math.ceil(len(sides) / WIDTH), WIDTH)))
        passes = math.ceil(MAX_PASSES / self._haste)
        climbed = self._reference.executor.each(
            lambda at: climb(self._guide, sides[at].T, signs[at], passes).T, blocks, work
        )
        return np.vstack(climbed)[: len(sides)]

    def _hunted(self, sides: Mask, signs: Floats) -> Iterable[Mask]:
        reference = self._reference
        distortion = self._distortion
        unit = reference.instances.pair_degree
        original = Source(reference.instances, reference.w, reference.laplacian.degrees / unit)
        sparsifier = Source(reference.candidates, distortion.after, distortion.degrees / unit)
        starts = {sign: list(map(self._smaller, sides[signs == sign])) for sign in (-1, 1)}
        vertices = np.flatnonzero(reference.large)
        sets = hunt(original, sparsifier, vertices, starts, reference.rng)
        if len(vertices) > FEW and not reference.instances.is_linear:
            given = distortion.sharing, sparsifier.degrees, SHORT, reference.rng
            sets += [x for x, _ in islice(reference.light.worst_sets(*given), WORD // 2)]
        return (np.bincount(x, minlength=len(reference.large)) > 0 for x in sets)

    def _lost_piece(self) -> list[Candidate]:
        """The smallest piece that the sparsifier has cut off from its component, if any."""
        laplacian = self._reference.laplacian
        joined = self._distortion.joined
        piece = joined.components(np.ones(len(joined), bool))
        sizes = np.bincount(piece)[piece]
        split = np.flatnonzero(sizes < np.bincount(laplacian.component)[laplacian.component])
        if not len(split):
            return []
        smallest = piece[split[np.argmin(sizes[split])]]
        return [Candidate("component", np.flatnonzero(piece == smallest))]

    def _smaller(self, side: Mask) -> Ints:
        """The same cut, named by its smaller side in each component."""
        component = self._reference.laplacian.component
        larger = 2 * np.bincount(component, side) > np.bincount(component)
        return np.flatnonzero(side ^ larger[component])
