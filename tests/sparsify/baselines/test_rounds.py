import json
from pathlib import Path

import brute
import numpy as np
import pytest

from motifsparse_cli.motifs.pattern import parse_motifs
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.sparsify.baselines.rounds import Rounds
from motifsparse_cli.sparsify.problem import MotifProblem


@pytest.mark.parametrize("pipeline", ["enumeration", "matmul"])
@pytest.mark.parametrize(("names", "threshold"), [("triangle", 0.7), ("edge ffl", 0.5)])
def test_every_cut_is_right_on_average(executor, pipeline, names, threshold):
    motifs = parse_motifs(names.split(), False)
    graph = brute.random_graph(0, 8, 0.95, motifs[0].directed, spread=0.5)
    problem = MotifProblem(graph, motifs, Planner(executor, pipeline), 0)
    rounds = Rounds(problem)
    rounds.count = 6
    threshold *= 0.65 if pipeline == "matmul" else 1  # its importances are lower
    samples = [rounds.sample_at(threshold) for _ in range(320)]
    assert np.mean([np.count_nonzero(w) for w in samples]) < 0.9 * graph.m
    for motif in motifs:
        found = brute.instances(problem.graph, motif)
        truth = brute.all_cuts(8, found, problem.graph.w)
        ratios = np.array([brute.all_cuts(8, found, w) for w in samples]) / truth
        errors = ratios.std(axis=0) / np.sqrt(len(samples))
        assert errors.max() < 0.05  # or a bias could hide in the noise
        assert (np.abs(ratios.mean(axis=0) - 1) <= 4 * errors + 1e-12).all()


@pytest.mark.parametrize("pipeline", ["enumeration", "matmul"])
def test_a_size_or_an_error_sets_the_threshold(cli, samples, pipeline):
    command = ("sparsify", samples / "directed.txt", "--method", "rounds", "--pipeline", pipeline)
    sized = cli(*command, "--edges", 2000, "--report", "r.json")
    assert 1700 <= len(sized.rows) <= 2000
    report = json.loads(Path("r.json").read_text())
    assert report["motifs"][0]["pipeline"] == pipeline
    assert len(cli(*command, "--threshold", report["threshold"] / 2).rows) > len(sized.rows)
    proved = cli(*command, "--epsilon", 0.6)
    assert "unchanged" not in proved.err and "Verdict: proved" in proved.err


def test_theory_keeps_every_edge_and_says_so(cli, samples):
    ran = cli(
        "sparsify", samples / "directed.txt", "--motif", "ffl", "--method", "rounds", "--theory"
    )
    assert len(ran.rows) == 3854
    assert "every edge is critical" in ran.err and "fitted" in ran.err


def test_theory_drops_what_is_negligible(cli, samples):
    Path("g").write_text(
        (samples / "tiny.txt").read_text() + "ash yew 1e-12\nash oak 1e-12\nash fir 1e-12\n"
    )
    ran = cli("sparsify", "g", "--motif", "edge", "--method", "rounds", "--theory")
    assert len(ran.rows) < 13 and "Verdict: proved" in ran.err


def test_a_small_size_does_not_drain_the_graph(cli, samples):
    assert (
        300
        <= len(cli("sparsify", samples / "directed.txt", "--method", "rounds", "--edges", 450).rows)
        <= 450
    )


def test_the_matrix_pipeline_is_about_as_good_as_listing(cli):
    graph = brute.random_graph(0, 90, 0.6, spread=1.5)
    rows = zip(graph.u, graph.v, graph.w, strict=True)
    Path("g").write_text("".join(f"{a} {b} {w}\n" for a, b, w in rows))
    flags = ["--method", "rounds", "--keep", "0.5", "-o", "s", "--report", "-", "--pipeline"]
    reports = (cli("sparsify", "g", *flags, way).out for way in ("enumeration", "matmul"))
    listed, layered = (json.loads(report)["motifs"][0]["error_found"] for report in reports)
    assert layered < 2 * listed
