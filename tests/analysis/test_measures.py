import brute
import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from motifsparse_cli.analysis.measures import Measures
from motifsparse_cli.linalg import resistance
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.similarity import Similarity


def in_networkx(graph):
    other = nx.empty_graph(graph.n)
    other.add_weighted_edges_from(zip(graph.u.tolist(), graph.v.tolist(), graph.w, strict=True))
    return other


@pytest.mark.parametrize("directed", [False, True])
def test_similarities_match_networkx(executor, directed):
    graph = brute.random_graph(0, 20, 0.3, directed)
    other, measures = in_networkx(graph), Measures(graph, Planner(executor), 0)
    for e, (u, v) in enumerate(zip(graph.u.tolist(), graph.v.tolist(), strict=True)):
        common, degrees = len(nx.common_neighbors(other, u, v)), (other.degree[u], other.degree[v])
        assert measures.values("jaccard")[e] == next(nx.jaccard_coefficient(other, [(u, v)]))[2]
        assert measures.values("overlap")[e] == common / min(degrees)
        assert measures.values("tectonic")[e] == common / sum(degrees)


def test_resistances_match_networkx(executor):
    graph = brute.random_graph(1, 20, 0.4)
    expected = nx.resistance_distance(in_networkx(graph), weight="weight", invert_weight=False)
    values = Measures(graph, Planner(executor), 0).values("resistance")
    np.testing.assert_allclose(
        values, [expected[u][v] for u, v in zip(graph.u, graph.v, strict=True)]
    )


@given(st.integers(0, 999), st.floats(0.05, 1), st.sampled_from([0, 1, 25]))
def test_fosters_theorem_and_the_triangle_bound(executor, seed, density, spread):
    graph = brute.random_graph(seed, 15, density, spread=spread)
    assume(graph.m)
    values = Measures(graph, Planner(executor), 0).values("resistance")
    assert graph.w @ values == pytest.approx(
        15 - nx.number_connected_components(in_networkx(graph))
    )
    assert (
        spread or (values <= 2 / (Similarity(graph, Planner(executor)).triangles + 2) + 1e-12).all()
    )


def test_projection_is_as_good_as_it_says(executor, monkeypatch):
    graph = brute.random_graph(2, 300, 0.03, spread=2)
    truth = Measures(graph, Planner(executor), 0).values("resistance")
    monkeypatch.setattr(resistance, "MAX_EXACT", 0)
    values, exact = Measures(graph, Planner(executor), 0).resistance
    assert not exact and (values / truth).std() < 0.095
    assert (values / truth).mean() == pytest.approx(1, abs=0.02)
