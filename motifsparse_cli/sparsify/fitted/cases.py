"""The cases of the fit. They differ in what, beside the spectrum, may put a cut over ε."""

import math
from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.cut import CutWord
from motifsparse_cli.cuts.pool import CutPool
from motifsparse_cli.cuts.strength.bisection import strengths
from motifsparse_cli.graph.crossing import WORD, sides_of
from motifsparse_cli.runtime import Floats, Mask, totals
from motifsparse_cli.sparsify.bracket import CLOSE
from motifsparse_cli.sparsify.fitted.draft import Draft, Target
from motifsparse_cli.sparsify.problem import Problem
from motifsparse_cli.sparsify.trial import SEARCH_MARGIN, Trial, measure, searched

SEARCH_EFFORT = 2e7  # a round adds this, and a step's, to what a search for cuts may spend


class Advice(NamedTuple):
    """For one motif's part of the objective."""

    cuts: CutWord | None = None  # real ones to watch
    strictness: Floats | None = None  # how many times the error near each vertex counts
    lasts: bool = False  # the cuts are dear to find, so later advice does not displace them


def case_of(problem: Problem) -> "Exact":
    instances = [reference.instances for reference in problem.references]
    if all(x.pair_graph_is_exact for x in instances):
        return Exact(problem)
    if problem.must_prove:
        return Proof(problem) if problem.references[0].keeps_edges else InstanceProof(problem)
    return Hyperedges(problem) if instances[0].is_linear else Searched(problem)


class Exact:
    """Up to three vertices, the pair graph has the motif's cuts, so its spectrum is all."""

    understated = 1.02  # an error as measured, over the probes' estimate, which the factor blurs

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    def pinned(self) -> Mask:
        """The edges that must stay."""
        return np.zeros(self._problem.graph.m, bool)

    def room(self, epsilon: float) -> float:
        """The share of epsilon that is usually left for the spectrum."""
        return 1.0

    def error(self, spectral: float) -> float:
        """What a measurement would show now, if the probes estimate this."""
        return self.understated * spectral

    def measure(self, w: Floats) -> Trial:
        """Closely enough to choose a size by."""
        return measure(self._problem, w, recentre=True)

    def advise(self, draft: Draft, w: Floats, potentials: Floats) -> list[Advice]:
        """Before each round; for each motif. The potentials are the first one's probes."""
        return [Advice() for _ in draft.targets]


class Searched(Exact):
    """A larger motif's instances overlap so much that few cuts stray, and those are small.

    A cut of two vertices is their instances less those that they share, so the pair graph gives it
    exactly. It strays if the draft shares many more or fewer than the original does. No later
    reweighting mends that, so thinning must see it coming.
    """

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.understated = 1.0  # polishing gains more here
        # Without pairs the fit sees fewer of the real cuts, and a failed search costs much.
        if problem.quick and not all(x.instances.has_all_pairs for x in problem.references):
            self.understated += CLOSE * problem.haste

    def advise(self, draft: Draft, w: Floats, potentials: Floats) -> list[Advice]:
        return [
            Advice(_worst_pairs(x, w))
            if x.instances.has_all_pairs and not x.instances.pair_graph_is_exact
            else Advice()
            for x in draft.targets
        ]


