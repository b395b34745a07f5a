"""Quick sampling rounds that bring a dense graph down to where descent is affordable."""

import numpy as np
from scipy.optimize import brentq

from motifsparse_cli.core.arrays import Floats, Mask
from motifsparse_cli.sparsify.draft import Draft
from motifsparse_cli.sparsify.problem import Problem

DEGREE_PASSES = 3
POWER = 0.8  # of leverage; under 1, so that light edges keep the descent some choice


def sample_down(problem: Problem, size: int, pinned: Mask | None = None) -> tuple[Draft, Floats]:
    """About `size` edges, with weights that match the motif degrees."""
    draft, w = Draft.whole(problem), problem.graph.w
    # A round leaves about an eighth of the instances.
    share = max(0.5, 8 ** (-1 / max(len(motif.edges) for motif in problem.motifs)))
    while draft.m > 1.05 * size:
        problem.run.announce(f"Sampling: {draft.m:,} edges")
        before = draft.m
        chance = _chances(draft.leverage(w) ** POWER, max(size, share * before))
        if pinned is not None:
            chance[pinned[draft.edges]] = 1
        doomed = problem.rng.random(before) >= chance
        draft, keep = draft.without(doomed)
        w = np.where(doomed, w, w / chance)[keep]
        graph = draft.graph
        for _ in range(DEGREE_PASSES):
            correction = draft.degree_correction([some.pair_sums(w) for some in draft.instances])
            w = w * np.exp(correction[graph.u] + correction[graph.v])
        if draft.m > 0.98 * before:
            break
    return draft, w


def _chances(importance: Floats, expected: float) -> Floats:
    """Probabilities in proportion to importance, capped at 1, with the expected total."""
    logs = np.log(np.maximum(importance, 1e-300))

    def at(shift: float) -> Floats:
        return np.exp(np.minimum(logs + shift, 0))

    return at(brentq(lambda s: at(s).sum() - expected, -logs.max() - 50, -logs.min(), xtol=1e-3))
