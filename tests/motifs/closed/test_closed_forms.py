"""Both closed forms, against brute force and the general matcher."""

import math
import tracemalloc
from functools import partial
from itertools import combinations

import brute
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import patterns

from motifsparse_cli.motifs import planner
from motifsparse_cli.motifs.closed import running
from motifsparse_cli.motifs.closed.closed_form import ClosedForm
from motifsparse_cli.motifs.closed.cones import cone_term
from motifsparse_cli.motifs.closed.roles import reaches_all_pairs
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.masked import Masked
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.runtime import Executor

LARGER = ["cycle4", "bifan", "star4", "path4", "paw", "diamond", "clique4", "clique5", "cycle5"]


def closed_forms(graph, motif, executor):
    if reaches_all_pairs(motif):
        yield ClosedForm(graph, motif, executor, running.running_terms)
        stored = ClosedForm(graph, motif, executor, running.running_terms)
        stored.store(1e9)
        _ = stored.pairs  # found first, so that the sums take the other route
        yield stored
    if cone_term.is_cone(motif):
        yield ClosedForm(graph, motif, executor, cone_term.cone_terms)


def peak_bytes(function):
    tracemalloc.start()
    try:
        function()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def assert_same(actual, expected):
    """With no absolute tolerance, so a light sum must be right and a zero must be exact."""
    np.testing.assert_allclose(actual, expected, rtol=1e-11, atol=0)


def check_against_brute_force(graph, motif, executor):
    rng = np.random.default_rng(0)
    found = brute.instances(graph, motif)
    sides = rng.integers(-(2**63), 2**63, graph.n)
    sets = [set(np.flatnonzero(sides >> k & 1).tolist()) for k in range(20)]
    cuts = [brute.cut_value(found, graph.w, side) for side in sets]
    for form in closed_forms(graph, motif, executor):
        sums = form.pair_sums(graph.w)
        expected = pytest.approx(brute.pair_sums(found, graph.w), rel=1e-11, abs=0)
        assert brute.as_dict(form.pairs, sums) == expected
        assert form.count() == len(found)
        assert_same(form.edge_sums(graph.w), brute.edge_sums(found, graph.w))
        assert_same(form.cut_weights(graph.w, sides, len(sets)), cuts)
        g = rng.lognormal(0, 8, len(form.pairs))
        g_of = brute.as_dict(form.pairs, g)
        gradient = np.zeros(graph.m)
        for edges, vertices in found.items():
            on_pairs = sum(g_of[pair] for pair in combinations(sorted(vertices), 2))
            gradient[list(edges)] += brute.weight(edges, graph.w) * on_pairs
        assert_same(form.edge_sums(graph.w, g), gradient)


@pytest.mark.parametrize("density", [0.3, 0.6, 0.95])
@pytest.mark.parametrize("name", LARGER)
def test_named_motifs_match_brute_force(executor, name, density):
    motif = parse_motif(name)
    graph = brute.random_graph(1, 8, density, motif.directed, spread=12)
    assert list(closed_forms(graph, motif, executor))
    check_against_brute_force(graph, motif, executor)


@settings(max_examples=100)
@given(patterns(least=4), st.integers(0, 999), st.floats(0.4, 0.9))
def test_written_patterns_match_brute_force(executor, motif, seed, density):
    graph = brute.random_graph(seed, 7, density, motif.directed, spread=8)
    check_against_brute_force(graph, motif, executor)


@pytest.mark.parametrize("name", LARGER)
def test_many_parts_match_the_matcher_on_any_threads(monkeypatch, name):
    """A hub's row is searched, and its groups and cores overflow one part."""
    monkeypatch.setattr(running, "ROOM", 8)
    monkeypatch.setattr(cone_term, "CELLS", 50)
    motif = parse_motif(name)
    graph = brute.random_graph(2, 130, 0.06, motif.directed)
    edges = {*zip(graph.u.tolist(), graph.v.tolist(), strict=True)}
    added = [(0, x) for x in range(1, 130)] + list(combinations(range(1, 22), 2))
    edges |= {edge for edge in added if edge[::-1] not in edges}
    rng = np.random.default_rng(0)
    graph = brute.graph_of(sorted(edges), rng.lognormal(0, 6, len(edges)), motif.directed)
    w = np.where(rng.random(graph.m) < 0.9, graph.w, 0)
    sides = rng.integers(-(2**63), 2**63, graph.n)
    general = Matched(graph, motif, Executor(1))
    expected = pytest.approx(brute.as_dict(general.pairs, general.pair_sums(w)), rel=1e-11, abs=0)
    on_threads = [closed_forms(graph, motif, Executor(threads)) for threads in (1, 3)]
    for one, many in zip(*on_threads, strict=True):
        sums = one.pair_sums(w)
        assert np.array_equal(sums, many.pair_sums(w))
        assert brute.as_dict(one.pairs, sums) == expected
        assert_same(one.edge_sums(w), general.edge_sums(w))
        assert_same(one.cut_weights(w, sides, 64), general.cut_weights(w, sides, 64))


