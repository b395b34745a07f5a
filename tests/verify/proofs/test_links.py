"""Signed links and the other proofs for large instances, against every cut."""

from itertools import combinations

import brute
import numpy as np
import pytest
from checking import check, force
from hypothesis import assume, given
from hypothesis import strategies as st

from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import Executor
from motifsparse_cli.verify.bounding import _by_edge_ratios
from motifsparse_cli.verify.distortion import Distortion
from motifsparse_cli.verify.envelope import Envelope
from motifsparse_cli.verify.overlay import Overlay, check_overlay
from motifsparse_cli.verify.proofs import cholesky, exhaustive
from motifsparse_cli.verify.proofs.links import listed, losses
from motifsparse_cli.verify.proofs.widening import one_by_one, widened
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import Proved, Spread, verdict

MOTIFS = [
    *["clique4", "cycle4", "bifan", "star4", "path4", "paw", "diamond", "cycle5", "clique5"],
    "a>b,b>c,c>d,d>a",
    "a>b,b>a,b>c,c>d",
    "c>a,d>a,c>b,d>b",
    "a-b,b-c,c-d,d-e,e-f,f-a,a-d",
    None,
]
CASES = {
    "seed": st.integers(0, 9999),
    "spread": st.sampled_from([0, 1, 6]),
    "noise": st.sampled_from([0.02, 0.5]),
    "dropped": st.sampled_from([0, 0.25]),
}


def distortion_of(executor, instances, before, after):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exhaustive, "MAX_VERTICES", 1)
        return Distortion(
            Reference(instances, before, 0, Planner(instances.executor), np.random.default_rng(0)),
            after,
        )


def case(executor, name, seed, spread, noise, dropped, foreign=0.0):
    """A distortion, and the values of all cuts before and after. None names a hypergraph."""
    rng = np.random.default_rng(seed)
    if name:
        motif = parse_motif(name)
        graph = brute.random_graph(seed, 7 if motif.size > 4 else 9, 0.8, motif.directed, spread)
        found = brute.instances(graph, motif)
        instances = Planner(executor).instances(graph, motif)
    else:
        graph = brute.random_hypergraph(seed, 12, 150, 4 + seed % 8, spread)
        found = {frozenset([e]): frozenset(row) for e, row in enumerate(graph.rows())}
        instances = Hyperedges.of(graph, executor)
    after = graph.w * rng.lognormal(0, noise, graph.m) * (rng.random(graph.m) >= dropped)
    before = graph.w * (rng.random(graph.m) >= foreign)
    old, new = (brute.all_cuts(graph.n, found, w) for w in (before, after))
    assume(old.any() and instances.arity > 3)
    return distortion_of(executor, instances, before, after), old, new


def assert_losses_suffice(distortion, old, new):
    """The inequality that the proof rests on, for each cut."""
    reference = distortion.reference
    pairs = reference.laplacian.pairs
    sides = np.arange(1, len(old) + 1)[:, None]
    is_cut = (sides >> pairs.u ^ sides >> pairs.v) & 1
    low, high = reference.losses.at(
        Spread(0.7, 1.3), distortion.after, distortion.pairs_after, np.ones(len(pairs), bool)
    )
    degree = reference.instances.pair_degree
    before, after = reference.laplacian.w, distortion.pairs_after
    assert (is_cut @ (after - 0.7 * before - low) <= degree * (new - 0.7 * old)).all()
    assert (is_cut @ (1.3 * before - after - high) <= degree * (1.3 * old - new)).all()


@pytest.mark.parametrize("route", ["whole", "thinned", "too large"])
@given(name=st.sampled_from(MOTIFS), foreign=st.sampled_from([0, 0.1]), **CASES)
def test_the_pair_graph_less_its_losses_is_below_every_cut(executor, route, name, **choices):
    with pytest.MonkeyPatch.context() as patch:
        if route == "thinned":
            patch.setattr(losses, "MOST", 0)
            patch.setattr(losses, "THINNED", 0.5)
        if route == "too large":  # this also divides a root's links between tasks
            patch.setattr(listed, "MAX_ROWS", 12)
        assert_losses_suffice(*case(executor, name, **choices))


