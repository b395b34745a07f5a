"""The few operations on which dense and sparse matrices differ."""

from typing import Any, NamedTuple

import numpy as np
import scipy  # scipy.sparse loads when first used

from motifsparse_cli.runtime import Floats, Ints, kernel

Matrix = Any  # a numpy array or a scipy csr_array


class Entries(NamedTuple):
    """Three arrays that broadcast together."""

    rows: Ints
    columns: Ints
    values: Floats


def square(n: int, u: Ints, v: Ints, values: Floats, symmetric: bool, dense: bool) -> Matrix:
    if dense:
        return _filled(np.zeros((n, n)), u, v, values, symmetric)
    if symmetric:
        u, v, values = np.concatenate([u, v]), np.concatenate([v, u]), np.tile(values, 2)
    return scipy.sparse.csr_array((values, (u, v)), shape=(n, n))


@kernel
def _filled(matrix: Floats, u: Ints, v: Ints, values: Floats, symmetric: bool) -> Floats:
    """matrix[u, v] = values, without NumPy's copies of the indices in 64 bits."""
    for k in range(len(values)):
        matrix[u[k], v[k]] = values[k]
        if symmetric:
            matrix[v[k], u[k]] = values[k]
    return matrix


def ones(rows: int, columns: int, dense: bool) -> Matrix:
    return np.ones((rows, columns)) if dense else scipy.sparse.csr_array(np.ones((rows, columns)))


def entries(matrix: Matrix) -> Entries:
    """All that are stored. Changing the values changes the matrix."""
    rows = np.arange(matrix.shape[0])
    if isinstance(matrix, np.ndarray):
        return Entries(rows[:, None], np.arange(matrix.shape[1])[None], matrix)
    return Entries(rows.repeat(np.diff(matrix.indptr)), matrix.indices, matrix.data)


def nonzero(matrix: Matrix) -> Entries:
    if not isinstance(matrix, np.ndarray):
        return Entries(*scipy.sparse.find(matrix))
    rows, columns = np.nonzero(matrix)
    return Entries(rows, columns, matrix[rows, columns])


def values_at(matrix: Matrix, rows: Ints, columns: Ints) -> Floats:
    return matrix[rows, columns] if rows.size else np.zeros(np.broadcast(rows, columns).shape)


def merge_rows(matrix: Matrix, target: Ints) -> Matrix:
    """The matrix to whose row target[i] row i is added."""
    return scipy.sparse.csr_array((np.ones(len(target)), (target, np.arange(len(target))))) @ matrix
