"""Wedges on graphs too large for brute force, against dense matrix products."""

import brute
import numpy as np
import pytest

from motifsparse_cli.errors import LimitError, as_flag, spelled
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.triads.wedges import Wedges
from motifsparse_cli.runtime.executor import Executor

# The two legs, as seen from the centre.
LEGS = {"M8": ">>", "M9": "<>", "M10": "<<", "M11": "=>", "M12": "=<", "M13": "=="}


def tailed_graph(n=700):
    """Hubs and leaves, so that some rows of the pair graph are full and others nearly empty."""
    rng, liking = np.random.default_rng(0), 12 / (12 + np.arange(n))
    arcs = rng.random((n, n)) < np.outer(liking, liking) + 1 / n
    arcs |= arcs.T & (rng.random((n, n)) < 0.4)
    edges = rng.permutation(np.argwhere(arcs & ~np.eye(n, dtype=bool)))
    return brute.graph_of(edges, rng.lognormal(0, 2, len(edges)), directed=True)


def by_products(graph, w, name, induced):
    a, has = np.zeros((2, graph.n, graph.n))
    a[graph.u, graph.v], has[graph.u, graph.v] = w, 1
    one_way = a * (1 - has.T * induced)
    x, y = ({">": one_way, "<": one_way.T, "=": a * a.T}[leg] for leg in LEGS[name])
    free = (1 - np.eye(graph.n)) * (1 - np.maximum(has, has.T) * induced)
    once = (x.T @ y) * free + x * (y @ free) + y * (x @ free)
    return (once + once.T) / (2 if np.array_equal(x, y) else 1)


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("name", LEGS)
def test_pairs_found_under_zero_weights_serve_all_others(executor, name, induced):
    graph = tailed_graph()
    wedges = Wedges(graph, parse_motif(name), executor, induced)
    for w in (graph.w * (np.arange(graph.m) % 3 > 0), graph.w):
        sums, pairs, found = wedges.pair_sums(w), wedges.pairs, np.zeros((graph.n, graph.n))
        found[pairs.u, pairs.v] = found[pairs.v, pairs.u] = sums
        assert np.count_nonzero(found) == 2 * np.count_nonzero(sums) > 0
        np.testing.assert_allclose(found, by_products(graph, w, name, induced), 1e-10)


def test_the_memory_budget_holds_without_a_hub():
    graph = brute.random_graph(0, 400, 0.05, directed=True)
    with pytest.raises(LimitError) as refusal:
        Wedges(graph, parse_motif("M9"), Executor(2, memory=1 << 20)).pair_sums(graph.w)
    assert "--memory" in spelled(str(refusal.value), as_flag)