@pytest.mark.parametrize("size", range(4, 11))
@pytest.mark.parametrize("weight", [0, 1, 3])
def test_the_losses_of_one_hyperedge_suffice(executor, size, weight):
    graph = brute.hypergraph_of([range(size)], [0.1])
    distortion = distortion_of(executor, Hyperedges.of(graph, executor), graph.w, graph.w * weight)
    cuts = brute.hypergraph_cuts(graph, graph.w)
    assert_losses_suffice(distortion, cuts, cuts * weight)


def test_a_link_that_is_too_large_to_build_may_take_more_than_its_share(executor, monkeypatch):
    """The heavy pair 0, 1 takes nearly all of each term that it has in common with a light pair."""
    monkeypatch.setattr(listed, "MAX_ROWS", 2)
    rows = [(0, 1, 2, 3), (0, 1, 4, 5), (0, 1, 6, 7), (0, 8), (1, 9)]
    graph = brute.hypergraph_of(rows, [1, 1, 1, 1e3, 1e3])
    after = graph.w * [0, 0, 0, 1, 1]
    distortion = distortion_of(executor, Hyperedges.of(graph, executor), graph.w, after)
    assert_losses_suffice(distortion, *(brute.hypergraph_cuts(graph, w) for w in (graph.w, after)))


def proofs(distortion):
    """Each kind by itself."""
    reference = distortion.reference
    spectrum = reference.prover.prove(distortion.pairs_after, distortion.spectrum, None)
    wide = widened(reference, spectrum)
    yield wide
    yield _by_edge_ratios(distortion, Proved.of(Spread(0, np.inf), "ratios"))
    for ratios in Spread(0.99, 1.01), Spread(0.7, 1.3), Spread(0.1, 5):
        yield Envelope.at(distortion, ratios).prove()
    if reference.instances.is_linear:
        yield one_by_one(reference, distortion.after, spectrum, wide, 0.3)


@pytest.mark.parametrize("dense", [True, False])
@given(name=st.sampled_from(MOTIFS), **CASES)
def test_each_proof_encloses_every_cut(executor, dense, name, **choices):
    distortion, old, new = case(executor, name, **choices)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cholesky, "MAX_VERTICES", 100 if dense else -1)
        for proved in proofs(distortion):
            assert (proved.low.ratio * old <= new).all()
            assert (new[old > 0] / old[old > 0] <= proved.high.ratio).all()


@given(name=st.sampled_from(MOTIFS), scale=st.sampled_from([0.8, 1.2]), **CASES)
def test_a_scaled_envelope_encloses_the_scaled_cuts(executor, name, scale, **choices):
    distortion, old, new = case(executor, name, **choices)
    proved = Envelope.at(distortion, Spread(0.7, 1.3)).times(scale).prove()
    ratios = scale * new[old > 0] / old[old > 0]
    assert proved.low.ratio <= ratios.min() and ratios.max() <= proved.high.ratio


