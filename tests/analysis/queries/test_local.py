from itertools import combinations

import brute
import networkx
import numpy as np
import pytest

from motifsparse_cli.analysis.motif_cuts import MotifCuts
from motifsparse_cli.analysis.queries import local
from motifsparse_cli.analysis.queries.pagerank import ONWARD, PageRank, Walk
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner


def cuts_of(executor, graph, name="edge"):
    return MotifCuts(graph, [parse_motif(name)], False, Planner(executor))


def ring_of_cliques(count, size=6):
    return brute.graph_of(list(networkx.ring_of_cliques(count, size).edges))


def test_pagerank_ranks_as_networkx_does_whatever_was_asked_before(executor):
    graph = brute.random_graph(0, 40, 0.15)
    cuts = cuts_of(executor, graph)
    theirs = networkx.Graph()
    theirs.add_weighted_edges_from(zip(graph.u, graph.v, graph.w, strict=True))
    pagerank = PageRank(Walk.on(*cuts.pair_graph, cuts.volumes))
    for seed in 3, 17:
        pagerank.start(np.array([seed]))
        pagerank.ranking(0.1)
        values = networkx.pagerank(theirs, ONWARD, {seed: 1}, 10**4, 1e-13)
        expected = sorted(values, key=lambda x: -values[x] / cuts.volumes[x])
        assert pagerank.ranking(1e-12).tolist() == expected


@pytest.mark.parametrize("name", ["edge", "triangle", "cycle4"])
@pytest.mark.parametrize("seed", range(4))
def test_flows_find_the_best_subset_of_their_region(executor, monkeypatch, name, seed):
    graph = brute.random_graph(seed, 11, 0.6)
    cuts = cuts_of(executor, graph, name)
    found = brute.instances(graph, parse_motif(name))
    monkeypatch.setattr(local, "GROWTH", np.inf)
    search = local.LocalClusters(cuts)
    start = int(np.where(cuts.volumes > 0, cuts.volumes, np.inf).argmin())
    near, prefix_cuts, _ = search._swept(np.array([start]))
    side = search._improved(near, 1, local.Side(np.arange(1), prefix_cuts[0]))
    unit = 2.0**cuts.exponent
    assert side.cut * unit == pytest.approx(brute.cut_value(found, graph.w, set(side.vertices)))
    region = near.order[near.volumes.cumsum() <= cuts.volumes.sum() / 2][1:].tolist()
    subsets = ([start, *x] for size in range(len(region) + 1) for x in combinations(region, size))
    least = min(brute.cut_value(found, graph.w, set(x)) / cuts.volumes[x].sum() for x in subsets)
    assert cuts.conductance(*side) == pytest.approx(least / unit)


def test_a_question_touches_no_more_of_a_larger_graph(executor):
    touched = []
    for count in 500, 5000:
        search = local.LocalClusters(cuts_of(executor, ring_of_cliques(count)))
        assert search.around(np.array([604])).vertices.tolist() == list(range(600, 606))
        touched.append(len(search._swept(np.array([604]))[0].order))
    assert touched[0] == touched[1] < 300


def test_a_piece_without_a_seed_is_left_out():
    path = brute.hypergraph_of([[0, 1], [1, 2], [2, 3], [3, 4, 5]])
    side = np.array([1, 1, 0, 1, 1, 0], bool)
    assert np.flatnonzero(local._joined_to(1, path, side)).tolist() == [0, 1]


def test_a_small_component_is_a_cluster_but_the_whole_graph_is_not(executor):
    edges = [*combinations(range(12), 2), *combinations(range(12, 16), 2)]
    search = local.LocalClusters(cuts_of(executor, brute.graph_of(edges), "triangle"))
    small = search.around(np.array([13]))
    assert (small.vertices.tolist(), small.cut) == ([12, 13, 14, 15], 0)
    assert len(search.around(np.array([0])).vertices) < 12
