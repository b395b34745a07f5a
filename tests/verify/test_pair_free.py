"""Checks and fits that form no pair graph, against brute force and the pair graph itself."""

from itertools import combinations

import brute
import numpy as np
import pytest
from checking import blocks, check, force

from motifsparse_cli.cuts import light
from motifsparse_cli.cuts.hunt import SHORT
from motifsparse_cli.cuts.tabu import Found
from motifsparse_cli.linalg import StandIn
from motifsparse_cli.motifs import planner
from motifsparse_cli.motifs.pair_free import PairFree
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import Executor
from motifsparse_cli.runtime.vectors import WIDTH
from motifsparse_cli.sparsify.fitted import light_cuts
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.solve import problem_for, sparsify
from motifsparse_cli.verify.distortion import distortion_of
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import Spread

NAMES = ["wedge", "M9", "star4", "cycle4", "bifan", "diamond", "paw", "path4"]


@pytest.fixture(autouse=True)
def as_if_large(monkeypatch):
    monkeypatch.setattr(planner, "MANY_PAIRS", 0)
    force(monkeypatch, "streamed")


def dense_laplacian(graph, motif, w):
    out = np.zeros((graph.n, graph.n))
    for (a, b), weight in brute.pair_sums(brute.instances(graph, motif), w).items():
        out[[a, b], [a, b]] += weight
        out[[a, b], [b, a]] -= weight
    return out


def reference_of(executor, graph, name):
    own = Planner(executor)
    sums = PairFree(graph, parse_motif(name), executor, own.for_cuts)
    return Reference(sums, graph.w, 0, own, np.random.default_rng(0))


@pytest.mark.parametrize("name", NAMES)
def test_the_check_encloses_the_truth(executor, name):
    motif = parse_motif(name)
    graph = brute.random_graph(1, 11, 0.7, motif.directed)
    rng = np.random.default_rng(0)
    after = graph.w * rng.uniform(0.9, 1.2, graph.m) * (rng.random(graph.m) < 0.95)
    result = check(executor, graph, after, name)
    truth = brute.true_error(graph, motif, after)
    assert 0.9 * truth <= result.error_found <= truth * (1 + 1e-9)
    assert truth <= result.bound
    before, changed = (dense_laplacian(graph, motif, w)[1:, 1:] for w in (graph.w, after))
    spectral = np.abs(np.linalg.eigvals(np.linalg.solve(before, changed)).real - 1).max()
    assert spectral <= result.spectral_bound <= 1.1 * spectral


@pytest.mark.parametrize("name", ["wedge", "cycle4", "paw"])
def test_a_fit_keeps_its_promise(executor, name):
    graph = brute.random_graph(0, 14, 1, spread=0.3)
    motif = parse_motif(name)
    problem = problem_for(graph, [motif], Planner(executor), 0)
    assert isinstance(problem.references[0].laplacian, StandIn)
    small = sparsify(problem, "fitted", Goal(0.3)).graph
    kept = brute.as_dict(small, small.w)
    after = np.array([kept.get(edge, 0) for edge in brute.as_dict(graph, graph.w)])
    assert small.m < 0.8 * graph.m
    assert brute.true_error(graph, motif, after) <= 0.3


def test_the_factor_is_calibrated_to_the_true_laplacian(executor):
    """A star's edges have a third of a leaf's degree in the pair graph."""
    graph = brute.random_graph(0, 60, 0.08)
    reference = reference_of(executor, graph, "star4")
    factor = reference.laplacian.factor
    free = np.flatnonzero(factor.scale)
    potentials = np.array([factor.potentials(unit) for unit in np.eye(graph.n)[free]])
    true = dense_laplacian(graph, parse_motif("star4"), graph.w)
    assert ((potentials @ true) * potentials).sum(axis=1) == pytest.approx(1, abs=0.25)


def test_no_bound_rests_on_what_rounding_has_lost(executor):
    """Beside the heavy edges, the tail is lost in the sum that the paws' formula takes from."""
    graph = blocks([4], [(0, 4)], bridge_weight=1e-15)
    graph = graph.subgraph(
        np.array([u < 3 and v != 3 for u, v in zip(graph.u, graph.v, strict=True)])
    )
    graph = graph.reweighted(graph.w * np.linspace(1, 1.3, graph.m))
    reference = reference_of(executor, graph, "paw")
    after = graph.w * np.where(graph.w < 1, 1.3, 1)
    other = distortion_of(reference, after).pair_graph
    for estimate in np.linspace(1, 1.28, 15):
        assert reference.prover.prove(other, Spread(estimate, estimate), None).high.ratio >= 1.3
        assert reference.prover.prove(other, Spread(estimate + 0.32, 2), None).low.ratio <= 1.3