@pytest.mark.parametrize(("name", "leaves"), [("star4", 1500), ("a-b,a-c,a-d,a-e", 200)])
def test_a_hub_is_counted_in_little_memory(name, leaves):
    motif = parse_motif(name)
    star = brute.graph_of([(0, x + 1) for x in range(leaves)], [1] * leaves)
    form = ClosedForm(star, motif, Executor(1), running.running_terms)
    assert form.count() == math.comb(leaves, motif.size - 1)
    assert peak_bytes(form.count) < 16 << 20


@pytest.mark.parametrize("name", ["star4", "paw", "diamond", "a>b,a>c,a>d,b>c"])
def test_a_cone_takes_no_more_memory_at_a_hub_than_it_states(name):
    motif = parse_motif(name)
    edges = [(0, x) for x in range(1, 600)] + [(x, x + 1) for x in range(1, 599)]
    graph = brute.graph_of(edges, [1] * len(edges), motif.directed)
    form = ClosedForm(graph, motif, Executor(1), cone_term.cone_terms)
    gradient = partial(form.edge_sums, graph.w, np.ones(len(form.pairs)))
    gradient()  # compiling takes memory too
    assert form.memory / 2 < peak_bytes(gradient) <= form.memory


@pytest.mark.parametrize("name", [x for x in LARGER if x != "bifan"])
def test_a_light_cut_between_heavy_parts_keeps_its_accuracy(executor, name):
    motif = parse_motif(name)
    edges = list(combinations(range(9), 2))
    graph = brute.graph_of(edges, [1e9 if (u < 5) == (v < 5) else 1e-9 for u, v in edges])
    expected = brute.cut_value(brute.instances(graph, motif), graph.w, set(range(5)))
    sides = (np.arange(9) < 5).astype(np.int64)
    for form in closed_forms(graph, motif, executor):
        assert_same(form.cut_weights(graph.w, sides, 1), [expected])


@pytest.mark.parametrize("name", ["cycle4", "diamond", "clique4", "cycle5", "clique5"])
def test_an_edge_in_no_instance_gets_exactly_zero(executor, name):
    edges = [*combinations(range(7), 2), (0, 7), (7, 8), (8, 0)]
    graph = brute.graph_of(edges, np.random.default_rng(0).lognormal(0, 10, len(edges)))
    for form in closed_forms(graph, parse_motif(name), executor):
        sums = form.edge_sums(graph.w)
        assert sums[:-3].all() and not sums[-3:].any()


@pytest.mark.parametrize("name", [*LARGER, "q-p,r-s,p-s,r-q", "x>y,z>y,z>w,x>w", "a>b,b>c,a>c,c>d"])
def test_a_pattern_is_not_listed_however_it_is_written(executor, monkeypatch, name):
    monkeypatch.setattr(planner, "FEW_INSTANCES", 0)
    motif = parse_motif(name)
    graph = brute.random_graph(0, 200, 0.8, motif.directed)
    assert isinstance(planner.Planner(executor, "enumeration").instances(graph, motif), ClosedForm)


@pytest.mark.parametrize("dropped", [1, 12])
def test_masking_equals_starting_from_the_subgraph(executor, dropped):
    motif = parse_motif("cycle4")
    graph = brute.random_graph(3, 10, 0.9)
    sums = Masked(ClosedForm(graph, motif, executor, running.running_terms))
    for _ in range(2):
        keep = np.arange(graph.m) >= dropped
        graph = graph.subgraph(keep)
        sums = sums.narrowed(keep, planner.Planner(executor).instances)
    found = brute.instances(graph, motif)
    assert isinstance(sums, Masked) == (dropped == 1)
    assert sums.count() == len(found)
    assert_same(sums.edge_sums(graph.w), brute.edge_sums(found, graph.w))
    expected = pytest.approx(brute.pair_sums(found, graph.w))
    assert brute.as_dict(sums.pairs, sums.pair_sums(graph.w)) == expected
