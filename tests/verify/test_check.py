"""Error found <= true error <= bound, with the true error from brute force or a dense solver."""

import math
from itertools import combinations

import brute
import numpy as np
import pytest
import scipy.linalg
from checking import blocks, check, force
from hypothesis import assume, given
from hypothesis import strategies as st

from motifsparse_cli.errors import InputError
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.sparsify.problem import MotifProblem
from motifsparse_cli.verify.overlay import Overlay, check_overlay
from motifsparse_cli.verify.proofs import lanczos
from motifsparse_cli.verify.result import verdict

MOTIFS = ["edge", "wedge", "triangle", "ffl", "M9", "cycle4", "clique4", "path4", "bifan", "cycle5"]


@pytest.mark.parametrize("route", ["exhaustive", "spectral", "sparse", "probabilistic", "streamed"])
@given(
    name=st.sampled_from(MOTIFS),
    seed=st.integers(0, 9999),
    density=st.floats(0.3, 1),
    spread=st.sampled_from([0, 1, 8]),
    noise=st.sampled_from([0.01, 0.3]),
    dropped=st.sampled_from([0, 0.1]),
)
def test_found_and_bound_enclose_the_truth(
    executor, route, name, seed, density, spread, noise, dropped
):
    motif, rng = parse_motif(name), np.random.default_rng(seed)
    graph = brute.random_graph(seed, 9, density, motif.directed, spread)
    found = brute.instances(graph, motif)
    assume(found)
    after = graph.w * rng.lognormal(0, noise, graph.m) * (rng.random(graph.m) >= dropped)
    with pytest.MonkeyPatch.context() as patch:
        force(patch, route)
        result = check(executor, graph, after, name)
    truth, side = brute.true_error(graph, motif, after), set(result.worst_cut.vertices.tolist())
    assert result.error_found <= truth * (1 + 1e-9) + 1e-12
    assert truth <= result.bound
    for value, w in ((result.worst_cut.original, graph.w), (result.worst_cut.sparsifier, after)):
        assert math.ldexp(value, result.exponent) == pytest.approx(
            brute.cut_value(found, w, side), rel=1e-9, abs=0
        )
    if route == "exhaustive":
        assert result.bound_kind == "exhaustive"
        assert (
            result.error_found
            == pytest.approx(truth)
            == pytest.approx(result.bound, abs=1e-7 * (1 + truth))
        )


@pytest.mark.parametrize(
    ("route", "slack"), [("spectral", 1.013), ("sparse", 1.013), ("probabilistic", 1.06)]
)
def test_bound_is_close_to_the_dense_eigenvalues(executor, monkeypatch, route, slack):
    force(monkeypatch, route)
    graph = brute.random_graph(1, 300, 0.2)
    after = graph.w * np.random.default_rng(0).lognormal(0, 0.2, graph.m)

    def laplacian(w):
        a = np.zeros((300, 300))
        a[graph.u, graph.v] = a[graph.v, graph.u] = w
        pairs = a * (a @ a)
        return (np.diag(pairs.sum(1)) - pairs)[1:, 1:]

    truth = np.abs(scipy.linalg.eigvalsh(laplacian(after), laplacian(graph.w)) - 1).max()
    result = check(executor, graph, after)
    assert truth <= result.bound <= slack * truth
    assert result.bound_kind == route.replace("sparse", "spectral")
    assert result.failure_probability == (
        lanczos.FAILURE_PROBABILITY if route == "probabilistic" else None
    )


@pytest.mark.parametrize("route", ["spectral", "probabilistic"])
def test_a_wrong_estimate_cannot_be_proved(executor, monkeypatch, route):
    force(monkeypatch, route)
    graph = blocks([40], [])
    crosses = (graph.u < 20) != (graph.v < 20)
    after = np.where(crosses, 1.5, 1 - 0.5 * 20 / 19)  # degrees are kept; the halves' cut is not
    blind = np.array([-0.01, 0.01]), np.ones((40, 2))
    monkeypatch.setattr("motifsparse_cli.verify.distortion.extreme_directions", lambda *_: blind)
    assert check(executor, graph, after, "edge").bound >= 0.5


@pytest.mark.parametrize("name", ["edge", "triangle", "clique4"])
def test_a_small_set_hidden_in_a_large_graph_is_caught(executor, name):
    graph = brute.random_graph(2, 400, 0.12, spread=0)
    inner = [e for e in combinations(range(8), 2) if e not in brute.edge_numbers(graph)]
    graph = brute.graph_of([*zip(graph.u, graph.v, strict=True), *inner])
    inside = (graph.u < 8).astype(int) + (graph.v < 8)
    graph = graph.reweighted(np.where(inside == 2, 200.0, 1.0))
    after = graph.w * np.where(inside == 1, 0.5, 1.0)  # single vertices barely notice
    result = check(executor, graph, after, name)
    assert result.error_found >= 0.5 - 1e-9
    assert verdict([result], 0.3) == "violated"


