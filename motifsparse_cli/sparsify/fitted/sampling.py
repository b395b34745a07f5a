"""Quick sampling rounds that bring a dense graph down to where descent is affordable."""

import numpy as np

from motifsparse_cli.runtime import Floats, Mask
from motifsparse_cli.sparsify.chances import chances, pivotal_sample
from motifsparse_cli.sparsify.fitted.draft import Draft

HEADROOM = 2.5  # an edge survives this many times as often as in a sample of the final size
CHEAP_WORK, CHEAP_HEADROOM = 3e6, 4  # descent chooses better: leave it more where it is cheap
FEW = 40  # work for each edge; with so few instances, sampling harms more than it saves
POWER = 0.8  # of leverage; under 1, so that light edges keep the descent some choice
DEGREE_PASSES = 3
# An edge's chance rises where one of its instances, reweighted, would carry over 1 / SHELTER of a
# cut; by less than in proportion, since the instance's other edges rise too.
SHELTER, SHELTER_POWER = 32, 0.7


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
        before, work = draft.m, sum(some.work for some in draft.instances)
        cheap = work < max(cheap_work, FEW * before)
        if before <= 1.05 * size * (headroom if cheap else 1):
            return draft, w
        problem.executor.announce(f"Sampling: {before:,} edges")
        chance = chances(leverage**POWER, max(size, share * before))
        loads = draft.squared_loads(w / np.sqrt(chance)) / (leverage + 1e-300)
        chance = np.minimum(1, chance * np.maximum(1, SHELTER * loads) ** SHELTER_POWER)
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
