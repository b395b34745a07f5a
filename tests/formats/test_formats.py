"""Other formats, as other libraries write and read them."""

import csv
from pathlib import Path

import igraph
import networkit
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

from motifsparse_cli.errors import InputError, MotifsparseError
from motifsparse_cli.formats.delimited.fields import PADDING
from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.formats.write import check_labels, write_graph
from motifsparse_cli.graph.graph import Graph

EDGES = [("ann", "bo & co", 2.0), ("bo & co", "çai", 0.25), ("çai", "ann", 1.5)]


def edges_of(graph):
    rows = zip(graph.u, graph.v, graph.w, strict=True)
    ends = tuple if graph.directed else frozenset
    return {ends((graph.labels[u], graph.labels[v])): w for u, v, w in rows}


def read(path, **options):
    return edges_of(read_graph(str(path), ReadOptions(**options)).graph)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", ["graphml", "gml", "pajek"])
@pytest.mark.parametrize("library", ["networkx", "igraph"])
def test_files_of_other_libraries(tmp_path, library, kind, directed):
    path = str(tmp_path / "no-ending")
    if library == "networkx":
        graph = nx.DiGraph() if directed else nx.Graph()
        graph.add_weighted_edges_from(EDGES)
        getattr(nx, f"write_{kind}")(graph, path)
    else:
        igraph.Graph.TupleList(EDGES, directed=directed, weights=True).write(path, kind)
    ends = tuple if directed else frozenset
    assert read(path, directed=directed) == {ends(edge[:2]): edge[2] for edge in EDGES}
    other_way = read_graph(path, ReadOptions(directed=not directed))
    assert other_way.graph.m == (3 if directed else 6)
    assert ("folded" if directed else "two opposite arcs") in other_way.remarks.warnings[0]


@pytest.mark.parametrize("symmetric", [False, True])
def test_matrices(tmp_path, symmetric):
    dense = np.zeros((9, 9))
    dense[[0, 2, 8], [2, 8, 0]] = 2, 0.25, 1.5
    matrix = scipy.sparse.csr_array(dense + dense.T * symmetric)
    scipy.sparse.save_npz(tmp_path / "g.npz", matrix)
    scipy.io.mmwrite(tmp_path / "g.mtx", matrix)
    scipy.io.mmwrite(tmp_path / "dense.mtx", matrix.toarray())
    ends = frozenset if symmetric else tuple
    for name, (a, b, c) in (("g.npz", "028"), ("g.mtx", "139"), ("dense.mtx", "139")):
        expected = {ends((a, b)): 2, ends((b, c)): 0.25, ends((c, a)): 1.5}
        assert read(tmp_path / name, directed=not symmetric) == expected


def test_metis(tmp_path):
    (tmp_path / "g.graph").write_text("% note\n4 2 011\n9 2 5 4 7\n9 1 5\n9\n9 1 7\n")
    assert read(tmp_path / "g.graph") == {frozenset("12"): 5, frozenset("14"): 7}


def test_public_files(data):
    assert [len(read(data / name)) for name in ("lesmis.graph", "chesapeake.mtx")] == [254, 170]


