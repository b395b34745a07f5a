"""Vertices as hMETIS and METIS count and weigh them."""

import json
from pathlib import Path

import mtkahypar
import pytest

from motifsparse_cli import api

PARTITION = "--method", "partition"
LOADS = [30, 30, 2, 2, 1, 1]
HGR = "3 6 10\n1 2 3\n4 5 6\n3 4\n" + "".join(f"{x}\n" for x in LOADS)
METIS = "6 7 010\n30 2 3\n30 1 3\n2 1 2 4\n2 3 5 6\n1 4 6\n1 4 5\n"


@pytest.mark.parametrize(
    ("name", "text", "flags"), [("g.hgr", HGR, ["--hypergraph"]), ("g.graph", METIS, [])]
)
def test_a_partition_balances_the_vertex_weights(cli, name, text, flags):
    Path(name).write_text(text)
    parts = dict(cli("cluster", name, *flags, *PARTITION, "--report", "r.json").rows)
    weights = [sum(x for i, x in enumerate(LOADS, 1) if parts[str(i)] == part) for part in "01"]
    assert weights == json.loads(Path("r.json").read_text())["part_weights"] and max(weights) == 33
    found = api.cluster(api.read(name, hypergraph=bool(flags)), method="partition")
    assert found.facts["part_weights"] == [33, 33]
    assert "a vertex weighs 30" in cli("cluster", name, *flags, *PARTITION, "--clusters", 3).err


def test_outputs_keep_the_vertex_weights(cli):
    Path("g.graph").write_text(METIS)
    cli("sparsify", "g.graph", "-o", "small.graph")
    assert api.read("small.graph").vs["vertex_weight"] == LOADS
    cli("enumerate", "g.graph", "-o", "all.hgr")
    library = mtkahypar.initialize(1)
    context = library.context_from_preset(mtkahypar.PresetType.DEFAULT)
    theirs = library.hypergraph_from_file("all.hgr", context)
    assert list(map(theirs.node_weight, range(6))) == LOADS


def test_a_bad_vertex_weight_is_refused(cli):
    Path("g.hgr").write_text("1 2 10\n1 2\n4\n-1\n")
    assert "line 4: the vertex weight '-1'" in cli("strength", "g.hgr", "--hypergraph").err


@pytest.mark.parametrize(
    ("name", "text", "flags"),
    [
        ("g.hgr", "2 5\n1 2\n2 4\n", ["--hypergraph"]),
        ("g.graph", "5 2\n2\n1 4\n\n2", ["--motif=edge"]),
    ],
)
def test_lone_vertices_get_a_row(cli, name, text, flags):
    Path(name).write_text(text)
    parts = dict(cli("cluster", name, *flags, *PARTITION).rows)
    assert (len(parts), parts["3"], parts["5"]) == (5, "-1", "-1")


def test_gaps_in_the_ids_make_no_vertices(cli):
    Path("g").write_text("500 600\n600 900000000\n500 900000000\n")
    cli("enumerate", "g", "-o", "new.hgr")
    assert "\n1 3 1\n" in Path("new.hgr").read_text()
    Path("old.hgr").write_text("1 900000000 1\n1 500 600 900000000\n")
    for name in "new.hgr", "old.hgr":
        assert api.read(name, hypergraph=True) == {frozenset(["500", "600", "900000000"]): 1}
