"""Finds the light cuts of a hypergraph by contracting what no light cut can split."""

import numpy as np

from motifsparse_cli.cuts.strength.scan import inseparable
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Floats, Ints, Mask, kernel

SLOW_PASSES = 12  # that contract under a tenth of the hyperedges, before a certificate is given up


def rounding(hypergraph: Hypergraph) -> float:
    """By what share two sums of the same weights can differ. Less slack, and a pass could stall."""
    return 4 * (hypergraph.m + 8) * float(np.finfo(float).eps)


def minimum_cut(hypergraph: Hypergraph) -> float:
    """The weight of a connected hypergraph's lightest cut."""
    best = np.inf
    slack = 1 - rounding(hypergraph)
    while hypergraph.m:
        best = min(best, hypergraph.degrees().min())
        hypergraph = hypergraph.contracted(inseparable(hypergraph, best * slack)).hypergraph
    return float(best)


def weak_hyperedges(hypergraph: Hypergraph, threshold: float, exact: bool) -> Mask:
    """Hyperedges without which no component has a cut lighter than the threshold.

    With `exact` they are just those of lower strength. Without, a sparse certificate that contracts
    too slowly is given up whole (Benczúr, Karger), which bounds the passes in each round.
    """
    weak = np.zeros(hypergraph.m, bool)
    # A hyperedge removed after a contraction may have been the reason for it: go round again.
    while _remove_and_contract(hypergraph, threshold, exact, weak):
        pass
    return weak


def _remove_and_contract(hypergraph: Hypergraph, threshold: float, exact: bool, weak: Mask) -> bool:
    """One round, which adds to `weak`. Whether it removed anything after a contraction."""
    rest = hypergraph
    ids = np.arange(hypergraph.m)
    removed_late = False
    slow_passes = 0
    while rest.m:
        removed = weak[ids]
        _peel(rest.starts, rest.members, rest.w, *rest.incidence, threshold, removed)
        if not exact and slow_passes > SLOW_PASSES and rest.w.sum() <= 2 * threshold * rest.n:
            removed[:] = True
        if removed.any():
            weak[ids[removed]] = True
            removed_late = rest is not hypergraph
            rest, ids = rest.subgraph(~removed), ids[~removed]
        rest, crossing = rest.contracted(inseparable(rest, threshold * (1 - rounding(hypergraph))))
        if rest.m > 0.9 * len(ids):
            slow_passes += 1
        ids = ids[crossing]
    return removed_late


@kernel
def _degree(w: Floats, incident_starts: Ints, incident: Ints, removed: Mask, x: int) -> float:
    total = 0.0
    for e in incident[incident_starts[x] : incident_starts[x + 1]]:
        total += 0.0 if removed[e] else w[e]
    return total


@kernel
def _peel(
    starts: Ints,
    members: Ints,
    w: Floats,
    incident_starts: Ints,
    incident: Ints,
    threshold: float,
    removed: Mask,
) -> None:
    """Remove the hyperedges of vertices lighter than the threshold, until there is none.

    Degrees are kept up by subtraction. That may lose light weights, so one that falls below the
    threshold is summed anew.
    """
    n = len(incident_starts) - 1
    degree = np.array([_degree(w, incident_starts, incident, removed, x) for x in range(n)])
    light = [x for x in range(n) if degree[x] < threshold]
    while light:
        x = light.pop()
        for e in incident[incident_starts[x] : incident_starts[x + 1]]:
            if removed[e]:
                continue
            removed[e] = True
            for y in members[starts[e] : starts[e + 1]]:
                if degree[y] >= threshold:
                    degree[y] -= w[e]
                    if degree[y] < threshold:
                        degree[y] = _degree(w, incident_starts, incident, removed, y)
                        if degree[y] < threshold:
                            light.append(y)
