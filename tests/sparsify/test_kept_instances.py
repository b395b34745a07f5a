"""Sparsifiers that keep instances, by brute force and as a user makes them."""

import json
import re
from pathlib import Path

import brute
import igraph
import networkx
import numpy as np
import pytest
from checking import blocks, force

from motifsparse_cli import api
from motifsparse_cli.motifs import planner
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.samples import rates_for, sample_of
from motifsparse_cli.sparsify import instances
from motifsparse_cli.sparsify.candidates import InstanceProblem
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.instances import InstanceSparsifier


def sparsified(executor, graph, name, goal, induced=False):
    sparsifier = InstanceSparsifier(graph, parse_motif(name), induced, Planner(executor), 0, False)
    return sparsifier.run("fitted", goal)


def write_graph(graph, path="g.txt"):
    Path(path).write_text(
        "".join(f"v{u} v{v} {w}\n" for u, v, w in zip(graph.u, graph.v, graph.w, strict=True))
    )


@pytest.mark.parametrize("way", ["searched", "pair-free", "proved"])
@pytest.mark.parametrize(
    ("name", "induced"), [("wedge", False), ("clique4", False), ("bifan", False), ("diamond", True)]
)
def test_a_fitted_sample_keeps_every_cut(executor, monkeypatch, name, induced, way):
    require_proof = way == "proved"
    if way == "pair-free":
        monkeypatch.setattr(planner, "MANY_PAIRS", 0)
    force(monkeypatch, "streamed")
    monkeypatch.setattr(instances, "CHOICE", 0)
    monkeypatch.setattr(instances, "FEWEST", 20)
    monkeypatch.setattr(instances, "motif_hypergraph", None)  # nothing is listed
    motif = parse_motif(name)
    graph = brute.random_graph(0, 16, 0.82, motif.directed, spread=0.2)
    graph = graph.reweighted(graph.w * 50)
    whole = brute.motif_hypergraph(graph, motif, induced)
    outcome = sparsified(executor, graph, name, Goal(0.35, require_proof=require_proof), induced)
    small = outcome.graph
    assert small.m < whole.m / 2
    assert set(map(frozenset, small.rows())) <= set(map(frozenset, whole.rows()))
    truth = brute.error_between(whole, small)
    assert truth <= min(0.35, outcome.results[0].bound)
    assert outcome.results[0].bound <= 0.35 or not require_proof


def test_a_sample_is_right_on_average(executor):
    graph, motif = brute.random_graph(0, 8, 0.8), parse_motif("cycle4")
    whole = brute.motif_hypergraph(graph, motif)
    source = Planner(executor).instances(graph, motif)
    rng = np.random.default_rng(0)
    rates = rates_for(150, rng.uniform(0.5, 2, graph.m), source.edge_sums(graph.w))
    samples = [sample_of(source, graph.w, rates, rng) for _ in range(400)]
    mean = np.mean([brute.hypergraph_cuts(x, x.w) for x in samples], axis=0)
    assert mean == pytest.approx(brute.hypergraph_cuts(whole, whole.w), rel=0.03)


def test_the_candidates_connect_what_the_instances_do_however_few_are_drawn(executor):
    graph = blocks([8, 8, 5], [(a, b) for a in (6, 7) for b in (8, 9)])
    manner = Planner(executor), 0, False, False, lambda _: None
    problem = InstanceProblem(graph, parse_motif("clique4"), False, *manner)
    assert problem.with_candidates(2).graph.components().max() == 1


@pytest.mark.parametrize(
    ("flags", "output"),
    [
        (["--require-proof"], "few.tsv"),
        (["--require-proof", "--integer"], "few.hgr"),
        (["--require-proof", "--effort", "quick"], "few.hif"),
        (["--require-proof", "--method", "uniform"], "few.tsv"),
    ],
)
def test_what_is_proved_when_written_is_proved_when_read(cli, flags, output):
    write_graph(brute.random_graph(0, 30, 0.8, spread=0.3))
    kind = "--motif", "clique4", "--instances"
    made = cli(
        "sparsify", "g.txt", *kind, *flags, "-o", output, "--report", "r.json", "--report", "r.html"
    )
    assert "Verdict: proved" in made.err
    report = json.loads(Path("r.json").read_text())
    counts = report["motifs"][0]["instances"]
    assert (
        f"Kept {counts['output']:,} hyperedges for {counts['input']:,} clique4 instances"
        in made.err
    )
    assert (report["kept"], report["output"]["edges"]) == ("instances", counts["output"])
    assert counts["output"] < counts["input"]
    checked = cli("verify-cuts", "g.txt", output, *kind, "--epsilon", 0.3, "--require-proof")
    assert checked.code == 0
    assert "Not all instances" not in checked.out


@pytest.mark.parametrize(("flags", "size"), [(["--edges", 70], 70), (["--keep", 0.02], 96)])
def test_a_size_counts_hyperedges(cli, flags, size):
    write_graph(blocks([20], []))  # 4,845 cliques
    rows = cli("sparsify", "g.txt", "--motif", "clique4", "--instances", *flags).rows
    assert 0.9 * size <= len(rows) <= size
    assert {len(vertices.split(",")) for vertices, _ in rows} == {4}


def test_a_size_is_filled_though_a_few_heavy_instances_take_most_draws(executor):
    graph = brute.random_graph(0, 40, 1, spread=8)
    assert 200 <= sparsified(executor, graph, "triangle", Goal(size=400)).graph.m <= 400


