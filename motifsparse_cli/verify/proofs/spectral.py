"""Proves low * L <= L' <= high * L for two pair graphs, starting from estimates of low and high."""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal

import numpy as np

from motifsparse_cli.linalg import Clusters, Laplacian, currents
from motifsparse_cli.motifs.implicit import ImplicitLaplacian
from motifsparse_cli.runtime import Executor, Floats, Mask
from motifsparse_cli.verify.proofs import lanczos
from motifsparse_cli.verify.proofs.cholesky import Cholesky
from motifsparse_cli.verify.result import ROUNDING, End, Proved, Spread

# Tried in turn beyond an estimate, as shares of the estimated error.
MARGINS = (0.003, 0.012, 0.05, 0.2, 0.8, 3.0, 12.0)
MAX_RATIO = 1e100  # times a weight, more could overflow
LANCZOS_MARGIN = 0.01  # its slack makes a smaller one fail
SUMMING = 1e3 * float(np.finfo(float).eps)  # the rounding of a long sum, over its terms' sizes

Shown = Literal["surely", "probably"] | None


@dataclass(frozen=True, eq=False)
class SpectralProver:
    laplacian: Laplacian
    clusters: Clusters
    within: Mask  # the components that the proof covers
    rng: np.random.Generator
    executor: Executor
    haste: float = 1

    def prove(self, after: Any, estimate: Spread, epsilon: float | None) -> Proved:
        """`after` is the other pair graph: here, its weights on the Laplacian's pairs."""
        rngs = dict(zip((-1, 1), self.rng.spawn(2), strict=True))

        def prove_end(sign: int) -> End:
            settling = Spread.within(epsilon).end(sign) if epsilon else None
            return self.prove_end(after, estimate, sign, settling, rngs[sign])

        # A factorisation uses the threads itself.
        each = map if self.can_factorise else self.executor.each
        return Proved(*each(prove_end, [-1, 1]))

    def prove_end(
        self,
        after: Any,
        estimate: Spread,
        sign: int,
        settling: float | None,
        rng: np.random.Generator | None = None,
    ) -> End:
        """On the low (-1) or the high (1) side. `settling` is tried whatever the estimate says."""
        known = self._known(after)
        # Rounding can throw an estimate far off; then the steps beyond it must not be as wild.
        estimate = Spread(max(estimate.low, known.low), min(estimate.high, known.high))
        start = estimate.end(sign)
        unit = max(estimate.error, 1e-4)
        margins = list(MARGINS)
        if settling is not None:
            margins.append(sign * (settling - start) / unit)
            if not self.can_factorise and margins[-1] > 2 * MARGINS[1]:
                # Lanczos shows a wider gap in fewer steps.
                least = min(margins[-1], 2 * MARGINS[1] * self.haste)
                margins = [margin for margin in margins if margin >= least]
        for margin in sorted(margins):
            ratio = start + sign * margin * unit
            if not sign * ratio < sign * known.end(sign) or abs(ratio) > MAX_RATIO:
                break
            # Where a factorisation fits, chance is a last resort: for long, thin graphs.
            if self.can_factorise:
                by_chance = margin > MARGINS[1]
            else:  # the settling ratio is always worth a try
                by_chance = margin > LANCZOS_MARGIN or margin not in MARGINS
            if kind := self._holds(after, ratio, sign, by_chance, rng or self.rng):
                return End(ratio, "pair graph", kind == "probably")
        return End(known.end(sign), "ratios")

    def _known(self, after: Any) -> Spread:
        """Bounds on the spectrum that need no test."""
        inside = self.within[self.laplacian.pairs.u]
        return extreme_ratios(self.laplacian.w[inside], after[inside])

    def _holds(
        self, after: Any, ratio: float, sign: int, by_chance: bool, rng: np.random.Generator
    ) -> Shown:
        before = self.laplacian.w
        signed = sign * (ratio * before - after)
        signed -= ROUNDING * (abs(ratio) * before + np.abs(after))
        signed[~self.within[self.laplacian.pairs.u]] = 0
        return self.positive(signed, by_chance, rng)

    def positive(self, w: Floats, by_chance: bool, rng: np.random.Generator | None = None) -> Shown:
        """How the Laplacian with these signed weights was shown to be positive, if it was."""
        laplacian = self.laplacian
        if self.can_factorise and self._cholesky.is_positive(w):
            return "surely"
        if not (by_chance and laplacian.stiffness <= lanczos.MAX_STIFFNESS):
            return None
        product = partial(currents, laplacian.pairs, w, executor=self.executor.share(2))
        shown = lanczos.is_positive(laplacian, product, self.within, rng or self.rng)
        return "probably" if shown else None

    @property
    def can_factorise(self) -> bool:
        return self._cholesky.fits

    @cached_property
    def _cholesky(self) -> Cholesky:
        return Cholesky(self.laplacian, self.clusters, self.within, self.executor)

    @property
    def work(self) -> float:
        """Of one test, roughly."""
        if self.can_factorise:
            return self._cholesky.work
        return 2000.0 * len(self.laplacian.pairs)

    @property
    def margin(self) -> float:
        """By what share a proved error usually exceeds the estimate."""
        return MARGINS[0] if self.can_factorise else MARGINS[1]


@dataclass(frozen=True, eq=False, kw_only=True)
class ImplicitProver(SpectralProver):
    """By Lanczos, where the two pair graphs are implicit Laplacians."""

    original: ImplicitLaplacian

    @property
    def can_factorise(self) -> bool:
        return False

    def _known(self, after: ImplicitLaplacian) -> Spread:
        return Spread(0.0, math.inf)

    def _holds(
        self,
        after: ImplicitLaplacian,
        ratio: float,
        sign: int,
        by_chance: bool,
        rng: np.random.Generator,
    ) -> Shown:
        if not by_chance:
            return None
        # A product's rounding at a vertex follows its gross degree and its potential. Over all
        # vertices, degree times potential squared is at most the stiffness times the energy.
        gross = ratio * self.original.gross_degrees() + after.gross_degrees()
        cancellation = (gross[self.within] / self.laplacian.degrees[self.within]).max()
        tested = ratio - sign * SUMMING * cancellation * self.laplacian.stiffness
        half = self.executor.share(2)

        def product(x: Floats) -> Floats:
            return sign * (tested * self.original.currents(x, half) - after.currents(x, half))

        shown = lanczos.is_positive(self.laplacian, product, self.within, rng)
        return "probably" if shown else None


def extreme_ratios(before: Floats, after: Floats) -> Spread:
    """Of single weights. They bound the ratio of any non-negative combination."""
    ratios = after[before > 0] / before[before > 0]
    low, high = float(ratios.min()), float(ratios.max())
    return Spread(
        -math.inf if (after[before == 0] < 0).any() else low - ROUNDING * abs(low),
        math.inf if (after[before == 0] > 0).any() else high + ROUNDING * abs(high),
    )
