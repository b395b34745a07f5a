"""Khanna, Putterman and Sudan: keep the edges of small cuts, halve the rest, and recurse."""

import math

import numpy as np

from motifsparse_cli.cuts.strength.splitting import weak_hyperedges
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.baselines.threshold import ThresholdMethod

CONSTANT = 9


class Peeling(ThresholdMethod):
    def sample_at(self, threshold: float) -> Floats:
        return self.peel(1 / threshold)

    def first_threshold(self, size: float) -> float:
        return self.problem.graph.vertex_count() / size

    def worst_case_sample(self, epsilon: float) -> Floats:
        return self.peel(CONSTANT * self.problem.log_n / epsilon**2)

    def peel(self, small: float) -> Floats:
        """A cut is small if it weighs at most `small` units; the unit doubles from level to level.

        Edges heavier than the unit hold their parts together, but wait to be sampled.
        """
        problem = self.problem
        w = problem.graph.w.copy()
        rest = np.arange(len(w))
        unit = 0.0
        # The first level thins by less than two, or the size would jump by halves with `small`.
        factor = 2 ** (-math.log2(small) % 1)
        while len(rest):
            problem.executor.announce(f"Peeling: {len(rest):,} edges left")
            unit = max(unit, w[rest].min())
            part = problem.hypergraph.reweighted(w).subgraph(rest)
            rest = rest[~weak_hyperedges(part, small * unit * (1 + 1e-6), exact=True)]
            light = rest[w[rest] <= unit]
            w[light] *= np.where(factor * problem.rng.random(len(light)) < 1, factor, 0)
            rest = rest[w[rest] > 0]
            unit *= factor
            factor = 2.0
        return w