@pytest.mark.parametrize(("gap", "is_proved"), [(1e-13, False), (1e-8, True)])
def test_a_proof_leaves_room_for_the_rounding_of_products(executor, gap, is_proved):
    graph = brute.random_graph(0, 12, 0.8)
    reference = reference_of(executor, graph, "cycle4")
    other = distortion_of(reference, 2 * graph.w).pair_graph
    ratio = 16 * (1 + gap)
    end = reference.prover.prove_end(other, Spread(16, 16), 1, ratio)
    assert (end.ratio == pytest.approx(ratio, rel=1e-14, abs=0)) == is_proved


def test_the_pairs_are_formed_for_a_proof_or_steep_weights(executor):
    graph, motif = brute.random_graph(0, 12, 0.6), parse_motif("cycle4")
    choose = Planner(executor).for_spectra
    assert not choose(graph, motif, [graph.w]).has_all_pairs
    assert choose(graph, motif, [graph.w], must_prove=True).has_all_pairs
    assert choose(graph, motif, [graph.w, np.geomspace(1, 1e9, graph.m)]).has_all_pairs


def test_links_are_still_tried_where_they_could_settle_the_verdict(executor):
    graph = brute.random_graph(0, 40, 1, spread=0)
    after = np.random.default_rng(0).uniform(0.85, 1.15, graph.m)
    result = check(executor, graph, after, "cycle4", epsilon=0.3)
    assert (result.proof, result.bound <= 0.3) == ("links", True)


def test_a_small_budget_rules_out_the_pairs(monkeypatch):
    monkeypatch.setattr(planner, "MANY_PAIRS", np.inf)
    graph, motif = brute.random_graph(0, 300, 0.1), parse_motif("cycle4")
    assert Planner(Executor(1)).for_spectra(graph, motif, [graph.w]).has_all_pairs
    assert not Planner(Executor(1, 1 << 20)).for_spectra(graph, motif, [graph.w]).has_all_pairs


@pytest.mark.parametrize("name", ["cycle4", "star4"])
def test_light_sets_give_the_slope_of_their_real_cuts(executor, monkeypatch, name):
    """With every set far off, the term is a weighted sum of their errors' sizes."""
    monkeypatch.setattr(light, "VISITED", 1000)
    monkeypatch.setattr(light, "CLOSE_SHARE", 0)
    monkeypatch.setattr(light_cuts, "SEARCH_ROUNDS", 1)
    graph = brute.random_graph(2, 9, 0.6)
    reference = reference_of(executor, graph, name)
    found = brute.instances(graph, parse_motif(name))
    w = graph.w * np.random.default_rng(1).uniform(0.5, 1.5, graph.m)
    laplacian = reference.instances.implicit(w)
    larger = [Found(np.array(x), 1.0) for x in ([0, 2, 5], [1, 2, 3, 7])]
    monkeypatch.setattr(reference.light, "worst_sets", lambda *_: iter(larger))
    watched = light_cuts.LightCuts(reference, np.random.default_rng(0))
    watched.follow(np.arange(graph.m))
    on_degrees, on_edges = watched.slopes(w, laplacian.degrees(), 1e-9)
    sides = list(map(set, watched._sets.rows()))
    assert set(brute.pair_sums(found, graph.w)) <= {tuple(sorted(side)) for side in sides}
    assert max(map(len, sides)) > 2
    crowding = [np.mean([sum(x in other for other in sides) for x in side]) for side in sides]

    def term(w):
        cuts = [[brute.cut_value(found, x, side) for side in sides] for x in (w, graph.w)]
        return light_cuts.LIGHT_FORCE * (np.abs(np.divide(*cuts) - 1) / crowding).sum()

    zeros = np.zeros((graph.n, WIDTH))
    slopes = on_edges + laplacian.slopes(zeros, zeros, on_degrees, executor)
    nudged = [(term(w * (1 + 1e-7 * unit)) - term(w)) / 1e-7 for unit in np.eye(graph.m)]
    assert slopes == pytest.approx(nudged, abs=1e-4)


@pytest.mark.parametrize("name", ["cycle4", "paw"])
@pytest.mark.parametrize("visited", [4, 1000])
def test_the_worst_cut_of_light_vertices_is_found(executor, monkeypatch, name, visited):
    monkeypatch.setattr(light, "VISITED", visited)
    graph = brute.random_graph(5, 11, 0.45, spread=0.3)
    reference = reference_of(executor, graph, name)
    found = brute.instances(graph, parse_motif(name))
    w = graph.w * np.random.default_rng(1).uniform(0.5, 1.5, graph.m)
    own = np.array([brute.cut_value(found, w, {x}) for x in range(graph.n)])
    sharing = reference.light.sharing(w)
    sets = list(reference.light.worst_sets(sharing, own, SHORT, np.random.default_rng(0)))

    def error(side):
        before, after = (brute.cut_value(found, x, set(side)) for x in (graph.w, w))
        return abs(after / before - 1) if before else 0

    assert sets[0].push == pytest.approx(error(sets[0].vertices))
    vertices = np.flatnonzero(reference.light._is_light)
    assert (len(vertices) < graph.n) == (visited == 4)
    sides = (side for size in range(len(vertices)) for side in combinations(vertices, size + 1))
    assert sets[0].push == pytest.approx(max(map(error, sides)))
