"""The terms for a large motif's real cuts, and whole runs in which no instance is listed."""

from itertools import combinations

import brute
import numpy as np
import pytest

from motifsparse_cli.cuts import model
from motifsparse_cli.cuts.cut import Cut
from motifsparse_cli.motifs import planner
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.sparsify.fitted.draft import Draft
from motifsparse_cli.sparsify.fitted.mending import WatchedCuts
from motifsparse_cli.sparsify.fitted.sampling import sample_down
from motifsparse_cli.sparsify.fitted.settings import Settings
from motifsparse_cli.sparsify.fitted.two_vertex_cuts import TwoVertexCuts
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.problem import MotifProblem
from motifsparse_cli.sparsify.solve import solve


@pytest.mark.parametrize("name", ["cycle4", "bifan", "star4", "diamond", "clique4"])
def test_with_no_list_no_small_cut_is_over_epsilon(executor, monkeypatch, name):
    monkeypatch.setattr(planner, "FEW_INSTANCES", 0)
    monkeypatch.setattr(model, "MAX_LISTED", 0)
    motif = parse_motif(name)
    graph = brute.random_graph(0, 40, 0.7, motif.directed)
    problem = MotifProblem(graph, [motif], planner.Planner(executor, "enumeration"), 0)
    outcome = solve(problem, "fitted", Goal(epsilon=0.3))
    (result,) = outcome.results
    sets = [result.worst_cut.vertices, *combinations(range(graph.n), 2)]
    members = np.array([np.isin(np.arange(graph.n), side) for side in sets]).T

    def cuts(graph):
        vertices, edges = Matched(graph, motif, executor).listing()
        held, weights = np.unique(np.sort(vertices), axis=0, return_inverse=True)
        weights = np.bincount(weights.ravel(), graph.w[edges].prod(axis=1))
        inside = members[held].sum(axis=1, dtype=np.int8)
        return weights @ (inside % motif.size > 0)

    errors = np.abs(cuts(outcome.graph) / cuts(graph) - 1)
    assert outcome.graph.m < graph.m / 2
    assert errors[0] == pytest.approx(result.worst_cut.error)
    assert errors.max() <= 0.3


def test_a_watched_cut_is_pulled_back(executor):
    sums = Matched(brute.random_graph(0, 9, 0.9), parse_motif("cycle4"), executor)
    pairs, w = sums.pairs, sums.pair_sums(sums.graph.w)
    crossing = (pairs.u < 3) != (pairs.v < 3)
    watched = WatchedCuts([Cut(np.arange(3), 10.0, 14.0, "sweep")], pairs, w)
    assert np.array_equal(np.sign(watched.gradient(pairs, w, 0.3)), crossing)
    assert np.array_equal(-np.sign(watched.gradient(pairs, w / 2, 0.3)), crossing)
    assert watched.gradient(pairs, w / 1.4, 0.3) == pytest.approx(0)


def test_a_cut_of_two_vertices_is_pulled_back(executor):
    motif = parse_motif("clique4")
    problem = MotifProblem(brute.random_graph(0, 8, 1), [motif], planner.Planner(executor), 0)
    graph = problem.graph
    (target,) = Draft.whole(problem, Settings()).targets
    sums = target.instances
    found = brute.instances(graph, motif)

    def worst(w):
        sides = map(set, combinations(range(graph.n), 2))
        ratios = [brute.cut_value(found, w, x) / brute.cut_value(found, graph.w, x) for x in sides]
        return np.abs(np.array(ratios) - 1).max()

    w = graph.w * np.random.default_rng(0).lognormal(0, 0.1, graph.m)
    before = worst(w)
    cuts = TwoVertexCuts(target, np.ones(len(sums.pairs), bool), sums.pair_sums(w))
    for _ in range(60):
        pair_sums = sums.pair_sums(w)
        g = np.zeros(len(pair_sums))
        on_vertices = cuts.add_gradient(pair_sums, sums.pairs.degrees(pair_sums), before, 1, g)
        sums.pairs.add_ends(on_vertices, g)
        gradient = sums.edge_sums(w, g)
        w = w * np.exp(-0.01 * gradient / np.abs(gradient).max())
    assert worst(w) < before / 4


def test_deep_sampling_spares_the_edge_that_a_light_vertex_rests_on(executor):
    """All diamonds of a vertex on two hubs pass through the edge between those."""
    light = [(40 + k, 2 * k + end) for k in range(20) for end in (0, 1)]
    graph = brute.graph_of([*combinations(range(40), 2), *light])
    problem = MotifProblem(graph, [parse_motif("diamond")], planner.Planner(executor), 0)
    whole = Draft.whole(problem, Settings(heavy_load=np.inf, leverage_power=0))
    sample = sample_down(whole, graph.m, floors={0: 0.7 * graph.m})
    (degrees,) = sample.draft.degrees(sample.w)
    assert sample.draft.m < 0.8 * graph.m
    assert (degrees > whole.targets[0].laplacian.degrees / 2).all()
