"""The descent's parts, each against a slow and obvious answer."""

from itertools import combinations

import brute
import networkx as nx
import numpy as np
import pytest
import scipy.linalg

from motifsparse_cli.graph import as_hypergraph
from motifsparse_cli.linalg import currents
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.sparsify.fitted import descent as descending
from motifsparse_cli.sparsify.fitted.cases import case_of
from motifsparse_cli.sparsify.fitted.change import Change
from motifsparse_cli.sparsify.fitted.descent import Descent
from motifsparse_cli.sparsify.fitted.draft import Draft
from motifsparse_cli.sparsify.fitted.dropped import Dropped
from motifsparse_cli.sparsify.fitted.fit import Fitted
from motifsparse_cli.sparsify.fitted.loads import Loads
from motifsparse_cli.sparsify.fitted.optimiser import Optimiser
from motifsparse_cli.sparsify.fitted.pace import Pace
from motifsparse_cli.sparsify.fitted.probes import Probes
from motifsparse_cli.sparsify.fitted.sampling import sample_for
from motifsparse_cli.sparsify.problem import MotifProblem


def problem_of(executor, graph, name="triangle"):
    return MotifProblem(graph, [parse_motif(name)], Planner(executor), 0)


def settled_distortion(probes, laplacian, change):
    change = change.astype(probes.dtype)
    for _ in range(60):
        probes.advance(lambda x, out: currents(laplacian.pairs, change, x, out), 0)
    return probes.distortion


def test_the_probes_come_near_the_spectral_error_and_can_magnify_it(executor):
    problem = problem_of(executor, brute.random_graph(0, 80, 0.5, spread=0), "edge")
    laplacian = problem.references[0].laplacian
    change = laplacian.w * np.random.default_rng(0).normal(0, 0.3, len(laplacian.w))
    new, old = (
        np.array([currents(laplacian.pairs, w, x) for x in np.eye(80)])[1:, 1:]
        for w in (change, laplacian.w)
    )
    error = np.abs(scipy.linalg.eigvalsh(new, old)).max()
    probes = Probes(problem.references[0], problem)
    assert 0.8 * error < settled_distortion(probes, laplacian, change) < 1.1 * error
    probes.magnify(np.full(80, 2.0))
    assert 1.6 * error < settled_distortion(probes, laplacian, change) < 2.2 * error


@pytest.mark.parametrize(("share", "rises"), [(1.0, True), (0.9, False)])
def test_the_pressure_rises_only_while_thinning_lags(share, rises):
    pace = Pace(haste=1)
    for done in range(8):
        pace.observe(np.ones(int(1000 * share**done)), distance=1)
    assert (pace.pressure > 1) == rises


def test_the_pressure_rests_while_the_error_is_at_its_aim():
    pace = Pace(haste=1)
    for _ in range(10):
        pace.observe(np.ones(1000), distance=0)
    assert pace.pressure == 1 and pace.done > 0


def test_swinging_weights_do_not_pass_for_progress():
    pace = Pace(haste=1)
    for leverage in (1.0, 1.5) * 10:
        pace.observe(np.full(1000, leverage), distance=1)
    assert pace.pressure > 2


def test_thinning_that_makes_no_progress_gives_up():
    pace = Pace(haste=6)
    for _ in range(200):
        pace.observe(np.ones(1000), distance=1)
    assert pace.exhausted


