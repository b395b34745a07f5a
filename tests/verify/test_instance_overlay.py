"""A hypergraph against a graph's motif cuts, by brute force."""

from dataclasses import replace
from itertools import combinations

import brute
import numpy as np
import pytest
from checking import blocks, force
from hypothesis import given
from hypothesis import strategies as st
from strategies import patterns

from motifsparse_cli.motifs import planner
from motifsparse_cli.motifs.membership import are_instances
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.verify import instance_overlay
from motifsparse_cli.verify.instance_overlay import InstanceOverlay, check_instances
from motifsparse_cli.verify.proofs.links import kept_instances, losses

SIX = "a-b,b-c,c-d,d-e,e-f,f-a,a-d,b-e,c-f,a-c"
KINDS = [
    *((name, False) for name in ["edge", "wedge", "ffl", "clique4", "cycle4", "bifan", "clique5"]),
    *[(SIX, False), ("wedge", True), ("diamond", True), ("paw", True)],
]


@pytest.fixture(autouse=True)
def without_the_list(monkeypatch):
    monkeypatch.setattr(instance_overlay, "MAX_LISTED", 0)


def check(executor, graph, hypergraph, name, induced=False, epsilon=None):
    overlay = InstanceOverlay.of(graph, hypergraph)
    return check_instances(overlay, parse_motif(name), induced, Planner(executor), 0, epsilon)


def disturbed(whole, seed, share=0.8):
    rng = np.random.default_rng(seed)
    kept = rng.random(whole.m) < share
    return whole.reweighted(whole.w * rng.uniform(0.9, 1.1, whole.m) / share).subgraph(kept)


def with_rows(hypergraph, rows, weight):
    both = [*hypergraph.rows(), *rows]
    return brute.hypergraph_of(both, [*hypergraph.w, *[weight] * len(rows)])


@pytest.mark.parametrize("route", ["exhaustive", "spectral", "streamed", "apart", "pair-free"])
@pytest.mark.parametrize(("name", "induced"), KINDS)
def test_found_and_bound_enclose_a_hypergraph_s_error(executor, monkeypatch, name, induced, route):
    force(monkeypatch, route)
    if route == "pair-free":
        force(monkeypatch, "streamed")
        monkeypatch.setattr(planner, "MANY_PAIRS", 0)
    if route == "apart":
        monkeypatch.setattr(losses, "MOST", 0)
        monkeypatch.setattr(kept_instances, "CANCELLING", 1.5)
    motif = parse_motif(name)
    graph = brute.random_graph(2, 8 if name == SIX else 10, 0.75, motif.directed, spread=0.3)
    graph = graph.reweighted(graph.w * 1000)
    whole = brute.motif_hypergraph(graph, motif, induced)
    small = disturbed(whole, 0)
    result = check(executor, graph, small, name, induced)
    truth = brute.error_between(whole, small)
    assert 0.9 * truth <= result.error_found <= truth * (1 + 1e-9)
    assert truth <= result.bound
    assert result.instances == (len(brute.instances(graph, motif, induced)), small.m)


def test_links_prove_what_widening_cannot(executor, monkeypatch):
    force(monkeypatch, "spectral")
    graph = blocks([14], [])
    whole = brute.motif_hypergraph(graph, parse_motif("clique4"))
    small = disturbed(whole, 0, 0.7)
    result = check(executor, graph, small, "clique4", epsilon=0.3)
    assert result.proof == "links"
    assert brute.error_between(whole, small) <= result.bound <= 0.3


@pytest.mark.parametrize("route", ["exhaustive", "spectral", "streamed"])
@pytest.mark.parametrize("row", [[0, 1, 10, 11], [0, 11], [0, 1, 2, 3, 4]])
def test_a_stray_hyperedge_is_measured_and_never_bounded_away(executor, monkeypatch, route, row):
    force(monkeypatch, route)
    graph = blocks([6, 6], [(a, b) for a in (4, 5) for b in (6, 7)])
    whole = brute.motif_hypergraph(graph, parse_motif("clique4"))
    tampered = with_rows(whole, [row], 5.0)
    truth = brute.error_between(whole, tampered)
    result = check(executor, graph, tampered, "clique4")
    assert result.error_found == pytest.approx(truth)
    assert result.bound is None or result.bound >= truth


def test_the_list_bounds_a_sparsifier_with_stray_hyperedges(executor, monkeypatch):
    force(monkeypatch, "spectral")
    graph = blocks([9], [])
    whole = brute.motif_hypergraph(graph, parse_motif("clique4"))
    tampered = with_rows(whole, [[0, 1]], 1.0)
    assert check(executor, graph, tampered, "clique4", epsilon=0.3).bound is None
    monkeypatch.setattr(instance_overlay, "MAX_LISTED", 1000)
    result = check(executor, graph, tampered, "clique4", epsilon=0.3)
    assert brute.error_between(whole, tampered) <= result.bound <= 0.3


@pytest.mark.parametrize("row", [[0, 1, 2, 5], [0, 1, 2, 10]])
def test_a_hyperedge_across_components_or_to_a_new_vertex_is_infinitely_off(executor, row):
    graph = blocks([5, 5], [])
    whole = brute.motif_hypergraph(graph, parse_motif("clique4"))
    result = check(executor, graph, with_rows(whole, [row], 1e-6), "clique4")
    assert (result.error_found, result.bound) == (np.inf, None)


@pytest.mark.parametrize("route", ["exhaustive", "spectral"])
def test_an_empty_hypergraph_loses_every_cut(executor, monkeypatch, route):
    force(monkeypatch, route)
    graph = blocks([6], [])
    whole = brute.motif_hypergraph(graph, parse_motif("clique4"))
    assert check(executor, graph, whole.subgraph(whole.w < 0), "clique4").error_found == 1


@given(patterns(), st.booleans(), st.integers(0, 100))
def test_the_sets_that_hold_an_instance(motif, induced, seed):
    graph = brute.random_graph(seed, 7, 0.6, motif.directed)
    rows = [x[::-1] for size in range(2, 8) for x in combinations(range(7), size)]
    sets = replace(brute.hypergraph_of(rows), n=graph.n)
    holding = set(brute.instances(graph, motif, induced).values())
    expected = [frozenset(row) in holding for row in rows]
    assert are_instances(sets, graph, motif, induced).tolist() == expected
