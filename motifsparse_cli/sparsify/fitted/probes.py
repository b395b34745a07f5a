"""The gradient of one motif's spectral error, from random potentials that persist between steps.

Let X be the difference of the two Laplacians, whitened by the original's. Each step feeds the
probes through X and adds fresh noise: a noisy power iteration, which dwells on the most distorted
directions and follows them as the weights move. The product of a pair's potential drops before and
after that step estimates how much its weight adds to the distortion.
"""

import math
from collections.abc import Callable

import numpy as np

from motifsparse_cli.runtime import Floats, inlined, kernel
from motifsparse_cli.runtime.vectors import WIDTH, aligned, dot, load, plus, store, times
from motifsparse_cli.sparsify.problem import Problem, Reference

BLOCKS = 2  # of WIDTH probes. Each is a task, with its share of the threads.
NOISE = 0.32  # relative to the signal
CLIP = 12.0  # no vertex's signal is over so many typical ones, or it draws all probes

Change = Callable[[Floats, Floats], object]  # puts the Laplacians' difference, times x, in out

# Noise is random signs: a byte picks those of each half of a row.
_SIGNS = np.kron(np.eye(2), (np.arange(256)[:, None] >> np.arange(WIDTH // 2) & 1) * 2 - 1)


def probing_effort(reference: Reference) -> int:
    """Of one step: a product with the Laplacian, and solves with its factor."""
    return 4 * BLOCKS * (reference.instances.product_size + len(reference.laplacian.factor.near))


class Probes:
    """`before` are the potentials before the last step."""

    def __init__(self, reference: Reference, problem: Problem) -> None:
        laplacian = reference.laplacian
        n = laplacian.pairs.n
        self._executor = problem.executor
        self.block_executor = problem.executor.share(BLOCKS)
        self._noise = NOISE
        self._rank = laplacian.rank
        self._factor = self._plain_factor = factor = laplacian.quick_factor
        self.dtype: type = factor.scale.dtype.type
        (self._rng,) = problem.rng.spawn(1)
        self._signs: Floats = _SIGNS.astype(self.dtype)
        # Fresh arrays of this size would be faulted in, page by page, at every step.
        self.potentials, self.before = aligned((2, BLOCKS, n, WIDTH), self.dtype)
        self._sizes: Floats = np.zeros((BLOCKS, n), self.dtype)
        self._ceilings: Floats = np.ones(n)
        self.effort = probing_effort(reference)
        self.distortion = 0.0  # a running estimate of the spectral error; too low, if anything
        self._step(lambda *_: None, 0, 0.0, 1.0)

    @property
    def error(self) -> float:
        """The largest distortion that they can bear; on any more they would dwell at once."""
        return self.distortion * math.sqrt(1 + self._noise**2)

    @property
    def heat(self) -> Floats:
        """How far the probes dwell on each vertex: 1 is typical, and CLIP the most."""
        return self._sizes.mean(axis=0)

    def follow(self, ceilings: Floats, stride: float) -> None:
        """For a round. Under shorter steps, less noise lets the probes sharpen on the worst."""
        self._ceilings = ceilings
        self._noise = NOISE * stride**0.25

    def magnify(self, strictness: Floats) -> None:
        """From now on, distortion near each vertex counts so many times."""
        factor = self._plain_factor
        scale = factor.scale * np.sqrt(strictness)
        self._factor = factor._replace(scale=scale.astype(self.dtype))

    def advance(self, change: Change, worst: float) -> None:
        """The new potentials are scaled down if the distortion is under the `worst` motif's."""
        norm = (1 + self._noise**2) ** -0.5
        self._step(change, worst if worst > self.distortion else 0, norm, self._noise * norm)

    def _step(self, change: Change, floor: float, signal: float, noise: float) -> None:
        seeds = self._rng.integers(1 << 63, size=BLOCKS).tolist()
        shape = self._rank, CLIP, max(floor, 1e-9), signal, noise

        def step(block: int) -> float:
            white = self.before[block]
            change(self.potentials[block], white)
            self._factor.whiten(white, self.block_executor)
            size = _renew(
                white, self._sizes[block], self._ceilings, *shape, self._signs, seeds[block]
            )
            self._factor.potentials(white, self.block_executor, overwrite=True)
            return size

        self.distortion = sum(self._executor.each(step, list(range(BLOCKS)), self.effort)) / BLOCKS
        self.potentials, self.before = self.before, self.potentials


@kernel
def _renew(
    white: Floats,
    sizes: Floats,
    ceilings: Floats,
    rank: int,
    clip: float,
    floor: float,
    signal: float,
    noise: float,
    signs: Floats,
    seed: int,
) -> float:
    """Scale the rows to a typical size of `signal`, and add noise. Returns their size before."""
    total = 0.0
    for x in range(len(white)):
        square = dot(load(white, x), load(white, x)) / WIDTH
        sizes[x] = math.sqrt(square)
        total += square
    most = clip * math.sqrt(total / rank)
    total = 0.0
    for x in range(len(white)):
        total += min(sizes[x], most * ceilings[x]) ** 2
    typical = math.sqrt(total / rank)
    for x in range(len(white)):
        unit = max(typical, floor, sizes[x] / (clip * ceilings[x]))
        sizes[x] /= unit * ceilings[x]
        bits = _random_bits(seed, x)
        row = plus(times(signal / unit, load(white, x)), noise, load(signs, bits & 255))
        store(white, x, plus(row, noise, load(signs, 256 + (bits >> 8))))
    return typical


@inlined
def _random_bits(seed: int, x: int) -> np.int64:
    """Sixteen, by a hash."""
    mixed = np.uint64(seed + x) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ mixed >> np.uint64(31)) * np.uint64(0x2545F4914F6CDD1D)
    mixed = (mixed ^ mixed >> np.uint64(29)) * np.uint64(0x2545F4914F6CDD1D)
    return np.int64(mixed >> np.uint64(48))
