from collections import Counter
from itertools import combinations, permutations

import brute
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import chisquare

from motifsparse_cli.analysis.rewiring import Rewiring
from motifsparse_cli.graph import Graph


def graph_of(n, edges, directed):
    u, v = np.array(edges, np.int32).reshape(-1, 2).T.copy()
    return Graph([""] * n, u, v, np.ones(len(u)), directed)


def edges_of(graph):
    ends = zip(graph.u.tolist(), graph.v.tolist(), strict=True)
    return frozenset(ends if graph.directed else ((min(x), max(x)) for x in ends))


def degrees(edges, directed, is_right, keeps_mutual):
    """All that a random graph must keep."""
    arcs = set(edges) if directed else {*edges, *((b, a) for a, b in edges)}
    found = Counter()
    for a, b in arcs:
        is_mutual = keeps_mutual and (b, a) in arcs
        found["out", a, is_right[b], is_mutual] += 1
        found["in", b, is_right[a], is_mutual] += 1
    return found


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.integers(0, 10**6), st.integers(2, 24), st.floats(0, 1), *[st.booleans()] * 3)
def test_what_is_kept(seed, n, density, directed, has_sides, keeps_mutual):
    rng = np.random.default_rng(seed)
    pairs = (permutations if directed else combinations)(rng.permutation(n), 2)
    graph = graph_of(n, [pair for pair in pairs if rng.random() < density], directed)
    is_right = (rng.random(n) < 0.5) & has_sides
    found = Rewiring(brute.with_sides(graph, is_right), keeps_mutual, seed).random_graph(0)
    before, after = edges_of(graph), edges_of(found.graph)
    assert len(after) == found.graph.m == graph.m and all(a != b for a, b in after)
    kind = directed, is_right, keeps_mutual
    assert degrees(after, *kind) == degrees(before, *kind)
    assert graph.m - 4 * sum(found.swaps) <= found.unmoved <= len(before & after)


@pytest.mark.parametrize(
    ("text", "directed", "right", "keeps_mutual"),
    [
        ("01 02 03 12 34 45", False, [], True),
        ("03 04 13 25 16", False, [3, 4, 5, 6], True),
        ("01 10 02 23 34", True, [], False),
        ("01 10 23 32 04 25", True, [], True),
    ],
)
def test_all_graphs_are_equally_likely(text, directed, right, keeps_mutual):
    edges = [(int(a), int(b)) for a, b in text.split()]
    n = np.max(edges) + 1
    is_right = np.isin(np.arange(n), right)
    kind = directed, is_right, keeps_mutual
    wanted = degrees(edges, *kind)
    pairs = (permutations if directed else combinations)(range(n), 2)
    pairs = [pair for pair in pairs if not directed or pair[0] in dict(edges)]
    possible = {
        frozenset(x) for x in combinations(pairs, len(edges)) if degrees(x, *kind) == wanted
    }
    rewiring = Rewiring(brute.with_sides(graph_of(n, edges, directed), is_right), keeps_mutual, 0)
    seen = Counter(edges_of(rewiring.random_graph(k).graph) for k in range(2000))
    assert set(seen) == possible and len(possible) > 5
    assert chisquare(list(seen.values())).pvalue > 0.001


def test_the_seed_and_the_number_settle_a_graph():
    graph = brute.random_graph(3, 30, 0.2, True)
    made = [
        edges_of(Rewiring(graph, True, seed).random_graph(number).graph)
        for seed, number in [(0, 1), (0, 1), (0, 2), (1, 1)]
    ]
    assert made[0] == made[1] and len(set(made)) == 3


@pytest.mark.parametrize(
    ("density", "least", "most"), [(0.05, 10, 10), (0.65, 25, 60), (1, 100, 100)]
)
def test_more_swaps_are_tried_where_more_fail(density, least, most):
    graph = brute.random_graph(0, 50, density)
    assert least <= Rewiring(graph, True, 0).tries / graph.m <= most
