"""Turns a bound on the pair graph into one on the cuts of hyperedges of over three vertices.

A hyperedge split j to r - j has j(r - j) cut pairs: from r - 1 up to r^2 / 4. So the pair graph's
ratios widen by that factor each way.
"""

import math

import numpy as np

from motifsparse_cli.runtime import Floats
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import ROUNDING, End, Proved, Spread

BISECTIONS = 6
# A bound that is wider than this says little, and gets only the bisections that the work pays for.
WIDE, WIDE_WORK = 4, 3e8


def widened(reference: Reference, spectrum: Proved) -> Proved:
    """The proved spread of the cuts, from that of the pair graph."""
    factor = float(reference.instances.widening.max())

    def widen(end: End, by: float) -> End:
        return End(end.ratio * by, "ratios" if end.proof == "ratios" else "widening", end.by_chance)

    return Proved(widen(spectrum.low, 1 / factor), widen(spectrum.high, factor))


def one_by_one(
    reference: Reference, after: Floats, spectrum: Proved, known: Proved, epsilon: float | None
) -> Proved:
    """Widen each hyperedge by its own factor, so that a few large ones cost little.

    A ratio bounds all cuts if every cut of the signed weights (ratio * before - after) is
    non-negative. A hyperedge adds between 1 and `widening` times its weight to a cut of the pair
    graph. With the positive ones divided by that, the pair graph's cuts are lower bounds.
    """
    hyperedges = reference.instances
    prover = reference.prover
    graph = reference.model.guide
    inside = reference.large[graph.members[graph.starts[:-1]]]
    before, after = reference.w * inside, after * inside
    bisections = BISECTIONS
    if widened(reference, spectrum).high.ratio > WIDE:
        bisections = int(np.clip(WIDE_WORK / prover.work, 1, BISECTIONS))

    def attempt(ratio: float, sign: int) -> End | None:
        signed = sign * (ratio * before - after)
        signed = np.where(signed > 0, signed / hyperedges.widening, signed)
        slack = ROUNDING * (ratio * before + after)
        kind = prover.positive(
            hyperedges.pair_sums(signed - slack), by_chance=not prover.can_factorise
        )
        return End(ratio, "widening", kind == "probably") if kind else None

    def bisect(sign: int) -> End:
        best = known.end(sign)
        fails = spectrum.end(sign).ratio
        if sign * fails >= sign * best.ratio:
            return best
        settling = Spread.within(epsilon or 0).end(sign)
        for step in range(bisections):
            between = epsilon and not step and sign * fails < sign * settling < sign * best.ratio
            ratio = settling if between else math.sqrt(fails) * math.sqrt(best.ratio)
            if end := attempt(ratio, sign):
                best = end
            else:
                fails = ratio
        return best

    return Proved(bisect(-1), bisect(1))
