"""The Laplacians that form no pairs, against the pair graph itself."""

import brute
import numpy as np
import pytest

from motifsparse_cli.motifs import hyperedges
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.implicit import motif_form
from motifsparse_cli.motifs.pair_free import PairFree
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime.vectors import WIDTH


def check_against_pairs(sums, implicit):
    w, n, pairs = sums.graph.w, sums.graph.n, sums.pairs
    rng = np.random.default_rng(0)
    x, y = rng.standard_normal((2, n, WIDTH))
    values = rng.standard_normal(n)
    weights = np.zeros((n, n))
    np.add.at(weights, (pairs.u, pairs.v), sums.pair_sums(w))
    weights += weights.T
    laplacian = np.diag(weights.sum(axis=0)) - weights
    drops = ((x[pairs.u] - x[pairs.v]) * (y[pairs.u] - y[pairs.v])).sum(axis=1)
    assert implicit.currents(x, sums.executor) == pytest.approx(laplacian @ x)
    assert implicit.degrees() == pytest.approx(np.diag(laplacian))
    on_ends = values[pairs.u] + values[pairs.v]
    slopes = implicit.slopes(x, y, values, sums.executor)
    assert slopes == pytest.approx(sums.edge_sums(w, drops + on_ends))


NAMES = ["wedge", *(f"M{k}" for k in range(8, 14)), *motif_form.FORMS, "a-c,c-b,b-d,d-a"]


def both_sums(executor, name, density, seed=0):
    motif = parse_motif(name)
    graph = brute.random_graph(seed, 14, density, motif.directed)
    pair_free = PairFree(graph, motif, executor, Planner(executor).for_cuts)
    return Matched(graph, motif, executor), pair_free


@pytest.fixture(params=["whole", "in parts"])
def parts(request, monkeypatch):
    """In parts, each is a task of its own, and none is kept."""
    if request.param == "in parts":
        monkeypatch.setattr(motif_form, "WORK_PER_WEDGE", 100_000)
        monkeypatch.setattr(motif_form, "KEPT_PER_EDGE", 0)


@pytest.mark.parametrize("density", [0.2, 0.6])
@pytest.mark.parametrize("name", NAMES)
def test_motifs(executor, parts, name, density):
    listed, pair_free = both_sums(executor, name, density)
    implicit = pair_free.implicit(listed.graph.w)
    check_against_pairs(listed, implicit)
    check_against_pairs(listed, implicit.settled())


@pytest.mark.parametrize("name", NAMES)
def test_sums_without_pairs(executor, parts, name):
    for seed, density in enumerate([0.15, 0.3, 0.7]):
        listed, pair_free = both_sums(executor, name, density, seed)
        graph = listed.graph
        rng = np.random.default_rng(seed)
        w = graph.w * (rng.random(graph.m) < 0.8)
        found = brute.instances(graph, listed.motif)
        assert pair_free.count() == len(found)
        assert pair_free.edge_sums(w) == pytest.approx(brute.edge_sums(found, w), rel=1e-11, abs=0)
        assert pair_free.degrees(w) == pytest.approx(listed.degrees(w), rel=1e-11, abs=0)
        sides = rng.integers(1 << 20, size=graph.n)
        cuts = listed.cut_weights(w, sides, 20)
        assert pair_free.cut_weights(w, sides, 20) == pytest.approx(cuts, rel=1e-11, abs=0)


@pytest.mark.parametrize("rank", [20, 200])
def test_hyperedges(executor, rank):
    graph = brute.random_hypergraph(0, 220, 30, rank)
    sums = hyperedges.Hyperedges.of(graph, executor)
    check_against_pairs(sums, sums.implicit(graph.w))
