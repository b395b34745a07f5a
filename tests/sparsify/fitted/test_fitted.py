import re
from itertools import combinations

import brute
import numpy as np
import pytest

from motifsparse_cli.errors import InputError, as_flag, spelled
from motifsparse_cli.graph.graph import Graph
from motifsparse_cli.motifs.pattern import parse_motif, parse_motifs
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime.executor import Executor
from motifsparse_cli.sparsify import solve as methods
from motifsparse_cli.sparsify.chances import chances, pivotal_sample
from motifsparse_cli.sparsify.fitted import sampling
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.problem import MotifProblem
from motifsparse_cli.sparsify.trial import Trial
from motifsparse_cli.verify.result import verdict


def solve(executor, graph, names="triangle", seed=0, **goal):
    """(The result's weights on the graph's edges, the outcome.)"""
    problem = MotifProblem(
        graph, parse_motifs(names.split(), graph.directed), Planner(executor), seed
    )
    outcome = methods.solve(problem, "fitted", Goal(**goal))
    small, number, after = outcome.graph, brute.edge_numbers(graph), np.zeros(graph.m)
    after[[number[edge] for edge in zip(small.u.tolist(), small.v.tolist(), strict=True)]] = small.w
    return after, outcome


@pytest.mark.parametrize(
    "names",
    ["edge", "wedge", "triangle", "cycle4", "clique4", "paw", "cycle5", "ffl", "M13", "bifan"]
    + ["edge triangle", "edge ffl cycle3"],
)
def test_every_cut_is_within_epsilon(executor, names):
    motifs = parse_motifs(names.split(), False)
    graph = brute.random_graph(0, 11, 0.9, motifs[0].directed)
    after, outcome = solve(executor, graph, names, epsilon=0.3)
    assert np.count_nonzero(after) < 0.9 * graph.m
    assert max(brute.true_error(graph, motif, after) for motif in motifs) <= 0.3
    assert verdict(outcome.results, 0.3) == "proved"


@pytest.mark.parametrize("epsilon", [0.05, 0.3, 0.8])
def test_a_larger_graph_is_proved_near_epsilon(executor, epsilon):
    graph = brute.random_graph(1, 90, 0.8)
    after, outcome = solve(executor, graph, epsilon=epsilon)
    assert 0.7 * epsilon < outcome.results[0].bound <= epsilon
    assert np.count_nonzero(after) < (0.9 if epsilon < 0.1 else 0.3) * graph.m


@pytest.mark.parametrize("scale", [1e-150, 7.0, 1e200])
def test_the_unit_of_weight_does_not_matter(executor, scale):
    graph = brute.random_graph(2, 50, 0.8)
    after, outcome = solve(executor, graph.reweighted(graph.w * scale), size=400)
    assert 380 <= np.count_nonzero(after) <= 400
    assert outcome.results[0].bound < 0.25


