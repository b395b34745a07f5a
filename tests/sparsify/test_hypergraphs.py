import re
from itertools import combinations

import brute
import numpy as np
import pytest

from motifsparse_cli.errors import InputError, option
from motifsparse_cli.motifs.hyperedges import MAX_CLIQUE, Hyperedges
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime.executor import Executor
from motifsparse_cli.sparsify.baselines.scored import Scored
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.problem import HypergraphProblem
from motifsparse_cli.sparsify.solve import solve
from motifsparse_cli.sparsify.streaming.stream import Stream, level_share
from motifsparse_cli.verify.proofs import exhaustive

METHODS = ["fitted", "balanced", "strength"]


def thin(executor, graph, method, seed=0, **goal):
    """(The weights in the input's units, the verification.)"""
    problem = HypergraphProblem(graph, Planner(executor), seed)
    outcome = solve(problem, method, Goal(**goal))
    return outcome.w * graph.w / problem.graph.w, outcome.results[0]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("spread", [0, 1, 15])
def test_all_cuts_of_a_small_hypergraph(executor, method, spread):
    graph = brute.random_hypergraph(spread, 11, 700, 6, spread)
    w, result = thin(executor, graph, method, epsilon=0.3)
    error = brute.worst_hypergraph_error(graph, w)
    assert np.count_nonzero(w) < 0.6 * graph.m
    assert error <= 0.3
    assert (result.error_found, result.bound) == pytest.approx((error, error), abs=1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_a_sunflower_keeps_every_hyperedge(executor, method):
    graph = brute.hypergraph_of([[0, 1, 2, petal] for petal in range(3, 40)])
    assert thin(executor, graph, method, epsilon=0.5)[0] == pytest.approx(graph.w)


@pytest.mark.parametrize("method", METHODS)
def test_both_bridges_between_dense_parts_stay(executor, method):
    rows = [[x + shift for x in row] for shift in (0, 14) for row in combinations(range(14), 3)]
    lopsided, even = [0, *range(14, 27)], [*range(7), *range(14, 21)]
    w, _ = thin(executor, brute.hypergraph_of([*rows, lopsided, even]), method, epsilon=0.3)
    assert w[-2:].all() and w[-2:].sum() == pytest.approx(2, rel=0.3)
    assert np.count_nonzero(w) < len(rows) / 2


def test_a_size_that_would_disconnect_is_refused_with_one_that_works(executor):
    graph = brute.hypergraph_of([[i, i + 1, i + 2] for i in range(28)])
    with pytest.raises(InputError, match=re.escape(option("edges", 15))):
        thin(executor, graph, "fitted", size=10)
    assert np.count_nonzero(thin(executor, graph, "fitted", size=15)[0]) == 15


@pytest.mark.parametrize("seed", range(6))
def test_the_widened_bound_encloses_the_truth(executor, monkeypatch, seed):
    monkeypatch.setattr(exhaustive, "MAX_VERTICES", 1)
    small, large = (brute.random_hypergraph(seed, 14, m, rank) for m, rank in ((200, 3), (9, 12)))
    graph = type(small).joined([small, large]).merged()
    w, result = thin(executor, graph, "strength", seed, size=graph.m // 2)
    assert result.bound_kind == "spectral"
    assert result.error_found - 1e-9 <= brute.worst_hypergraph_error(graph, w) <= result.bound
    # Each hyperedge is widened by its own size, not by the largest one's.
    assert 1 + result.bound < (1 + result.spectral_bound) * (graph.arity**2 // 4) / (
        graph.arity - 1
    )


@pytest.mark.parametrize("size", [2, 3, 4, 7, 8, MAX_CLIQUE, MAX_CLIQUE + 1, 256, 257, 700])
def test_the_pairs_of_one_hyperedge_bracket_its_cuts(executor, size):
    import igraph

    hyperedges = Hyperedges.of(brute.hypergraph_of([range(size)]), executor)
    pairs, w = hyperedges.pairs, hyperedges.pair_sums(np.ones(1))
    assert len(pairs) == len(hyperedges.pair_ids)
    standing_in = igraph.Graph(np.column_stack([pairs.u, pairs.v]).tolist())
    assert standing_in.mincut_value(capacity=w.tolist()) == pytest.approx(1)
    assert w[(pairs.u - pairs.v) % 2 == 1].sum() <= hyperedges.widening[0] * (1 + 1e-9)


@pytest.mark.parametrize("grouped", [False, True])
def test_samples_have_the_size_and_are_unbiased(executor, grouped):
    graph = brute.random_hypergraph(0, 8, 14, 4)
    total, trials = 0, 1500

    class Squared(Scored):
        def scores(self):
            return self.problem.graph.w**2 + 0.3

    Squared.grouped = grouped
    problem = HypergraphProblem(graph, Planner(executor), 0)
    for _ in range(trials):
        w = Squared(problem).sample(7)
        assert np.count_nonzero(w) == 7
        total += w
    assert total / trials == pytest.approx(problem.graph.w, rel=0.2)


def streamed(graph, method, goal, memory=2 << 20):
    stream = Stream(method, goal, Planner(Executor(1, memory)), 0)
    for rows in np.array_split(np.arange(graph.m), 60):
        stream.add(graph.subgraph(rows))
    return stream.finish()


@pytest.mark.parametrize("method", METHODS)
def test_a_stream_s_bound_holds_for_all_cuts(method):
    graph = brute.random_hypergraph(1, 14, 9000, 8)
    done, distinct = streamed(graph, method, Goal(0.5))
    (result,), facts = done.results, done.details["stream"]
    before, after = (brute.hypergraph_cuts(x, x.w) for x in (graph, done.graph))
    assert facts["reductions"] > 1 and distinct == graph.m > 5 * done.graph.m
    assert result.error_found - 1e-9 <= np.abs(after / before - 1).max() <= result.bound <= 0.5
    assert set(map(frozenset, done.graph.rows())) <= set(map(frozenset, graph.rows()))


def test_a_share_of_a_stream_is_of_its_distinct_hyperedges():
    graph = brute.random_hypergraph(1, 14, 9000, 8)
    done, _ = streamed(type(graph).joined([graph, graph]), "strength", Goal(keep=0.02))
    assert done.details["stream"]["reductions"] and done.graph.m == graph.m // 50


def test_the_levels_leave_some_error_for_the_last_step():
    assert 0.7 < sum(map(level_share, range(1000))) < 0.75


def test_the_count_of_many_distinct_hyperedges_errs_low():
    from motifsparse_cli.graph.hypergraph import Hypergraph
    from motifsparse_cli.sparsify.streaming.distinct import DistinctCount

    rows, count = np.column_stack(np.triu_indices(1000, 1)), DistinctCount()
    for part in np.array_split(np.vstack([rows, rows[::2, ::-1]]), 7):
        count.add(Hypergraph.uniform(1000, part, np.ones(len(part))))
    assert not count.is_exact and 0.97 * len(rows) < count.at_least < len(rows)
