"""Probabilities from scores, and samples that keep to them."""

import numpy as np

from motifsparse_cli.runtime import Floats, Ints, Mask, kernel


def chances(importance: Floats, expected: float) -> Floats:
    """Probabilities in proportion to importance, capped at 1, with the expected total."""
    return np.minimum(1, sampling_rate(importance, expected) * np.maximum(importance, 1e-200))


def sampling_rate(importance: Floats, expected: float) -> float:
    # If the items above the i-th are certain, the rest share what is left at the i-th rate. Any
    # such split overstates the total at a given rate, so the true rate is the largest.
    rising = np.maximum(np.sort(importance), 1e-200)
    return float(((expected - np.arange(len(rising))[::-1]) / np.cumsum(rising)).max())


@kernel
def pivotal_sample(order: Ints, chance: Floats, draws: Floats, size: int) -> Mask:
    """Pivotal sampling (Deville, Tillé): neighbours in the order duel until one is settled.

    Every stretch of the order gets nearly its expected number, and the choices are negatively
    correlated, so the bounds for independent ones still hold. `size` is the chances' sum, rounded.
    """
    kept = np.zeros(len(order), np.bool_)
    holder = order[0]  # the one unsettled item ...
    held = 0.0  # ... and its chance
    for e in order:
        total = held + chance[e]
        if chance[e] >= 1:
            kept[e] = True
        elif total < 1:  # one of the two is dropped
            holder = e if draws[e] * total < chance[e] else holder
            held = total
        else:  # one of the two is kept
            winner, holder = (holder, e) if draws[e] * (2 - total) < 1 - chance[e] else (e, holder)
            kept[winner] = True
            held = total - 1
    if np.count_nonzero(kept) < size:  # rounding left the last one just short
        kept[holder] = True
    return kept