def test_the_whole_list_is_proved_at_any_error_in_each_form_that_is_written(cli, samples):
    graph = samples / "tiny.txt"
    cli("sparsify", graph, "--instances", "--epsilon", 1e-10, "-o", "all.hif")
    cli("enumerate", graph, "-o", "rows.tsv")
    strict = "--instances", "--epsilon", 1e-10, "--require-proof"
    assert cli("verify-cuts", graph, "all.hif", *strict).code == 0
    assert cli("verify-cuts", graph, "rows.tsv", *strict, "--format", "instances").code == 0
    assert "--instances" in cli("verify-cuts", graph, "all.hif").err
    club = networkx.karate_club_graph()
    assert api.verify(club, list(api.instances(club)), instances=True).error_found == 0


def test_a_forgotten_flag_for_induced_instances_is_named(cli, samples):
    graph, kind = samples / "tiny.txt", ["--instances", "--motif", "wedge"]
    cli("sparsify", graph, *kind, "--induced", "-o", "few.tsv")
    assert (
        "is --induced missing" in cli("verify-cuts", graph, "few.tsv", *kind, "--epsilon", 0.3).out
    )


def test_a_size_that_allows_all_gives_the_list(cli):
    write_graph(blocks([14], []))
    rows = cli("sparsify", "g.txt", "--motif", "clique4", "--instances", "--keep", 1).rows
    assert (len(rows), {float(w) for _, w in rows}) == (1001, {1.0})


def test_without_a_proof_a_short_list_is_whole_and_a_long_one_is_refused(cli, monkeypatch):
    write_graph(blocks([24], []))
    flags = "--motif", "clique4", "--instances", "--require-proof", "-o", "few.tsv"
    monkeypatch.setattr(instances, "CHOICE", 0)
    ran = cli("sparsify", "g.txt", *flags, "--epsilon", 0.02)
    assert "Kept 10,626 hyperedges for 10,626" in ran.err
    epsilon = re.search(r"With --epsilon ([\d.]+), ", ran.err)[1]
    Path("few.tsv").unlink()
    monkeypatch.setattr(instances, "MOST_WHOLE", 10_000)
    ran = cli("sparsify", "g.txt", *flags, "--epsilon", 0.02)
    assert (ran.code, Path("few.tsv").exists()) == (3, False)
    assert f"too many to write whole. With --epsilon {epsilon}, " in ran.err


def test_a_hyperedge_that_is_no_instance_is_flagged(cli):
    Path("g.txt").write_text("a b\nb c\nc d\nd a\nd e\ne f\nf c\nc e\n")
    Path("few.tsv").write_text("a,b,c,d\t1\nc,d,e,f\t1\n")
    command = "verify-cuts", "g.txt", "few.tsv", "--motif", "cycle4", "--instances", "--json"
    plain, induced = (json.loads(cli(*command, *more).out) for more in ([], ["--induced"]))
    assert (plain["foreign_edges"], plain["motifs"][0]["error_found"]) == (0, 0)
    assert induced["foreign_edges"] == 1
    assert "no induced cycle4 instance on 1 of" in induced["notes"][0]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--induced"], "--induced needs --instances"),
        (["--instances", "--hypergraph"], "--instances is for a graph"),
        (["--instances", "--motif", "edge", "--motif", "wedge"], "takes one --motif"),
        (["--instances", "--motif", "edge", "--stream"], "does not go with --stream"),
        (["--instances", "--method", "rounds"], "works on a whole graph"),
        (["--instances", "-o", "few.graphml"], "cannot write few.graphml"),
        (["--instances", "--motif", "wedge", "--induced"], "no induced instance of wedge"),
    ],
)
def test_refusals(cli, flags, message):
    write_graph(blocks([4], []))
    ran = cli("sparsify", "g.txt", *flags)
    assert ran.code == 2
    assert message in ran.err


def test_the_census_names_a_command_that_keeps_what_it_counted(cli, samples):
    graph = samples / "directed.txt"
    census = cli("census", graph, "--directed", "--null", 20).err
    count, flags = re.search(r", ([\d,]+) against .*sparsify with (.*)", census).groups()
    assert f"for {count} induced" in cli("sparsify", graph, *flags.split()).err


@pytest.mark.parametrize("kind", ["named", "numbered", "networkx"])
def test_python_makes_and_verifies_them(kind):
    graph = igraph.Graph.Full(16)
    names = [f"v{15 - x}" for x in range(16)]
    if kind == "named":
        graph.vs["name"] = names
    if kind == "networkx":
        graph = networkx.complete_graph(names)
    few = api.sparsify(graph, "clique4", instances=True, require_proof=True)
    assert few.verdict == "proved"
    assert set().union(*few) == set(range(16) if kind == "numbered" else names)
    report = api.verify(graph, few, "clique4", instances=True, epsilon=0.3)
    assert (report.verdict, report.facts["foreign_edges"]) == ("proved", 0)
    assert report.error_found == pytest.approx(few.error_found)


def test_enumerate_draws_a_sample(cli):
    Path("g.txt").write_text("a b 1\nb c 1\nc a 1\nc d 3\nd b 3\n")
    rows = cli("enumerate", "g.txt", "--sample", 2000).rows
    assert len(rows) == 2000
    assert sum(row[3] == "9" for row in rows) == pytest.approx(1800, abs=60)
    cli("enumerate", "g.txt", "--sample", 2000, "-o", "drawn.hif")
    assert sorted(api.read("drawn.hif", hypergraph=True).values()) == pytest.approx(
        [200, 1800], abs=60
    )
    assert "takes no --count" in cli("enumerate", "g.txt", "--sample", 5, "--count").err
    assert (
        "no instance of clique4"
        in cli("enumerate", "g.txt", "--sample", 5, "--motif", "clique4").err
    )
