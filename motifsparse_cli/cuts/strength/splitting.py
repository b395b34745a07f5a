"""Finds the light cuts of a hypergraph by contracting what no light cut can split."""

import numpy as np

from motifsparse_cli.cuts.strength.scan import inseparable
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Floats, Ints, Mask, kernel

SLOW_PASSES = 12


def rounding(hypergraph: Hypergraph) -> float:
    """By what share two sums of the same weights can differ. Less slack, and a pass could stall."""
    return 4 * (hypergraph.m + 8) * float(np.finfo(float).eps)


def minimum_cut(hypergraph: Hypergraph) -> float:
    """The weight of a connected hypergraph's lightest cut."""
    best, slack = np.inf, 1 - rounding(hypergraph)
    while hypergraph.m:
        best = min(best, hypergraph.degrees().min())
        hypergraph = hypergraph.contracted(inseparable(hypergraph, best * slack))[0]
    return float(best)


def weak_hyperedges(hypergraph: Hypergraph, threshold: float, exact: bool) -> Mask:
    """Hyperedges without which no component has a cut lighter than the threshold.

    With `exact` they are just those of lower strength. Without, a sparse certificate that contracts
    too slowly is given up whole (Benczúr, Karger), which bounds the passes in each round.
    """
    weak, settled = np.zeros(hypergraph.m, bool), False
    while not settled:
        # A hyperedge removed after a contraction may have been the reason for it: go round again.
        settled, fresh, slow = True, True, 0
        rest, ids = hypergraph, np.arange(hypergraph.m)
        gone = weak.copy()
        while len(ids):
            _peel(rest.starts, rest.members, rest.w, *rest.incidence, threshold, gone)
            if not exact and slow > SLOW_PASSES and rest.w.sum() <= 2 * threshold * rest.n:
                gone[:] = True
            if gone.any():
                weak[ids[gone]], settled = True, settled and fresh
                rest, ids = rest.subgraph(~gone), ids[~gone]
            before = rest.m
            rest, crossing = rest.contracted(
                inseparable(rest, threshold * (1 - rounding(hypergraph)))
            )
            ids, gone, fresh = ids[crossing], np.zeros(rest.m, bool), False
            slow += rest.m > 0.9 * before
    return weak


@kernel
def _degree(w: Floats, touch_starts: Ints, touching: Ints, gone: Mask, x: int | np.int64) -> float:
    total = 0.0
    for e in touching[touch_starts[x] : touch_starts[x + 1]]:
        total += 0.0 if gone[e] else w[e]
    return total


@kernel
def _peel(
    starts: Ints,
    members: Ints,
    w: Floats,
    touch_starts: Ints,
    touching: Ints,
    threshold: float,
    gone: Mask,
) -> None:
    """Remove the hyperedges of vertices lighter than the threshold, until there is none."""
    n = len(touch_starts) - 1
    degree, queue, queued = np.empty(n), np.empty(n, np.int64), 0
    for x in range(n):
        degree[x] = _degree(w, touch_starts, touching, gone, x)
        if degree[x] < threshold:
            queue[queued], queued = x, queued + 1
    while queued:
        queued -= 1
        x = queue[queued]
        for e in touching[touch_starts[x] : touch_starts[x + 1]]:
            if gone[e]:
                continue
            gone[e] = True
            for y in members[starts[e] : starts[e + 1]]:
                if degree[y] >= threshold:
                    degree[y] -= w[e]
                    if degree[y] < threshold:  # subtraction may have lost light weights: sum anew
                        degree[y] = _degree(w, touch_starts, touching, gone, np.int64(y))
                        if degree[y] < threshold:
                            queue[queued], queued = y, queued + 1
