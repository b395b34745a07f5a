"""Puts edges back where a check failed.

A *witness* of the failure is an eigenvector or a real cut. Its energy shows which vertices are at
fault, and its error how many more edges they need.
"""

from collections.abc import Iterator

import numpy as np

from motifsparse_cli.cuts.cut import CutWord
from motifsparse_cli.graph.crossing import WORD
from motifsparse_cli.linalg import Laplacian, drop_products
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.bracket import CLOSE, Point
from motifsparse_cli.sparsify.fitted.cases import Advice
from motifsparse_cli.sparsify.fitted.descent import Descent
from motifsparse_cli.sparsify.trial import SEARCH_MARGIN, Check, Trial, size_for

MANY = 24  # separate real cuts over the aim, that show the whole draft to be too thin


def repair(descent: Descent, trial: Trial, aim: float, failures: int, share: float = 1) -> None:
    """Go on from the trial. After earlier `failures`, more comes back, and some everywhere.

    `share` is the part of the error that moves with the size.
    """
    problem = descent.draft.problem
    descent.resume(trial.w)
    graph = descent.draft.graph
    descent.heed([Advice(CutWord.of(graph.n, check.cuts), lasts=True) for check in trial.checks])
    own_edges = graph.reweighted(1 / graph.sizes).degrees()
    quotas = CLOSE * (failures / 3) ** 2 * own_edges
    culprits = []
    for reference, check in zip(problem.references, trial.checks, strict=True):
        for error, shares in _witnesses(check, reference.laplacian, descent.heat, aim):
            size = size_for(aim, [Point(trial.size, error)], problem.graph.m, share)
            # An edge that comes back is worth less than one that stayed.
            growth = min(1, (3 + failures) / 2 * (size / trial.size - 1))
            # The vertices that hold most of the energy grow in full, and by an edge at least.
            fault = np.minimum(1, shares / (shares @ shares))
            quotas = np.max([quotas, growth * fault * own_edges, shares > 0.1], axis=0)
            if shares.max() > 0.4:  # half is the most, for a potential on one vertex
                culprits.append(int(shares.argmax()))
    descent.relieve(quotas, culprits if failures else ())


def _witnesses(
    check: Check, laplacian: Laplacian, heat: Floats, aim: float
) -> Iterator[tuple[float, Floats]]:
    """The errors over the aim, each with the vertices' shares in it."""
    errors, potentials = check.directions
    # The trial was scaled to balance its extremes, and so one outlier may have put the other side
    # over too. Undo that: the middle directions are the mildest of the two sides.
    centre = 1 + float(np.median(errors)) if len(errors) and np.ptp(errors) > aim else 1
    sizes = np.abs((1 + errors) / centre - 1)
    for k in np.flatnonzero(sizes > aim):
        yield sizes[k], _energy_shares(laplacian, potentials[:, k])
    # If half of them fail, there may be any number of others. The probes dwell on all.
    if len(sizes) and np.median(sizes) > aim:
        yield float(np.median(sizes)), heat**2 / (heat**2).sum()
    margin = SEARCH_MARGIN if check.needs_search else 1
    cuts = sorted(check.cuts, key=lambda cut: -cut.error)[:WORD]
    failed = [(error, x) for x in cuts if (error := margin * abs(x.ratio / centre - 1)) > aim]
    is_at_fault = np.zeros(len(heat), bool)
    apart = []  # the errors of those that share no vertex with a worse one
    for error, cut in failed:
        if not is_at_fault[cut.vertices].any():
            apart.append(error)
        is_at_fault[cut.vertices] = True
        side = np.bincount(cut.vertices, minlength=len(heat)).astype(float)
        yield error, _energy_shares(laplacian, side)
    # Mending so many one by one would only bring out the next, which are as bad as the last.
    if len(apart) > MANY:
        present = laplacian.degrees > 0
        yield apart[-1], present / present.sum()


def _energy_shares(laplacian: Laplacian, potential: Floats) -> Floats:
    """Each vertex's. They add up to 1."""
    x = np.ascontiguousarray(potential, float)
    energy = laplacian.pairs.degrees(laplacian.w * drop_products(laplacian.pairs, x, x))
    return energy / energy.sum()
