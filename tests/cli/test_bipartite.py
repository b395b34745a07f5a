"""Two sets of vertices that share their labels, through every command and format."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from motifsparse_cli import api

RATINGS = np.random.default_rng(0).integers(1, 6, (24, 30)) * (
    np.arange(720).reshape(24, 30) % 7 > 1
)
ROWS = [[str(i + 1), str(j + 1), str(RATINGS[i, j])] for i, j in np.argwhere(RATINGS)]
SHARED = (RATINGS > 0).astype(int) @ (RATINGS > 0).T
CYCLES = np.triu(SHARED * (SHARED - 1) // 2, 1).sum()


@pytest.fixture(autouse=True)
def files(cli):
    lines = "".join(" ".join(row) + "\n" for row in ROWS)
    Path("g").write_text("user item rating\n" + lines)
    Path("konect").write_text("% bip positive\n% 514 24 30\n" + lines)
    scipy.io.mmwrite("g.mtx", scipy.sparse.coo_array(RATINGS))
    scipy.sparse.save_npz("g.npz", scipy.sparse.coo_array(RATINGS))
    np.savetxt("dense", RATINGS)


@pytest.mark.parametrize(
    "given", ["g --bipartite", "konect", "g.mtx", "g.npz", "dense --format matrix"]
)
@pytest.mark.parametrize("motif", ["cycle4", "bifan"])
def test_counts_are_those_of_the_matrix(cli, given, motif):
    assert cli("enumerate", *given.split(), "--motif", motif, "--count").rows == [[str(CYCLES)]]


def test_edge_lists_keep_their_labels_and_columns(cli):
    assert cli("weigh", "konect", "--motif", "edge").rows == ROWS
    assert [row[:2] for row in cli("strength", "konect", "--motif", "edge").rows] == [
        row[:2] for row in ROWS
    ]
    for flags in ["--motif", "cycle4"], ["--motif", "edge", "--stream"]:
        kept = cli("sparsify", "g", "--bipartite", "--keep", 0.6, *flags).rows
        assert {tuple(row[:2]) for row in kept} < {tuple(row[:2]) for row in ROWS}


def test_a_single_vertex_shows_its_side(cli):
    names = {f"left:{i}" for i in range(1, 25)} | {f"right:{j}" for j in range(1, 31)}
    flags = "konect", "--motif", "cycle4"
    assert {row[0] for row in cli("cluster", *flags).rows} == names
    assert {x for row in cli("enumerate", *flags).rows for x in row[:4]} == names
    assert {x for row in cli("weigh", *flags, "--pairs").rows for x in row[:2]} == names
    graph = api.read("konect")
    assert graph.vs["type"] == [name.startswith("right:") for name in graph.vs["name"]]


@pytest.mark.parametrize("ending", ["tsv", "csv", "mtx", "graphml", "gexf", "parquet"])
@pytest.mark.parametrize("given", ["g --bipartite", "konect"])
def test_a_sparsifier_verifies_in_every_format(cli, given, ending):
    original, *flags = *given.split(), "--motif", "cycle4"
    cli("weigh", original, *flags[:-1], "edge", "-o", f"s.{ending}")
    report = json.loads(cli("verify-cuts", original, f"s.{ending}", *flags, "--json").out)
    assert report["output"] == report["input"] == {"vertices": 54, "edges": len(ROWS)}
    assert report["motifs"][0]["error_bound"] == 0


def test_other_tools_open_gexf_and_parquet(cli):
    for ending in "gexf", "parquet":
        cli("weigh", "konect", "--motif", "edge", "-o", f"s.{ending}")
    assert pd.read_parquet("s.parquet").values.tolist() == [[u, v, float(w)] for u, v, w in ROWS]
    graph = nx.read_gexf("s.gexf")
    assert all(graph[f"left:{u}"][f"right:{v}"]["weight"] == float(w) for u, v, w in ROWS)


def test_a_cut_needs_a_side_only_for_a_label_that_both_sides_have(cli):
    command = "verify-cuts", "konect", "konect", "--motif", "edge", "--cuts", "cuts", "--json"
    Path("cuts").write_text("left:3 30\n")
    (cut,) = json.loads(cli(*command).out)["motifs"][0]["cuts"]
    assert set(cut["vertices"]) == {"left:3", "right:30"}
    Path("cuts").write_text("3\n")
    assert "write 'left:3' or 'right:3'" in cli(*command).err


def test_a_file_that_declares_its_vertices_is_not_torn_apart(cli):
    nx.write_graphml(nx.path_graph(3), "path.graphml")
    assert "leave out --bipartite" in cli("weigh", "path.graphml", "--bipartite").err


@pytest.mark.parametrize(
    "text", ["edges,nodes\ne,a\ne,b\nf,b\ne,c\nf,d\n", "node\tedge\na\te\nb\te\nb\tf\nc\te\nd\tf\n"]
)
def test_incidence_pairs(cli, text):
    Path("h").write_text(text)
    assert "--format incidence" in cli("strength", "h", "--hypergraph", "-q").err
    ran = cli("strength", "h", "--hypergraph", "--format", "incidence", "-q")
    assert ([row[:2] for row in ran.rows], ran.err) == ([["a,b,c", "1"], ["b,d", "1"]], "")