BANNER = "%%MatrixMarket matrix coordinate real general\n"
BAD = [
    ("g.mtx", BANNER + "2 3 1\n1 2 1\n", "square"),
    ("g.mtx", BANNER + "3 3 2\n1 2 1\n", "not valid Matrix Market"),
    ("g.mtx", BANNER + "3 3 2\n1 2 1\n2 3 -1\n", "line 4.*negative"),
    ("g.mtx", BANNER + "3 3 1\n1 2 1,5\n", "line 3"),
    ("g.mtx", BANNER + "3 3 99999999999\n1 2 1\n", "too short"),
    ("g.graph", "1 2\n2 3\n", "--format edgelist"),
    ("g.graph", "3 1\n2\n3\n\n", "line 2.*both"),
    ("g.graphml", "<graphml><graph>", "not valid GraphML"),
    ("g.graphml", '<!DOCTYPE x [<!ENTITY a "b">]><graphml/>', "entities"),
    ("g.gml", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3"),
    ("g.net", "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", "mixes"),
    ("g.npz", "text", "archive"),
]


@pytest.mark.parametrize(("name", "text", "message"), BAD)
def test_bad_files_are_refused(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message):
        read(tmp_path / name)


@settings(max_examples=300)
@given(
    st.sampled_from(BAD),
    st.integers(0, 90),
    st.integers(0, 3),
    st.text("0129-. \n[]<>*e", max_size=3),
)
def test_damaged_files_give_a_graph_or_a_clear_error(tmp_path_factory, case, at, cut, insert):
    name, text, _ = case
    path = tmp_path_factory.getbasetemp() / name
    path.write_text(text[:at] + insert + text[at + cut :])
    try:
        assert all(w > 0 for w in read(path).values())
    except MotifsparseError as error:
        assert name in str(error)


awkward = st.text("ab1#%\"',; \t\n=-@&<é{}", min_size=1, max_size=4).filter(
    lambda x: x == x.strip(PADDING)
)


@settings(max_examples=250)
@given(
    st.lists(awkward, min_size=3, max_size=3, unique=True),
    st.lists(st.floats(1e-300, 1e300), min_size=2, max_size=2),
    st.sampled_from(["tsv", "csv", "mtx", "graphml", "tsv.gz", "csv.bz2", "mtx.xz"]),
    st.booleans(),
)
def test_every_output_reads_back(tmp_path_factory, labels, weights, ending, directed):
    graph = Graph(labels, np.int32([0, 2]), np.int32([1, 1]), np.array(weights), directed)
    path = tmp_path_factory.getbasetemp() / f"out.{ending}"
    output = Output(str(path))
    try:
        check_labels(graph, output)
        write_graph(graph, output)
    except InputError as refusal:
        output.close()
        assert ending.startswith("tsv") and "CSV" in str(refusal)
        assert any(label[0] in '#%"' or "\t" in label or "\n" in label for label in labels)
        return
    output.finish()
    output.commit()
    assert read(path, directed=directed) == edges_of(graph)


def test_output_loads_in_other_libraries(cli):
    Path("g").write_text("0 1 0.1\n1 2 3\n2 0 1e-7\n")
    for name in ("o.tsv", "o.mtx", "o.graphml"):
        assert cli("weigh", "g", "--motif", "edge", "-o", name).code == 0
    loaded = networkit.graphio.EdgeListReader("\t", 0).read("o.tsv")
    for weights in (
        igraph.Graph.Read_Ncol("o.tsv").es["weight"],
        nx.get_edge_attributes(nx.read_weighted_edgelist("o.tsv"), "weight").values(),
        nx.get_edge_attributes(nx.read_graphml("o.graphml"), "weight").values(),
        [w for _, _, w in loaded.iterEdgesWeights()],
        pd.read_csv("o.tsv", sep="\t", header=None)[2],
        scipy.sparse.tril(scipy.io.mmread("o.mtx", spmatrix=False)).data,
    ):
        assert sorted(weights) == pytest.approx([1e-7, 0.1, 3], rel=1e-15)


def test_formulas_are_guarded_in_csv_only(cli):
    Path("g").write_text("=1+1\t-5\n@x\t'=y\n")
    assert cli("weigh", "g", "-o", "o.csv").code == 0
    rows = list(csv.reader(Path("o.csv").read_text().splitlines()))
    assert [row[:2] for row in rows[1:]] == [["'=1+1", "-5"], ["'@x", "''=y"]]
    assert (
        cli("weigh", "o.csv", "--unweighted").out
        == cli("weigh", "g").out
        == "=1+1\t-5\t0\n@x\t'=y\t0\n"
    )


def test_flags_for_the_original_do_not_garble_our_output(cli, samples):
    rows = [line.split() for line in (samples / "tiny.txt").read_text().splitlines()]
    Path("g").write_text("".join(f"x;{u};{v};{w};9\n" for u, v, w in rows))
    flags = ("--columns", "2,3,4", "--delimiter", ";", "--unweighted", "--epsilon", 0.3)
    assert cli("sparsify", "g", *flags, "-o", "s.tsv").code == 0
    assert cli("verify-cuts", "g", "s.tsv", *flags, "--require-proof").code == 0
    Path("empty").touch()
    assert cli("verify-cuts", "g", "empty", *flags).code == 1


def test_mixed_and_missing_weights(tmp_path):
    graph = nx.Graph([("a", "b", {"weight": 2}), ("b", "c", {"weight": 2.5})])
    nx.write_graphml(graph, tmp_path / "g")
    assert read(tmp_path / "g") == {frozenset("ab"): 2, frozenset("bc"): 2.5}
    graph.add_edge("c", "d")
    nx.write_graphml(graph, tmp_path / "g")
    with pytest.raises(InputError, match="edge 3 of the file has no 'weight'"):
        read(tmp_path / "g")
    (tmp_path / "g").write_text("*Vertices 3\n*Edges\n1 2 2\n2 3\n")
    assert read(tmp_path / "g") == {frozenset("12"): 2, frozenset("23"): 1}
