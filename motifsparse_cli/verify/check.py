"""Compares a sparsifier with the original on one motif.

A cut's ratio lies between those of its parts in the components, so components are treated apart:
small ones exhaustively, the large ones by a search from below and a spectral proof from above.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from motifsparse_cli.cuts.cut import Candidate, Cut
from motifsparse_cli.cuts.model import CutMeter
from motifsparse_cli.cuts.typical import level_sets, single_vertices
from motifsparse_cli.runtime import Floats, Ints
from motifsparse_cli.verify.bounding import bound_cuts
from motifsparse_cli.verify.distortion import Directions, Distortion
from motifsparse_cli.verify.envelope import Envelope
from motifsparse_cli.verify.proofs.lanczos import FAILURE_PROBABILITY
from motifsparse_cli.verify.result import ROUNDING, Bound, MotifResult, Spread, Survey
from motifsparse_cli.verify.search import Search

SEARCH_MARGIN = 1.03  # another search's worst cut is usually within this factor


class Check:
    """`found` are the cuts of the search, once there has been one.

    `must_prove` is an ε for which only a bound will do, whatever it costs.
    """

    def __init__(self, distortion: Distortion, must_prove: float | None = None) -> None:
        self._must_prove = must_prove
        self._distortion = distortion
        self._reference = distortion.reference
        self.found: list[Cut] = []
        self._envelope: Envelope | None = None

    def times(self, scale: float) -> "Check":
        """The check of scaled weights, whose bad cuts need not be sought again."""
        other = Check(self._distortion.rescaled(scale), self._must_prove)
        factor = scale**self._reference.candidates.factors
        other.found = [replace(cut, sparsifier=cut.sparsifier * factor) for cut in self.found]
        other._extreme_sets = self._extreme_sets
        other._envelope = self._envelope and self._envelope.times(factor)
        return other

    @property
    def needs_search(self) -> bool:
        """Whether the verdict rests on real cuts, which may stray beyond the spectrum."""
        return not (self._reference.instances.pair_graph_is_exact or self._must_prove)

    @property
    def cuts(self) -> list[Cut]:
        """The real ones that the last estimate rests on."""
        return [*self.found, *self._exhaustive]

    @property
    def directions(self) -> Directions:
        """The potentials that it rests on, with their errors."""
        if not self._reference.large.any():
            return Directions(np.empty(0), np.empty((len(self._reference.large), 0)))
        return (self._envelope or self._distortion).directions

    def estimate(self, search: bool) -> Spread:
        """The spread that result() is likely to show, at a fraction of its cost.

        Where the pair graph is not exact, only a search can show real cuts beyond its spectrum.
        """
        spread = Spread.of(self._exhaustive)
        if not self._reference.large.any():
            return spread
        if self._must_prove and not self._reference.instances.pair_graph_is_exact:
            ratios = Spread.within(self._must_prove)
            self._envelope = self._envelope or Envelope.at(self._distortion, ratios)
            return spread | self._envelope.estimate
        spread |= self._distortion.spectrum
        if self._reference.instances.pair_graph_is_exact or not search:
            return spread
        found = Spread.of(self._searched())
        room = (found.high - found.low) * (SEARCH_MARGIN - 1) / 2
        return spread | Spread(max(0.0, found.low - room), found.high + room)

    def result(self, epsilon: float | None, given: Sequence[Ints] = ()) -> MotifResult:
        reference = self._reference
        instances = reference.instances
        reference.executor.announce("Searching for bad cuts")
        named = self._meter.measure([Candidate("given", vertices) for vertices in given])
        invented = self._meter.measure(self._invented())
        settled = bool(invented) or self._distortion.is_nil  # then no search could add anything
        cuts = [*self._typical(spectral=not settled), *named]
        cuts += invented if settled else [*self._searched(), *self._exhaustive]
        survey = Survey.of([cut for cut in cuts if cut.original or cut.sparsifier])
        reference.executor.announce("Proving the bound")
        return MotifResult(
            instances.name,
            instances.pipeline,
            self.needs_search,
            survey.worst[0],
            named,
            reference.exponent * instances.factors,
            *(Bound() if invented else self._prove(epsilon or self._must_prove)),
            instances=(reference.count, self._distortion.count),
            survey=survey,
        )

    def _prove(self, epsilon: float | None) -> Bound:
        reference = self._reference
        distortion = self._distortion
        if distortion.is_nil:
            return Bound(0.0, "exhaustive", "every cut")
        exact = Spread.of(self._exhaustive)
        exact = Spread(exact.low * (1 - ROUNDING), exact.high * (1 + ROUNDING))
        if not reference.large.any():
            return Bound(exact.error, "exhaustive", "every cut")
        if not distortion.can_be_bounded:
            return Bound()
        spectrum = reference.prover.prove(distortion.pair_graph, distortion.spectrum, epsilon)
        if math.isinf(spectrum.high.ratio):
            return Bound()
        cuts = bound_cuts(distortion, spectrum, epsilon, bool(self._must_prove), self._envelope)
        error = max(cuts.error, exact.error)
        proof = "every cut" if exact.error > cuts.error else cuts.proof
        if cuts.by_chance or spectrum.by_chance:
            return Bound(error, "probabilistic", proof, FAILURE_PROBABILITY, spectrum.error)
        return Bound(error, "spectral", proof, None, spectrum.error)

    def _invented(self) -> list[Candidate]:
        """A set that nothing crosses in the original and something does in the sparsifier."""
        pairs = self._distortion.joined
        component = self._reference.laplacian.component
        joins = np.flatnonzero(component[pairs.u] != component[pairs.v])
        if not len(joins):
            return []
        ends = (np.flatnonzero(component == component[end[joins[0]]]) for end in (pairs.u, pairs.v))
        return [Candidate("component", min(ends, key=len))]

    def _typical(self, spectral: bool) -> list[Cut]:
        """Ordinary cuts of all sizes, beside which the worst can be judged."""
        reference = self._reference
        laplacian = reference.laplacian
        rng = reference.survey_rng
        potentials: dict[str, Floats] = {"random": rng.random((laplacian.pairs.n, 1))}
        if spectral and reference.large.any():
            potentials["community"] = self._search.slow_modes
            potentials["sweep"] = self._distortion.directions.potentials
        sets = level_sets(potentials, np.flatnonzero(laplacian.degrees), rng)
        after = self._distortion.degrees
        degrees = np.array([laplacian.degrees, after]) / reference.instances.pair_degree
        return [*single_vertices(degrees, rng), *self._meter.measure(sets)]

    @cached_property
    def _extreme_sets(self) -> list[Ints]:
        """In the small components. Scaling the weights does not change which they are."""
        return self._reference.small.extreme_sets(lambda among: self._meter.parts(among))

    @cached_property
    def _exhaustive(self) -> list[Cut]:
        sets = self._extreme_sets
        return self._meter.measure([Candidate("exhaustive", x) for x in sets]) if sets else []

    def _searched(self) -> list[Cut]:
        if not self.found and self._reference.large.any():
            self.found = self._meter.measure(self._search.candidates())
        return self.found

    @cached_property
    def _search(self) -> Search:
        return Search(self._distortion, self._meter.guide)

    @property
    def _meter(self) -> CutMeter:
        return self._distortion.meter
