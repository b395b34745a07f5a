"""Draws follow the distribution that brute force gives."""

from collections import Counter

import brute
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats
from strategies import patterns

from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.motifs.listing import drawn_instances
from motifsparse_cli.motifs.pattern import NAMED, parse_motif
from motifsparse_cli.runtime import Executor

UNLIKELY = 1e-6


def assert_poisson(counts, means):
    """Each count on its own, and all together."""
    tails = np.minimum(stats.poisson.cdf(counts, means), stats.poisson.sf(counts - 1, means))
    assert tails.min() > UNLIKELY / len(means)
    assert abs(counts.sum() - means.sum()) < 5 * means.sum() ** 0.5
    often = means > 10
    misfit = ((counts - means)[often] ** 2 / means[often]).sum()
    assert stats.chi2.sf(misfit, max(1, often.sum())) > UNLIKELY


def check_draws(graph, motif, induced, executor, total, calls):
    found = brute.instances(graph, motif, induced)
    if not found:
        return 0
    rng = np.random.default_rng(0)
    rates = rng.random(graph.m) ** 3
    means = np.array([brute.weight(x, graph.w) * rates[list(x)].sum() for x in found])
    rates *= total / calls / means.sum()
    source = Matched(graph, motif, executor, induced)
    number = brute.edge_numbers(graph)
    seen = Counter()
    for _ in range(calls):
        drawn, edges = source.draws(graph.w, rates, rng)
        seen.update(map(frozenset, edges.tolist()))
        for row, own in zip(drawn.rows(), edges[:20].tolist(), strict=False):
            assert [number[row[a], row[b]] for a, b in motif.edges] == own
    assert set(seen) <= set(map(frozenset, found))
    assert_poisson(np.array([seen[frozenset(x)] for x in found]), means * total / means.sum())
    return len(found)


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("name", NAMED)
def test_named_motifs_are_drawn_as_often_as_their_weights_and_rates_say(executor, name, induced):
    motif = parse_motif(name)
    graphs = [brute.random_graph(3, 8, p, motif.directed) for p in (0.4, 0.6, 0.9)]
    graphs.append(brute.graph_of(motif.edges, directed=motif.directed))
    assert sum(check_draws(graph, motif, induced, executor, 20_000, 1) for graph in graphs)


@pytest.mark.parametrize(("name", "induced"), [("clique4", False), ("cycle4", True), ("M2", False)])
def test_so_they_are_where_a_call_draws_few_and_skips_most(executor, name, induced):
    motif = parse_motif(name)
    graph = brute.random_graph(1, 8, 0.7, motif.directed, spread=0.3)
    assert check_draws(graph, motif, induced, executor, 3000, 1500)


@given(patterns(), st.booleans(), st.integers(0, 100))
def test_any_pattern(executor, motif, induced, seed):
    graph = brute.random_graph(seed, 7, 0.6, motif.directed, spread=2)
    assume(check_draws(graph, motif, induced, executor, 2000, 5))


def test_a_heavy_edge_in_no_instance_does_not_hide_the_light_ones_beside_it(executor):
    clique = [(a, b) for a in range(4, 9) for b in range(4, a)]
    # Each of its vertices first meets a leaf, over an edge that swamps the row's sum.
    pendant = [(x - 4, x) for x in range(4, 8)]
    graph = brute.graph_of([*pendant, *clique], [1e30] * len(pendant) + [1] * len(clique))
    assert check_draws(graph, parse_motif("triangle"), False, executor, 5000, 1)


def test_hyperedges_are_drawn_alike(executor):
    graph = brute.random_hypergraph(0, 12, 30, 5)
    rng = np.random.default_rng(0)
    rates = 100 * rng.random(graph.m)
    drawn, edges = Hyperedges.of(graph, executor).draws(graph.w, rates, rng)
    assert list(drawn.rows()) == list(graph.subgraph(edges[:, 0]).rows())
    assert_poisson(np.bincount(edges[:, 0], minlength=graph.m), rates * graph.w)


def sample(graph, name, count, seed=0, threads=2):
    batches = drawn_instances(graph, parse_motif(name), Executor(threads), False, count, seed)
    return tuple(map(np.concatenate, zip(*batches, strict=True)))


def test_a_sample_has_its_size_and_any_part_of_it_follows_the_weights():
    graph = brute.random_graph(2, 7, 0.8)
    found = brute.instances(graph, parse_motif("triangle"))
    weights = {vertices: brute.weight(edges, graph.w) for edges, vertices in found.items()}
    shares = np.array(list(weights.values())) / sum(weights.values())
    rows, w = sample(graph, "triangle", 30_000)
    drawn = list(map(frozenset, rows.tolist()))
    assert len(drawn) == 30_000
    assert w == pytest.approx([weights[x] for x in drawn])
    for part in drawn, drawn[:1000], drawn[-1000:]:
        seen = Counter(part)
        assert_poisson(np.array([seen[x] for x in weights]), shares * len(part))
    repeats = sum(map(frozenset.__eq__, drawn, drawn[1:]))
    assert repeats == pytest.approx(len(drawn) * shares @ shares, rel=0.1)


def test_a_hub_with_too_many_instances_to_visit_is_drawn_from_evenly():
    leaves = 20_000
    star = brute.graph_of([(0, x + 1) for x in range(leaves)])
    rows, _ = sample(star, "a-b,a-c,a-d,a-e,a-f", 4000)
    assert not rows[:, 0].any()
    assert_poisson(np.bincount((rows[:, 1:].ravel() - 1) // 1000), np.full(20, 1000.0))


def test_the_seed_and_not_the_threads_decides_the_sample():
    graph = brute.random_graph(0, 150, 0.4)
    one, two, other = (sample(graph, "clique4", 50_000, *x)[0] for x in [(1, 1), (1, 2), (2, 2)])
    assert np.array_equal(one, two)
    assert not np.array_equal(one, other)
