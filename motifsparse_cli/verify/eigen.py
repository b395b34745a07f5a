"""Estimates the directions in which two Laplacians differ most, by block LOBPCG (Knyazev).

The values lie inside the spectrum, so they prove nothing; they say where to look for bad cuts and
which bound to try to prove. Both ends are found in one run, and the iterations are capped.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from motifsparse_cli.core.arrays import Floats, Mask
from motifsparse_cli.core.executor import Executor
from motifsparse_cli.cuts.laplacian import Laplacian, currents
from motifsparse_cli.cuts.simd import WIDTH

CHUNK = 1024  # rows, which then stay in the cache
MAX_ITERATIONS = 150
PATIENCE = 4  # stop when this many iterations together ...
TOLERANCE = 5e-4  # ... move neither end by this share of the error


def extreme_directions(
    laplacian: Laplacian, change: Floats, within: Mask, rng: np.random.Generator, run: Executor
) -> tuple[Floats, Floats]:
    """The extreme values of x'(change)x / x'Lx, rising, and their potentials as columns.

    `within` selects whole components.
    """
    pairs, factor = laplacian.pairs, laplacian.factor
    # White vectors, and their products with the two whitened Laplacians. The columns are the best
    # vectors so far, their residuals, and the last steps.
    basis, white = np.zeros((3, pairs.n, 3 * WIDTH)), np.empty((pairs.n, WIDTH))
    chunks = [slice(first, first + CHUNK) for first in range(0, pairs.n, CHUNK)]

    def by_chunk(task: Callable[[slice], Floats]) -> Floats:
        return np.array(run.each(task, chunks, work=100 * pairs.n))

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
        white[rows] = best[1] - best[2] * np.resize(values, WIDTH)
        return np.abs(white[rows]).max(axis=0)

    white[:] = rng.standard_normal(white.shape) * (within & (factor.scale > 0))[:, None]
    history = []
    for _ in range(MAX_ITERATIONS):
        potentials = factor.potentials(white)
        image = partial(_whitened_currents, laplacian, potentials)
        images = run.each(image, [change, laplacian.w], work=8 * len(pairs))
        values, mix = _ritz(*by_chunk(products).sum(axis=0))
        mix = np.pad(mix, ((0, 0), (0, WIDTH - len(values))))
        white /= np.maximum(by_chunk(advance).max(axis=0), 1e-300)
        history.append(values[[0, -1]])
        moved = np.abs(history[-1] - history[max(0, len(history) - 1 - PATIENCE)]).max()
        if len(history) > PATIENCE and moved <= TOLERANCE * np.abs(values).max():
            break
    return values, factor.potentials(basis[0, :, :WIDTH].copy())[:, : len(values)]


def _whitened_currents(laplacian: Laplacian, potentials: Floats, w: Floats) -> Floats:
    return laplacian.factor.whiten(currents(laplacian.pairs, w, potentials))


def _ritz(top: Floats, bottom: Floats) -> tuple[Floats, Floats]:
    """The extreme values of a small pencil, and the combinations that attain them."""
    lengths = np.sqrt(np.maximum(bottom.diagonal(), 0))
    unit = np.divide(1, lengths, out=np.zeros_like(lengths), where=lengths > 1e-100)
    sizes, axes = np.linalg.eigh(bottom * unit * unit[:, None])
    solid = sizes > 1e-8 * sizes[-1]  # nearly dependent directions hold only rounding
    frame = unit[:, None] * axes[:, solid] / np.sqrt(sizes[solid])
    values, vectors = np.linalg.eigh(frame.T @ top @ frame)
    position = np.arange(len(values))
    ends = (position < WIDTH // 2) | (position >= len(values) - WIDTH // 2)
    return values[ends], frame @ vectors[:, ends]