def planted(n, size, parity):
    """All sets of a size, and weights that keep those with this parity across a planted cut."""
    graph = brute.hypergraph_of(list(combinations(range(n), size)))
    inside = np.array([sum(x < n // 2 for x in row) for row in graph.rows()])
    after = np.where(inside % 2 == parity, 2.0, 0.0)
    cut = (inside > 0) & (inside < size)
    return graph, after, abs(after[cut].sum() / cut.sum() - 1)


@pytest.mark.parametrize("parity", [0, 1])
def test_a_cut_that_the_pair_graph_cannot_see_is_within_the_bound(executor, parity):
    graph, after, error = planted(26, 4, parity)
    result = check(executor, graph, after, None, epsilon=0.6)
    assert result.spectral_bound < error / 2
    assert error <= result.bound < 2.5 * error


@pytest.mark.parametrize("parity", [0, 1])
def test_links_at_too_tight_a_ratio_are_widened(executor, parity):
    graph, after, error = planted(16, 4, parity)
    instances = Hyperedges.of(graph, executor)
    for scale in 0.2, 5:
        proved = Envelope.at(
            distortion_of(executor, instances, graph.w, after * scale), Spread(1, 1)
        ).prove()
        ratios = brute.hypergraph_cuts(graph, after * scale, np.array([255, 1])) / (
            brute.hypergraph_cuts(graph, graph.w, np.array([255, 1]))
        )
        assert proved.low.ratio <= ratios.min() and ratios.max() <= proved.high.ratio


@pytest.mark.parametrize("name", ["clique4", "cycle4", "bifan", "clique5"])
def test_links_settle_what_widening_cannot(executor, name):
    graph = brute.random_graph(0, 26, 0.9, name == "bifan", spread=0)
    after = graph.w * np.random.default_rng(0).lognormal(0, 0.05, graph.m)
    result = check(executor, graph, after, name, epsilon=0.25)
    assert (verdict([result], 0.25), result.proof) == ("proved", "links")


def test_a_link_of_many_vertices_gets_its_free_bound(executor):
    """0 and 1 are in every hyperedge, and their link is a matching, which can all be cut."""
    graph = brute.hypergraph_of([(0, 1, 2 * k, 2 * k + 1) for k in range(1, 500)])
    after = np.zeros(graph.m)
    reference = distortion_of(executor, Hyperedges.of(graph, executor), graph.w, after).reference
    pairs = reference.laplacian.pairs
    loss = reference.losses.at(Spread(1, 1), after, np.zeros(len(pairs)), np.ones(len(pairs), bool))
    is_cut = pairs.u % 2 != pairs.v % 2
    assert (reference.laplacian.w - loss[1])[is_cut].sum() == pytest.approx(graph.m)


@pytest.mark.parametrize("name", ["diamond", "cycle4"])
def test_the_bound_does_not_depend_on_the_threads(monkeypatch, executor, name):
    force(monkeypatch, "spectral")
    graph = brute.random_graph(0, 60, 0.4)
    after = graph.w * np.random.default_rng(0).lognormal(0, 0.05, graph.m)
    one, two = (check(x, graph, after, name) for x in (Executor(1), executor))
    assert (one.bound, one.proof) == (two.bound, "links")


@pytest.mark.parametrize(("room", "is_proved"), [(2e-10, False), (1e-7, True)])
def test_widening_one_by_one_leaves_room_for_the_rounding_of_sums(executor, room, is_proved):
    graph = brute.hypergraph_of(list(combinations(range(6), 4)))
    after = graph.w * Spread.within(0.3).high / (1 + room)
    reference = distortion_of(executor, Hyperedges.of(graph, executor), graph.w, after).reference
    spectrum, known = (Proved.of(x, "ratios") for x in (Spread(1, 1.29), Spread(1, 2)))
    proved = one_by_one(reference, after, spectrum, known, 0.3)
    assert (proved.high.ratio <= 1.3) == is_proved


@pytest.mark.parametrize("name", ["cycle4", "clique4"])
def test_links_are_not_built_at_a_ratio_that_would_overflow(executor, name):
    heavy, light = list(combinations(range(8), 2)), list(combinations(range(7, 24), 2))
    unit = 1e60 if name == "cycle4" else 1e40
    graph = brute.graph_of(heavy + light, [unit] * len(heavy) + [1] * len(light))
    after = np.append(0, np.full(graph.m - 1, unit))
    overlay = Overlay.of(graph, graph.reweighted(after).subgraph(after > 0))
    result = check_overlay(overlay, parse_motif(name), Planner(executor), 0, 0.3, (), True)
    assert 1e200 < result.error_found <= result.bound
