"""The few operations on which dense and sparse matrices differ."""

from typing import Any

import numpy as np
import scipy  # scipy.sparse loads when first used

from motifsparse_cli.runtime import Floats, Ints

Matrix = Any  # a numpy array or a scipy csr_array


def square(n: int, u: Ints, v: Ints, values: Floats, symmetric: bool, dense: bool) -> Matrix:
    if symmetric:
        u, v, values = np.concatenate([u, v]), np.concatenate([v, u]), np.tile(values, 2)
    if not dense:
        return scipy.sparse.csr_array((values, (u, v)), shape=(n, n))
    matrix = np.zeros((n, n))
    matrix[u, v] = values
    return matrix


def ones(rows: int, columns: int, dense: bool) -> Matrix:
    return np.ones((rows, columns)) if dense else scipy.sparse.csr_array(np.ones((rows, columns)))


def entries(matrix: Matrix) -> tuple[Ints, Ints, Floats]:
    """(rows, columns, values), which broadcast together. Changing the values changes the matrix."""
    if isinstance(matrix, np.ndarray):
        return np.arange(matrix.shape[0])[:, None], np.arange(matrix.shape[1])[None], matrix
    return (
        np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr)),
        matrix.indices,
        matrix.data,
    )


def nonzero(matrix: Matrix) -> tuple[Ints, Ints, Floats]:
    if not isinstance(matrix, np.ndarray):
        return scipy.sparse.find(matrix)
    rows, columns = np.nonzero(matrix)
    return rows, columns, matrix[rows, columns]


def at(matrix: Matrix, rows: Ints, columns: Ints) -> Floats:
    return matrix[rows, columns] if rows.size else np.zeros(np.broadcast(rows, columns).shape)


def merge_rows(matrix: Matrix, vertex: Ints) -> tuple[Ints, Matrix]:
    """(The distinct vertices, the sum of the rows of each.)"""
    distinct, which = np.unique(vertex, return_inverse=True)
    picker = scipy.sparse.csr_array((np.ones(len(vertex)), (which, np.arange(len(vertex)))))
    return distinct, picker @ matrix
