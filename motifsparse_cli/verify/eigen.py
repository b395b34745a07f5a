"""Estimates the directions in which two Laplacians differ most, by block LOBPCG (Knyazev).

The values lie inside the spectrum, so they prove nothing; they say where to look for bad cuts and
which bound to try to prove. Both ends are found in one run, and the iterations are capped.
"""

import numpy as np

from motifsparse_cli.core.arrays import Floats, Mask
from motifsparse_cli.core.executor import Executor
from motifsparse_cli.cuts.laplacian import Laplacian, currents
from motifsparse_cli.cuts.simd import WIDTH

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

    def images(white: Floats) -> Floats:
        """Stacked: the white vectors, and their products with the two whitened Laplacians."""
        padded = np.zeros((pairs.n, WIDTH))
        padded[:, : white.shape[1]] = white / np.maximum(np.abs(white).max(axis=0), 1e-300)
        potentials = factor.potentials(padded)
        products = run.each(
            lambda w: factor.whiten(currents(pairs, w, potentials)),
            [change, laplacian.w],
            work=8 * len(pairs),
        )
        return np.stack([padded, *products])

    free = within & (factor.scale > 0)
    basis = images(rng.standard_normal((pairs.n, WIDTH)) * free[:, None])
    history, kept = [], 0
    for _ in range(MAX_ITERATIONS):
        values, mix = _ritz(basis)
        best = basis @ mix
        history.append(values[[0, -1]])
        moved = np.abs(history[-1] - history[max(0, len(history) - 1 - PATIENCE)]).max()
        if len(history) > PATIENCE and moved <= TOLERANCE * np.abs(values).max():
            break
        steps = basis[:, :, kept:] @ mix[kept:]
        basis = np.concatenate([best, images(best[1] - best[2] * values), steps], axis=2)
        kept = len(values)
    padded = np.zeros((pairs.n, WIDTH))
    padded[:, : len(values)] = best[0]
    return values, factor.potentials(padded)[:, : len(values)]


def _ritz(basis: Floats) -> tuple[Floats, Floats]:
    """The extreme Ritz values in the basis's span, and the combinations that attain them."""
    top, bottom = basis[0].T @ basis[1], basis[0].T @ basis[2]
    lengths = np.sqrt(np.maximum(bottom.diagonal(), 0))
    unit = np.divide(1, lengths, out=np.zeros_like(lengths), where=lengths > 1e-100)
    sizes, axes = np.linalg.eigh(bottom * unit * unit[:, None])
    solid = sizes > 1e-8 * sizes[-1]  # nearly dependent directions hold only rounding
    frame = unit[:, None] * axes[:, solid] / np.sqrt(sizes[solid])
    values, vectors = np.linalg.eigh(frame.T @ top @ frame)
    position = np.arange(len(values))
    ends = (position < WIDTH // 2) | (position >= len(values) - WIDTH // 2)
    return values[ends], frame @ vectors[:, ends]
