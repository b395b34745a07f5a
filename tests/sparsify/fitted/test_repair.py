"""A failed check is repaired where it failed."""

from itertools import combinations

import brute
import numpy as np
import pytest

from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.sparsify.fitted import cases
from motifsparse_cli.sparsify.fitted.fit import Fitted
from motifsparse_cli.sparsify.fitted.repair import repair
from motifsparse_cli.sparsify.problem import MotifProblem


def chain_of_groups(count=8, size=30):
    groups = (range(k * (size - 4), k * (size - 4) + size) for k in range(count))
    return brute.graph_of(sorted({edge for x in groups for edge in combinations(x, 2)}))


@pytest.fixture
def measurements(monkeypatch):
    trials = []
    measure = cases.measure
    monkeypatch.setattr(
        cases, "measure", lambda *x, **y: trials.append(measure(*x, **y)) or trials[-1]
    )
    return trials


def test_edges_come_back_only_near_the_damage(executor):
    problem = MotifProblem(chain_of_groups(), [parse_motif("edge")], Planner(executor), 0)
    fit = Fitted(problem)
    thinned = fit._thinned_to_error(0.2)
    graph = thinned.draft.graph
    ends = graph.members.reshape(-1, 2)
    victim = ends[0, 0]
    thinned._remove(np.flatnonzero((ends == victim).any(axis=1))[1:])
    thinned.polish()
    failed = cases.case_of(problem).measure(thinned.weights)
    assert failed.error > 0.3
    repair(thinned, failed, aim=0.3, failures=0)
    back = (thinned.weights > 0) & (failed.w == 0)
    u, v = problem.graph.u, problem.graph.v
    near = np.concatenate([u[v == victim], v[u == victim]])
    assert back[(u == victim) | (v == victim)].any()
    assert (np.isin(u[back], near) | np.isin(v[back], near)).all()
    assert fit._polished(thinned, 0.3).error < 0.75 * failed.error


@pytest.mark.parametrize("name", ["triangle", "cycle4"])
@pytest.mark.parametrize("understated", [0.6, 1.6])
def test_an_estimate_that_is_far_off_is_made_up_for(
    executor, monkeypatch, measurements, name, understated
):
    problem = MotifProblem(
        brute.random_graph(0, 70, 0.7), [parse_motif(name)], Planner(executor), 0
    )
    usual = Fitted(problem).to_error(0.3)
    measurements.clear()
    case = type(cases.case_of(problem))
    monkeypatch.setattr(case, "error", lambda _, spectral: understated * spectral)
    outcome = Fitted(problem).to_error(0.3)
    assert (measurements[0].error > 0.33) if understated < 1 else (measurements[0].error < 0.25)
    assert outcome.results[0].checked_error <= 0.3
    assert outcome.graph.m < 1.6 * usual.graph.m


def test_most_runs_are_measured_once_or_twice(executor, measurements):
    counts = []
    for seed in range(5):
        graph = brute.random_graph(seed, 150, 0.4)
        Fitted(MotifProblem(graph, [parse_motif("triangle")], Planner(executor), 0)).to_error(0.3)
        counts.append(len(measurements))
        measurements.clear()
    assert np.median(counts) <= 2


def test_a_stubborn_vertex_gets_back_an_instance_that_lacks_several_edges(executor):
    """Vertex 30 keeps one triangle, and has lost all three edges of the other."""
    edges = [*combinations(range(30), 2), (0, 30), (1, 30), (2, 30), (3, 30)]
    for pair in (0, 2), (0, 3), (1, 2), (1, 3):
        edges.remove(pair)
    problem = MotifProblem(brute.graph_of(edges), [parse_motif("triangle")], Planner(executor), 0)
    descent = Fitted(problem)._thinned_to_size(problem.graph.m, np.ones(problem.graph.m, bool))
    graph = problem.graph
    vertex, *others = (graph.labels.index(x) for x in ("30", "2", "3"))
    lost = np.isin(graph.u, [vertex, *others]) & np.isin(graph.v, [vertex, *others])
    descent._remove(np.flatnonzero(lost[descent.draft.edges]))
    quotas = 2.0 * (np.arange(graph.n) == vertex)
    descent.relieve(quotas)
    assert not descent.weights[lost].any()
    descent.relieve(quotas, [vertex])
    assert descent.weights[lost].all()
