from collections import Counter
from itertools import combinations

import brute
import networkx as nx
import numpy as np
import pytest

from motifsparse_cli.cuts.strength.balance import GAMMA, balance, balanced_strengths
from motifsparse_cli.motifs.hyperedges import Hyperedges


def strengths_of_all_pairs(loads):
    """By NetworkX: split along minimum cuts, and remember the best part that held each pair."""
    whole, strength = nx.Graph(), Counter()
    whole.add_weighted_edges_from((*pair, w) for pair, w in loads.items() if w > 0)
    waiting = list(nx.connected_components(whole))
    while waiting:
        part = whole.subgraph(waiting.pop())
        if not nx.is_connected(part):
            waiting += nx.connected_components(part)
        elif len(part) > 1:
            least, sides = nx.stoer_wagner(part)
            for pair in combinations(sorted(part), 2):
                strength[pair] = max(strength[pair], least)
            waiting += sides
    return strength


@pytest.mark.parametrize("seed", range(12))
def test_the_assignment_is_balanced(executor, seed):
    graph = brute.random_hypergraph(seed, 14, 8 + 4 * seed, 7, spread=seed % 3 * 1.5)
    hyperedges = Hyperedges.of(graph, executor)
    found, pairs = balance(hyperedges), hyperedges.pairs
    held, loads = [], Counter()
    for e, w in enumerate(graph.w):
        slots = slice(*hyperedges.starts[e : e + 2])
        ids, shares = hyperedges.pair_ids[slots], found.shares[slots]
        assert shares.min() >= 0 and shares.sum() == pytest.approx(1)
        own = dict(zip(zip(pairs.u[ids], pairs.v[ids], strict=True), shares * w, strict=True))
        loads.update(own)
        held.append([pair for pair, load in own.items() if load > 0])
    strength = strengths_of_all_pairs(loads)
    for row, kappa, pairs_held in zip(graph.rows(), found.kappa, held, strict=True):
        assert kappa == pytest.approx(min(strength[p] for p in combinations(sorted(row), 2)))
        assert max(strength[pair] for pair in pairs_held) <= GAMMA * kappa * (1 + 1e-9)
    assert (graph.w / found.kappa).sum() <= GAMMA * (graph.vertex_count() - 1)


def test_a_sunflower_moves_its_weight_off_the_core(executor):
    graph = brute.hypergraph_of([[0, 1, 2, 3, petal] for petal in range(4, 60)])
    assert balance(Hyperedges.of(graph, executor)).kappa == pytest.approx(np.ones(graph.m))


@pytest.mark.parametrize("seed", range(4))
def test_thirty_orders_of_magnitude(executor, seed):
    graph = brute.random_hypergraph(seed, 12, 80, 5)
    graph = graph.reweighted(10 ** np.random.default_rng(seed).uniform(-15, 15, graph.m))
    kappa, gamma = balanced_strengths(graph, executor)
    assert gamma <= GAMMA
    assert (graph.w / kappa).sum() <= 2 * GAMMA * (graph.n - 1) + 0.01  # even and odd classes
    cuts = brute.hypergraph_cuts(graph, graph.w)
    for e in range(graph.m):
        crossed = brute.hypergraph_cuts(graph, np.arange(graph.m) == e) > 0
        assert kappa[e] <= cuts[crossed].min() * (1 + 1e-9)
