"""The two pipelines against each other and against the motifcluster package."""

import brute
import numpy as np
import pytest
from motifcluster.motifadjacency import build_motif_adjacency_matrix

from motifsparse_cli.motifs.pattern import NAMED, parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.weights import pair_graph


@pytest.mark.parametrize(("n", "density"), [(30, 0.4), (400, 0.02)])
@pytest.mark.parametrize("name", NAMED)
def test_pipelines_agree(executor, name, n, density):
    motif = parse_motif(name)
    graph = brute.random_graph(0, n, density, motif.directed, spread=3)
    listed, multiplied = (
        Planner(executor, one).instances(graph, motif) for one in ("enumeration", "matmul")
    )
    assert multiplied.pipeline == "matmul"
    assert listed.count() == multiplied.count()
    np.testing.assert_allclose(multiplied.edge_sums(graph.w), listed.edge_sums(graph.w), 1e-9)
    one, other = pair_graph(listed), pair_graph(multiplied)
    assert np.array_equal([one.u, one.v], [other.u, other.v])
    np.testing.assert_allclose(one.w, other.w, 1e-9)


@pytest.mark.parametrize("pipeline", ["enumeration", "matmul"])
@pytest.mark.parametrize("kind", ["func", "struc"])
@pytest.mark.parametrize("name", [f"M{i}" for i in range(1, 14)])
def test_pair_graphs_match_motifcluster(executor, name, kind, pipeline):
    graph = brute.random_graph(1, 16, 0.5, directed=True)
    adjacency, ours = np.zeros((2, 16, 16))
    adjacency[graph.u, graph.v] = graph.w
    theirs = build_motif_adjacency_matrix(adjacency, name, kind, "product", "dense")
    pairs = pair_graph(
        Planner(executor, pipeline).instances(graph, parse_motif(name), kind == "struc")
    )
    ours[pairs.u, pairs.v] = ours[pairs.v, pairs.u] = pairs.w
    assert ours.any()
    np.testing.assert_allclose(
        ours, theirs.toarray() if hasattr(theirs, "toarray") else theirs, 1e-9, 1e-9
    )
