"""A reweighted sample of the instances, whose every cut is right on average."""

import numpy as np

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs.enumeration.rows import instance_weights
from motifsparse_cli.motifs.sums import Sums
from motifsparse_cli.runtime import Floats


def sample_of(instances: Sums, w: Floats, rates: Floats, rng: np.random.Generator) -> Hypergraph:
    """The distinct instances of Sums.draws, each weighing its own weight over its chance.

    Those on one vertex set are merged.
    """
    drawn, edges = instances.draws(w, rates, rng)
    weights = instance_weights(edges, w)
    chances = -np.expm1(-weights * rates[edges].sum(axis=1))
    _, is_first = Hypergraph.uniform(len(w), edges, weights).repeats()
    return drawn.reweighted(weights / chances).subgraph(is_first).merged()


def rates_for(draws: float, biases: Floats, edge_sums: Floats) -> Floats:
    """In proportion to the edges' biases, for so many draws on average."""
    biases = np.where(edge_sums > 0, biases, 0)
    return biases * (draws / (biases @ edge_sums))
