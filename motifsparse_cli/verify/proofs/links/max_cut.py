"""An upper bound on the maximum cut of a small graph with signed weights, rounding included.

With sides x = ±1 and the total weight T, a cut is T/2 - x'Ax/4. If F'F equals A off the diagonal,
then x'Ax = |Fx|² - |F|² ≥ -|F|², where |F|² is the sum of F's squares. So no cut exceeds
T/2 + |F|²/4. Cholesky's elimination gives such an F for *any* positive pivots, so it cannot fail.

Good pivots make F small. The best ones follow from the solution of Goemans and Williamson's
relaxation, which puts a unit vector at each vertex. A few sweeps of the mixing method (Wang, Chang,
Kolter) come close to it; their accuracy affects only how tight the bound is.
"""

import math
from typing import Any

import numpy as np

from motifsparse_cli.runtime import Floats, inlined, kernel
from motifsparse_cli.runtime.vectors import WIDTH, aligned, dot, load, plus, store, times

MAX_VERTICES = 768
FEW_VERTICES = 7  # every cut of so few is evaluated
SWEEPS = 3
MOMENTUM = 0.5
CAUTION = 0.2  # the share of a pivot's square that does not trust the vectors
DAMPING = 1.2  # a pivot this much too large costs little; one too small makes later rows grow
LEAST_PIVOT = 1e-6  # beside weights of at most 1
SINGLE, DOUBLE = 2.0**-23, 2.0**-52  # two units of rounding each

_STARTS = np.random.default_rng(0).standard_normal((MAX_VERTICES, WIDTH)).astype(np.float32) / 4


def workspace() -> Floats:
    return aligned((MAX_VERTICES + MAX_VERTICES**2 // WIDTH, WIDTH), np.float32)


@kernel
def max_cut_bound(weights: Floats, space: Floats) -> float:
    """Of the graph in the square matrix `weights`, below its diagonal."""
    size = len(weights)
    positive = negative = largest = 0.0
    for i in range(size):
        for j in range(i):
            positive += max(weights[i, j], 0.0)
            negative -= min(weights[i, j], 0.0)
            largest = max(largest, abs(weights[i, j]))
    if positive == 0:
        return 0.0
    if size <= FEW_VERTICES:
        bound = _every_cut(weights)
    else:
        squares = _factor_squares(weights, largest, space)
        # F'F errs by at most size + 3 units of rounding in each entry of |F|'|F|, and those add up
        # to at most size |F|². The second unit covers the sum of squares, and underflow.
        squares *= 1 + (size + 3) * size * SINGLE
        bound = (positive - negative) / 2 + largest * squares / 4
    summing = size**2 * DOUBLE
    bound += summing * (positive + negative)
    free = positive * (1 + summing)
    return bound if bound < free else free  # also where the elimination has overflowed


@kernel
def _every_cut(weights: Floats) -> float:
    """The last vertex stays outside."""
    most = 0.0
    for inside in range(1, 1 << (len(weights) - 1)):
        cut = 0.0
        for i in range(len(weights)):
            for j in range(i):
                cut += weights[i, j] * ((inside >> i ^ inside >> j) & 1)
        most = max(most, cut)
    return most


@kernel
def _factor_squares(weights: Floats, unit: float, space: Floats) -> float:
    """|F|² for the weights in this unit. Rows are padded with zeros to whole vectors."""
    size = len(weights)
    stride = -(-size // WIDTH) * WIDTH
    vectors = space[:stride]
    matrix = space[stride : stride + stride**2 // WIDTH].reshape(stride, stride)
    matrix[:] = 0
    for i in range(size):
        store(vectors, i, load(_STARTS, i))
        for j in range(i):
            matrix[i, j] = matrix[j, i] = weights[i, j] / unit
    for _ in range(SWEEPS):
        _sweep(matrix, size, vectors)
    return _eliminate(matrix, size, vectors)


@inlined
def _combine(factors: Floats, first: int, stop: int, rows: Floats, step: int) -> Any:
    """The sum of factors[i] * rows[i * step], in fours: four running sums hide their latency."""
    a = b = c = d = times(np.float32(0), load(_STARTS, 0))
    for i in range(first // 4 * 4, stop, 4):
        a = plus(a, factors[np.uint64(i)], load(rows, i * step))
        b = plus(b, factors[np.uint64(i + 1)], load(rows, (i + 1) * step))
        c = plus(c, factors[np.uint64(i + 2)], load(rows, (i + 2) * step))
        d = plus(d, factors[np.uint64(i + 3)], load(rows, (i + 3) * step))
    return plus(plus(a, 1, b), 1, plus(c, 1, d))


@kernel
def _sweep(matrix: Floats, size: int, vectors: Floats) -> None:
    """Each vector in turn points away from its neighbours, and overshoots a little."""
    for i in range(size):
        pull = _combine(matrix[i], 0, size, vectors, 1)
        length = math.sqrt(dot(pull, pull))
        if length > LEAST_PIVOT:
            new = plus(times(-MOMENTUM, load(vectors, i)), -(1 + MOMENTUM) / length, pull)
            store(vectors, i, times(1 / math.sqrt(dot(new, new)), new))


@kernel
def _eliminate(matrix: Floats, size: int, vectors: Floats) -> float:
    """Turn the matrix into F, a row at a time, and return |F|²."""
    chunks = matrix.reshape(-1, WIDTH)
    per_row = len(matrix) // WIDTH
    column = np.zeros(len(matrix), np.float32)  # of F, above the present row
    squares = 0.0
    for j in range(size - 1):
        row = matrix[j]
        for i in range(j):
            column[i] = matrix[i, j]
        for chunk in range((j + 1) // WIDTH, per_row):
            done = _combine(column, 0, j, chunks[chunk:], per_row)
            at = j * per_row + chunk
            store(chunks, at, plus(load(chunks, at), -1, done))
        row[: j + 1] = 0
        own = range(j * per_row + (j + 1) // WIDTH, (j + 1) * per_row)
        length = 0.0
        for at in own:
            length += dot(load(chunks, at), load(chunks, at))
        pull = _combine(row, j + 1, size, vectors, 1)
        best = math.sqrt((1 - CAUTION) * dot(pull, pull) + CAUTION * length)
        pivot = DAMPING * best + LEAST_PIVOT
        squares += pivot + length / pivot
        for at in own:
            store(chunks, at, times(1 / math.sqrt(pivot), load(chunks, at)))
        row[j] = math.sqrt(pivot)
    return squares
