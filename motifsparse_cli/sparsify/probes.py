"""The gradient of one motif's spectral error, from random potentials that persist between steps.

Let X be the difference of the two Laplacians, whitened by the original's. Each step feeds the
probes through X and adds fresh noise: a noisy power iteration, which dwells on the most distorted
directions and follows them as the weights move. The product of a pair's potential drops before and
after that step estimates how much its weight adds to the distortion.
"""

from functools import reduce
from operator import iadd

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints
from motifsparse_cli.core.executor import Executor
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.core.pairs import Pairs
from motifsparse_cli.cuts.laplacian import Laplacian, currents, drop_products
from motifsparse_cli.cuts.simd import WIDTH, load, plus, store

BLOCKS = 2  # of WIDTH probes; each is one thread's task
NOISE = 0.4  # relative to the signal
CLIP = 14.0  # no vertex's signal exceeds this many typical ones, or one bad spot draws all probes
# Noise is random signs: a byte picks those of each half of a row.
_SIGNS = np.kron(np.eye(2), (np.arange(256)[:, None] >> np.arange(WIDTH // 2) & 1) * 2 - 1)


class Probes:
    def __init__(self, laplacian: Laplacian, rng: np.random.Generator, run: Executor) -> None:
        self._laplacian, self._run, self._rank = laplacian, run, laplacian.rank
        degrees = laplacian.degrees[laplacian.degrees > 0]
        mild = laplacian.stiffness < 1e6 and degrees.min() > 1e-15 and degrees.max() < 1e15
        self._dtype: type = np.float32 if mild else np.float64
        self._factor = laplacian.factor.astype(self._dtype)
        self._rngs = rng.spawn(BLOCKS)
        self._signs: Floats = _SIGNS.astype(self._dtype)
        self._change: Floats = np.empty(len(laplacian.w), self._dtype)
        self._ids: Ints | None = None
        shape = laplacian.pairs.n, WIDTH
        self._potentials = [
            self._renewed(i, np.zeros(shape, self._dtype), np.zeros(shape[0], self._dtype), 1)
            for i in range(BLOCKS)
        ]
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
            self._ids = ids
        _subtract(ids, w, self._laplacian.w, change)

        def advance(block: int) -> tuple[Floats, float]:
            old = self._potentials[block]
            white = self._factor.whiten(currents(pairs, change, old))
            sizes = np.sqrt(np.einsum("ij,ij->i", white, white) / WIDTH)
            size = self._typical(np.minimum(sizes, CLIP * self._typical(sizes)))
            signal = 1 / np.maximum(max(size, floor, 1e-9), sizes / CLIP)
            norm = (1 + NOISE**2) ** -0.5
            self._potentials[block] = new = self._renewed(block, white, signal * norm, NOISE * norm)
            return drop_products(wanted, old, new), size

        products, sizes = zip(*self._run.map(advance, range(BLOCKS), self.work), strict=True)
        self.distortion = float(np.mean(sizes))
        return np.multiply(reduce(iadd, products), 1 / (BLOCKS * WIDTH), dtype=float)

    def _typical(self, sizes: Floats) -> float:
        return float(np.sqrt(sizes @ sizes / self._rank))

    def _renewed(self, block: int, white: Floats, signal: Floats, noise: float) -> Floats:
        """The potentials of signal * white + noise * random signs."""
        picks = self._rngs[block].integers(256, size=(len(white), 2), dtype=np.uint8)
        _mix(white, signal, self._signs, picks, self._dtype(noise))
        return self._factor.potentials(white)


@kernel
def _subtract(ids: Ints, w: Floats, original: Floats, change: Floats) -> None:
    for p in range(len(ids)):
        if ids[p] >= 0:
            change[ids[p]] = w[p] - original[ids[p]]


@kernel
def _mix(white: Floats, signal: Floats, signs: Floats, picks: Ints, noise: float) -> None:
    zeros = load(np.zeros_like(signs[:1]), 0)
    for x in range(len(white)):
        row = plus(plus(zeros, signal[x], load(white, x)), noise, load(signs, picks[x, 0]))
        store(white, x, plus(row, noise, load(signs, 256 + picks[x, 1])))
