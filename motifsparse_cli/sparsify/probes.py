"""The gradient of one motif's spectral error, from random potentials that persist between steps.

Let X be the difference of the two Laplacians, whitened by the original's. Each step feeds the
probes through X and adds fresh noise: a noisy power iteration, which dwells on the most distorted
directions and follows them as the weights move. The product of a pair's potential drops before and
after that step estimates how much its weight adds to the distortion.
"""

import numpy as np

from motifsparse_cli.core.arrays import Floats
from motifsparse_cli.core.executor import Executor
from motifsparse_cli.core.pairs import Pairs
from motifsparse_cli.cuts.laplacian import Laplacian, currents, drop_products
from motifsparse_cli.cuts.simd import WIDTH

BLOCKS = 2  # of WIDTH probes; each is one thread's task
NOISE = 0.4  # relative to the signal
CLIP = 7.0  # no vertex's signal exceeds this many typical ones, or one bad spot draws all probes


class Probes:
    def __init__(self, laplacian: Laplacian, rng: np.random.Generator, run: Executor) -> None:
        self._laplacian, self._run, self._rank = laplacian, run, laplacian.rank
        degrees = laplacian.degrees[laplacian.degrees > 0]
        mild = laplacian.stiffness < 1e6 and degrees.min() > 1e-15 and degrees.max() < 1e15
        self._dtype = np.float32 if mild else np.float64
        self._factor = laplacian.factor.astype(self._dtype)
        self._rngs = rng.spawn(BLOCKS)
        self._potentials = [self._factor.potentials(self._noise(i)) for i in range(BLOCKS)]
        self.work = 4 * BLOCKS * (len(laplacian.pairs) + len(self._factor.near))
        self.distortion = 0.0  # a running estimate of the spectral error; too low, if anything

    @property
    def potentials(self) -> Floats:
        return np.hstack(self._potentials)

    def gradient(self, change: Floats, wanted: Pairs, floor: float) -> Floats:
        """On the wanted pairs; scaled down if the distortion is under `floor`."""
        pairs, factor, change = self._laplacian.pairs, self._factor, change.astype(self._dtype)

        def advance(block: int) -> tuple[Floats, float]:
            old = self._potentials[block]
            white = factor.whiten(currents(pairs, change, old))
            sizes = np.sqrt(np.einsum("ij,ij->i", white, white) / WIDTH)
            size = self._typical(np.minimum(sizes, CLIP * self._typical(sizes)))
            white /= np.maximum(max(size, floor, 1e-9), sizes / CLIP)[:, None]
            white += NOISE * self._noise(block)
            self._potentials[block] = new = factor.potentials(white / (1 + NOISE**2) ** 0.5)
            return drop_products(wanted, old, new), size

        products, sizes = zip(*self._run.map(advance, range(BLOCKS), self.work), strict=True)
        self.distortion = float(np.mean(sizes))
        return np.array(products, np.float64).sum(axis=0) / (BLOCKS * WIDTH)

    def _typical(self, sizes: Floats) -> float:
        return float(np.sqrt(sizes @ sizes / self._rank))

    def _noise(self, block: int) -> Floats:
        """Uniform, with variance 1: much cheaper than normal."""
        shape = self._laplacian.pairs.n, WIDTH
        return (self._rngs[block].random(shape, self._dtype) - 0.5) * 12**0.5
