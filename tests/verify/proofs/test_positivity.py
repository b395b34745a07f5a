"""The two tests of whether a signed Laplacian is positive, and what they are asked."""

import math
from fractions import Fraction
from functools import partial
from itertools import combinations

import brute
import igraph
import numpy as np
import pytest
import scipy.linalg
from checking import check, force
from hypothesis import assume, given
from hypothesis import strategies as st

from motifsparse_cli.graph import Pairs
from motifsparse_cli.linalg import Clusters, Laplacian, Ordering, currents
from motifsparse_cli.runtime import renumbering
from motifsparse_cli.verify.proofs import cholesky, lanczos
from motifsparse_cli.verify.proofs.spectral import SpectralProver, extreme_ratios
from motifsparse_cli.verify.result import Spread, verdict


def laplacian_of(edges, w=None):
    graph = brute.graph_of(edges, w)
    return Laplacian(Pairs(graph.n, graph.u, graph.v), graph.w, np.random.default_rng(0))


def prover_of(laplacian, executor):
    within = np.ones(laplacian.pairs.n, bool)
    rng = np.random.default_rng(1)
    return SpectralProver(laplacian, Clusters.of(laplacian), within, rng, executor)


def grounded(pairs, w, zero=0.0):
    matrix = np.full((pairs.n, pairs.n), zero)
    for a, b, x in zip(pairs.u, pairs.v, w, strict=True):
        matrix[[a, b], [a, b]] += x
        matrix[[a, b], [b, a]] -= x
    return matrix[1:, 1:]


def is_exactly_positive(pairs, w):
    matrix = grounded(pairs, [Fraction(x) for x in w], Fraction(0))
    while len(matrix):
        if matrix[0, 0] <= 0:
            return False
        matrix = matrix[1:, 1:] - np.outer(matrix[1:, 0], matrix[0, 1:]) / matrix[0, 0]
    return True


@pytest.mark.parametrize("core", [0, 3, 6])
def test_cholesky_rejects_every_barely_indefinite_matrix(executor, monkeypatch, core):
    monkeypatch.setattr(cholesky, "MAX_VERTICES", core)
    laplacian = laplacian_of(list(combinations(range(7), 2)))
    pairs = laplacian.pairs
    prover = cholesky.Cholesky(laplacian, Clusters.of(laplacian), np.ones(7, bool), executor)
    indefinite = 0
    for seed in range(60):
        before, after = np.random.default_rng(seed).lognormal(0, 1, (2, len(pairs)))
        edge = scipy.linalg.eigvalsh(grounded(pairs, after), grounded(pairs, before))[-1]
        for units in range(-3, 4):
            w = (edge + units * math.ulp(edge)) * before - after
            if not is_exactly_positive(pairs, w):
                indefinite += 1
                assert not prover.is_positive(w)
        assert prover.is_positive(edge * (1 + 1e-11) * before - after)
    assert indefinite > 100


@given(st.integers(0, 9999), st.floats(0.05, 0.4), st.sampled_from([0, 8]), st.integers(0, 30))
def test_sparse_elimination_decides_as_the_eigenvalues_do(executor, seed, density, spread, core):
    graph = brute.random_graph(seed, 50, density, spread=spread)
    laplacian = Laplacian(Pairs(50, graph.u, graph.v), graph.w, np.random.default_rng(0))
    assume(laplacian.rank == 49)
    clusters = Clusters.of(laplacian)
    after = graph.w * np.random.default_rng(seed).lognormal(0, 0.5, graph.m)
    row, dense = renumbering(clusters.parent >= 0), Ordering.all_core(49)
    new, old = (
        clusters.lower_triangle(laplacian.pairs, w, row, dense).core for w in (after, graph.w)
    )
    scale = np.outer(*[old.diagonal() ** -0.5] * 2)
    edge = scipy.linalg.eigvalsh(new * scale, old * scale)[-1]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cholesky, "MAX_VERTICES", core)
        prover = cholesky.Cholesky(laplacian, clusters, np.ones(50, bool), executor)
        assert prover.fits
        assert prover.is_positive(edge * (1 + 1e-5) * graph.w - after)
        assert not prover.is_positive(edge * (1 - 1e-5) * graph.w - after)


def test_a_large_sparse_graph_gets_a_certain_proof(executor):
    """A grid of 30,000 vertices, and two hubs that are too busy to be ordered."""
    grid = igraph.Graph.Lattice([200, 150], circular=False).get_edgelist()
    graph = brute.graph_of(
        grid + [(x, hub) for hub in (30_000, 30_001) for x in range(0, 30_000, 20)]
    )
    after = graph.w * np.random.default_rng(0).lognormal(0, 0.05, graph.m)
    result = check(executor, graph, after, "edge")
    assert (result.bound_kind, result.proof) == ("spectral", "pair graph")
    assert result.error_found <= result.bound < 0.2


