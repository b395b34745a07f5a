"""One motif's part of the objective: its spectrum, its degrees and some real cuts."""

from abc import ABC, abstractmethod

import numpy as np

from motifsparse_cli.runtime import Floats
from motifsparse_cli.runtime.vectors import WIDTH
from motifsparse_cli.sparsify.fitted.cases import Advice
from motifsparse_cli.sparsify.fitted.change import Change
from motifsparse_cli.sparsify.fitted.draft import Draft, Target
from motifsparse_cli.sparsify.fitted.light_cuts import LightCuts
from motifsparse_cli.sparsify.fitted.probes import BLOCKS, Probes
from motifsparse_cli.sparsify.fitted.watched import WATCHED, WatchedCuts

DEGREE_FORCE = 0.3  # of the degrees' errors, beside the spectrum's


def objective_of(draft: Draft, k: int) -> "Objective":
    """For the k-th motif."""
    instances = draft.targets[k].instances
    if not (instances.has_all_pairs or instances.pair_graph_is_exact or instances.is_linear):
        return PairFreeObjective(draft, k)
    # The draft of a typed motif may be clean, and so have a formula, where the original has none.
    is_implicit = instances.implicit and draft.targets[k].reference.instances.implicit
    return (ImplicitObjective if is_implicit else PairObjective)(draft, k)


class Objective(ABC):
    """A round calls `follow`, and then each step calls `weigh` and `gradient`."""

    def __init__(self, draft: Draft, k: int) -> None:
        self._target = draft.targets[k]
        self._executor = draft.problem.executor
        self._watched = WatchedCuts()
        self.probes = Probes(self._target.reference, draft.problem)
        self.strictness: Floats = np.ones(draft.graph.n)

    def heed(self, advice: Advice, target: Target, w: Floats) -> None:
        """It was given for these weights."""
        if advice.strictness is not None:
            self.strictness = advice.strictness
            self.probes.magnify(self.strictness)
        if cuts := advice.cuts and advice.cuts.beyond(WATCHED * self.probes.distortion):
            instances = target.instances
            weights = w if instances.is_linear else instances.pair_sums(w)
            self._watched.add(cuts, target.carriers.reweighted(weights), advice.lasts)

    def follow(self, draft: Draft, k: int) -> None:
        self._target = target = draft.targets[k]
        if self._watched:
            self._watched.follow(target.carriers)

    @abstractmethod
    def weigh(self, w: Floats) -> Floats:
        """Take these weights, and return the degrees of their pair graph."""

    def gradient(self, w: Floats, degrees: Floats, worst: float) -> Floats:
        """In log weights. It is scaled down if the motif is less far off than the `worst`."""
        original = self._target.laplacian.degrees
        wanted = np.where(original > 0, original, np.inf)
        excess = (degrees - original) / wanted / wanted * self.strictness**2
        gradient = self._gradient(w, excess * DEGREE_FORCE / worst, worst)
        if self._watched and self._target.instances.is_linear:
            gradient += w * self._watched.gradient(w, worst)
        return gradient

    @abstractmethod
    def _gradient(self, w: Floats, degree_slopes: Floats, worst: float) -> Floats: ...


class PairObjective(Objective):
    """Through the pair graph: the gradient is found on its pairs, and carried back to the edges."""

    def __init__(self, draft: Draft, k: int) -> None:
        super().__init__(draft, k)
        self._change = Change(self._target.laplacian, self.probes, self._executor)

    def weigh(self, w: Floats) -> Floats:
        target = self._target
        self._pair_sums = target.instances.pair_sums(w)
        return self._change.weigh(target.instances.pairs, target.pair_ids, self._pair_sums)

    def _gradient(self, w: Floats, degree_slopes: Floats, worst: float) -> Floats:
        instances = self._target.instances
        self.probes.advance(self._change.apply, worst)
        g = self._change.slopes(instances.pairs, degree_slopes)
        if self._watched and not instances.is_linear:
            g += self._watched.gradient(self._pair_sums, worst)
        return instances.edge_sums(w, g)


class ImplicitObjective(Objective):
    """Straight onto the edges, where they are far fewer than the pairs."""

    def weigh(self, w: Floats) -> Floats:
        assert self._target.instances.implicit
        self._laplacian = self._target.instances.implicit(w)
        return self._laplacian.degrees()

    def _gradient(self, w: Floats, degree_slopes: Floats, worst: float) -> Floats:
        instances = self._target.instances
        laplacians = self._laplacian, self._target.reference.implicit
        probes = self.probes

        def change(old: Floats, out: Floats) -> None:
            after, before = (x.currents(old, probes.block_executor) for x in laplacians)
            np.subtract(after, before, out=out)

        def slopes(block: int) -> Floats:
            potentials = probes.before[block], probes.potentials[block]
            return self._laplacian.slopes(*potentials, WIDTH * degree_slopes, probes.block_executor)

        probes.advance(change, worst)
        by_block = self._executor.each(slopes, list(range(BLOCKS)), probes.effort)
        gradient = np.mean(by_block, axis=0, dtype=float) / WIDTH
        if self._watched and not instances.is_linear:
            on_pairs = self._watched.gradient(instances.pair_sums(w), worst)
            gradient += instances.edge_sums(w, on_pairs)
        return gradient


class PairFreeObjective(ImplicitObjective):
    """With the cuts of light vertices, which stray the furthest."""

    def __init__(self, draft: Draft, k: int) -> None:
        super().__init__(draft, k)
        self._light = LightCuts(self._target.reference, draft.problem.rng)

    def follow(self, draft: Draft, k: int) -> None:
        super().follow(draft, k)
        self._light.follow(draft.edges)

    def weigh(self, w: Floats) -> Floats:
        self._degrees = super().weigh(w)
        return self._degrees

    def _gradient(self, w: Floats, degree_slopes: Floats, worst: float) -> Floats:
        on_degrees, on_edges = self._light.slopes(w, self._degrees, worst)
        return super()._gradient(w, degree_slopes + on_degrees, worst) + on_edges
