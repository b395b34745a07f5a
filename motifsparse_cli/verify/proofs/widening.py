"""Turns a bound on the pair graph into one on the cuts of hyperedges of over three vertices.

A hyperedge split j to r - j has j(r - j) cut pairs: from r - 1 up to r^2 / 4. So the pair graph's
ratios widen by that factor each way.
"""

import math

import numpy as np

from motifsparse_cli.runtime import Floats
from motifsparse_cli.verify.proofs.spectral import extreme_ratios
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import ROUNDING, Spread

BISECTIONS = 6
# A bound that is wider than this says little, and gets only the bisections that the work pays for.
WIDE, WIDE_WORK = 4, 3e8


def widened(reference: Reference, after: Floats, spectrum: Spread, epsilon: float | None) -> Spread:
    """The proved spread of the cuts, from that of the pair graph."""
    instances = reference.instances
    factor = float(instances.widening.max())
    wide = Spread(spectrum.low / factor, spectrum.high * factor, spectrum.by_chance)
    if instances.pair_graph_is_exact or not instances.is_linear:
        return wide
    return _one_by_one(reference, after, spectrum, wide, epsilon)


def _one_by_one(
    reference: Reference, after: Floats, spectrum: Spread, wide: Spread, epsilon: float | None
) -> Spread:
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
    by_chance = wide.by_chance
    bisections = BISECTIONS
    if wide.high > WIDE:
        bisections = int(np.clip(WIDE_WORK / prover.work, 1, BISECTIONS))

    def holds(ratio: float, sign: int) -> bool:
        nonlocal by_chance
        signed = sign * (ratio * before - after)
        signed = np.where(signed > 0, signed / hyperedges.widening, signed)
        slack = ROUNDING * (ratio * before + after)
        kind = prover.positive(hyperedges.pair_sums(signed - slack), by_chance=not prover.is_dense)
        by_chance |= kind == "probably"
        return kind is not None

    def bisect(sign: int, known: float) -> float:
        fails = spectrum.end(sign)
        if sign * fails >= sign * known:
            return known
        settling = 1 + sign * (epsilon or 0) * (1 - 1e-6)  # the bound that decides the verdict
        for step in range(bisections):
            between = epsilon and not step and sign * fails < sign * settling < sign * known
            ratio = settling if between else math.sqrt(fails) * math.sqrt(known)
            if holds(ratio, sign):
                known = ratio
            else:
                fails = ratio
        return known

    single = extreme_ratios(before, after)
    low = bisect(-1, max(wide.low, single.low))
    high = bisect(1, min(wide.high, single.high))
    return Spread(float(low), float(high), by_chance)