def test_the_restraint_narrows_the_weights_and_costs_little(executor, monkeypatch):
    graph = brute.graph_of(list(nx.powerlaw_cluster_graph(400, 12, 0.8, seed=0).edges))
    ranges, errors = [], []
    for restraint in descending.RESTRAINT, 0:
        monkeypatch.setattr(descending, "RESTRAINT", restraint)
        problem = problem_of(executor, graph)
        outcome = Fitted(problem).to_size(graph.m * 2 // 5)
        ranges.append(np.ptp(np.log((outcome.w / problem.graph.w)[outcome.w > 0])))
        errors.append(outcome.results[0].bound)
    assert ranges[0] < 0.75 * ranges[1]
    assert errors[0] < 1.1 * errors[1]


def whole_draft(executor, name="triangle", n=60):
    return Draft.whole(problem_of(executor, brute.random_graph(0, n, 0.5), name))


def descent_of(whole):
    pinned = np.zeros(whole.m, bool)
    return Descent(whole, sample_for(whole, whole.m, pinned), case_of(whole.problem), pinned)


def test_a_change_applies_the_difference_of_the_laplacians(executor):
    draft = whole_draft(executor, "edge")
    laplacian = draft.targets[0].laplacian
    probes = Probes(draft.targets[0].reference, draft.problem)
    change = Change(laplacian, probes, executor)
    rng = np.random.default_rng(0)
    for _ in range(2):  # the second subset must not see what the first left
        ids = np.flatnonzero(rng.random(draft.m) < 0.5).astype(np.int32)
        pairs, w = laplacian.pairs.select(ids), rng.random(len(ids))
        degrees = change.weigh(pairs, ids, w)
        out = np.empty_like(probes.potentials[0])
        change.apply(probes.potentials[0], out)
        x = probes.potentials[0].astype(float)
        expected = (dense_laplacian(pairs, w) - dense_laplacian(laplacian.pairs, laplacian.w)) @ x
        assert out == pytest.approx(expected, abs=1e-4 * np.abs(expected).max())
        assert degrees == pytest.approx(dense_laplacian(pairs, w).diagonal())


def dense_laplacian(pairs, w):
    matrix = np.zeros((pairs.n, pairs.n))
    matrix[pairs.u, pairs.v] = matrix[pairs.v, pairs.u] = w
    return np.diag(matrix.sum(axis=0)) - matrix


def test_slopes_are_the_products_of_the_drops_before_and_after_a_step(executor):
    draft = whole_draft(executor, "edge")
    laplacian = draft.targets[0].laplacian
    probes = Probes(draft.targets[0].reference, draft.problem)
    settled_distortion(probes, laplacian, laplacian.w * np.linspace(-0.3, 0.3, draft.m))
    u, v = laplacian.pairs.u, laplacian.pairs.v
    x, y = np.hstack(probes.before), np.hstack(probes.potentials)
    on_vertices = np.linspace(0, 0.1, len(x))
    expected = ((x[u] - x[v]) * (y[u] - y[v])).mean(axis=1) + on_vertices[u] + on_vertices[v]
    slopes = Change(laplacian, probes, executor).slopes(laplacian.pairs, on_vertices)
    assert slopes == pytest.approx(expected, abs=1e-5)


def test_loads_average_over_a_vertexs_edges_by_leverage(executor):
    draft = whole_draft(executor)
    graph = draft.problem.graph
    loads = Loads(draft, graph.w)
    values = np.random.default_rng(0).random(graph.m)
    at_vertex = [(graph.u == x) | (graph.v == x) for x in range(graph.n)]
    expected = [np.average(values[own], weights=loads.leverage[own]) for own in at_vertex]
    assert loads.vertex_means(lambda at: values[at]) == pytest.approx(expected)


def test_the_restraint_meets_only_a_weight_that_left_its_neighbours(executor):
    draft = whole_draft(executor)
    w = draft.graph.w * 100
    loads = Loads(draft, w)
    w[7] *= 20
    pull = loads.restraint(w, (-1.5, 1.5))
    assert np.flatnonzero(pull).tolist() == [7]
    assert pull[7] > 0


def test_the_optimiser_finds_the_least_of_a_bowl(executor):
    draft = whole_draft(executor)
    w = draft.graph.w.copy()
    aim = w * np.random.default_rng(0).lognormal(0, 0.3, draft.m)
    optimiser = Optimiser(draft.m, draft.graph.n)
    for rate in np.geomspace(0.1, 0.002, 30):
        loads = Loads(draft, w)
        step = optimiser.stepper(w, loads, np.zeros(draft.m), rate)
        for _ in range(5):
            step(np.log(w / aim), np.zeros(draft.graph.n))
    assert np.abs(np.log(w / aim)).mean() < 0.01


def test_the_optimisers_memory_follows_its_edges():
    optimiser = Optimiser(3, 3)
    optimiser.mean[:], optimiser.square[:] = [1, 2, 3], [10, 20, 60]
    optimiser.follow(np.array([2, -1, 0]))
    assert (optimiser.mean.tolist(), optimiser.square.tolist()) == ([3, 0, 1], [60, 20, 10])


def every(edges):
    return np.ones(len(edges), bool)


def test_an_edge_that_comes_back_closes_an_instance(executor):
    """Vertex 0 lost its edge to 4 last, but 4 has no edge left to make a triangle with."""
    whole = Draft.whole(problem_of(executor, brute.random_graph(0, 5, 1)))
    graph = whole.problem.graph
    edge = {frozenset(ends): e for e, ends in enumerate(zip(graph.u, graph.v, strict=True))}
    descent = descent_of(whole)
    for lost in [(0, 3)], [(4, 1), (4, 2), (4, 3), (4, 0)]:
        w = descent.weights
        w[[edge[frozenset(ends)] for ends in lost]] = 0
        descent.resume(w)
    descent.relieve(np.array([1.0, 0, 0, 0, 0]))
    assert descent.weights[edge[frozenset((0, 3))]] > 0


def test_only_the_edges_that_bear_on_a_degree_correct_it(executor):
    """Vertex 0 is in a clique, but nearly all of its stars are those of a hub."""
    edges = [*combinations(range(5), 2), *((5, x) for x in (0, *range(6, 60)))]
    draft = Draft.whole(problem_of(executor, brute.graph_of(edges), "star4"))
    degrees = draft.problem.graph.degrees()
    ends = degrees[draft.graph.members]
    others = ends.reshape(-1, 2)[:, ::-1].ravel()
    is_idle = (ends == 5) & (others == 4)
    assert is_idle.sum() == 4 and (draft.bearing[is_idle] < 0.1).all()
    assert (draft.bearing[~is_idle] == 1).all()


def test_a_vertex_gets_back_the_edges_that_it_lost_last():
    star = as_hypergraph(brute.graph_of([(0, 1), (0, 2), (0, 3), (0, 4), (3, 4)]))
    dropped = Dropped(star, np.random.default_rng(0))
    for edge in 2, 0, 1, 4:
        dropped.add(np.array([edge]), np.ones(1))
    assert dropped.latest(np.array([2.0, 0, 0, 0, 0]), every).tolist() == [0, 1]
    assert dropped.latest(np.array([9.0, 0, 0, 1, 0]), every).tolist() == [0, 1, 2, 4]
    dropped.forget(np.array([1]))
    assert dropped.latest(np.array([2.0, 0, 0, 0, 0]), every).tolist() == [0, 2]
    halves = [len(dropped.latest(np.array([0.5, 0, 0, 0, 0]), every)) for _ in range(400)]
    assert np.mean(halves) == pytest.approx(0.5, abs=0.08)


@pytest.mark.parametrize("relieved", [False, True])
def test_a_vertex_that_lost_edges_it_needs_gets_them_back(executor, relieved):
    graph = brute.graph_of(list(nx.powerlaw_cluster_graph(600, 6, 0.9, seed=0).edges))
    whole = Draft.whole(problem_of(executor, graph, "edge"))
    descent = descent_of(whole)
    descent.polish()
    edges = whole.problem.graph
    own = np.flatnonzero((edges.u == 0) | (edges.v == 0))
    descent._remove(own[1:])
    descent.polish(tolerated=0 if relieved else np.inf)
    assert (np.isin(own, descent.draft.edges).sum() > 1) == relieved


@pytest.mark.parametrize("seed", [1, 7, 22])
def test_a_first_trial_that_loses_a_cut_does_not_spoil_the_search(executor, seed):
    graph = brute.random_graph(seed, 60, 0.5, spread=9)
    problem = MotifProblem(graph, [parse_motif("triangle")], Planner(executor), seed)
    assert Fitted(problem).to_error(0.3).graph.m < 0.17 * graph.m
