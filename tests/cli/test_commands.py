import json
import subprocess
import sys
from pathlib import Path

import pytest


def strict_json(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} in JSON"))


def test_samples_match_their_recipe(samples, tmp_path):
    subprocess.run([sys.executable, samples / "generate.py", tmp_path], check=True)
    made = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert made == {path.name: path.read_text() for path in samples.glob("*.txt")}


def test_enumerate(cli, samples):
    tiny = samples / "tiny.txt"
    rows = cli("enumerate", tiny).rows
    assert len(rows) == 5
    assert [sorted(row[:3]) for row in rows if row[3] == "3"] == [["elm", "fir", "oak"]]
    assert cli("enumerate", tiny, "--count").out == "5\n"
    assert cli("enumerate", tiny, "--limit", 2).rows == rows[:2]
    assert cli("enumerate", tiny, "--limit", 0).rows == []
    assert cli("enumerate", tiny, "--motif", "cycle4", "--count").out == "3\n"
    assert cli("enumerate", tiny, "--motif", "cycle4", "--count", "--induced").out == "0\n"


def test_instances_are_in_the_motifs_order(cli):
    Path("g").write_text("mid end 2\ntop end 3\ntop mid 5\n")
    assert cli("enumerate", "g", "--motif", "ffl").rows == [["top", "mid", "end", "30"]]


def test_weigh_keeps_the_inputs_order_and_orientation(cli):
    Path("g").write_text("b a 2\nc b 0.5\nc d 3\n")
    assert cli("weigh", "g", "--motif", "wedge").out == "b\ta\t1\nc\tb\t2.5\nc\td\t1.5\n"
    pairs = cli("weigh", "g", "--motif", "wedge", "--pairs").rows
    assert pairs[3:] == [["b", "d", "1.5"], ["a", "c", "1"]]
    assert cli("weigh", "g", "--pairs").rows == []


def test_products_beyond_floating_point(cli):
    Path("g").write_text("a b 1e200\nb c 1e200\nc a 1e200\n")
    for command in ("weigh", "enumerate"):
        code, out, err = cli(command, "g")
        assert (code, out) == (3, "")
        assert "too large" in err
    cut = strict_json(cli("verify-cuts", "g", "g", "--json").out)["motifs"][0]["worst_cut"]
    assert cut["original"] * 2.0 ** (cut["times_two_to_the"] - 1000) == pytest.approx(
        1e300 / 2.0**1000 * 1e300
    )


def test_sparsify_then_verify(cli, samples):
    graph = samples / "communities.txt"
    made = cli("sparsify", graph, "-o", "small.tsv", "--report", "made.json")
    assert (made.code, made.out) == (0, "")
    assert "proved" in made.err
    checked = cli("verify-cuts", graph, "small.tsv", "--epsilon", 0.3, "--require-proof", "--json")
    assert checked.code == 0
    for report in (strict_json(checked.out), strict_json(Path("made.json").read_text())):
        (motif,) = report["motifs"]
        cut = motif["worst_cut"]
        assert (report["schema"], report["verdict"], motif["bound_kind"]) == (
            1,
            "proved",
            "spectral",
        )
        assert motif["error_found"] == pytest.approx(abs(cut["sparsifier"] / cut["original"] - 1))
        assert motif["error_found"] <= motif["error_bound"] <= 0.3
        assert report["output"]["edges"] < 0.12 * report["input"]["edges"]
    edges = iter(line.split()[:2] for line in graph.read_text().splitlines())
    assert all(line.split("\t")[:2] in edges for line in Path("small.tsv").read_text().splitlines())


def test_a_size_is_a_ceiling_and_has_no_verdict(cli, samples):
    ran = cli(
        "sparsify",
        samples / "directed.txt",
        "--motif",
        "ffl",
        "--edges",
        1500,
        "--report",
        "r.json",
    )
    assert 1450 <= len(ran.rows) <= 1500
    report = strict_json(Path("r.json").read_text())
    assert (report["epsilon"], report["verdict"]) == (None, None)
    assert report["motifs"][0]["error_bound"] < 0.3


def test_edges_in_no_instance_are_dropped_unless_protected(cli, samples):
    plain = cli("sparsify", samples / "tiny.txt")
    assert "yew" not in plain.out
    assert "Dropped 1 edge in no triangle" in plain.err and "--motif edge" in plain.err
    assert (
        "yew" in cli("sparsify", samples / "tiny.txt", "--motif", "edge", "--motif", "triangle").out
    )


