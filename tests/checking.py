"""Runs the check on small inputs, by the routes that large ones take."""

from itertools import combinations

import brute
import numpy as np

from motifsparse_cli.cuts import model as cut_model
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.verify.overlay import Overlay, check_overlay
from motifsparse_cli.verify.proofs import cholesky, exhaustive


def check(executor, original, after, name="triangle", given=(), epsilon=None):
    """A hypergraph has no name."""
    sparsifier = original.reweighted(after).subgraph(after > 0)
    return check_overlay(
        Overlay.of(original, sparsifier),
        name and parse_motif(name),
        Planner(executor),
        0,
        epsilon,
        given,
    )


def force(patch, route):
    """Send small graphs down the routes that large ones take."""
    if route != "exhaustive":
        patch.setattr(exhaustive, "MAX_VERTICES", 1)
    if route == "probabilistic":
        patch.setattr(cholesky, "MAX_VERTICES", -1)
    if route == "sparse":
        patch.setattr(cholesky, "MAX_VERTICES", 4)
    if route == "streamed":
        patch.setattr(cut_model, "MAX_LISTED", 0)


def blocks(sizes, bridges, bridge_weight=1.0):
    """Cliques, and more edges between them."""
    firsts = np.cumsum([0, *sizes])
    edges = [
        e for a, b in zip(firsts, firsts[1:], strict=False) for e in combinations(range(a, b), 2)
    ]
    return brute.graph_of(edges + bridges, [1.0] * len(edges) + [bridge_weight] * len(bridges))
