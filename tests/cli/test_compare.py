import json
from pathlib import Path

from motifsparse_cli.linalg import laplacian
from motifsparse_cli.verify.reference import Reference


def test_methods_by_sizes_by_seeds(cli, samples):
    flags = "--method", "fitted", "uniform", "--keep", "0.5,0.3", "--seeds", 2, "--seed", 5
    ran = cli("compare", *flags, samples / "directed.txt", "--motif", "ffl", "--report", "r.json")
    head, *rows = ran.rows
    assert head == ["method", "keep", "seed", "edges", "error_found", "error_bound", "seconds"]
    runs = [[m, k, s] for m in ("fitted", "uniform") for k in ("0.3", "0.5") for s in "56"]
    assert [row[:3] for row in rows] == runs
    facts = json.loads(Path("r.json").read_text())
    assert [[*map(float, row[1:])] for row in rows] == [[*x.values()][1:] for x in facts["runs"]]
    for run in facts["runs"]:
        assert run["edges"] <= run["keep"] * facts["input"]["edges"]
        assert run["error_found"] <= run["error_bound"]
    errors = [run["error_found"] for run in facts["runs"]]
    assert max(errors[:4]) < min(errors[4:]) and len(set(errors)) == 8
    assert "proved within 30%: fitted at --keep 0.3" in ran.err


def test_the_original_is_weighed_and_factorised_once(cli, samples, monkeypatch):
    calls = []

    def watch(owner, name):
        real = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given: calls.append(name) or real(*given))

    watch(Reference, "__init__")
    watch(laplacian, "eliminate")
    Path("g.txt").write_text((samples / "directed.txt").read_text() + "g0 in-no-triangle\n")
    assert len(cli("compare", "g.txt", "--keep", 0.4, 0.6, "--seeds", 1).rows) == 7
    assert calls == ["__init__", "eliminate"]


def test_a_size_that_is_too_small_is_a_gap(cli, samples):
    flags = "--keep", 0.001, "--seeds", 1, "-o", "r.csv", "--plot", "p.svg", "--report", "r.html"
    ran = cli("compare", samples / "groups.txt", "--hypergraph", *flags)
    assert ran.code == 0 and "too few edges would be left: fitted at 0.001" in ran.err
    assert Path("r.csv").read_text().splitlines()[1] == "fitted,0.001,0,NA,NA,NA,NA"
