"""Estimates the directions in which two Laplacians differ most, by block LOBPCG (Knyazev).

The values lie inside the spectrum, so they prove nothing; they say where to look for bad cuts and
which bound to try to prove. Both ends are found in one run, and the iterations are capped.
"""

import math
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from motifsparse_cli.linalg.factor import Factor
from motifsparse_cli.linalg.laplacian import Laplacian, currents
from motifsparse_cli.runtime import Executor, Floats, Mask
from motifsparse_cli.runtime.vectors import WIDTH, aligned

MILD_CHANGE = 1e3  # of a degree; single precision might not hold more
MAX_DRIFT = 2e-5  # rounding alone leaves about 1e-6
MAX_ITERATIONS = 150
PATIENCE = 4  # stop when this many iterations together ...
TOLERANCE = 5e-4  # ... move neither end by this share of the error, times the haste


class Directions(NamedTuple):
    values: Floats  # rising
    vectors: Floats  # a column for each value


class Pencil(NamedTuple):
    """Two Laplacians: a change, and the original."""

    products: Callable[[Floats], list[Floats]]  # of each with potentials
    is_mild: bool

    @classmethod
    def of_pairs(cls, laplacian: Laplacian, change: Floats, executor: Executor) -> "Pencil":
        pairs = laplacian.pairs
        half = executor.share(2)

        @cache
        def weights(dtype: np.dtype) -> list[Floats]:
            return [w.astype(dtype, copy=False) for w in (change, laplacian.w)]

        def products(x: Floats) -> list[Floats]:
            product = partial(currents, pairs, potentials=x, executor=half)
            return executor.each(product, weights(x.dtype), 8 * len(pairs))

        return cls(products, is_mild(laplacian, pairs.degrees(np.abs(change))))


def is_mild(laplacian: Laplacian, changed_degrees: Floats) -> bool:
    return bool((changed_degrees <= MILD_CHANGE * laplacian.degrees).all())


def extreme_directions(
    laplacian: Laplacian,
    pencil: Pencil,
    within: Mask,
    rng: np.random.Generator,
    executor: Executor,
    haste: float = 1,
) -> Directions:
    """The extreme values of x'(change)x / x'Lx, and the potentials x that attain them.

    `within` selects whole components.
    """
    if pencil.is_mild:
        with suppress(FloatingPointError):
            return _lobpcg(laplacian.quick_factor, pencil, within, rng, executor, haste)
    return _lobpcg(laplacian.factor, pencil, within, rng, executor, haste)


def _lobpcg(
    factor: Factor,
    pencil: Pencil,
    within: Mask,
    rng: np.random.Generator,
    executor: Executor,
    haste: float,
) -> Directions:
    """FloatingPointError if single precision is not enough, as when only a few pairs changed."""
    n = len(within)
    dtype = factor.scale.dtype
    # White vectors, and their products with the two whitened Laplacians. The columns are the best
    # vectors so far, their residuals, and the last steps.
    basis = np.zeros((3, n, 3 * WIDTH), dtype)
    residuals = aligned((n, WIDTH), dtype)
    whiten = partial(factor.whiten, executor=executor.share(2))

    def project(rows: slice) -> Floats:
        """Enter the residuals in the basis. These rows' share of both Laplacians in that basis."""
        part = basis[:, rows]
        for k, new in enumerate([residuals, *images]):
            part[k, :, WIDTH : 2 * WIDTH] = new[rows]
        return part[0].T @ part[1:]

    def step(rows: slice) -> Floats:
        """Move to the best combinations. The largest entry of each new residual in these rows."""
        part = basis[:, rows]
        steps = part[:, :, WIDTH:] @ mix[WIDTH:]
        best = part[:, :, :WIDTH] @ mix[:WIDTH] + steps
        part[:, :, :WIDTH], part[:, :, 2 * WIDTH :] = best, steps
        residuals[rows] = best[1] - best[2] * np.resize(values, WIDTH).astype(dtype)
        return np.abs(residuals[rows]).max(axis=0)

    free = within & (factor.scale > 0)
    residuals[free] = rng.standard_normal(residuals.shape)[free]
    tolerance = TOLERANCE * haste
    history: deque[Floats] = deque(maxlen=PATIENCE + 1)
    for _ in range(MAX_ITERATIONS):
        potentials = factor.potentials(residuals, executor)
        images = executor.each(whiten, pencil.products(potentials), 8 * len(factor.near))
        top, bottom = np.array(executor.by_chunk(project, n, 2 * WIDTH), float).sum(axis=0)
        if dtype == np.float32 and _asymmetry(bottom) > MAX_DRIFT:
            raise FloatingPointError
        values, mix = _ritz(top, bottom, float(np.finfo(dtype).eps))
        mix = np.pad(mix, ((0, 0), (0, WIDTH - len(values)))).astype(dtype)
        largest = np.max(executor.by_chunk(step, n, 2 * WIDTH), axis=0)
        residuals /= np.maximum(largest, np.finfo(dtype).tiny)
        history.append(values[[0, -1]])
        moved = np.abs(history[-1] - history[0]).max()
        if len(history) > PATIENCE and moved <= tolerance * np.abs(values).max():
            break
    return Directions(values, factor.potentials(basis[0, :, :WIDTH].copy())[:, : len(values)])


def _asymmetry(bottom: Floats) -> float:
    """Products are updated, never taken afresh. This shows how far they have drifted."""
    lengths = np.sqrt(np.abs(bottom.diagonal()))
    return float((np.abs(bottom - bottom.T) / (lengths * lengths[:, None] + 1e-300)).max())


def _ritz(top: Floats, bottom: Floats, rounding: float) -> Directions:
    """The extreme values of x'(top)x / x'(bottom)x for small matrices, WIDTH at most."""
    lengths = np.sqrt(np.maximum(bottom.diagonal(), 0))
    unit = np.divide(1, lengths, out=np.zeros_like(lengths), where=lengths > 1e-100)
    sizes, axes = np.linalg.eigh(bottom * unit * unit[:, None])
    independent = sizes > math.sqrt(rounding) * sizes[-1]  # the other axes hold only rounding
    frame = unit[:, None] * axes[:, independent] / np.sqrt(sizes[independent])
    values, vectors = np.linalg.eigh(frame.T @ top @ frame)
    position = np.arange(len(values))
    ends = (position < WIDTH // 2) | (position >= len(values) - WIDTH // 2)
    return Directions(values[ends], frame @ vectors[:, ends])
