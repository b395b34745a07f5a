"""Turns a bound on the pair graph into one on the cuts of hyperedges of over three vertices.

A hyperedge split j to r - j has j(r - j) cut pairs: from r - 1 up to r^2 / 4. So the pair graph's
ratios widen by that factor each way.
"""

import math

import numpy as np

from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.runtime import Floats
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import ROUNDING, Spread

BISECTIONS = 6


def widened(
    reference: Reference, after: Floats, spectrum: Spread, epsilon: float | None
) -> tuple[Spread, bool]:
    """(The proved spread of the cuts, whether chance had a part in narrowing it.)"""
    instances = reference.instances
    if isinstance(instances, Hyperedges):
        factor = float(instances.widening.max())
    else:
        factor = (instances.arity**2 // 4) / (instances.arity - 1)
    wide = Spread(spectrum.low / factor, spectrum.high * factor)
    if factor == 1 or not isinstance(instances, Hyperedges):
        return wide, False
    return _one_by_one(reference, instances, after, spectrum, wide, epsilon)


def _one_by_one(
    reference: Reference,
    hyperedges: Hyperedges,
    after: Floats,
    spectrum: Spread,
    wide: Spread,
    epsilon: float | None,
) -> tuple[Spread, bool]:
    """Widen each hyperedge by its own factor, so that a few large ones cost little.

    A ratio bounds all cuts if every cut of the signed weights (ratio * before - after) is
    non-negative. A hyperedge adds between 1 and `widening` times its weight to a cut of the pair
    graph. With the positive ones divided by that, the pair graph's cuts are lower bounds.
    """
    before, prover, graph = reference.w, reference.prover, hyperedges.graph
    inside = prover.within[graph.members[graph.starts[:-1]]]
    by_chance = False

    def holds(ratio: float, sign: int) -> bool:
        nonlocal by_chance
        signed = sign * (ratio * before - after) * inside
        signed = np.where(signed > 0, signed / hyperedges.widening, signed)
        slack = ROUNDING * (ratio * before + after) * inside
        kind = prover.positive(hyperedges.pair_sums(signed - slack), by_chance=not prover.is_dense)
        by_chance |= kind == "probably"
        return kind is not None

    # The ratios of single hyperedges bound all cuts too.
    ratios = after[inside & (before > 0)] / before[inside & (before > 0)]
    most = math.inf if after[inside & (before == 0)].any() else ratios.max() * (1 + ROUNDING)
    low, high = max(wide.low, ratios.min() * (1 - ROUNDING)), min(wide.high, most)
    ends = []
    for sign, fails, known in ((-1, spectrum.low, low), (1, spectrum.high, high)):
        settling = 1 + sign * (epsilon or 0) * (1 - 1e-6)  # the bound that decides the verdict
        for step in range(BISECTIONS if sign * fails < sign * known else 0):
            between = epsilon and not step and sign * fails < sign * settling < sign * known
            ratio = settling if between else math.sqrt(fails) * math.sqrt(known)
            if holds(ratio, sign):
                known = ratio
            else:
                fails = ratio
        ends.append(float(known))
    return Spread(*ends), by_chance
