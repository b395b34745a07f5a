import brute
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsparse_cli.graph.graph import Graph
from motifsparse_cli.graph.locality import laid_out


@given(st.integers(0, 999), st.floats(0, 1), st.booleans())
def test_a_layout_is_the_same_graph(executor, seed, density, directed):
    graph = brute.random_graph(seed, 25, density, directed)
    new, edges, vertices = laid_out(graph, executor)
    assert sorted(edges) == list(range(graph.m)) and sorted(vertices) == list(range(graph.n))
    assert list(new.labels) == [graph.labels[x] for x in vertices]
    same = tuple if directed else frozenset
    before = graph.subgraph(edges)
    assert list(map(same, zip(vertices[new.u], vertices[new.v], strict=True))) == list(
        map(same, zip(before.u, before.v, strict=True))
    )
    assert np.array_equal(new.w, before.w)


@pytest.mark.parametrize("seed", [0, 1])
def test_communities_come_to_lie_together(executor, seed):
    group = np.random.default_rng(seed).permutation(600) // 12
    u, v = np.nonzero(np.triu(group == group[:, None], 1))
    graph = Graph([""] * 600, u.astype(np.int32), v.astype(np.int32), np.ones(len(u)))
    new = laid_out(graph, executor).graph
    assert np.abs(new.u - new.v).max() < 12
