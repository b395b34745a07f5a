"""The gradient of one motif's spectral error, from random potentials that persist between steps.

Let X be the difference of the two Laplacians, whitened by the original's. Each step feeds the
probes through X and adds fresh noise: a noisy power iteration, which dwells on the most distorted
directions and follows them as the weights move. The product of a pair's potential drops before and
after that step estimates how much its weight adds to the distortion.
"""

from collections.abc import Callable

import numpy as np

from motifsparse_cli.linalg import Laplacian
from motifsparse_cli.runtime import Floats, Ints, kernel
from motifsparse_cli.runtime.vectors import WIDTH, aligned, dot, load, plus, store, times
from motifsparse_cli.sparsify.fitted.settings import Settings
from motifsparse_cli.sparsify.problem import Problem

# Noise is random signs: a byte picks those of each half of a row.
_SIGNS = np.kron(np.eye(2), (np.arange(256)[:, None] >> np.arange(WIDTH // 2) & 1) * 2 - 1)


class Probes:
    def __init__(self, laplacian: Laplacian, problem: Problem, settings: Settings) -> None:
        blocks = settings.probe_blocks
        self._executor = problem.executor
        self._settings = settings
        self._rank = laplacian.rank
        self._factor = self._plain_factor = factor = laplacian.quick_factor
        self.dtype: type = factor.scale.dtype.type
        self._rngs = problem.rng.spawn(blocks)
        self._signs: Floats = _SIGNS.astype(self.dtype)
        # Fresh arrays of this size would be faulted in, page by page, at every step.
        self._potentials, self._spares = aligned((2, blocks, laplacian.pairs.n, WIDTH), self.dtype)
        for block, white in enumerate(self._potentials):
            self._renew(block, white, np.zeros(len(white), self.dtype), 1)
        self.effort = 4 * blocks * (len(laplacian.pairs) + len(factor.near))
        self.distortion = 0.0  # a running estimate of the spectral error; too low, if anything

    @property
    def potentials(self) -> Floats:
        return np.hstack(self._potentials)

    def magnify(self, strictness: Floats) -> None:
        """From now on, distortion near each vertex counts so many times."""
        factor = self._plain_factor
        scale = factor.scale * np.sqrt(strictness)
        self._factor = factor._replace(scale=scale.astype(self.dtype))

    def advance(
        self,
        change: Callable[[Floats, Floats], object],
        compare: Callable[[int, Floats, Floats], Floats],
        worst: float,
    ) -> list[Floats]:
        """One step. change(x, out) applies the difference of the Laplacians.

        Returns compare(block, potentials before, potentials after) for each block. Those after are
        scaled down if the distortion is under the `worst` of any motif.
        """
        settings = self._settings
        floor = worst if worst > self.distortion else 0
        sizes_of = np.empty(settings.probe_blocks)

        def advance(block: int) -> Floats:
            old, white = self._potentials[block], self._spares[block]
            change(old, white)
            sizes = _root_mean_squares(self._factor.whiten(white))
            size = self._typical(np.minimum(sizes, settings.clip * self._typical(sizes)))
            sizes_of[block] = size
            signal = 1 / np.maximum(max(size, floor, 1e-9), sizes / settings.clip)
            norm = (1 + settings.noise**2) ** -0.5
            self._renew(block, white, signal * norm, settings.noise * norm)
            return compare(block, old, white)

        compared = list(self._executor.map(advance, range(settings.probe_blocks), self.effort))
        self.distortion = float(sizes_of.mean())
        self._potentials, self._spares = self._spares, self._potentials
        return compared

    def _typical(self, sizes: Floats) -> float:
        return float(np.sqrt(sizes @ sizes / self._rank))

    def _renew(self, block: int, white: Floats, signal: Floats, noise: float) -> None:
        """Turn `white` into the potentials of signal * white + noise * random signs."""
        picks = self._rngs[block].integers(256, size=(len(white), 2), dtype=np.uint8)
        _mix(white, signal, self._signs, picks, self.dtype(noise))
        self._factor.potentials(white, overwrite=True)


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
