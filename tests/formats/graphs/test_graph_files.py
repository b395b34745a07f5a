"""Other formats, as other libraries write them."""

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from formats.reading import read_edges, refused

from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph

EDGES = [("ann", "bo & co", 2.0), ("bo & co", "çai", 0.25), ("çai", "ann", 1.5)]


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
    assert read_edges(path, directed=directed) == {ends(edge[:2]): edge[2] for edge in EDGES}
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
        assert read_edges(tmp_path / name, directed=not symmetric) == expected


def test_metis(tmp_path):
    (tmp_path / "g.graph").write_text("% note\n4 2 011\n9 2 5 4 7\n9 1 5\n9\n9 1 7\n")
    assert read_edges(tmp_path / "g.graph") == {frozenset("12"): 5, frozenset("14"): 7}


def test_public_files(data):
    assert [len(read_edges(data / name)) for name in ("lesmis.graph", "chesapeake.mtx")] == [
        254,
        170,
    ]


BANNER = "%%MatrixMarket matrix coordinate real general\n"
BAD = [
    ("g.mtx", BANNER.replace("general", "symmetric") + "2 3 1\n1 2 1\n", "square"),
    ("g.mtx", BANNER + "3 3 2\n1 2 1\n", "not valid Matrix Market"),
    ("g.mtx", BANNER + "3 3 2\n1 2 1\n2 3 -1\n", "line 4.*negative"),
    ("g.mtx", BANNER + "3 3 1\n1 2 1,5\n", "line 3"),
    ("g.mtx", BANNER + "3 3 99999999999\n1 2 1\n", "too short"),
    ("g.graph", "1 2\n2 3\n", "--format edgelist"),
    ("g.graph", "3 1\n2\n3\n\n", "line 2.*both"),
    ("g.graphml", "<graphml><graph>", "not valid GraphML"),
    ("g.graphml", '<!DOCTYPE x [<!ENTITY a "b">]><graphml/>', "entities"),
    ("g.gml", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3"),
    ("g.net", "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 4\n", "line 5.*from 1 to 3"),
    ("g.npz", "text", "archive"),
]


@pytest.mark.parametrize(("name", "text", "message"), BAD)
def test_bad_files_are_refused(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with refused(message):
        read_edges(tmp_path / name)


def test_mixed_and_missing_weights(tmp_path):
    graph = nx.Graph([("a", "b", {"weight": 2}), ("b", "c", {"weight": 2.5})])
    nx.write_graphml(graph, tmp_path / "g")
    assert read_edges(tmp_path / "g") == {frozenset("ab"): 2, frozenset("bc"): 2.5}
    graph.add_edge("c", "d")
    nx.write_graphml(graph, tmp_path / "g")
    with refused("edge 3 of the file has no 'weight'"):
        read_edges(tmp_path / "g")
    (tmp_path / "g").write_text("*Vertices 3\n*Edges\n1 2 2\n2 3\n")
    assert read_edges(tmp_path / "g") == {frozenset("12"): 2, frozenset("23"): 1}
