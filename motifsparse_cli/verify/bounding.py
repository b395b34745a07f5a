"""Chooses the proofs for one motif, and keeps the best bound on each side."""

import math

import numpy as np

from motifsparse_cli.graph import as_hypergraph
from motifsparse_cli.runtime import Mask
from motifsparse_cli.verify.distortion import Distortion
from motifsparse_cli.verify.envelope import Envelope, are_usable, could_hold
from motifsparse_cli.verify.proofs.spectral import extreme_ratios
from motifsparse_cli.verify.proofs.widening import one_by_one, widened
from motifsparse_cli.verify.result import Proved, Spread

# In the executor's units of work. Links are built if they cost no more than ...
CHEAP = 1e9  # this, with their proof; or, if they could settle the verdict, than ...
AFFORDABLE, PASSES = 3e10, 30  # this, or than so many passes over the instances
WORK_PER_LINK = 5_000  # for its maximum cut, however few instances it has
REBUILDINGS = 3  # of cheap links, each at the bounds that the last gave


def bound_cuts(
    distortion: Distortion,
    spectrum: Proved,
    epsilon: float | None,
    insist: bool,
    built: Envelope | None,
) -> Proved:
    """For the large components, whose pair graph has this spectrum.

    With `insist`, links are built whatever they cost, unless those already `built` are enough.
    """
    reference = distortion.reference
    instances = reference.instances
    if instances.pair_graph_is_exact:
        return spectrum
    cuts = widened(reference, spectrum)
    if reference.keeps_edges:
        cuts = _by_edge_ratios(distortion, cuts)
    if not instances.has_all_pairs:
        return cuts
    if built and epsilon and built.estimate.error <= epsilon:
        cuts &= built.prove()
        if cuts.error <= epsilon:
            return cuts
    if envelope := _envelope(distortion, cuts, epsilon, insist):
        cuts &= envelope.prove()
        if epsilon and cuts.error <= epsilon:
            return cuts
    if instances.is_linear:
        return one_by_one(reference, distortion.after, spectrum, cuts, epsilon)
    return cuts


def _by_edge_ratios(distortion: Distortion, known: Proved) -> Proved:
    """An instance's ratio is a product of its edges' ratios."""
    reference = distortion.reference
    instances = reference.instances
    used: Mask | bool = True
    if not instances.is_linear:
        # Finding the edges that count takes a pass, and they are no tighter than the pairs.
        among = reference.large[instances.pairs.u]
        pairs = extreme_ratios(reference.laplacian.w * among, distortion.pairs_after * among)
        if pairs.low <= known.low.ratio and pairs.high >= known.high.ratio:
            return known
        used = instances.edge_sums(np.ones(len(reference.w))) > 0
    inside = used & (as_hypergraph(instances.graph).means(reference.large.astype(float)) == 1)
    edges = extreme_ratios(reference.w * inside, distortion.after * inside)
    with np.errstate(over="ignore", under="ignore"):
        low, high = np.array([edges.low, edges.high]) ** instances.factors
    return known & Proved.of(Spread(float(low), float(high)), "ratios")


def _envelope(
    distortion: Distortion, known: Proved, epsilon: float | None, insist: bool
) -> Envelope | None:
    """None where links would not pay."""
    reference = distortion.reference
    if epsilon and known.error <= epsilon and known.proof == "ratios":
        return None
    if epsilon and not insist and not could_hold(distortion, Spread.within(epsilon)):
        return None
    work = reference.losses.work
    cutting = WORK_PER_LINK * len(reference.laplacian.pairs)
    is_cheap = work + cutting + 2 * reference.prover.work <= CHEAP
    if epsilon:
        ratios = Spread.within(epsilon)
        in_proportion = work <= max(AFFORDABLE, PASSES * reference.instances.work)
        pays = is_cheap or (known.error > epsilon and (insist or in_proportion))
    else:
        spectrum = distortion.spectrum
        low = math.sqrt(spectrum.low * known.low.ratio)
        ratios = Spread(low, math.sqrt(spectrum.high) * math.sqrt(known.high.ratio))
        pays = is_cheap and spectrum.error < 1 and known.proof != "ratios"
    if not pays or not are_usable(ratios):
        return None
    reference.executor.announce("Bounding the links")
    return Envelope.fitted(distortion, ratios, REBUILDINGS if is_cheap else 1)
