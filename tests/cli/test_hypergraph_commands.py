import json
from pathlib import Path

import pytest


def test_sparsify_then_verify(cli, samples):
    groups = samples / "groups.txt"
    ran = cli("sparsify", groups, "--hypergraph", "-o", "small.hgr", "--report", "r.json")
    report = json.loads(Path("r.json").read_text())
    assert ran.code == 0 and report["output"]["edges"] < report["input"]["edges"] / 4
    checked = cli("verify-cuts", groups, "small.hgr", "--hypergraph", "--epsilon", 0.3, "--json")
    assert checked.code == 0 and json.loads(checked.out)["foreign_edges"] == 0


def test_verify_finds_a_foreign_hyperedge_and_its_cut(cli):
    Path("a.txt").write_text("a,b,c\nc,d\t2\n")
    Path("b.txt").write_text("c,b,a\t1\nc,d\t2\na,b,d\t3\n")
    ran = cli("verify-cuts", "a.txt", "b.txt", "--hypergraph", "--epsilon", 1)
    assert ran.code == 1 and "'a' - 'b' - 'd'" in ran.out and "300%: 1 in the original" in ran.out


def test_strengths(cli):
    Path("h.txt").write_text("a,b,c\t2\na,b\t3\nc,d\n")
    rows = cli("strength", "h.txt", "--hypergraph", "--exact").rows
    assert rows == [["a,b,c", "2", "2"], ["a,b", "3", "3"], ["c,d", "1", "1"]]
    rows = cli("strength", "h.txt", "--hypergraph", "--exact", "--per", "edge").rows
    assert rows[0] == ["a,b,c", "2", "1"]


def test_a_graph_is_streamed_and_its_bound_survives_a_second_pass(cli):
    edges = (f"{a} {b} {1 + a * b % 3}\n" for a in range(330) for b in range(a))
    Path("g.txt").write_text("".join(edges))
    options = "--motif", "edge", "--epsilon", 0.9
    ran = cli("sparsify", "g.txt", *options, "--stream", "--memory", "100M", "-o", "s.csv",
              "--report", "-")  # fmt: skip
    report = json.loads(ran.out)
    assert report["stream"]["reductions"] and report["verdict"] == "proved"
    assert "whole stream" in ran.err
    second = json.loads(cli("verify-cuts", "g.txt", "s.csv", *options, "--json").out)
    assert second["foreign_edges"] == 0
    assert second["motifs"][0]["error_found"] <= report["motifs"][0]["error_bound"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--stream", "cannot keep triangle cuts"),
        ("--stream --motif edge --method resistance", "works on a whole graph"),
        ("--stream --motif edge --duplicates max", "always add up"),
        ("--hypergraph --motif wedge", "--motif does not go with --hypergraph"),
        ("--hypergraph --method rounds", "use --method fitted, balanced"),
        ("--hypergraph -o out.graphml", "use .tsv, .hgr"),
        ("--format hgr", "commands that take --hypergraph"),
    ],
)
def test_refusals(cli, samples, arguments, message):
    ran = cli("sparsify", samples / "tiny.txt", *arguments.split())
    assert ran.code == 2 and message in ran.err and not list(Path().iterdir())


@pytest.mark.parametrize(("method", "most"), [("fitted", 0.12), ("balanced", 0.35)])
def test_senate_bills(cli, data, method, most):
    options = "--hypergraph", "--keep", 0.2, "--method", method, "-o", "s.tsv", "--report", "-"
    report = json.loads(cli("sparsify", data / "senate-bills.txt", *options).out)
    assert report["output"]["edges"] == report["input"]["edges"] // 5 == 4344
    assert report["motifs"][0]["error_found"] < most