@pytest.mark.parametrize(
    "size, inside, second_size, second, keep, error",
    [(60, 0.6, 15, 0.6, 0.4, 0.5), (200, 0.4, 3000, 0.004, 0.12, 0.6)],
)
def test_communities_keep_their_ties_to_each_other(
    executor, monkeypatch, size, inside, second_size, second, keep, error
):
    """Light triangles join dense groups. The start is sampled, as a large graph's is."""
    monkeypatch.setattr(sampling, "TERMS", 0)
    monkeypatch.setattr(sampling, "HEADROOM", 3.3)
    n, rng = 3000, np.random.default_rng(0)
    groups = (np.arange(n) // size, inside), (rng.permutation(n) // second_size, second)
    joined = np.any([(x == x[:, None]) & (rng.random((n, n)) < p) for x, p in groups], axis=0)
    u, v = np.argwhere(np.triu(joined, 1)).T.astype(np.int32, order="C")
    graph = Graph(list(map(str, range(n))), u, v, np.ones(len(u)))
    _, outcome = solve(executor, graph, size=int(keep * graph.m))
    assert outcome.results[0].bound < error


def test_the_worst_cut_is_named_by_the_inputs_vertices(executor):
    graph = brute.random_graph(4, 45, 0.4)
    after, outcome = solve(executor, graph, size=graph.m // 2)
    worst = outcome.results[0].worst_cut
    inside = np.isin(np.arange(graph.n), worst.vertices)

    def crossing(w):
        a = np.zeros((graph.n, graph.n))
        a[graph.u, graph.v] = a[graph.v, graph.u] = w
        return (a * (a @ a))[inside][:, ~inside].sum()

    assert worst.ratio == pytest.approx(crossing(after) / crossing(graph.w))


def test_weights_of_many_magnitudes(executor):
    graph = brute.random_graph(3, 60, 0.5, spread=9)
    after, outcome = solve(executor, graph, epsilon=0.3)
    assert verdict(outcome.results, 0.3) == "proved"
    assert np.count_nonzero(after) < 0.4 * graph.m


@pytest.mark.parametrize("names", ["triangle", "edge", "clique4", "edge wedge"])
def test_the_size_that_a_refusal_names_works(executor, names):
    graph = brute.random_graph(4, 40, 0.5)
    with pytest.raises(InputError) as refusal:
        solve(executor, graph, names, size=20)
    least = int(re.search(r"--edges (\d+)", spelled(str(refusal.value), as_flag))[1])
    after, outcome = solve(executor, graph, names, size=least)
    assert np.count_nonzero(after) <= least
    problem = MotifProblem(graph, parse_motifs(names.split(), False), Planner(executor), 0)
    for reference in problem.references:
        pairs = reference.instances.pair_sums((outcome.w > 0).astype(float))
        assert np.array_equal(
            reference.laplacian.pairs.components(pairs > 0), reference.laplacian.component
        )


def test_the_only_triangle_between_two_cliques_survives(executor):
    halves = [e for first in (0, 30) for e in combinations(range(first, first + 30), 2)]
    graph = brute.graph_of([*halves, (0, 30), (0, 31)], [1] * len(halves) + [1e-4] * 2)
    after, outcome = solve(executor, graph, size=330)
    assert after[-2:].all()
    assert outcome.results[0].bound < 0.5


def test_a_graph_that_cannot_be_thinned_comes_back_whole(executor):
    chain = [(i + a, i + b) for i in range(0, 60, 2) for a, b in ((0, 1), (1, 2), (0, 2))]
    graph = brute.graph_of(chain, np.arange(1, 91) / 7)
    after, outcome = solve(executor, graph, epsilon=0.3)
    assert np.array_equal(after, graph.w)
    assert "unchanged" in outcome.notes[0]


def test_a_result_that_fails_its_proof_is_never_returned(executor, monkeypatch):
    monkeypatch.setattr(
        "motifsparse_cli.sparsify.fitted.cases.measure",
        lambda problem, w, recentre: Trial(w * 2, 0.297, problem.checks(w * 2)),
    )
    graph = brute.random_graph(5, 40, 0.8)
    assert np.array_equal(solve(executor, graph, epsilon=0.3)[0], graph.w)


def test_the_seed_decides_the_result_and_threads_do_not(executor):
    graph = brute.random_graph(6, 260, 0.7)
    one, two, other = (
        solve(Executor(t), graph, seed=s, size=3000)[0] for t, s in ((1, 0), (3, 0), (3, 1))
    )
    assert np.array_equal(one, two)
    assert not np.array_equal(one, other)


def test_many_threads_divide_the_work_further_for_the_same_result(monkeypatch):
    monkeypatch.setattr("motifsparse_cli.runtime.executor.DIVIDED_ENTRIES", 0)
    graph = brute.random_graph(6, 60, 0.7)
    two, eight = (solve(Executor(threads), graph, size=500)[0] for threads in (2, 8))
    assert np.array_equal(two, eight)


def test_chances_have_the_expected_total():
    importance = np.random.default_rng(0).lognormal(0, 3, 500)
    chance = chances(importance, 200)
    assert chance.sum() == pytest.approx(200)
    assert np.ptp((chance / importance)[chance < 1]) < 1e-12


@pytest.mark.parametrize("epsilon", [0.7, 0.95])
def test_thinning_ends_where_connectivity_stops_it(executor, epsilon):
    graph = brute.graph_of(list(combinations(range(12), 2)))
    after, outcome = solve(executor, graph, epsilon=epsilon)
    assert np.count_nonzero(after) < 35 and outcome.results[0].bound <= epsilon


def test_a_pivotal_sample_keeps_chances_and_evens_out_runs():
    rng = np.random.default_rng(0)
    chance = np.array([1, 0.3, 0.9, 0.05, 1, 0.5, 0.5, 0.6, 0.15])
    order = np.arange(9)
    samples = np.array([pivotal_sample(order, chance, rng.random(9), 5) for _ in range(20_000)])
    np.testing.assert_allclose(samples.mean(axis=0), chance, atol=0.012)
    assert np.abs(np.cumsum(samples - chance, axis=1)).max() < 1


@pytest.mark.parametrize(("motifs", "density"), [(("M4", "M1"), 0.55), (("M13", "M8"), 0.5)])
@pytest.mark.parametrize("pipeline", ["auto", "matmul"])
def test_an_edge_may_serve_only_one_of_the_motifs(cli, motifs, density, pipeline):
    graph = brute.random_graph(0, 14, density, directed=True)
    np.savetxt("g.txt", np.column_stack([graph.u, graph.v]), "%d")
    flags = "--motif", motifs[0], "--motif", motifs[1], "--pipeline", pipeline
    assert cli("sparsify", "g.txt", *flags, "--epsilon", 0.5, "-o", "s.tsv").code == 0
    small = {(int(u), int(v)): w for u, v, w in np.loadtxt("s.tsv")}
    after = np.array([small.get(arc, 0) for arc in zip(graph.u, graph.v, strict=True)])
    for name in motifs:
        assert brute.true_error(graph.reweighted(np.ones(graph.m)), parse_motif(name), after) <= 0.5
