"""Quick sampling rounds that bring a dense graph down to where descent is affordable."""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.runtime import Floats, Mask
from motifsparse_cli.sparsify.chances import chances, pivotal_sample
from motifsparse_cli.sparsify.fitted.draft import Draft


class Sample(NamedTuple):
    draft: Draft
    w: Floats  # they match the original's motif degrees


def sample_for(whole: Draft, final_size: int, pinned: Mask | None) -> Sample:
    """A start for thinning to `final_size`."""
    size = np.minimum(1, whole.settings.headroom * chances(whole.original_leverage, final_size))
    return sample_down(whole, size.sum(), pinned, whole.settings.cheap_headroom)


def sample_down(
    draft: Draft, size: float, pinned: Mask | None = None, cheap_headroom: float = 1
) -> Sample:
    """From the whole graph to about `size`; or to `cheap_headroom` times that, if that is cheap."""
    problem = draft.problem
    settings = draft.settings
    w = draft.graph.w
    leverage = draft.original_leverage
    share = max(0.5, 8 ** (-1 / problem.motif_edges))  # leaves about an eighth of the instances
    # A step passes over the original's pairs anyway.
    pairs = sum(len(target.laplacian.pairs) for target in draft.targets)
    cheap_effort = max(settings.cheap_effort, 2 * pairs)
    while True:
        before = draft.m
        cheap = draft.effort < max(cheap_effort, settings.cheap_effort_per_edge * before)
        if before <= 1.05 * size * (cheap_headroom if cheap else 1):
            return Sample(draft, w)
        problem.executor.announce(f"Sampling: {before:,} edges")
        # Chances follow the leverage, and rise where a surviving instance would be heavy.
        chance = chances(leverage**settings.leverage_power, max(size, share * before))
        loads = draft.leverage(w / np.sqrt(chance), power=2) / (leverage + 1e-300)
        rise = np.maximum(1, loads / settings.heavy_load) ** settings.heavy_load_power
        chance = np.minimum(1, chance * rise)
        if pinned is not None:
            chance[pinned[draft.edges]] = 1
        # The edges from a vertex to those after it lie side by side, so that it cannot lose most
        # of them by bad luck.
        draws = problem.rng.random(before)
        drawn = pivotal_sample(np.arange(before), chance, draws, round(chance.sum()))
        keep = draft.survivors(~drawn)
        draft = draft.narrowed(keep)
        w = np.where(drawn, w / chance, w)[keep]
        for _ in range(settings.degree_passes):
            correction = draft.degree_correction(draft.degrees(draft.pair_sums(w)))
            w = w * np.exp(draft.graph.means(correction))
        if draft.m > 0.98 * before:
            return Sample(draft, w)
        leverage = draft.leverage(w)
