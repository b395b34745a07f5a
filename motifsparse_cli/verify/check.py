"""Compares a sparsifier with the original on one motif.

A cut's ratio lies between those of its parts in the components, so components are treated apart:
small ones exhaustively, the others by a search from below and a spectral proof from above.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from motifsparse_cli.cuts.crossing import crossing_weights
from motifsparse_cli.cuts.model import Weighed
from motifsparse_cli.cuts.pool import CutPool
from motifsparse_cli.cuts.search import climb, sweep
from motifsparse_cli.cuts.typical import level_sets, single_vertices
from motifsparse_cli.linalg import extreme_directions
from motifsparse_cli.motifs.sums import Instances
from motifsparse_cli.runtime import Floats, Ints, Mask
from motifsparse_cli.runtime.vectors import WIDTH
from motifsparse_cli.verify.proofs.lanczos import FAILURE_PROBABILITY
from motifsparse_cli.verify.proofs.widening import widened
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import ROUNDING, Cut, MotifResult, Spread, Survey

Candidate = tuple[str, Ints]  # a family and a vertex set

RESTARTS, RESTART_WORK = 16, 4e8  # refills of the pool, as many as the work pays for
SEARCH_MARGIN = 1.1  # another search may find a cut this much worse


class Check:
    """`after` are the sparsifier's weights on the reference's edges, in its units; 0 if absent."""

    def __init__(self, reference: Reference, after: Floats) -> None:
        self._reference, self._after = reference, after
        self._laplacian, self._large = reference.laplacian, reference.small.others

    def times(self, scale: float) -> "Check":
        """The check of scaled weights, whose extreme directions need not be sought again."""
        other = Check(self._reference, self._after * scale)
        if "_directions" in vars(self):
            values, potentials = self._directions
            factor = scale**self._reference.instances.factors
            other._directions = (1 + values) * factor - 1, potentials
        return other

    def estimate(self) -> Spread:
        """The spread that result() is likely to show, at a fraction of its cost."""
        spread = Spread.of(self._exhaustive) | self._spectrum
        if self._reference.instances.arity <= 3:
            return spread
        found = Spread.of(self._searched)
        room = (found.high - found.low) * (SEARCH_MARGIN - 1) / 2 if self._searched else 0
        return spread | Spread(max(0.0, found.low - room), found.high + room)

    def result(self, epsilon: float | None, given: Sequence[Ints] = ()) -> MotifResult:
        reference = self._reference
        reference.executor.announce("Searching for bad cuts")
        named = self._measure([("given", vertices) for vertices in given])
        invented = self._measure(self._invented())
        cuts = [*self._ordinary(spectral=not invented), *named]
        cuts += invented or [*self._searched, *self._exhaustive]
        survey = Survey.of([cut for cut in cuts if cut.original or cut.sparsifier])
        exponent = reference.exponent * reference.instances.factors
        reference.executor.announce("Proving the bound")
        proof = (None, None, None, None) if invented else self._prove(epsilon)
        return MotifResult(
            reference.instances.name,
            reference.instances.pipeline,
            reference.instances.arity > 3,
            survey.worst[0],
            named,
            exponent,
            *proof,
            instances=(reference.count, reference.instances.count_among(self._after > 0)),
            survey=survey,
        )

    def _prove(
        self, epsilon: float | None
    ) -> tuple[float | None, str | None, float | None, float | None]:
        """(bound, its kind, its failure probability, the spectral bound)."""
        reference = self._reference
        if self._unchanged():
            return 0.0, "exhaustive", None, None
        exact = Spread.of(self._exhaustive)
        exact = Spread(exact.low * (1 - ROUNDING), exact.high * (1 + ROUNDING))
        if not self._large.any():
            return exact.error, "exhaustive", None, None
        spectrum, by_chance = reference.prover.prove(self._pairs_after, self._spectrum, epsilon)
        if math.isinf(spectrum.high):
            return None, None, None, None
        cuts, narrowed_by_chance = widened(reference, self._after, spectrum, epsilon)
        bound = (exact | cuts).error
        if by_chance or narrowed_by_chance:
            return bound, "probabilistic", FAILURE_PROBABILITY, spectrum.error
        return bound, "spectral", None, spectrum.error

    def _unchanged(self) -> bool:
        """Whether every instance has exactly the same weight in both graphs."""
        instances, before = self._reference.instances, self._reference.w
        if not np.array_equal(self._pairs_after, self._laplacian.w):
            return False
        changed = before != self._after
        return not any(instances.edge_sums(w)[changed].any() for w in (before, self._after))

    def _invented(self) -> list[Candidate]:
        """A set that nothing crosses in the original and something does in the sparsifier."""
        pairs, component = self._laplacian.pairs, self._laplacian.component
        joins = np.flatnonzero((self._pairs_after > 0) & (component[pairs.u] != component[pairs.v]))
        if not len(joins):
            return []
        ends = (np.flatnonzero(component == component[end[joins[0]]]) for end in (pairs.u, pairs.v))
        return [("component", min(ends, key=len))]

    @cached_property
    def _pairs_after(self) -> Floats:
        return self._reference.instances.pair_sums(self._after)

    @cached_property
    def _exhaustive(self) -> list[Cut]:
        sets = self._reference.small.extreme_sets(self._accumulate)
        return self._measure([("exhaustive", vertices) for vertices in sets])

    @cached_property
    def _directions(self) -> tuple[Floats, Floats]:
        reference, change = self._reference, self._pairs_after - self._laplacian.w
        return extreme_directions(
            self._laplacian, change, self._large, reference.rng, reference.executor
        )

    @property
    def _spectrum(self) -> Spread:
        if not self._large.any():
            return Spread()
        values = self._directions[0]
        simple = [ratios[at] for ratios, ends in self._simple_cuts.values() for at in ends]
        return Spread(max(0.0, min(1 + values[0], *simple)), max(1 + values[-1], *simple))

    @cached_property
    def _simple_cuts(self) -> dict[str, tuple[Floats, tuple[int, int]]]:
        """For single vertices and for clusters: the pair graph's ratios, and their extremes."""
        pairs, clusters = self._laplacian.pairs, self._reference.clusters
        found = {}
        for family, cuts in (
            ("vertex", pairs.degrees),
            ("cluster", lambda w: clusters.cuts(pairs, w)),
        ):
            before, after = cuts(self._laplacian.w), cuts(self._pairs_after)
            counts = self._large & (before > 0)
            ratios = np.divide(after, before, out=np.full(pairs.n, np.nan), where=counts)
            found[family] = ratios, (int(np.nanargmin(ratios)), int(np.nanargmax(ratios)))
        return found

    @cached_property
    def _searched(self) -> list[Cut]:
        if not self._large.any():
            return []
        held, n = self._held, self._laplacian.pairs.n
        held.hypergraph.incidence  # noqa: B018  built once, before the threads need it

        executor, starts = self._reference.executor, self._starting_points()
        work = 20 * len(starts) * (len(held.hypergraph.members) + n)

        def side_of(start: tuple[str, Floats | Mask, int]) -> Mask:
            _, seed, sign = start
            return (
                seed.astype(bool) if seed.dtype == bool else sweep(held, seed.astype(float), sign)
            )

        # Repeats fill the last block.
        lanes = np.resize(np.arange(len(starts)), (-(-len(starts) // WIDTH), WIDTH))
        sides, signs = (
            np.array(executor.each(side_of, starts, work)),
            np.array([x[2] for x in starts]),
        )
        climbed = executor.each(lambda at: climb(held, sides[at].T, signs[at]).T, list(lanes), work)
        found = [(family, side) for (family, _, _), side in zip(starts, sides, strict=True)]
        ends = [*np.vstack(climbed)[: len(starts)], *self._restarted()]
        found += [("local search", side) for side in ends]
        return self._measure([*self._lost(), *((x, self._smaller(side)) for x, side in found)])

    def _ordinary(self, spectral: bool) -> list[Cut]:
        """Typical cuts of all sizes, beside which the worst can be judged."""
        laplacian, instances = self._laplacian, self._reference.instances
        rng = self._reference.survey_rng
        # A hyperedge's pairs at a vertex share its weight; an instance's each have all of it.
        pairs_at_vertex = instances.arity - 1 if isinstance(instances, Instances) else 1
        degrees = np.array([laplacian.degrees, laplacian.pairs.degrees(self._pairs_after)])
        potentials: dict[str, Floats] = {"random": rng.random((laplacian.pairs.n, 1))}
        if spectral and self._large.any():
            potentials |= {"community": self._slow_modes, "sweep": self._directions[1]}
        sets = level_sets(potentials, np.flatnonzero(laplacian.degrees), rng)
        return [*single_vertices(degrees / pairs_at_vertex, rng), *self._measure(sets)]

    def _restarted(self) -> list[Mask]:
        """Where the verdict may rest on the search alone, it goes on from many more starts."""
        if self._reference.instances.arity <= 3:
            return []
        pool = CutPool(self._held.hypergraph, self._reference.rng, self._reference.executor)
        potentials = np.hstack([self._directions[1], self._slow_modes])
        for _ in range(min(RESTARTS, int(RESTART_WORK / pool.work))):
            pool.refill(self._held.after, potentials)
        return pool.extremes()

    @cached_property
    def _slow_modes(self) -> Floats:
        """Solving damps all but the slow modes of noise; their level sets are communities."""
        noise = self._reference.rng.standard_normal((self._laplacian.pairs.n, WIDTH))
        return self._laplacian.factor.potentials(noise * self._large[:, None])

    def _starting_points(self) -> list[tuple[str, Floats | Mask, int]]:
        """(family, a set or a potential to sweep, the direction in which to push the ratio)."""
        rng, n = self._reference.rng, self._laplacian.pairs.n
        starts: list[tuple[str, Floats | Mask, int]] = []
        values, potentials = self._directions
        for end, sign in enumerate((-1, 1)):
            starts.append(("vertex", np.arange(n) == self._simple_cuts["vertex"][1][end], sign))
            cluster = self._reference.clusters.members(self._simple_cuts["cluster"][1][end])
            starts.append(("cluster", cluster, sign))
            starts += [("community", self._slow_modes[:, 2 * end + i], sign) for i in range(2)]
            starts += [("random", (rng.random(n) < 0.5) & self._large, sign) for _ in range(2)]
        for i in range(len(values)):
            starts.append(("sweep", potentials[:, i], 1 if 2 * i >= len(values) else -1))
        return starts

    def _lost(self) -> list[Candidate]:
        """The smallest piece that the sparsifier has cut off from its component."""
        piece, component = (
            self._laplacian.pairs.components(self._pairs_after > 0),
            self._laplacian.component,
        )
        sizes = np.bincount(piece)[piece]
        split = np.flatnonzero(sizes < np.bincount(component)[component])
        if not len(split):
            return []
        return [("component", np.flatnonzero(piece == piece[split[np.argmin(sizes[split])]]))]

    def _smaller(self, side: Mask) -> Ints:
        """The same cut, named by its smaller side in each component."""
        component = self._laplacian.component
        larger = 2 * np.bincount(component, side) > np.bincount(component)
        return np.flatnonzero(side ^ larger[component])

    @cached_property
    def _held(self) -> Weighed:
        return self._reference.model.in_memory(self._after, self._pairs_after)

    def _accumulate(self, add: Callable[[Weighed, Floats], None], size: int) -> Floats:
        return self._reference.model.accumulate(add, size, self._held, self._after)

    def _measure(self, candidates: list[Candidate]) -> list[Cut]:
        sets = [vertices for _, vertices in candidates]
        weights = crossing_weights(self._accumulate, self._laplacian.pairs.n, sets).tolist()
        return [
            Cut(vertices, before, after, _family(family, vertices))
            for (family, vertices), (before, after) in zip(candidates, weights, strict=True)
        ]


def _family(found_by: str, vertices: Ints) -> str:
    return "vertex" if len(vertices) == 1 and found_by != "given" else found_by
