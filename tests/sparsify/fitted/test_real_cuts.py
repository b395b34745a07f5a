"""The terms for a large motif's real cuts, and whole runs in which no instance is listed."""

from itertools import combinations

import brute
import numpy as np
import pytest

from motifsparse_cli.cuts import model
from motifsparse_cli.cuts.cut import Cut, CutWord
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs import planner
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.sparsify.fitted import sampling
from motifsparse_cli.sparsify.fitted.cases import case_of
from motifsparse_cli.sparsify.fitted.draft import Draft
from motifsparse_cli.sparsify.fitted.watched import WatchedCuts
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
    carriers = Hypergraph.uniform(pairs.n, np.column_stack([pairs.u, pairs.v]), w)
    watched = WatchedCuts()
    watched.add(CutWord.of(pairs.n, [Cut(np.arange(3), 10.0, 14.0, "sweep")]), carriers)
    watched.follow(carriers)
    assert np.array_equal(np.sign(watched.gradient(w, 0.3)), crossing)
    assert np.array_equal(-np.sign(watched.gradient(w / 2, 0.3)), crossing)
    assert watched.gradient(w / 1.4, 0.3) == pytest.approx(0)


def test_a_lasting_cut_outlives_any_other_advice():
    carriers = Hypergraph.uniform(4, np.array([[0, 1], [2, 3]]), np.ones(2))
    dear, cheap = (CutWord.of(4, [Cut(np.array([x]), 10.0, 14.0, "sweep")]) for x in (0, 2))
    watched = WatchedCuts()
    watched.add(dear, carriers, lasts=True)
    for _ in range(100):
        watched.add(cheap, carriers)
    watched.follow(carriers)
    assert (watched.gradient(carriers.w, 0.3) > 0).all()


def test_the_worst_cuts_of_two_vertices_are_advised_with_their_real_ratios(executor):
    motif = parse_motif("clique4")
    problem = MotifProblem(brute.random_graph(0, 13, 1), [motif], planner.Planner(executor), 0)
    graph = problem.graph
    found = brute.instances(graph, motif)
    w = graph.w * np.random.default_rng(0).lognormal(0, 0.3, graph.m)

    def ratio(side):
        return brute.cut_value(found, w, side) / brute.cut_value(found, graph.w, side)

    ((cuts, *_),) = case_of(problem).advise(Draft.whole(problem), w, np.empty(0))
    sides = [set(np.flatnonzero(cuts.sides >> bit & 1).tolist()) for bit in range(64)]
    assert cuts.ratios == pytest.approx(list(map(ratio, sides)))
    errors = sorted(abs(ratio(set(x)) - 1) for x in combinations(range(graph.n), 2))
    assert sorted(abs(cuts.ratios - 1)) == pytest.approx(errors[-64:])


def test_deep_sampling_spares_the_edge_that_a_light_vertex_rests_on(executor, monkeypatch):
    """All diamonds of a vertex on two hubs pass through the edge between those."""
    light = [(40 + k, 2 * k + end) for k in range(20) for end in (0, 1)]
    graph = brute.graph_of([*combinations(range(40), 2), *light])
    problem = MotifProblem(graph, [parse_motif("diamond")], planner.Planner(executor), 0)
    whole = Draft.whole(problem)
    monkeypatch.setattr(sampling, "TERMS", 0)
    monkeypatch.setattr(sampling, "POWER", 0)
    sample = sampling.sample_for(whole, int(0.47 * graph.m), np.zeros(graph.m, bool))
    (degrees,) = sample.draft.degrees(sample.w)
    assert sample.draft.m < 0.8 * graph.m
    assert (degrees > whole.targets[0].laplacian.degrees / 2).all()
