import brute
import numpy as np
import pytest

from motifsparse_cli.graph import Pairs


@pytest.mark.parametrize("density", [0, 0.3, 1])
def test_pairs_are_found_from_either_end(density):
    graph = brute.random_graph(0, 12, density)
    expected = np.full((graph.n, graph.n), -1)
    expected[graph.u, graph.v] = expected[graph.v, graph.u] = np.arange(graph.m)
    u, v = np.indices(expected.shape, np.int32).reshape(2, -1)
    assert np.array_equal(Pairs(graph.n, graph.u, graph.v).find(u, v), expected.ravel())
