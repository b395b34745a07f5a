"""Quick sampling rounds that bring a dense graph down to where descent is affordable."""

import math
from typing import NamedTuple

import numpy as np

from motifsparse_cli.runtime import Floats, Mask
from motifsparse_cli.runtime.haste import QUICK
from motifsparse_cli.sparsify.chances import chances, pivotal_sample
from motifsparse_cli.sparsify.fitted.draft import Draft
from motifsparse_cli.sparsify.fitted.dropped import Dropped

GUESS = 0.52  # a result has about GUESS / ε² edges a vertex, for a clique
TERMS = 3000  # a draft with t terms for each edge may have sqrt(TERMS / t) times the final size ...
HEADROOM = 1.5  # ... and at least this many times
POWER = 0.75  # by which chances follow leverages and loads; under 1, so light edges leave a choice
HEAVY = 1 / 32  # of a cut: a chance rises where a reweighted instance would carry more
MAINSTAY = 0.2  # of a vertex's degree


class Sample(NamedTuple):
    draft: Draft
    w: Floats  # they match the original's motif degrees
    dropped: Dropped


def size_guess(whole: Draft, epsilon: float) -> int:
    """That of a sample by leverage. A motif with fewer edges for its pairs needs fewer."""
    needed = 0.0
    for instances, reference, *_ in whole.targets:
        density = 1 if instances.is_linear else instances.factors / math.comb(instances.arity, 2)
        needed += reference.laplacian.rank * min(1, density) * GUESS / epsilon**2
    leverage = whole.original_leverage
    size = np.minimum(1, leverage * needed / leverage.sum()).sum()
    return max(1, min(round(size), whole.m * 9 // 10))


def sample_for(whole: Draft, final_size: int, pinned: Mask, is_guess: bool = False) -> Sample:
    """A start for thinning to `final_size`.

    Descent is the better judge, so it gets all the headroom that it can afford. Where an edge has
    many instances, its steps are dear and sampling does little harm. A quick effort affords
    headroom only against a wrong guess.
    """
    problem = whole.problem
    final_chance = chances(whole.original_leverage, final_size)
    draft = whole
    dropped = Dropped(problem.hypergraph, problem.rng)
    w = draft.graph.w
    leverage = draft.original_leverage
    share = max(0.5, 8 ** (-1 / problem.motif_edges))  # leaves about an eighth of the instances
    while True:
        before = draft.m
        headroom = HEADROOM ** (1 / QUICK if problem.quick else 1)
        if is_guess or not problem.quick:
            headroom = max(headroom, math.sqrt(TERMS * before / draft.effort / problem.haste))
        least = np.minimum(1, headroom * final_chance).sum()
        if before <= 1.05 * least:
            return Sample(draft, w, dropped)
        problem.executor.announce(f"Sampling: {before:,} edges")
        # Chances follow the leverage, and rise where a surviving instance would be heavy.
        aim = max(least, share * before)
        chance = np.maximum(chances(leverage**POWER, aim), 1e-12)  # so that w / chance is finite
        loads = draft.leverage(w / np.sqrt(chance), power=2) / (leverage + 1e-300)
        rise = np.maximum(1, loads / HEAVY) ** POWER
        chance = np.minimum(1, chance * rise)
        chance[pinned[draft.edges]] = 1
        # The edges from a vertex to those after it lie side by side, so it keeps about the expected
        # number of those. Its other edges are scattered, but a light vertex has few of them.
        draws = problem.rng.random(before)
        drawn = pivotal_sample(np.arange(before), chance, draws, round(chance.sum()))
        sums = draft.pair_sums_of_few(np.where(drawn, w / chance, 0))
        needed = _mainstays(draft, w, sums)
        if needed.any():
            sums = draft.pair_sums_of_few(w * (drawn | needed))
        needed |= draft.reconnecting(sums) & ~drawn
        keep = drawn | needed  # an edge that is left in no instance has no leverage, and goes later
        dropped.add(draft.edges[~keep], w[~keep])
        draft = draft.narrowed(keep, briefly=True)
        w = np.where(needed, w, w / chance)[keep]
        for _ in range(2):
            w *= np.exp(draft.graph.means(draft.degree_correction(draft.degrees(w))))
        # Where heavy instances hold a draft up, drawing again would lose them in the end.
        if draft.m > min(0.98 * before, 1.15 * aim):
            return Sample(draft, w, dropped)
        leverage = draft.leverage(w)


def _mainstays(draft: Draft, w: Floats, pair_sums: list[Floats]) -> Mask:
    """The edges that carry much of a vertex whose degree the sample has harmed.

    A light vertex's instances may nearly all pass through one edge between hubs. Each is light, so
    no chance rises for them; and no reweighting makes up for their loss.
    """
    carried = np.zeros(draft.m)
    for target, sums in zip(draft.targets, pair_sums, strict=True):
        instances, laplacian = target.instances, target.laplacian
        if instances.pair_graph_is_exact or instances.is_linear:
            continue
        degrees = laplacian.pairs.degrees(laplacian.w)
        harmed = instances.pairs.degrees(sums) < degrees / 2
        if harmed.any():
            shares = np.divide(1, degrees, out=np.zeros(len(harmed)), where=harmed)
            g = np.zeros(len(sums))
            instances.pairs.add_ends(shares, g)
            carried += instances.edge_sums(w, g)
    return carried > MAINSTAY
