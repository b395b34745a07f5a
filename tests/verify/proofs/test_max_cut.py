"""Bounds on one link's maximum cut, against every cut and in exact fractions."""

from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsparse_cli.verify.proofs.links.four_cycles import _boundary_bound
from motifsparse_cli.verify.proofs.links.max_cut import max_cut_bound, workspace

SPACE = workspace()


def max_cut(weights):
    size = len(weights)
    sides = np.arange(2 ** (size - 1))[:, None] >> np.arange(size) & 1
    return max(
        sum(weights[j][i] for i, j in combinations(range(size), 2) if side[i] != side[j])
        for side in sides.tolist()
    )


@given(
    size=st.integers(2, 11),
    seed=st.integers(0, 9999),
    spread=st.sampled_from([0, 1, 30]),
    negative=st.sampled_from([0, 0.5, 0.9]),
    unit=st.sampled_from([1e-200, 1, 1e200]),
)
def test_no_cut_exceeds_the_bound(size, seed, spread, negative, unit):
    rng = np.random.default_rng(seed)
    weights = unit * rng.lognormal(0, spread, (size, size)) * (rng.random((size, size)) < 0.8)
    weights = np.tril(np.where(rng.random((size, size)) < negative, -weights, weights), -1)
    bound = max_cut_bound(weights, SPACE)
    assert max_cut(weights.tolist()) <= bound <= weights.clip(0).sum() * (1 + 1e-12)


@pytest.mark.parametrize("size", [3, 4, 7])
def test_a_bound_that_is_tight_holds_in_exact_fractions(size):
    for seed in range(20):
        weights = np.tril(np.random.default_rng(seed).normal(0.5, 1, (size, size)), -1)
        exact = max_cut([[Fraction(x) for x in row] for row in weights.tolist()])
        assert exact <= Fraction(max_cut_bound(weights, SPACE)) <= exact + Fraction(1, 10**12)


@pytest.mark.parametrize(("size", "density"), [(40, 1), (130, 0.5), (300, 0.2)])
def test_the_bound_covers_the_factor_s_own_error_and_is_near_the_eigenvalue_s(size, density):
    weights = np.tril(np.random.default_rng(0).random((size, size)) < density, -1).astype(float)
    bound = max_cut_bound(weights, SPACE)
    stride = -(-size // 16) * 16
    factor = SPACE[stride:].ravel()[: stride**2].reshape(stride, stride).astype(float)
    factor = factor[: size - 1, :size]
    matrix = weights + weights.T
    residual = factor.T @ factor - matrix
    np.fill_diagonal(residual, 0)
    assert bound >= weights.sum() / 2 + ((factor**2).sum() + np.abs(residual).sum()) / 4
    assert bound <= 1.02 * (weights.sum() / 2 - size * np.linalg.eigvalsh(matrix)[0] / 4)


@pytest.mark.parametrize("size", [2, 3, 6])
@pytest.mark.parametrize(("x", "y"), [(1.3, -1.0), (-0.7, 1.0)])
def test_a_diagonal_s_link_is_bounded_in_exact_fractions(size, x, y):
    for seed in range(30):
        before, after = np.random.default_rng(seed).lognormal(0, 1, (2, size))
        wedges = [(Fraction(a), Fraction(b)) for a, b in zip(before, after, strict=True)]
        link = [[Fraction(x) * a * c + Fraction(y) * b * d for a, b in wedges] for c, d in wedges]
        bound = _boundary_bound(before, after, x, y, np.argsort(before / after))
        assert max_cut(link) <= Fraction(bound)
