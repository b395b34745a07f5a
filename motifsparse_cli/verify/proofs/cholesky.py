"""Proves that a Laplacian with signed weights is positive semidefinite, rounding included.

If a floating-point Cholesky factorisation of A - cI runs to its end, and c exceeds the rounding
error, then A is positive definite (Rump, "Verification of positive definiteness").
"""

import numpy as np
from scipy.linalg import solve_triangular

from motifsparse_cli.graph import Pairs
from motifsparse_cli.linalg import Clusters
from motifsparse_cli.runtime import Executor, Floats, Mask, renumbering

MAX_VERTICES = 12_000  # the largest dense matrix in a proof
BLOCK = 256


def can_factor(size: int, executor: Executor) -> bool:
    return size <= MAX_VERTICES and 8 * size * size <= executor.memory


def is_positive(
    pairs: Pairs, w: Floats, clusters: Clusters, within: Mask, executor: Executor
) -> bool:
    """True only if it is so on the components `within`; w must be zero elsewhere."""
    free = within & (clusters.parent >= 0)
    size = int(free.sum())
    # Each entry's terms total at most sqrt(mass[i] * mass[j]) in absolute value.
    mass = clusters.cuts(pairs, np.abs(w))[free]
    if not mass.all():
        return False
    matrix = clusters.lower_triangle(pairs, w, renumbering(free), size)
    scale = 1 / np.sqrt(mass)
    for top in range(0, size, BLOCK):
        rows = slice(top, top + BLOCK)
        matrix[rows, : top + BLOCK] *= scale[rows, None] * scale[: top + BLOCK]
    # The factorisation errs by at most (size + 1) * trace units of rounding, in norm, and building
    # the matrix by one unit per term. Machine epsilon is two units: a margin for the rest.
    terms = clusters.cuts(pairs, (w != 0).astype(float))[free].sum()
    matrix[np.diag_indices(size)] -= np.finfo(float).eps * ((size + 8) * size + terms)
    return _factorises(matrix, executor)


def _factorises(matrix: Floats, executor: Executor) -> bool:
    """Left-looking block Cholesky in the lower triangle.

    LAPACK's would hold the interpreter lock throughout, and so keep Ctrl-C waiting.
    """
    size = len(matrix)
    for left in range(0, size, BLOCK):
        executor.report(left / size)
        columns = slice(left, left + BLOCK)
        done = matrix[columns, :left]
        try:
            corner = np.linalg.cholesky(matrix[columns, columns] - done @ done.T)
        except np.linalg.LinAlgError:
            return False
        if not np.isfinite(corner).all():
            return False
        _finish_columns(matrix, left, corner, executor)
    return True


def _finish_columns(matrix: Floats, left: int, corner: Floats, executor: Executor) -> None:
    columns = slice(left, left + BLOCK)

    def finish(top: int) -> None:
        rows = slice(top, top + BLOCK)
        rest = matrix[rows, columns] - matrix[rows, :left] @ matrix[columns, :left].T
        matrix[rows, columns] = solve_triangular(corner, rest.T, lower=True, check_finite=False).T

    executor.each(finish, list(range(left + BLOCK, len(matrix), BLOCK)))
