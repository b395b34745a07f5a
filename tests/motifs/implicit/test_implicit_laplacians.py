"""The Laplacians that form no pairs, against the pair graph itself."""

import brute
import numpy as np
import pytest

from motifsparse_cli.motifs import hyperedges
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.runtime.vectors import WIDTH


def check_against_pairs(sums):
    w, n, pairs = sums.graph.w, sums.graph.n, sums.pairs
    rng = np.random.default_rng(0)
    x, y = rng.standard_normal((2, n, WIDTH))
    values = rng.standard_normal(n)
    weights = np.zeros((n, n))
    np.add.at(weights, (pairs.u, pairs.v), sums.pair_sums(w))
    weights += weights.T
    laplacian = np.diag(weights.sum(axis=0)) - weights
    drops = ((x[pairs.u] - x[pairs.v]) * (y[pairs.u] - y[pairs.v])).sum(axis=1)
    implicit = sums.implicit(w)
    currents = y.copy()
    implicit.add_currents(-1.0, x, currents)
    assert currents == pytest.approx(y - laplacian @ x)
    assert implicit.degrees() == pytest.approx(np.diag(laplacian))
    assert implicit.energy_slopes(x, y) == pytest.approx(sums.edge_sums(w, drops))
    on_ends = values[pairs.u] + values[pairs.v]
    assert implicit.degree_slopes(values) == pytest.approx(sums.edge_sums(w, on_ends))


@pytest.mark.parametrize("name", ["wedge", *(f"M{k}" for k in range(8, 14))])
def test_wedges(executor, name):
    motif = parse_motif(name)
    check_against_pairs(Matched(brute.random_graph(0, 14, 0.5, motif.directed), motif, executor))


@pytest.mark.parametrize("rank", [20, 200])
def test_hyperedges(executor, rank):
    graph = brute.random_hypergraph(0, 220, 30, rank)
    check_against_pairs(hyperedges.Hyperedges.of(graph, executor))
