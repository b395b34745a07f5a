from itertools import combinations

import brute
import igraph
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsparse_cli.cuts.strength import bisection as strength
from motifsparse_cli.cuts.strength import splitting
from motifsparse_cli.cuts.strength.bisection import strengths
from motifsparse_cli.cuts.strength.importance import importance_model
from motifsparse_cli.cuts.strength.splitting import minimum_cut
from motifsparse_cli.graph.hypergraph import Hypergraph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime.arrays import starts_of

N = 8


def hypergraph_of(sets, weights):
    members = np.array([x for one in sets for x in one], np.int32)
    return Hypergraph(N, starts_of([len(one) for one in sets]), members, np.array(weights, float))


def cut_table(sets, weights):
    """(masks, crossed[side, hyperedge], weights)"""
    masks, sides = np.array([sum(1 << x for x in one) for one in sets]), np.arange(1 << N)[:, None]
    return masks, (sides & masks != 0) & (sides & masks != masks), np.array(weights, float)


def brute_strengths(sets, weights):
    masks, crossed, weights = cut_table(sets, weights)
    best, sides = np.zeros(len(sets)), np.arange(1 << N)
    for subset in range(1 << N):
        inside = masks & subset == masks
        if inside.any():
            proper = (sides & subset == sides) & (sides != 0) & (sides != subset)
            best[inside] = np.maximum(best[inside], (crossed[proper] @ (weights * inside)).min())
    return best


hyperedges = st.lists(
    st.sets(st.integers(0, N - 1), min_size=2, max_size=4), min_size=1, max_size=25
)


@pytest.mark.parametrize("hurried", [False, True])
@given(hyperedges, st.integers(0, 999), st.sampled_from([0, 1, 20]))
def test_strengths_match_brute_force(executor, hurried, sets, seed, spread):
    weights = np.random.default_rng(seed).lognormal(0, spread, len(sets))
    hypergraph, truth = hypergraph_of(sets, weights), brute_strengths(sets, weights)
    with pytest.MonkeyPatch.context() as patch:
        if hurried:  # take the routes of large inputs
            patch.setattr(strength, "FEW_VERTICES", 0)
            patch.setattr(splitting, "SLOW_PASSES", 0)
        exact, estimate = (
            strengths(hypergraph, executor, exact=True),
            strengths(hypergraph, executor),
        )
    np.testing.assert_allclose(exact, truth, rtol=1e-9)
    assert (weights / exact).sum() <= N - 1 + 1e-9
    assert (estimate <= truth * (1 + 1e-12)).all()
    assert hurried or (estimate >= truth / 2 * (1 - 1e-9)).all()


@pytest.mark.parametrize("seed", range(8))
def test_minimum_cuts_match_igraph(seed):
    graph = brute.random_graph(seed, 60, 0.3)
    w = graph.w * np.where((graph.u < 25) != (graph.v < 25), 0.01 * (seed + 1), 1)
    ends = np.column_stack([graph.u, graph.v])
    expected = igraph.Graph(60, ends.tolist()).mincut_value(capacity=w.tolist())
    assert minimum_cut(Hypergraph.uniform(60, ends, w)) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["edge", "triangle", "wedge", "cycle4", "ffl"])
def test_edges_take_the_least_strength_of_their_instances(executor, name):
    motif = parse_motif(name)
    graph = brute.random_graph(1, N, 0.55, motif.directed)
    found = brute.instances(graph, motif)
    weights = [brute.weight(edges, graph.w) for edges in found]
    rows = list(zip(found, weights, brute_strengths(list(found.values()), weights), strict=True))
    ours = importance_model(graph, motif, Planner(executor, "enumeration")).of_edges(
        graph.w, exact=True
    )
    for e in range(graph.m):
        assert ours.strength[e] == pytest.approx(min((k for i, _, k in rows if e in i), default=0))
        assert ours.importance[e] == pytest.approx(sum(w / k for i, w, k in rows if e in i))


