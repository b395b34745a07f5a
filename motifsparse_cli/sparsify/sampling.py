"""Quick sampling rounds that bring a dense graph down to where descent is affordable."""

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, Mask
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.sparsify.draft import Draft

HEADROOM = 2.5  # an edge survives this many times as often as in a sample of the final size
CHEAP_WORK, CHEAP_HEADROOM = 3e6, 4  # descent chooses better: leave it more where it is cheap
POWER = 0.8  # of leverage; under 1, so that light edges keep the descent some choice
DEGREE_PASSES = 3
SHELTER = 8  # an instance that carries an eighth of some cut keeps its edges


def sample_for(draft: Draft, final_size: int, pinned: Mask | None = None) -> tuple[Draft, Floats]:
    """A start for thinning to `final_size`, with weights that match the motif degrees."""
    leverage = draft.original_leverage
    size = np.minimum(1, HEADROOM * chances(leverage, final_size)).sum()
    return sample_down(draft, size, pinned, leverage)


def sample_down(
    draft: Draft, size: float, pinned: Mask | None = None, leverage: Floats | None = None
) -> tuple[Draft, Floats]:
    """Given the leverage, it prepares a descent, and so may stop early."""
    problem, w = draft.problem, draft.graph.w
    headroom = 1 if leverage is None else CHEAP_HEADROOM
    leverage = draft.leverage(w) if leverage is None else leverage
    # A round leaves about an eighth of the instances.
    share = max(0.5, 8 ** (-1 / problem.motif_edges))
    # A step passes over the original's pairs anyway.
    cheap_work = max(CHEAP_WORK, 2 * sum(len(each.laplacian.pairs) for each in problem.references))
    while True:
        before, cheap = draft.m, sum(some.work for some in draft.instances) < cheap_work
        if before <= 1.05 * size * (headroom if cheap else 1):
            return draft, w
        problem.run.announce(f"Sampling: {before:,} edges")
        chance = chances(leverage**POWER, max(size, share * before))
        chance = np.maximum(chance, np.minimum(1, SHELTER * draft.peaks(w)))
        if pinned is not None:
            chance[pinned[draft.edges]] = 1
        # A vertex's edges lie side by side, so it cannot lose most of them by bad luck.
        draws = problem.rng.random(before)
        doomed = ~pivotal_sample(np.arange(before), chance, draws, round(chance.sum()))
        draft, keep = draft.without(doomed)
        w = np.where(doomed, w, w / chance)[keep]
        for _ in range(DEGREE_PASSES):
            degrees = draft.degrees([some.pair_sums(w) for some in draft.instances])
            w = w * np.exp(draft.graph.means(draft.degree_correction(degrees)))
        if draft.m > 0.98 * before:
            return draft, w
        leverage = draft.leverage(w)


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
    correlated, so the bounds for independent ones still hold. The chances add up to `size`.
    """
    kept, holder, held, taken = np.zeros(len(order), np.bool_), order[0], 0.0, 0
    for e in order:
        total = held + chance[e]
        if chance[e] >= 1:
            kept[e], taken = True, taken + 1
        elif total < 1:
            holder, held = e if draws[e] * total < chance[e] else holder, total
        else:
            winner, holder = (holder, e) if draws[e] * (2 - total) < 1 - chance[e] else (e, holder)
            kept[winner], held, taken = True, total - 1, taken + 1
    if taken < size:  # rounding left the last one just short
        kept[holder] = True
    return kept
