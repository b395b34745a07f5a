import json
from pathlib import Path

import brute
import networkx as nx
import numpy as np
import pytest
import scipy.stats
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


def test_contrast_with_known_communities(cli, samples):
    graph = samples / "communities.txt"
    Path("truth").write_text(
        "who,group\n" + "".join(f"{g}{i},{g}\n" for g in "abc" for i in range(100))
    )
    ran = cli("weigh", graph, "--measure", "jaccard", "--truth", "truth", "--report", "r.json")
    rows = [(u[0] == v[0], float(x)) for u, v, x in ran.rows if "d" not in u + v]
    inside, across = ([x for same, x in rows if same == wanted] for wanted in (True, False))
    ours = json.loads(Path("r.json").read_text())["truth"]
    assert ours["jaccard"]["inside"] == pytest.approx(
        {"edges": len(inside), "mean": np.mean(inside), "deviation": np.std(inside, ddof=1)}
    )
    assert ours["jaccard"]["welch_t"] == pytest.approx(
        scipy.stats.ttest_ind(inside, across, equal_var=False)[0]
    )
    assert len(ours) == 4 and "Welch" in ran.err
    Path("truth").write_text("a0 x\na0 y\n")
    assert "line 2" in cli("weigh", graph, "--truth", "truth").err