def star(n):
    """Its factor is exact, so signed weights on it are the whitened eigenvalues themselves."""
    return laplacian_of([(0, leaf) for leaf in range(1, n + 1)])


def lanczos_accepts(laplacian, w):
    within = np.ones(laplacian.pairs.n, bool)
    return lanczos.is_positive(
        laplacian, partial(currents, laplacian.pairs, w), within, np.random.default_rng(2)
    )


@pytest.mark.parametrize(
    ("n", "least", "look"), [(1000, 0.5, 0), (50_000, 0.5, 0), (50_000, 0.0023, -1)]
)
def test_lanczos_takes_the_steps_that_the_theorem_needs(n, least, look):
    """A wide gap is accepted at the first look, and a narrow one at the last."""
    products = []
    laplacian = star(n)

    def product(x):
        products.append(1)
        return currents(laplacian.pairs, np.linspace(least, 1, n), x)

    assert lanczos.is_positive(laplacian, product, np.ones(n + 1, bool), np.random.default_rng(2))

    def failure(steps):
        """At either end of the spectrum, at any look, in any of a proof's tests."""
        miss = lanczos.MISSES[look]
        one_end = 1.648 * math.sqrt(n) * math.exp(-(2 * steps - 1) * math.sqrt(miss))
        return 2 * len(lanczos.MISSES) * lanczos.MAX_TESTS * one_end

    assert failure(len(products)) <= 1e-9 < failure(len(products) - 1)


def test_lanczos_rejects_a_negative_eigenvalue_that_it_cannot_reach():
    """Eigenvalues that crowd at the ends, as Chebyshev's points do, are the hardest to find."""
    n = 50_000
    w = (1 - np.cos(np.linspace(0, math.pi, n))) / 2
    assert not lanczos_accepts(star(n), w - 1e-9)
    assert lanczos_accepts(star(n), w + 0.01)


def steep_chain(step):
    """Heavy ends, and weights that fall in such steps to a light middle: each step is mild."""
    return laplacian_of([(i, i + 1) for i in range(7)], step ** -np.array([0.0, 1, 2, 3, 2, 1, 0]))


@pytest.mark.parametrize("seed", range(8))
def test_stiffness_sees_a_weakly_attached_set_in_any_order_of_elimination(seed):
    chain = steep_chain(1e8)
    laplacian = Laplacian(chain.pairs, chain.w, np.random.default_rng(seed))
    assert 2e24 <= laplacian.stiffness * (1 + 1e-9) < 1e25


@pytest.mark.parametrize(("step", "kind"), [(1e4, "probably"), (1e8, None)])
def test_chance_is_not_trusted_on_a_stiff_graph(executor, monkeypatch, step, kind):
    force(monkeypatch, "probabilistic")
    chain = steep_chain(step)
    assert prover_of(chain, executor).positive(chain.w, by_chance=True) == kind


@pytest.mark.parametrize(("room", "is_proved"), [(5e-10, False), (1e-8, True)])
def test_a_proof_leaves_room_for_the_rounding_of_sums(executor, room, is_proved):
    laplacian = laplacian_of(list(combinations(range(7), 2)))
    pairs = laplacian.pairs
    after = np.random.default_rng(0).lognormal(0, 0.3, len(pairs))
    edge = scipy.linalg.eigvalsh(grounded(pairs, after), grounded(pairs, laplacian.w))[-1]
    end = prover_of(laplacian, executor).prove_end(after, Spread(1, edge), 1, edge * (1 + room))
    assert (end.ratio < edge * (1 + 2 * room)) == is_proved


def test_extreme_ratios_leave_room_for_the_rounding_of_sums():
    ratios = extreme_ratios(np.ones(2), np.array([0.5, 2]))
    assert ratios.low < 0.5 * (1 - 5e-10) and ratios.high > 2 * (1 + 5e-10)


def test_epsilon_itself_is_tried_whatever_the_estimate(executor, monkeypatch):
    graph = brute.random_graph(0, 40, 0.6, spread=0)
    after = graph.w * np.random.default_rng(0).choice([0.4, 1.6], graph.m)
    wild = np.array([-1e9, 1e9]), np.ones((40, 2))
    monkeypatch.setattr("motifsparse_cli.verify.distortion.extreme_directions", lambda *_: wild)
    result = check(executor, graph, after, "edge", epsilon=0.55)
    assert (verdict([result], 0.55), result.proof) == ("proved", "pair graph")


def test_steep_weights_are_proved(cli, data):
    folder = data.parent / "inputs" / "proofs"
    if not folder.exists():
        pytest.skip("the files are not beside MOTIFSPARSE_DATA")
    files = folder / "steep-original.txt", folder / "steep-sparsifier.txt"
    ran = cli("verify-cuts", *files, "--motif", "edge", "--epsilon", 0.5, "--require-proof")
    assert ran.code == 0, ran.out
