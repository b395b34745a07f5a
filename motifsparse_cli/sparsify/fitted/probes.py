"""The gradient of one motif's spectral error, from random potentials that persist between steps.

Let X be the difference of the two Laplacians, whitened by the original's. Each step feeds the
probes through X and adds fresh noise: a noisy power iteration, which dwells on the most distorted
directions and follows them as the weights move. The product of a pair's potential drops before and
after that step estimates how much its weight adds to the distortion.
"""

from functools import reduce
from operator import iadd

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.linalg import Laplacian, currents, drop_products
from motifsparse_cli.runtime import Floats, Ints, kernel
from motifsparse_cli.runtime.vectors import WIDTH, aligned, dot, load, plus, store, times
from motifsparse_cli.sparsify.fitted.settings import Settings
from motifsparse_cli.sparsify.problem import Problem

# Noise is random signs: a byte picks those of each half of a row.
_SIGNS = np.kron(np.eye(2), (np.arange(256)[:, None] >> np.arange(WIDTH // 2) & 1) * 2 - 1)


class Probes:
    def __init__(self, laplacian: Laplacian, problem: Problem, settings: Settings) -> None:
        blocks = settings.probe_blocks
        self._laplacian = laplacian
        self._executor = problem.executor
        self._settings = settings
        self._rank = laplacian.rank
        self._factor = laplacian.quick_factor
        self._dtype: type = self._factor.scale.dtype.type
        self._rngs = problem.rng.spawn(blocks)
        self._signs: Floats = _SIGNS.astype(self._dtype)
        self._change: Floats = np.empty(len(laplacian.w), self._dtype)
        self._ids: Ints | None = None
        # Fresh arrays of this size would be faulted in, page by page, at every step.
        self._potentials, self._spares = aligned((2, blocks, laplacian.pairs.n, WIDTH), self._dtype)
        self._products: Floats = np.empty((blocks, 0), self._dtype)
        for block, white in enumerate(self._potentials):
            self._renew(block, white, np.zeros(len(white), self._dtype), 1)
        self.effort = 4 * blocks * (len(laplacian.pairs) + len(self._factor.near))
        self.distortion = 0.0  # a running estimate of the spectral error; too low, if anything

    @property
    def potentials(self) -> Floats:
        return np.hstack(self._potentials)

    def gradient(self, wanted: Pairs, ids: Ints, w: Floats, floor: float) -> Floats:
        """On the draft's pairs, which have these numbers and weights.

        It is scaled down if the distortion is under `floor`.
        """
        laplacian = self._laplacian
        settings = self._settings
        blocks = settings.probe_blocks
        change = self._change
        if ids is not self._ids:  # else the pairs outside the draft are as they were
            np.negative(laplacian.w, out=change, casting="same_kind")
            self._ids = ids
            self._products = np.empty((blocks, len(ids)), self._dtype)
        self._executor.by_chunk(lambda at: _subtract(ids[at], w[at], laplacian.w, change), len(w))

        def advance(block: int) -> float:
            old, white = self._potentials[block], self._spares[block]
            self._factor.whiten(currents(laplacian.pairs, change, old, white))
            sizes = _root_mean_squares(white)
            size = self._typical(np.minimum(sizes, settings.clip * self._typical(sizes)))
            signal = 1 / np.maximum(max(size, floor, 1e-9), sizes / settings.clip)
            norm = (1 + settings.noise**2) ** -0.5
            self._renew(block, white, signal * norm, settings.noise * norm)
            drop_products(wanted, old, white, self._products[block])
            return size

        def average(at: slice) -> None:
            np.multiply(reduce(iadd, self._products[:, at]), 1 / (blocks * WIDTH), out=out[at])

        self.distortion = float(np.mean([*self._executor.map(advance, range(blocks), self.effort)]))
        self._potentials, self._spares = self._spares, self._potentials
        out = np.empty(len(w))
        self._executor.by_chunk(average, len(w))
        return out

    def _typical(self, sizes: Floats) -> float:
        return float(np.sqrt(sizes @ sizes / self._rank))

    def _renew(self, block: int, white: Floats, signal: Floats, noise: float) -> None:
        """Turn `white` into the potentials of signal * white + noise * random signs."""
        picks = self._rngs[block].integers(256, size=(len(white), 2), dtype=np.uint8)
        _mix(white, signal, self._signs, picks, self._dtype(noise))
        self._factor.potentials(white, overwrite=True)


@kernel
def _subtract(ids: Ints, w: Floats, original: Floats, change: Floats) -> None:
    """The change of the draft's pairs, taken in double precision before it is rounded."""
    for p in range(len(ids)):
        if ids[p] >= 0:
            change[ids[p]] = w[p] - original[ids[p]]


@kernel
def _root_mean_squares(rows: Floats) -> Floats:
    """Of rows of WIDTH numbers, each as one vector."""
    out = np.empty(len(rows), rows.dtype)
    for x in range(len(rows)):
        out[x] = np.sqrt(dot(load(rows, x), load(rows, x)) / WIDTH)
    return out


@kernel
def _mix(white: Floats, signal: Floats, signs: Floats, picks: Ints, noise: float) -> None:
    """A row is one vector, and its 16 random signs are two look-ups."""
    for x in range(len(white)):
        row = plus(times(signal[x], load(white, x)), noise, load(signs, picks[x, 0]))
        store(white, x, plus(row, noise, load(signs, 256 + picks[x, 1])))
