from fractions import Fraction
from itertools import combinations

import brute
import igraph
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsparse_cli.analysis.queries.flow import lightest_side
from motifsparse_cli.graph import as_hypergraph


def cost(graph, supply, side):
    """In exact arithmetic, and never negative."""
    rows = zip(map(set, graph.rows()), graph.w.tolist(), strict=True)
    cut = sum(Fraction(w) for row, w in rows if row & side and row - side)
    unmet = (abs(x) for at, x in enumerate(supply.tolist()) if (x > 0) != (at in side))
    return sum((x if x == np.inf else Fraction(x) for x in unmet), cut)


@given(st.integers(0, 10**6), st.integers(2, 6), st.sampled_from([0, 1, 40]), st.booleans())
def test_no_side_is_lighter(seed, rank, spread, has_supplies):
    graph = brute.random_hypergraph(seed, 8, 14, rank, spread)
    rng = np.random.default_rng(seed)
    supply = rng.normal(size=graph.n) * rng.choice(graph.w, graph.n) * has_supplies
    fixed = rng.permutation(graph.n)[: rng.integers(2, 5)]
    supply[fixed] = [np.inf, -np.inf, -np.inf, np.inf][: len(fixed)]
    sides = (set(x) for size in range(graph.n) for x in combinations(range(graph.n), size))
    least = min(cost(graph, supply, side) for side in sides)
    found = cost(graph, supply, set(np.flatnonzero(lightest_side(graph, supply)).tolist()))
    assert found <= least * (1 + Fraction(1, 10**12))


@pytest.mark.parametrize("seed", range(3))
def test_long_paths_agree_with_igraph(seed):
    grid = igraph.Graph.Lattice([30, 30], circular=False)
    w = np.random.default_rng(seed).lognormal(0, 1, grid.ecount())
    supply = np.zeros(900)
    supply[:30], supply[-30:] = np.inf, -np.inf
    side = lightest_side(as_hypergraph(brute.graph_of(grid.get_edgelist(), w)), supply)
    found = sum(x for (a, b), x in zip(grid.get_edgelist(), w, strict=True) if side[a] != side[b])
    grid.contract_vertices(np.clip(np.arange(900), 29, 870).tolist())
    assert found == pytest.approx(grid.maxflow_value(29, 870, w.tolist()))
