"""--effort quick, and the ways of large graphs, which small ones are here made to take."""

import json

import brute
import igraph
import numpy as np
import pytest

from motifsparse_cli import api
from motifsparse_cli.linalg import elimination
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import haste
from motifsparse_cli.sparsify.fitted.descent import Descent
from motifsparse_cli.sparsify.fitted.fit import Fitted
from motifsparse_cli.sparsify.problem import MotifProblem
from motifsparse_cli.verify.proofs.cholesky import Cholesky


@pytest.fixture
def rounds(monkeypatch):
    """The draft's size in each."""
    sizes = []
    take = Descent._round
    monkeypatch.setattr(Descent, "_round", lambda x, *y: sizes.append(x.draft.m) or take(x, *y))
    return sizes


def test_haste_grows_with_the_size_up_to_a_ceiling():
    assert [haste.haste(pairs) for pairs in (0, 1e5, 4e5, 1e12)] == [1, 1, 2, haste.MOST]
    assert haste.haste(4e5, quick=True) > haste.haste(4e5)


@pytest.mark.parametrize("name", ["triangle", "wedge", "ffl"])
def test_a_large_graphs_ways_keep_the_promise(executor, monkeypatch, rounds, name):
    """Few rounds from a small sample, a tiled factor, loose estimates, and a proof by Lanczos."""
    motif = parse_motif(name)
    graph = brute.random_graph(0, 120, 0.5, motif.directed)
    usual = Fitted(MotifProblem(graph, [motif], Planner(executor), 0)).to_error(0.3)
    slow = rounds.copy()
    rounds.clear()
    monkeypatch.setattr(haste, "SMALL", 1)
    monkeypatch.setattr(elimination, "CACHED_ROWS", 0)
    monkeypatch.setattr(elimination, "TILE", 16)
    monkeypatch.setattr(Cholesky, "fits", property(lambda _: False, lambda *_: None), raising=False)
    problem = MotifProblem(graph, [motif], Planner(executor), 0)
    outcome = Fitted(problem).to_error(0.3)
    assert len(rounds) < 0.75 * len(slow) and rounds[0] <= slow[0]
    assert outcome.graph.m < 1.3 * usual.graph.m
    (result,) = outcome.results
    assert result.bound_kind == "probabilistic"
    assert spectral_error(problem, outcome.w) <= result.bound <= 0.3


def spectral_error(problem, w):
    instances = problem.references[0].instances

    def grounded(w):
        matrix = np.zeros((problem.graph.n,) * 2)
        matrix[instances.pairs.u, instances.pairs.v] = instances.pair_sums(w)
        matrix += matrix.T
        return (np.diag(matrix.sum(axis=0)) - matrix)[1:, 1:]

    ratios = np.linalg.eigvals(np.linalg.solve(grounded(problem.graph.w), grounded(w)))
    return np.abs(ratios.real - 1).max()


@pytest.mark.parametrize(
    "flags", ["", "--motif cycle4", "--motif clique4 --require-proof", "--motif edge --stream"]
)
def test_quick_gives_the_same_verdict_in_fewer_rounds(cli, rounds, flags):
    graph = brute.random_graph(0, 60, 0.7)
    np.savetxt("g", np.column_stack([graph.u, graph.v]), "%d")
    reports, counts = [], []
    for effort in "normal", "quick":
        ran = cli("sparsify", "g", *flags.split(), "--effort", effort, "-o", "s", "--report", "-")
        reports.append(json.loads(ran.out))
        counts.append(len(rounds))
        rounds.clear()
    normal, quick = reports
    assert quick["verdict"] == normal["verdict"]
    assert quick["motifs"][0]["error_found"] <= 0.3
    assert quick["output"]["edges"] <= 1.5 * normal["output"]["edges"]
    assert counts[1] < 0.7 * counts[0]


def test_python_takes_an_effort():
    graph = igraph.Graph.Full(40)
    quick = api.sparsify(graph, effort="quick")
    assert quick["verdict"] == "proved" and quick.es["weight"] != api.sparsify(graph).es["weight"]
    with pytest.raises(api.InputError, match="effort must be one of quick, normal"):
        api.sparsify(graph, effort="fast")