def test_a_lost_bridge_is_caught(executor):
    graph = blocks([60, 50], [(0, 60), (0, 61)], 1e-9)
    after = np.append(graph.w[:-1], 0)
    result = check(executor, graph, after)
    assert result.error_found == 1
    assert result.worst_cut.vertices.tolist() == list(range(60, 110))


@pytest.mark.parametrize("weight", [1e-3, 1e-14, 1e-30, 1e-120])
def test_a_light_bridge_is_neither_missed_nor_an_obstacle(executor, weight):
    graph = blocks([30, 40, 30], [(0, 30), (31, 70)], weight)
    after = graph.w * np.random.default_rng(0).lognormal(0, 0.05, graph.m)
    assert verdict([check(executor, graph, after, "edge")], 0.2) == "proved"
    after[-1] = 1.4 * weight
    result = check(executor, graph, after, "edge")
    assert result.error_found == pytest.approx(0.4)
    assert 0.4 <= result.bound < 0.41


def test_a_long_thin_graph_is_proved_tightly(executor):
    ring = [(i, (i + k) % 3000) for i in range(3000) for k in (1, 2, 3)]
    graph = brute.graph_of(ring)
    result = check(executor, graph, np.random.default_rng(0).lognormal(0, 0.05, graph.m))
    assert result.error_found <= result.bound < 0.3


def test_every_cut_of_22_vertices_is_evaluated(executor):
    graph = blocks([22], [])
    after = np.where((graph.u < 11) != (graph.v < 11), 1.25, 1.0)
    result = check(executor, graph, after, "edge")
    assert (result.bound_kind, result.error_found) == ("exhaustive", 0.25)


def test_weight_on_a_cut_that_had_none_is_a_violation(executor):
    original, joined = blocks([4, 4], []), blocks([4, 4], [(0, 4), (0, 5)])
    overlay = Overlay.of(original, joined)
    result = check_overlay(overlay, parse_motif("triangle"), Planner(executor), 0)
    assert (result.error_found, result.bound) == (math.inf, None)
    assert (verdict([result], 0.9), overlay.foreign_edges.m) == ("violated", 2)


def test_an_unchanged_graph_has_no_error_for_a_large_motif(executor):
    graph = brute.random_graph(0, 40, 0.4)
    assert check(executor, graph, graph.w, "cycle4").bound == 0


def test_edges_that_hardly_move_bound_a_large_motif(executor):
    graph = brute.graph_of([*combinations(range(24), 2), (0, 24)])
    after = np.append(np.full(graph.m - 1, 1.001), 0)  # the last edge is in no instance
    result = check(executor, graph, after, "clique4")
    assert 1.001**6 - 1 <= result.bound < 0.00602
    assert (result.proof, result.bound_kind) == ("ratios", "spectral")


def test_an_exhaustive_bound_leaves_room_for_rounding(executor):
    graph = blocks([6], [])
    result = check(executor, graph, graph.w * 1.25, "edge")
    assert 0.25 + 1e-9 <= result.bound < 0.25 + 1e-8


def test_an_estimate_leaves_room_for_another_search(executor, monkeypatch):
    blind = np.array([-0.01, 0.01]), np.ones((24, 2))  # so that the spectrum adds nothing
    monkeypatch.setattr("motifsparse_cli.verify.distortion.extreme_directions", lambda *_: blind)
    problem = MotifProblem(blocks([24], []), [parse_motif("clique4")], Planner(executor), 0)
    after = problem.graph.w * np.random.default_rng(0).lognormal(0, 0.2, problem.graph.m)
    (own,) = problem.checks(after)
    spread = own.estimate(search=True)
    ratios = [cut.ratio for cut in own.found]
    assert 1.02 < (spread.high - spread.low) / np.ptp(ratios) < 1.05


def test_given_cuts_are_measured(executor):
    graph, motif = brute.random_graph(3, 9, 0.7), parse_motif("paw")
    sets = [np.flatnonzero(np.random.default_rng(i).random(9) < 0.5) for i in range(70)]
    result, found = (
        check(executor, graph, graph.w * 1.1, "paw", sets),
        brute.instances(graph, motif),
    )
    expected = [brute.cut_value(found, graph.w, set(s.tolist())) for s in sets]
    assert [math.ldexp(c.original, result.exponent) for c in result.given] == pytest.approx(
        expected
    )


def test_graphs_without_instances_are_not_called_proved(executor):
    path = brute.graph_of([(0, 1), (1, 2)])
    with pytest.raises(InputError, match="neither graph"):
        check(executor, path, path.w)


@pytest.mark.parametrize("lost", [1, 3, 10])
def test_a_few_lost_edges_get_a_tight_bound(executor, lost):
    graph = brute.random_graph(0, 120, 0.3)
    after = graph.w.copy()
    after[: 37 * lost : 37] = 0

    def grounded(w):
        a = np.zeros((graph.n, graph.n))
        a[graph.u, graph.v] = a[graph.v, graph.u] = w
        return (np.diag(a.sum(axis=0)) - a)[1:, 1:]

    truth = 1 - scipy.linalg.eigvalsh(grounded(after), grounded(graph.w))[0]
    assert truth <= check(executor, graph, after, "edge").bound < 1.02 * truth
