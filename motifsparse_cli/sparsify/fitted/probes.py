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
from motifsparse_cli.runtime import Executor, Floats, Ints, kernel
from motifsparse_cli.runtime.vectors import WIDTH, aligned, dot, load, plus, store, times

BLOCKS = 2  # of WIDTH probes; each is one thread's task
NOISE = 0.4  # relative to the signal
CLIP = 14.0  # no vertex's signal exceeds this many typical ones, or one bad spot draws all probes
# Noise is random signs: a byte picks those of each half of a row.
_SIGNS = np.kron(np.eye(2), (np.arange(256)[:, None] >> np.arange(WIDTH // 2) & 1) * 2 - 1)


class Probes:
    def __init__(self, laplacian: Laplacian, rng: np.random.Generator, executor: Executor) -> None:
        self._laplacian, self._executor, self._rank = laplacian, executor, laplacian.rank
        self._factor = laplacian.quick_factor
        self._dtype: type = self._factor.scale.dtype.type
        self._rngs = rng.spawn(BLOCKS)
        self._signs: Floats = _SIGNS.astype(self._dtype)
        self._change: Floats = np.empty(len(laplacian.w), self._dtype)
        self._ids: Ints | None = None
        # Fresh arrays of this size would be faulted in, page by page, at every step.
        rows = aligned((2, BLOCKS, laplacian.pairs.n, WIDTH), self._dtype)
        self._potentials, self._spares = rows
        self._products: Floats = np.empty((BLOCKS, 0), self._dtype)
        for block, white in enumerate(self._potentials):
            self._renew(block, white, np.zeros(len(white), self._dtype), 1)
        self.work = 4 * BLOCKS * (len(laplacian.pairs) + len(self._factor.near))
        self.distortion = 0.0  # a running estimate of the spectral error; too low, if anything

    @property
    def potentials(self) -> Floats:
        return np.hstack(self._potentials)

    def gradient(self, wanted: Pairs, ids: Ints, w: Floats, floor: float) -> Floats:
        """On the draft's pairs, which have these numbers and weights.

        It is scaled down if the distortion is under `floor`.
        """
        pairs, change = self._laplacian.pairs, self._change
        if ids is not self._ids:  # else the pairs outside the draft are as they were
            np.negative(self._laplacian.w, out=change, casting="same_kind")
            self._ids, self._products = ids, np.empty((BLOCKS, len(ids)), self._dtype)
        self._executor.by_chunk(
            lambda at: _subtract(ids[at], w[at], self._laplacian.w, change), len(w)
        )

        def advance(block: int) -> float:
            old, white = self._potentials[block], self._spares[block]
            self._factor.whiten(currents(pairs, change, old, white))
            sizes = _root_mean_squares(white)
            size = self._typical(np.minimum(sizes, CLIP * self._typical(sizes)))
            signal = 1 / np.maximum(max(size, floor, 1e-9), sizes / CLIP)
            norm = (1 + NOISE**2) ** -0.5
            self._renew(block, white, signal * norm, NOISE * norm)
            drop_products(wanted, old, white, self._products[block])
            return size

        def average(at: slice) -> None:
            np.multiply(reduce(iadd, self._products[:, at]), 1 / (BLOCKS * WIDTH), out=out[at])

        self.distortion = float(np.mean([*self._executor.map(advance, range(BLOCKS), self.work)]))
        self._potentials, self._spares, out = self._spares, self._potentials, np.empty(len(w))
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
    for p in range(len(ids)):
        if ids[p] >= 0:
            change[ids[p]] = w[p] - original[ids[p]]


@kernel
def _root_mean_squares(rows: Floats) -> Floats:
    out = np.empty(len(rows), rows.dtype)
    for x in range(len(rows)):
        out[x] = np.sqrt(dot(load(rows, x), load(rows, x)) / WIDTH)
    return out


@kernel
def _mix(white: Floats, signal: Floats, signs: Floats, picks: Ints, noise: float) -> None:
    for x in range(len(white)):
        row = plus(times(signal[x], load(white, x)), noise, load(signs, picks[x, 0]))
        store(white, x, plus(row, noise, load(signs, 256 + picks[x, 1])))