@pytest.mark.parametrize("name", ["edge", "triangle", "paw", "ffl"])
def test_layers_sum_what_listing_would(executor, name):
    motif = parse_motif(name)
    graph = brute.random_graph(2, 9, 0.6, motif.directed)
    k, importance = importance_model(graph, motif, Planner(executor, "matmul")).of_edges(graph.w)
    found, expected, least = brute.instances(graph, motif), np.zeros(graph.m), k[k > 0].min()
    for edges in map(list, found):
        layer = np.floor(np.log2(k[edges].min() / least))
        expected[edges] += brute.weight(edges, graph.w) / (least * 2**layer)
    np.testing.assert_allclose(importance, expected, rtol=1e-9)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ["edge", "wedge", "triangle", "cycle4", "clique4", "ffl", "M3"])
def test_no_motif_cut_between_an_edges_ends_is_under_its_connectivity(executor, name, seed):
    motif = parse_motif(name)
    graph = brute.random_graph(seed, 7, 0.8, motif.directed)
    found = brute.instances(graph, motif)
    k, _ = importance_model(graph, motif, Planner(executor, "matmul")).of_edges(graph.w)
    assert np.array_equal(k > 0, brute.edge_sums(found, graph.w) > 0) and k.any()
    for side in range(1 << graph.n - 1):
        cut = brute.cut_value(found, graph.w, {x for x in range(graph.n) if side >> x & 1})
        parted = (side >> graph.u ^ side >> graph.v) & 1 == 1
        assert (k[parted] <= cut * (1 + 1e-9)).all()


def test_a_lone_triangle_has_the_connectivity_of_its_cuts(cli, tmp_path):
    (tmp_path / "g").write_text("a b\nb c\nc a\n")
    rows = cli("strength", "g", "--pipeline", "matmul").rows
    assert [row[2:] for row in rows] == [["1", "1"]] * 3


def test_the_command_gives_classical_strengths(cli, tmp_path):
    cliques = [
        e for first, size in ((0, 5), (5, 4)) for e in combinations(range(first, first + size), 2)
    ]
    (tmp_path / "g").write_text("".join(f"{a} {b} 3\n" for a, b in [*cliques, (0, 5)]))
    rows = cli("strength", "g", "--motif", "edge", "--exact").rows
    assert [row[2] for row in rows] == ["12"] * 10 + ["9"] * 6 + ["3"]
    assert cli("strength", "g", "--exact").rows[-1] == ["0", "5", "0", "0"]
    per_instance = cli("strength", "g", "--exact", "--per", "instance").rows
    assert sorted(row[3:] for row in per_instance) == [["27", "162"]] * 10 + [["27", "81"]] * 4
    assert "not strengths" in cli("strength", "g", "--pipeline", "matmul").err


@pytest.mark.parametrize("name", ["school.txt", "email-Eu-core.txt"])
def test_estimates_are_close_on_real_graphs(cli, data, name):
    estimate, exact = (
        np.array(
            [
                float(row[-1])
                for row in cli("strength", data / name, "--per", "instance", *flag).rows
            ]
        )
        for flag in ((), ("--exact",))
    )
    assert (estimate <= exact).all()
    assert np.median(estimate / exact) >= 0.5


def test_many_light_hyperedges_beside_a_heavy_one_do_not_stall_the_scan(executor):
    rows, w = np.array([(1, 2)] * 20_000 + [(0, 1), (0, 2)]), np.array([1e-16] * 20_000 + [1, 1])
    np.testing.assert_allclose(strengths(Hypergraph.uniform(3, rows, w), executor, exact=True), 1)


def test_layers_see_a_light_instance_on_a_heavy_edge(executor):
    clique = list(combinations(range(30), 2))
    graph = brute.graph_of([*clique, (0, 30), (1, 30)], [1] * len(clique) + [1e-9] * 2)
    model = importance_model(graph, parse_motif("triangle"), Planner(executor, "matmul"))
    assert 1 <= model.of_edges(graph.w).importance[0] <= 4
