import json
from itertools import combinations
from pathlib import Path

import brute
import numpy as np
import pytest

from motifsparse_cli.errors import option
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.sparsify.baselines.peeling import Peeling
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.method_table import EDGE_METHODS, METHODS
from motifsparse_cli.sparsify.problem import MotifProblem
from motifsparse_cli.sparsify.solve import solve

EDGE = parse_motif("edge")
SAMPLERS = [name for name in EDGE_METHODS if "epsilon" in METHODS[name].aims]
WITH_THEORY = [name for name in EDGE_METHODS if "theory" in METHODS[name].aims]


def problem_of(executor, graph):
    return MotifProblem(graph, [EDGE], Planner(executor), 0).with_all_edges()


def test_every_name_has_a_method():
    assert len({row.load() for row in METHODS.values()}) == len(METHODS)


@pytest.mark.parametrize("method", EDGE_METHODS)
@pytest.mark.parametrize("motif", [None, "ffl"])
def test_sizes_and_verification(cli, samples, method, motif):
    graph, flags = samples / "directed.txt", ("--motif", motif) if motif else ()
    assert (
        cli(
            "sparsify",
            graph,
            "--method",
            method,
            *flags,
            "--edges",
            1500,
            "-o",
            "s",
            "--report",
            "r.json",
        ).code
        == 0
    )
    report = json.loads(Path("r.json").read_text())
    assert 1400 <= report["output"]["edges"] <= 1500
    assert ("median_overlap" in report) == method.startswith("triangle")
    (made,) = report["motifs"]
    (checked,) = json.loads(
        cli("verify-cuts", graph, "s", "--motif", motif or "edge", "--json").out
    )["motifs"]
    assert made["motif"] == checked["motif"]
    assert made["error_bound"] == pytest.approx(checked["error_bound"], rel=0.02)


@pytest.mark.parametrize("method", SAMPLERS)
def test_epsilon_holds_on_every_cut(executor, method):
    problem = problem_of(executor, brute.random_graph(0, 14, 1, spread=0.3))
    w = solve(problem, method, Goal(0.6)).w
    assert not w.all() and brute.true_error(problem.graph, EDGE, w) <= 0.6


@pytest.mark.parametrize("method", WITH_THEORY)
def test_theory_thins_only_a_dense_graph(executor, method):
    dense = problem_of(executor, brute.graph_of(list(combinations(range(300), 2))))
    outcome = solve(dense, method, Goal(0.9, theory=True))
    assert outcome.w.all() == (method in ("triangle-degree", "balanced"))  # far higher rates
    assert outcome.results[0].bound <= 0.9
    sparse = problem_of(executor, brute.random_graph(0, 30, 0.3, spread=0))
    assert option("theory") in solve(sparse, method, Goal(0.3, theory=True)).notes[0]


@pytest.mark.parametrize("method", SAMPLERS)
def test_edges_keep_their_weight_on_average(executor, method):
    problem = problem_of(executor, brute.random_graph(1, 9, 0.9, spread=0.5))
    samples = [
        Peeling(problem).peel(4)
        if method == "peeling"
        else METHODS[method].load()(problem).sample(20)
        for _ in range(500)
    ]
    ratios = np.array(samples) / problem.graph.w
    assert (ratios == 0).mean() > 0.1
    assert (np.abs(ratios.mean(0) - 1) <= 4 * ratios.std(0) / np.sqrt(500) + 1e-9).all()


@pytest.mark.parametrize("method", ["benczur-karger", "peeling", "resistance"])
def test_a_bridge_is_kept_as_it_is(executor, method):
    halves = [e for first in (0, 20) for e in combinations(range(first, first + 20), 2)]
    problem = problem_of(executor, brute.graph_of([*halves, (0, 20)]))
    assert solve(problem, method, Goal(size=150)).w[-1] == 1


@pytest.mark.parametrize("method", ["jaccard", "tectonic"])
def test_the_most_similar_edges_stay_unchanged(cli, samples, method):
    graph = samples / "communities.txt"
    scores = [float(row[2]) for row in cli("weigh", graph, "--measure", method).rows]
    rows = [line.split() for line in graph.read_text().splitlines()]
    expected = [row for row, score in zip(rows, scores, strict=True) if score >= 0.3]
    assert 0 < len(expected) < len(rows)
    assert cli("sparsify", graph, "--method", method, "--threshold", 0.3).rows == expected
    assert cli("sparsify", graph, "--method", method, "--edges", len(expected)).rows == expected
    refused = cli("sparsify", graph, "--method", method, "--epsilon", 0.3)
    assert refused.code == 2 and "no promise" in refused.err


@pytest.mark.parametrize("method", ["fitted", "rounds", *SAMPLERS])
@pytest.mark.parametrize("edges", [1, 2])
def test_a_path_comes_back_whole(executor, method, edges):
    problem = problem_of(executor, brute.graph_of([(i, i + 1) for i in range(edges)]))
    assert solve(problem, method, Goal(0.99)).w.all()
