"""Draws at a vertex are true instances, and weigh about what all of them do."""

import math
from collections import Counter

import brute
import numpy as np
import pytest

from motifsparse_cli.motifs.enumeration.sampler import Sampler
from motifsparse_cli.motifs.pattern import parse_motif

MOTIFS = ["star4", "path4", "paw", "cycle4", "diamond", "clique5", "bifan", "a>b,b>a,b>c,d>c"]


@pytest.mark.parametrize(
    ("name", "induced"), [*((x, False) for x in MOTIFS), ("paw", True), ("diamond", True)]
)
@pytest.mark.parametrize(("size", "repeats"), [(20, 400), (20_000, 1)])
def test_the_weight_shared_with_each_other_vertex_is_right(executor, name, induced, size, repeats):
    motif = parse_motif(name)
    graph = brute.random_graph(1, 10, 0.6 if induced else 0.8, motif.directed, spread=0.5)
    found = brute.instances(graph, motif, induced)
    shared = np.zeros((graph.n, graph.n))
    for edges, vertices in found.items():
        shared[np.ix_(list(vertices), list(vertices))] += brute.weight(edges, graph.w)
    degrees = shared.diagonal().copy()
    sampler = Sampler(graph, motif, induced, degrees, executor)
    rows, w = sampler.around(np.tile(np.arange(graph.n), repeats), size, 0)
    drawn = np.zeros_like(shared)
    np.add.at(drawn, (rows[:, :1], rows), w[:, None] / repeats)
    assert set(map(frozenset, rows.tolist())) <= set(found.values())
    assert max(Counter(rows[:, 0]).values()) <= size * repeats
    assert (np.abs(drawn - shared) <= 0.05 * degrees[:, None]).all()


def test_a_hub_with_too_many_instances_to_list_is_drawn_from_evenly(executor):
    leaves = 30_000
    graph = brute.graph_of([(0, x + 1) for x in range(leaves)])
    degrees = np.array([math.comb(leaves, 3), *[math.comb(leaves - 1, 2)] * leaves], float)
    rows, w = Sampler(graph, parse_motif("star4"), False, degrees, executor).around(
        np.array([0]), 4000, 0
    )
    in_first_half = (rows[:, 1:] <= leaves // 2).sum(axis=1)
    assert np.bincount(in_first_half, w) / degrees[0] == pytest.approx(
        [1 / 8, 3 / 8, 3 / 8, 1 / 8], abs=0.03
    )


def test_a_heavy_edge_does_not_take_all_tries(executor):
    """Walks to and fro on it outweigh every instance."""
    graph = brute.graph_of([(0, 1), (1, 2), (2, 3), (3, 0), (0, 4)], [1, 1, 1, 1, 1e9])
    sampler = Sampler(graph, parse_motif("cycle4"), False, np.array([1.0, 1, 1, 1, 0]), executor)
    rows, w = sampler.around(np.arange(5), 100, 0)
    assert rows[:, 0].tolist() == [0, 1, 2, 3]
    assert w == pytest.approx(1)
