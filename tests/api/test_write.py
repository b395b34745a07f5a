import networkx
import pandas
import pytest
from scipy import sparse

from motifsparse_cli import api


def arcs(graph):
    return {(*graph.vs[e.tuple]["name"], e["weight"]) for e in graph.es}


@pytest.mark.parametrize("ending", ["tsv", "csv.gz", "graphml", "gexf", "mtx", "parquet"])
def test_what_is_written_reads_back(tmp_path, ending):
    rows = {("Zoë", "=1", 0.1), ("=1", "Zoë", 2.0), ("007", "Zoë", 1e22)}
    graph = networkx.DiGraph()
    graph.add_weighted_edges_from(sorted(rows))
    api.write(graph, tmp_path / f"g.{ending}")
    assert arcs(api.read(tmp_path / f"g.{ending}", directed=True)) == rows


def test_a_matrix_keeps_its_directions_and_a_hypergraph_its_weights(tmp_path):
    api.write(sparse.csr_array([[0, 2], [3, 0]]), tmp_path / "m.tsv")
    assert (tmp_path / "m.tsv").read_text() == "0\t1\t2\n1\t0\t3\n"
    api.write({frozenset("abc"): 1.5}, tmp_path / "h.hif")
    assert api.read(tmp_path / "h.hif", hypergraph=True) == {frozenset("abc"): 1.5}


def test_attributes_are_written_when_asked_for(tmp_path):
    table = pandas.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "kind": ["x", None]})
    api.write(table, tmp_path / "g.graphml", attributes=True)
    edges = networkx.read_graphml(tmp_path / "g.graphml").edges(data="kind")
    assert list(edges) == [("a", "b", "x"), ("b", "c", None)]


@pytest.mark.parametrize(
    ("name", "message"), [("g.hgr", "as .hgr"), ("g.graph", "whole numbers"), ("g.tsv", "a tab")]
)
def test_a_refusal_leaves_no_file(tmp_path, name, message):
    with pytest.raises(api.InputError, match=message):
        api.write(networkx.Graph([("a\tb", "c", {"weight": 0.5})]), tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_the_pipeline_is_the_callers_choice(samples):
    graph = api.read(samples / "tiny.txt")
    assert api.verify(graph, graph, pipeline="matmul").facts["motifs"][0]["pipeline"] == "matmul"
    with pytest.raises(api.InputError, match="pipeline must be one of"):
        api.count(graph, pipeline="quick")


def test_a_table_of_arcs_is_written_as_arcs(tmp_path):
    table = pandas.DataFrame({"source": ["a", "b"], "target": ["b", "a"], "weight": [1.0, 2.0]})
    api.write(api.sparsify(table, "a>b", keep=1), tmp_path / "ours.graphml")
    api.write(table, tmp_path / "theirs.graphml", directed=True)
    for path in tmp_path.iterdir():
        assert arcs(api.read(path, directed=True)) == {("a", "b", 1), ("b", "a", 2)}
