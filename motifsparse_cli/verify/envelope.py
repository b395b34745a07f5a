"""Two pair graphs that enclose a sparsifier's cuts, by signed links (see proofs/links)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motifsparse_cli.linalg import drop_products
from motifsparse_cli.runtime import Floats
from motifsparse_cli.verify.distortion import Directions, Distortion, PairDistortion
from motifsparse_cli.verify.proofs.spectral import MAX_RATIO
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import End, Proved, Spread

# A bound moves about this much further than the envelope's spectrum, since losses move with it.
FEEDBACK = 1.15
NEAR = 0.02  # links at a ratio this close to the bound are not worth building again
# As shares of the most that a link can lose:
RANDOM_SHARE = 0.4  # about what a random cut takes, so the least for a positive link
USUAL_SHARE = 0.7


@dataclass(frozen=True, eq=False)
class Envelope:
    """The sparsifier's pair graph less its losses at the low ratio, and plus those at the high."""

    ratios: Spread
    lower: PairDistortion
    upper: PairDistortion

    @classmethod
    def at(cls, distortion: Distortion, ratios: Spread) -> "Envelope":
        reference = distortion.reference
        pairs = distortion.pairs_after
        low, high = reference.losses.at(ratios, distortion.after, pairs, np.ones(len(pairs), bool))
        return cls(
            ratios, PairDistortion(reference, pairs - low), PairDistortion(reference, pairs + high)
        )

    @classmethod
    def fitted(cls, distortion: Distortion, ratios: Spread, passes: int) -> "Envelope":
        """Starting from these ratios, and moving them to the bounds that they give."""
        envelope = cls.at(distortion, ratios)
        for _ in range(passes - 1):
            old, new = envelope.ratios, envelope.estimate
            low = new.low if abs(new.low - old.low) > NEAR else old.low
            high = new.high if abs(new.high - old.high) > NEAR else old.high
            if (low, high) == (old.low, old.high) or not are_usable(Spread(low, high)):
                break
            envelope = cls.at(distortion, Spread(low, high))
        return envelope

    def times(self, factor: float) -> "Envelope":
        """Where every instance of the sparsifier weighs so many times as much."""
        return Envelope(
            self.ratios.times(factor), self.lower.times(factor), self.upper.times(factor)
        )

    @cached_property
    def estimate(self) -> Spread:
        """Of the bounds that links at their own ratios would prove."""
        ratios = self.ratios
        low = ratios.low + FEEDBACK * (self.lower.spectrum.low - ratios.low)
        high = ratios.high + FEEDBACK * (self.upper.spectrum.high - ratios.high)
        return Spread(max(0.0, low), high)

    @property
    def directions(self) -> Directions:
        """The low ones of the lower graph and the high ones of the upper, as in `estimate`."""
        half = len(self.lower.directions.errors) // 2
        low, high = self.lower.directions, self.upper.directions
        own = np.repeat(
            [self.ratios.low - 1, self.ratios.high - 1], [half, len(high.errors[half:])]
        )
        errors = np.concatenate([low.errors[:half], high.errors[half:]])
        potentials = np.hstack([low.potentials[:, :half], high.potentials[:, half:]])
        return Directions(own + FEEDBACK * (errors - own), potentials)

    def prove(self) -> Proved:
        return Proved(self._prove_end(self.lower, -1), self._prove_end(self.upper, 1))

    def _prove_end(self, side: PairDistortion, sign: int) -> End:
        """Beyond the links' own ratio, the excess is the pair graph's, and so must be widened."""
        reference = side.reference
        own = self.ratios.end(sign)
        end = reference.prover.prove_end(side.pairs_after, side.spectrum, sign, own)
        ratio = end.ratio
        if math.isnan(ratio):
            return End(math.inf if sign > 0 else 0.0, "links")
        if sign * ratio > sign * own:
            ratio = own + (ratio - own) * float(reference.instances.widening.max())
        return End(max(0.0, ratio), "links", end.by_chance)


def are_usable(ratios: Spread) -> bool:
    """Links need ratios that are not negative, and that no weight overflows with."""
    return all(0 <= ratio <= MAX_RATIO for ratio in (ratios.low, ratios.high))


def could_hold(distortion: Distortion, ratios: Spread) -> bool:
    """Whether links are worth building: a quick test on the pair graph's worst directions."""
    reference = distortion.reference
    laplacian = reference.laplacian
    spectrum = distortion.spectrum
    if spectrum.low < ratios.low or spectrum.high > ratios.high:
        return False
    share = RANDOM_SHARE * (1 - 1 / float(reference.instances.widening.min()))
    for sign, column in (-1, 0), (1, -1):
        x = np.ascontiguousarray(distortion.directions.potentials[:, column])
        signed = sign * (ratios.end(sign) * laplacian.w - distortion.pairs_after)
        left = signed - share * np.maximum(signed, 0)
        if left @ drop_products(laplacian.pairs, x, x) < 0:
            return False
    return True


def usual_loss(reference: Reference) -> float:
    """At a vertex that is much thinned, roughly."""
    instances = reference.instances
    weights = reference.w if len(instances.widening) > 1 else None  # one for all, or one each
    return USUAL_SHARE * float(np.average(1 - 1 / instances.widening, weights=weights))


def vertex_losses(distortion: Distortion, ratios: Spread, rng: np.random.Generator) -> Floats:
    """The losses at each vertex, as a share of its degree: a row for each side."""
    reference = distortion.reference
    pairs = reference.laplacian.pairs
    if reference.instances.pair_graph_is_exact:
        return np.zeros((2, pairs.n))
    sample = reference.losses.sample(rng)
    losses = reference.losses.at(ratios, distortion.after, distortion.pairs_after, sample)
    lost = np.array([pairs.degrees(side * sample) for side in losses])
    weight = pairs.degrees(reference.laplacian.w * sample)
    return np.divide(lost, weight, out=np.full_like(lost, usual_loss(reference)), where=weight > 0)
