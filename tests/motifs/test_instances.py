"""Every implementation of the primitive, against brute force and igraph."""

from itertools import chain, combinations

import brute
import igraph
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import patterns

from motifsparse_cli.errors import LimitError, as_flag, spelled
from motifsparse_cli.motifs.enumeration.four_cycles import FourCycles
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.enumeration.stored import Stored
from motifsparse_cli.motifs.matmul.tripartite import Tripartite
from motifsparse_cli.motifs.pattern import NAMED, parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime.executor import Executor

CLIQUE6 = ",".join(f"{a}-{b}" for a, b in combinations("abcdef", 2))


def implementations(graph, motif, executor, induced=False):
    general = Matched(graph, motif, executor, induced)
    yield general
    yield Stored.collect(general, general.count())
    if motif.is_four_cycle and not induced:
        yield FourCycles(graph, motif, executor)
    yield Planner(executor, "enumeration").instances(graph, motif, induced)
    yield Planner(executor, "matmul").instances(graph, motif, induced)
    if graph.n < 100:
        for dense in (True, False):
            products = Tripartite(graph, motif, Executor(1, memory=1 << 20), induced)
            for plan in chain(*products._plans.values()):
                plan[:] = [split._replace(dense=dense) for split in plan]
            yield products


def check_against_brute_force(graph, motif, executor, induced):
    found = brute.instances(graph, motif, induced)
    for instances in implementations(graph, motif, executor, induced):
        assert instances.count() == len(found)
        np.testing.assert_allclose(
            instances.edge_sums(graph.w), brute.edge_sums(found, graph.w), 1e-10
        )
        pairs = brute.as_dict(instances.pairs, instances.pair_sums(graph.w))
        assert pairs == pytest.approx(brute.pair_sums(found, graph.w), rel=1e-10, abs=0)
    return len(found)


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("name", [*NAMED, CLIQUE6])
def test_named_motifs_match_brute_force(executor, name, induced):
    motif = parse_motif(name)
    graphs = [brute.random_graph(3, 8, p, motif.directed, spread=8) for p in (0.3, 0.5, 0.7, 0.95)]
    graphs.append(brute.graph_of(motif.edges, directed=motif.directed))
    assert sum(check_against_brute_force(graph, motif, executor, induced) for graph in graphs) > 0


@given(patterns(), st.integers(0, 999), st.floats(0.2, 0.9), st.booleans())
def test_written_patterns_match_brute_force(executor, motif, seed, density, induced):
    check_against_brute_force(
        brute.random_graph(seed, 7, density, motif.directed), motif, executor, induced
    )


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("name", NAMED)
def test_counts_match_igraph(executor, name, induced):
    motif = parse_motif(name)
    graph = brute.random_graph(1, 26, 0.4, motif.directed)
    host = igraph.Graph(graph.n, np.column_stack([graph.u, graph.v]).tolist(), motif.directed)
    pattern = igraph.Graph(motif.size, motif.edges, motif.directed)
    embeddings = len(host.get_subisomorphisms_lad(pattern, induced=induced))
    expected = embeddings // pattern.count_isomorphisms_vf2()
    assert Planner(executor).instances(graph, motif, induced).count() == expected


@pytest.mark.parametrize("name", NAMED)
def test_gradients_match_finite_differences(executor, name):
    motif = parse_motif(name)
    graph = brute.random_graph(4, 8, 0.8, motif.directed, spread=0.3)
    for instances in implementations(graph, motif, executor):
        g = np.random.default_rng(0).standard_normal(len(instances.pairs))
        directions = np.random.default_rng(1).standard_normal((4, graph.m))
        steps = np.exp(1e-5 * directions)
        slopes = [
            g @ (instances.pair_sums(graph.w * step) - instances.pair_sums(graph.w / step)) / 2e-5
            for step in steps
        ]
        np.testing.assert_allclose(directions @ instances.edge_sums(graph.w, g), slopes, 1e-6, 1e-6)


@pytest.mark.parametrize("name", ["triangle", "cycle4", "ffl", "wedge"])
def test_narrowing_equals_starting_from_the_subgraph(executor, name):
    motif, planner = parse_motif(name), Planner(executor)
    graph = brute.random_graph(5, 10, 0.7, motif.directed)
    keep = np.arange(graph.m) % 3 > 0
    narrowed = planner.reusable(graph, motif).narrowed(keep, planner.reusable)
    part = graph.subgraph(keep)
    expected = brute.pair_sums(brute.instances(part, motif), part.w)
    assert brute.as_dict(narrowed.pairs, narrowed.pair_sums(part.w)) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["triangle", "wedge", "clique4", "ffl"])
def test_threads_do_not_change_a_bit(executor, name):
    motif = parse_motif(name)
    graph = brute.random_graph(6, 300, 0.2, motif.directed)
    alone = list(implementations(graph, motif, Executor(1)))
    for one, many in zip(alone, implementations(graph, motif, Executor(3)), strict=True):
        assert np.array_equal(one.pair_sums(graph.w), many.pair_sums(graph.w))
        np.testing.assert_allclose(many.edge_sums(graph.w), alone[0].edge_sums(graph.w), 1e-10)


def test_auto_multiplies_dense_graphs_and_lists_sparse_ones(executor):
    def choice(density):
        graph = brute.random_graph(0, 600, density)
        return Planner(executor).instances(graph, parse_motif("triangle")).pipeline

    assert (choice(0.8), choice(0.02)) == ("matmul", "enumeration")


def test_hopeless_work_is_refused_at_once(executor):
    hub = brute.graph_of([(0, i) for i in range(1, 50_000)])
    with pytest.raises(LimitError, match="estimated"):
        Planner(executor, "enumeration").instances(hub, parse_motif("a-b,a-c,a-d,a-e,a-f")).count()
    with pytest.raises(LimitError) as refusal:
        Planner(executor, "enumeration").instances(hub, parse_motif("wedge")).pair_sums(hub.w)
    assert "--memory" in spelled(str(refusal.value), as_flag)
