"""Puts edges back where a check failed.

A *witness* of the failure is an eigenvector or a real cut. Its energy shows which vertices are at
fault, and its error how many more edges they need.
"""

import numpy as np

from motifsparse_cli.cuts.cut import CutWord
from motifsparse_cli.linalg import Laplacian, drop_products
from motifsparse_cli.runtime import Floats
from motifsparse_cli.runtime.vectors import WIDTH
from motifsparse_cli.sparsify.bracket import CLOSE, Point
from motifsparse_cli.sparsify.fitted.cases import Advice
from motifsparse_cli.sparsify.fitted.descent import Descent
from motifsparse_cli.sparsify.trial import SEARCH_MARGIN, Trial, size_for

LOG = False
WORTH = 2

def repair(descent: Descent, trial: Trial, aim: float, boldness: float) -> None:
    """Go on from the trial. A `boldness` over 1 gives back more, and some of it everywhere."""
    problem = descent.draft.problem
    n = problem.graph.n
    descent.resume(trial.w, [Advice(CutWord.of(n, check.found)) for check in trial.checks])
    graph = descent.draft.graph
    own_edges = graph.reweighted(1 / graph.sizes).degrees()

    def growth(error: float) -> float:
        return size_for(aim, [Point(trial.size, error)], problem.graph.m) / trial.size - 1

    quotas = (boldness - 1) * CLOSE / 2 * own_edges

    def blame(shares: Floats, error: float) -> None:
        """An edge that comes back is worth about half of one that stayed; but each needs one."""
        typical = shares @ shares
        edges = WORTH * boldness * growth(error) * own_edges * np.minimum(1, shares / typical)
        np.maximum(quotas, np.maximum(edges, boldness * np.minimum(1, shares / 0.1) ** 2), out=quotas)

    for reference, check in zip(problem.references, trial.checks, strict=True):
        errors, potentials = check.directions
        sizes = np.abs(errors)
        for k in np.flatnonzero(sizes > aim):
            blame(_energy_shares(reference.laplacian, potentials[:, k]), sizes[k])
        # If half of them fail, there may be any number of others. The probes dwell on all.
        if len(sizes) and np.median(sizes) > aim:
            blame(descent.heat**2 / (descent.heat**2).sum(), float(np.median(sizes)))
        for cut in sorted(check.cuts, key=lambda cut: -cut.error)[:WIDTH]:
            if SEARCH_MARGIN * cut.error > aim:
                side = np.bincount(cut.vertices, minlength=n)
                blame(_energy_shares(reference.laplacian, side), SEARCH_MARGIN * cut.error)
    if LOG: print("repair", trial.size, round(trial.error,3), errors.round(3)[[0,1,3,7,8,12,14,15]], [(len(x.vertices), round(x.ratio,3)) for x in sorted(check.found, key=lambda x:-x.error)[:16:3]], quotas.sum().round(), quotas.max().round())
    descent.relieve(quotas)


def _energy_shares(laplacian: Laplacian, potential: Floats) -> Floats:
    """Each vertex's. They add up to 1."""
    x = np.ascontiguousarray(potential, float)
    energy = laplacian.pairs.degrees(laplacian.w * drop_products(laplacian.pairs, x, x))
    return energy / energy.sum()
