"""Sketches and the search on them, whether instances are listed or drawn."""

import brute
import numpy as np
import pytest

from motifsparse_cli.cuts import hunt, sketch
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.runtime import Executor


@pytest.fixture(params=["listed", "drawn"])
def route(request, monkeypatch):
    monkeypatch.setattr(sketch, "DRAWING_WORK", np.inf if request.param == "listed" else 0)


class Truth:
    def __init__(self, graph, name, after, executor):
        self.sums = Matched(graph, parse_motif(name), executor)
        self.rows, edges = self.sums.listing()
        self.weights = [w[edges].prod(axis=1) for w in (graph.w, after)]
        self.sources = [
            sketch.Source(self.sums, w, np.bincount(self.rows.T.ravel(), np.tile(own, 4), graph.n))
            for w, own in zip((graph.w, after), self.weights, strict=True)
        ]

    def cuts(self, vertices):
        crosses = np.isin(self.rows, vertices).sum(axis=1) % 4 > 0
        return [w[crosses].sum() for w in self.weights]

    def ratio(self, vertices):
        before, after = self.cuts(vertices)
        return after / before

    def hunt(self, starts=None):
        vertices = np.flatnonzero(self.sources[0].degrees)
        return hunt.hunt(*self.sources, vertices, starts or {}, np.random.default_rng(0))


def thinned(graph, seed):
    rng = np.random.default_rng(seed)
    return graph.w * rng.lognormal(0, 0.2, graph.m) * (rng.random(graph.m) < 0.85)


@pytest.mark.parametrize("name", ["cycle4", "paw"])
def test_a_sketch_is_small_and_keeps_the_cuts_in_its_region(executor, route, name):
    graph = brute.random_graph(0, 70, 0.5, spread=0.5)
    truth = Truth(graph, name, thinned(graph, 0), executor)
    region = sketch.Region(np.arange(10, 50), sketch.FINE)
    rng = np.random.default_rng(0)
    rows, after = sketch.sketch(*truth.sources, region, rng)
    assert rows.m <= 2 * region.draws < len(truth.rows) / 3
    for size in 1, 2, 5, 20, 40:
        chosen = rng.choice(40, size, replace=False)
        inside = rows.means(np.isin(np.arange(41), chosen).astype(float))
        crosses = (inside > 0) & (inside < 1)
        drawn = [rows.w[crosses].sum(), after[crosses].sum()]
        assert drawn == pytest.approx(truth.cuts(region.vertices[chosen]), rel=0.02)


def test_even_the_coarsest_sketch_has_the_ratio_of_each_vertex(executor, route):
    graph = brute.random_graph(0, 60, 0.12, spread=2)
    truth = Truth(graph, "paw", thinned(graph, 0), executor)
    region = sketch.Region(np.flatnonzero(truth.sources[0].degrees), 2)
    rows, after = sketch.sketch(*truth.sources, region, np.random.default_rng(0))
    ratios = rows.reweighted(after).degrees()[:-1] / rows.degrees()[:-1]
    assert ratios == pytest.approx([truth.ratio([x]) for x in region.vertices])


@pytest.mark.parametrize("name", ["cycle4", "clique4", "star4", "bifan"])
@pytest.mark.parametrize("seed", range(2))
def test_the_worst_of_all_cuts_is_found(executor, route, name, seed):
    motif = parse_motif(name)
    graph = brute.random_graph(seed, 13, 0.8, motif.directed, spread=0.5)
    after = thinned(graph, seed)
    truth = Truth(graph, name, after, executor)
    found = max(abs(truth.ratio(x) - 1) for x in truth.hunt())
    assert found == pytest.approx(brute.true_error(graph, motif, after), rel=0.01)


def test_the_worst_cut_of_each_of_many_parts_is_proposed(executor, route):
    parts = [brute.random_graph(seed, 9, 0.9, spread=0.3) for seed in range(6)]
    edges = np.vstack([np.column_stack([x.u, x.v]) + 9 * k for k, x in enumerate(parts)])
    graph = brute.graph_of(edges, np.concatenate([x.w for x in parts]))
    afters = [thinned(part, seed) for seed, part in enumerate(parts)]
    truth = Truth(graph, "cycle4", np.concatenate(afters), executor)
    found = truth.hunt()
    assert len(found) <= 64
    for k, (part, after) in enumerate(zip(parts, afters, strict=True)):
        worst = max(abs(truth.ratio(x) - 1) for x in found if x[0] // 9 == k)
        assert worst == pytest.approx(
            brute.true_error(part, parse_motif("cycle4"), after), rel=0.01
        )


def test_threads_do_not_change_the_sets(route, monkeypatch):
    monkeypatch.setattr(sketch, "CHUNK", 2000)
    graph = brute.random_graph(0, 60, 0.5)
    one, many = (Truth(graph, "paw", thinned(graph, 0), Executor(k)).hunt() for k in (1, 3))
    assert list(map(list, one)) == list(map(list, many))