class Hyperedges(Exact):
    """The pair graph overcounts a hyperedge that is split evenly, so any cut may stray."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._pool = CutPool(problem.hypergraph, problem.rng, problem.executor)
        self._credit = 0.0
        self._found = 0.0  # the worst error in the last search

    def error(self, spectral: float) -> float:
        return super().error(max(spectral, SEARCH_MARGIN * self._found))

    def pinned(self) -> Mask:
        """Those that carry half of a cut, which the pair graph may slight."""
        graph = self._problem.hypergraph
        if self._are_all_light():
            return super().pinned()
        return 2 * graph.w >= strengths(graph, self._problem.executor)

    def _are_all_light(self) -> bool:
        """The pair graph slights none by more than the widening. The first test needs no factor."""
        (reference,) = self._problem.references
        degrees = reference.laplacian.degrees
        if 2 * reference.w.max() >= degrees[degrees > 0].min():
            return False
        leverage = reference.instances.edge_sums(reference.w, reference.resistances)
        return bool(4 * leverage.max() * reference.instances.widening.max() < 1)

    def measure(self, w: Floats) -> Trial:
        return searched(self._problem, super().measure(w))

    def advise(self, draft: Draft, w: Floats, potentials: Floats) -> list[Advice]:
        self._credit += SEARCH_EFFORT + draft.effort + draft.probing_effort
        if self._credit < self._pool.effort:
            return [Advice()]
        self._credit = 0
        cuts = self._pool.refill(
            self._problem.spread_out(draft.edges, w), np.hstack(list(potentials))
        )
        self._found = float(np.abs(cuts.ratios - 1).max())
        return [Advice(cuts)]


class Proof(Exact):
    """The losses of a proof (verify/proofs/links) take part of ε, and more at some vertices."""

    understated = 1.09  # the losses at a vertex are only a mean, and grow after they are taken
    _least_room = 0.3  # the share of ε that they are taken to leave, at least
    _relink = 0.12  # they are taken anew when the log size has moved so far
    _linked_at = math.inf  # the size at which they were last taken

    def room(self, epsilon: float) -> float:
        return max(1 - self._problem.usual_loss / epsilon, self._least_room)

    def advise(self, draft: Draft, w: Floats, potentials: Floats) -> list[Advice]:
        problem = self._problem
        if abs(math.log(draft.m) - math.log(self._linked_at)) < self._relink:
            return super().advise(draft, w, potentials)
        self._linked_at = draft.m
        assert problem.must_prove
        self._losses = problem.losses(problem.spread_out(draft.edges, w))
        rooms = [1 - x.mean(axis=0) / problem.must_prove for x in self._losses]
        return [Advice(strictness=1 / np.maximum(room, self._least_room)) for room in rooms]


class InstanceProof(Proof):
    """A lone hyperedge loses all that it can, and the original's many instances far less.

    So the ratios that can be proved lie off centre, by more at some vertices than at others.
    """

    _least_room = 0.2
    _relink = 0.3  # the original's losses stay as they are
    _room = 0.0  # as last found, at the vertices of a usual hyperedge

    def room(self, epsilon: float) -> float:
        return self._room or super().room(epsilon)

    def advise(self, draft: Draft, w: Floats, potentials: Floats) -> list[Advice]:
        (advice,) = super().advise(draft, w, potentials)
        if advice.strictness is not None:
            self._room = 1 / float(draft.graph.means(advice.strictness).mean())
        return [advice]

    def measure(self, w: Floats) -> Trial:
        ((low, high),) = self._losses
        draft = self._problem.hypergraph.reweighted(w)
        return super().measure(draft.calibrated(draft.degrees() * (1 + (low - high) / 2)).w)


def _worst_pairs(target: Target, w: Floats) -> CutWord:
    """The cuts of two vertices that are furthest off."""
    instances, original = target.instances, target.laplacian
    sums = instances.pair_sums(w)
    degrees = instances.pairs.degrees(sums)
    known = target.pair_ids >= 0
    shared = totals(target.pair_ids[known], sums[known], len(original.pairs))
    u, v = original.pairs.u, original.pairs.v
    before = (original.degrees[u] + original.degrees[v]) / instances.pair_degree - original.w
    after = (degrees[u] + degrees[v]) / instances.pair_degree - shared
    ratios = np.divide(after, before, out=np.ones(len(u)), where=before > 0)
    worst = np.argpartition(-np.abs(ratios - 1), min(WORD, len(u)) - 1)[:WORD]
    return CutWord(
        sides_of(len(degrees), list(np.column_stack([u[worst], v[worst]]))), ratios[worst]
    )