def test_a_violation_exits_1_and_names_the_cut(cli, samples):
    tiny = samples / "tiny.txt"
    Path("bad").write_text(tiny.read_text().replace("fir oak 0.5\n", "") + "yew box 1\n")
    Path("cuts").write_text("# mine\nash birch\nfir,oak\n")
    ran = cli("verify-cuts", tiny, "bad", "--epsilon", 0.3, "--cuts", "cuts", "--report", "r.json")
    assert ran.code == 1
    assert "violated" in ran.out and "'box'" in ran.out
    report = strict_json(Path("r.json").read_text())
    assert (report["foreign_edges"], report["foreign_vertices"]) == (1, 1)
    assert report["motifs"][0]["error_found"] == 1
    assert [(cut["original"], cut["sparsifier"]) for cut in report["motifs"][0]["cuts"]] == [
        (4, 4),
        (3, 0),
    ]
    assert cli("verify-cuts", tiny, "bad").code == 0


def test_an_infinite_error_is_null_in_json(cli, samples):
    Path("more").write_text((samples / "tiny.txt").read_text() + "yew fir 1\n")
    ran = cli("verify-cuts", samples / "tiny.txt", "more", "--epsilon", 0.5, "--json")
    assert (ran.code, strict_json(ran.out)["motifs"][0]["error_found"]) == (1, None)


def test_a_large_motif_is_undecided_and_fails_require_proof(cli, samples):
    graph, flags = samples / "directed.txt", ("--motif", "clique4", "--epsilon", 0.3)
    assert "undecided" in cli("sparsify", graph, *flags, "-o", "s").err
    assert cli("verify-cuts", graph, "s", *flags).code == 0
    assert cli("verify-cuts", graph, "s", *flags, "--require-proof").code == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("sparsify G --induced", "no small subgraph"),
        ("sparsify G --motif clique5", "no instance of clique5"),
        ("sparsify G --keep 0.5 --edges 3", "only one of"),
        ("sparsify G --edges 2", "--edges 8"),
        ("sparsify G --epsilon nan", "not a number"),
        ("sparsify G --epsilon 1", "--epsilon"),
        ("sparsify G --report r.txt", ".json"),
        ("sparsify G --theory", "--method rounds"),
        ("sparsify G --method rounds --theory --keep 0.5", "goes with --epsilon"),
        ("strength G --exact --pipeline matmul", "needs the instances"),
        ("enumerate G --pipeline matmul", "--count"),
        ("strength G --motif edge --motif wedge", "one motif"),
        ("weigh G --memory lots", "--memory"),
        ("weigh nothing", "nothing: no such file"),
        ("verify-cuts G G --require-proof", "needs --epsilon"),
        ("verify-cuts G G --cuts G", "line 1: '1' is not a vertex"),
        ("verify-cuts - -", "standard input"),
    ],
)
def test_bad_usage_exits_2(cli, samples, arguments, cause):
    code, out, err = cli(
        *(samples / "tiny.txt" if word == "G" else word for word in arguments.split())
    )
    assert (code, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize(
    ("mistake", "sound", "note"),
    [
        ("sparsify g --method uniform", "sparsify g --method uniform --motif edge", "--motif edge"),
        ("sparsify g --method uniform --keep 0.02", "sparsify g --keep 0.7", "all but lost"),
        ("verify-cuts g g --epsilon 30", "verify-cuts g g --epsilon 0.3", "30% is 0.3"),
        ("weigh h", "weigh g", "needs --hypergraph"),
    ],
)
def test_likely_mistakes_get_a_note(cli, samples, mistake, sound, note):
    Path("g").write_bytes((samples / "communities.txt").read_bytes())
    Path("h").write_text("a,b,c\t2\nb,d\t1.5\n")
    noted, plain = cli(*mistake.split()), cli(*sound.split())
    assert noted.code == plain.code == 0
    assert note in noted.err.partition("Note:")[2] and "Note:" not in plain.err


def test_an_internal_error_says_that_it_is_a_bug(cli, samples, monkeypatch):
    monkeypatch.setattr("motifsparse_cli.operations.weigh.Weigh.run", lambda *_: 1 / 0)
    ran = cli("weigh", samples / "tiny.txt", "-q")
    assert (ran.code, ran.err.count("\n")) == (3, 1)
    assert "this is a bug" in ran.err and "ZeroDivisionError" in ran.err and "report" in ran.err
