"""sparsify --require-proof, as a user meets it."""

import json
import re
from dataclasses import replace
from pathlib import Path

import brute
import igraph
import numpy as np
import pytest

from motifsparse_cli import api
from motifsparse_cli.errors import as_flag, spelled
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.sparsify import provable
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.problem import MotifProblem
from motifsparse_cli.sparsify.solve import solve
from motifsparse_cli.verify.proofs import exhaustive


def save_graph(n, density, directed=False):
    graph = brute.random_graph(0, n, density, directed, spread=1)
    rows = zip(graph.u, graph.v, graph.w, strict=True)
    Path("g").write_text("".join(f"{a} {b} {w}\n" for a, b, w in rows))


def save_hypergraph(n, m, rank):
    graph = brute.random_hypergraph(0, n, m, rank, spread=0)
    Path("g").write_text("".join(",".join(map(str, row)) + "\n" for row in graph.rows()))


def proved(cli, *flags, only=()):
    """The report, once verify-cuts has agreed with it."""
    ran = cli("sparsify", "g", *flags, *only, "--require-proof", "-o", "s", "--report", "-")
    assert ran.code == 0, ran.err
    report = json.loads(ran.out)
    assert report["verdict"] == "proved"
    again = cli("verify-cuts", "g", "s", *flags, "--epsilon", report["epsilon"])
    assert "Verdict: proved" in again.out
    return report


@pytest.mark.parametrize("motifs", ["clique4", "cycle4", "bifan", "paw triangle", "clique5"])
def test_motifs_are_thinned_and_proved(cli, motifs):
    save_graph(28, 0.8, motifs == "bifan")
    report = proved(cli, *(f"--motif={name}" for name in motifs.split()))
    assert report["output"]["edges"] < 0.8 * report["input"]["edges"]
    assert report["motifs"][0]["proof"] == "links"


@pytest.mark.parametrize("name", ["clique4", "cycle4", "bifan", "paw", "clique5"])
def test_a_proved_result_holds_for_every_cut(executor, monkeypatch, name):
    """So small a graph would be proved by trying every cut, as the test does; here links must."""
    monkeypatch.setattr(exhaustive, "MAX_VERTICES", 1)
    motif = parse_motif(name)
    graph = brute.random_graph(0, 11, 1, motif.directed, spread=1)
    problem = MotifProblem(graph, [motif], Planner(executor), 0)
    outcome = solve(problem, "fitted", Goal(epsilon=0.4, require_proof=True))
    (result,) = outcome.results
    assert outcome.graph.m < graph.m and result.proof in ("links", "widening")
    assert brute.true_error(problem.graph, motif, outcome.w) <= result.bound <= 0.4


@pytest.mark.parametrize(("rank", "only"), [(5, ()), (14, ()), (4, ("--method", "uniform"))])
def test_hypergraphs_are_thinned_and_proved(cli, rank, only):
    save_hypergraph(30, 2500, rank)
    report = proved(cli, "--hypergraph", only=only)
    assert report["output"]["edges"] < report["input"]["edges"]


def test_a_stream_that_is_reduced_on_the_way_is_proved(cli):
    rng = np.random.default_rng(0)
    sizes = rng.choice([3, 4], 60_000, p=[0.97, 0.03])
    rows = (",".join(map(str, rng.choice(60, size, replace=False))) for size in sizes)
    Path("g").write_text("\n".join(rows))
    flags = "--hypergraph --stream --memory 64M --epsilon 0.6 --require-proof -o s --report -"
    report = json.loads(cli("sparsify", "g", *flags.split()).out)
    assert report["stream"]["reductions"] and report["verdict"] == "proved"
    checked = json.loads(cli("verify-cuts", "g", "s", "--hypergraph", "--json").out)
    assert checked["motifs"][0]["error_found"] <= report["motifs"][0]["error_bound"] <= 0.6


def test_an_undecided_summary_names_the_flag(cli):
    save_graph(28, 0.8)
    ran = cli("sparsify", "g", "--motif", "clique4", "-o", "s")
    assert "Verdict: undecided" in ran.err and "--require-proof" in ran.err


def test_where_nothing_is_proved_the_summary_names_an_epsilon_that_works(cli):
    Path("g").write_text("".join(f"{a} {b}\n" for a in range(24) for b in range(a)))
    flags = "--motif", "clique4", "--require-proof", "-o", "s"
    ran = cli("sparsify", "g", *flags, "--epsilon", 0.02)
    assert "Kept 276 of 276" in ran.err and "Verdict: proved" in ran.err
    epsilon, size = re.search(r"With --epsilon ([\d.]+), (\d+) of", ran.err).groups()
    assert int(size) < 276
    assert f"Kept {size} of" in cli("sparsify", "g", *flags, "--epsilon", epsilon).err


@pytest.mark.parametrize("least", [*provable.LADDER[1:], 1])
def test_few_larger_errors_are_tried_and_one_if_none_works(executor, monkeypatch, least):
    problem = MotifProblem(brute.random_graph(0, 6, 1), [parse_motif("paw")], Planner(executor), 0)
    whole = problem.unchanged(None, "")
    tried = []

    def attempt(problem, name, goal):
        tried.append(goal.epsilon)
        return replace(whole, is_whole=goal.epsilon < least)

    monkeypatch.setattr(provable, "sparsify", attempt)
    goal = Goal(epsilon=0.01, require_proof=True)
    note = provable.naming_a_provable_epsilon(
        whole, lambda: problem, executor, "fitted", goal
    ).notes[-1]
    assert len(tried) <= (4 if least < 1 else 1)
    assert spelled(note, as_flag).startswith(f"With --epsilon {least}," if least < 1 else "Nor")


@pytest.mark.parametrize(("extra", "is_tried"), [("", False), ("1 2\n", True)])
def test_nothing_is_tried_on_a_forest(cli, extra, is_tried):
    Path("g").write_text("".join(f"{x // 6 * 6} {x}\n" for x in range(12) if x % 6) + extra)
    said = cli("sparsify", "g", "--motif", "star4", "--motif", "edge", "--require-proof", "-v").err
    assert "Verdict: proved" in said
    assert ("Thinning" in said) == is_tried


def test_a_size_cannot_be_proved(cli):
    save_graph(10, 0.8)
    ran = cli("sparsify", "g", "--keep", 0.5, "--require-proof")
    assert ran.code == 2 and "--require-proof goes with --epsilon" in ran.err


def test_triangles_are_as_without_the_flag(cli):
    save_graph(40, 0.7)
    assert cli("sparsify", "g", "--require-proof").rows == cli("sparsify", "g").rows


def test_python_takes_it_too():
    graph = igraph.Graph.Full(26)
    small = api.sparsify(graph, "cycle4", require_proof=True)
    assert small["verdict"] == "proved" and small.ecount() < graph.ecount()
    assert api.verify(graph, small, "cycle4", epsilon=0.3, require_proof=True).verdict == "proved"
