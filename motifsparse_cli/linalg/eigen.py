"""Estimates the directions in which two Laplacians differ most, by block LOBPCG (Knyazev).

The values lie inside the spectrum, so they prove nothing; they say where to look for bad cuts and
which bound to try to prove. Both ends are found in one run, and the iterations are capped.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from motifsparse_cli.linalg.elimination import Factor
from motifsparse_cli.linalg.laplacian import Laplacian, currents
from motifsparse_cli.runtime import Executor, Floats, Mask
from motifsparse_cli.runtime.vectors import WIDTH, aligned

MILD_CHANGE = 1e3  # of a degree; single precision might not hold more
MAX_DRIFT = 2e-5  # rounding alone leaves about 1e-6
MAX_ITERATIONS = 150
PATIENCE = 4  # stop when this many iterations together ...
TOLERANCE = 5e-4  # ... move neither end by this share of the error


def extreme_directions(
    laplacian: Laplacian, change: Floats, within: Mask, rng: np.random.Generator, executor: Executor
) -> tuple[Floats, Floats]:
    """The extreme values of x'(change)x / x'Lx, rising, and their potentials as columns.

    `within` selects whole components.
    """
    search = partial(_iterate, laplacian, change, within, rng, executor)
    mild = (laplacian.pairs.degrees(np.abs(change)) <= MILD_CHANGE * laplacian.degrees).all()
    found = (mild and search(laplacian.quick_factor)) or search(laplacian.factor)
    assert found
    return found


def _iterate(
    laplacian: Laplacian,
    change: Floats,
    within: Mask,
    rng: np.random.Generator,
    executor: Executor,
    factor: Factor,
) -> tuple[Floats, Floats] | None:
    """None if single precision was not enough, as when only a few pairs have changed."""
    pairs = laplacian.pairs
    dtype = factor.scale.dtype
    weights = change.astype(dtype, copy=False), laplacian.w.astype(dtype, copy=False)
    # White vectors, and their products with the two whitened Laplacians. The columns are the best
    # vectors so far, their residuals, and the last steps.
    basis = np.zeros((3, pairs.n, 3 * WIDTH), dtype)
    white, *images = (aligned((pairs.n, WIDTH), dtype) for _ in range(3))

    def by_chunk(task: Callable[[slice], Floats]) -> Floats:
        return np.array(executor.by_chunk(task, pairs.n, 2 * WIDTH), float)

    def take_image(k: int) -> None:
        factor.whiten(currents(pairs, weights[k], potentials, images[k]))

    def products(rows: slice) -> Floats:
        part = basis[:, rows]
        for k, new in enumerate([white, *images]):
            part[k, :, WIDTH : 2 * WIDTH] = new[rows]
        return part[0].T @ part[1:]

    def advance(rows: slice) -> Floats:
        part = basis[:, rows]
        steps = part[:, :, WIDTH:] @ mix[WIDTH:]
        best = part[:, :, :WIDTH] @ mix[:WIDTH] + steps
        part[:, :, :WIDTH], part[:, :, 2 * WIDTH :] = best, steps
        white[rows] = best[1] - best[2] * np.resize(values, WIDTH).astype(dtype)
        return np.abs(white[rows]).max(axis=0)

    white[:] = rng.standard_normal(white.shape) * (within & (factor.scale > 0))[:, None]
    history = []
    for _ in range(MAX_ITERATIONS):
        potentials = factor.potentials(white)
        executor.each(take_image, [0, 1], work=8 * len(pairs))
        top, bottom = by_chunk(products).sum(axis=0)
        if dtype == np.float32 and _asymmetry(bottom) > MAX_DRIFT:
            return None
        values, mix = _ritz(top, bottom, float(np.finfo(dtype).eps))
        mix = np.pad(mix, ((0, 0), (0, WIDTH - len(values)))).astype(dtype)
        white /= np.maximum(by_chunk(advance).max(axis=0), np.finfo(dtype).tiny).astype(dtype)
        history.append(values[[0, -1]])
        moved = np.abs(history[-1] - history[max(0, len(history) - 1 - PATIENCE)]).max()
        if len(history) > PATIENCE and moved <= TOLERANCE * np.abs(values).max():
            break
    return values, factor.potentials(basis[0, :, :WIDTH].copy())[:, : len(values)]


def _asymmetry(bottom: Floats) -> float:
    """Products are updated, never taken afresh. This shows how far they have drifted."""
    lengths = np.sqrt(np.abs(bottom.diagonal()))
    return float((np.abs(bottom - bottom.T) / (lengths * lengths[:, None] + 1e-300)).max())


def _ritz(top: Floats, bottom: Floats, rounding: float) -> tuple[Floats, Floats]:
    """The extreme values of a small pencil, and the combinations that attain them."""
    lengths = np.sqrt(np.maximum(bottom.diagonal(), 0))
    unit = np.divide(1, lengths, out=np.zeros_like(lengths), where=lengths > 1e-100)
    sizes, axes = np.linalg.eigh(bottom * unit * unit[:, None])
    # Nearly dependent directions hold only rounding.
    solid = sizes > math.sqrt(rounding) * sizes[-1]
    frame = unit[:, None] * axes[:, solid] / np.sqrt(sizes[solid])
    values, vectors = np.linalg.eigh(frame.T @ top @ frame)
    position = np.arange(len(values))
    ends = (position < WIDTH // 2) | (position >= len(values) - WIDTH // 2)
    return values[ends], frame @ vectors[:, ends]
