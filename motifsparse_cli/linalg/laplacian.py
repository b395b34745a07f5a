"""The Laplacian of a weighted pair graph.

Products are taken edge by edge, from differences of potentials. A stored diagonal would swallow a
light edge beside a heavy one.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from motifsparse_cli.errors import LimitError, advice, option
from motifsparse_cli.graph import Pairs
from motifsparse_cli.linalg.elimination import eliminate
from motifsparse_cli.linalg.factor import Factor
from motifsparse_cli.runtime import Executor, Floats, Ints, inlined, kernel, split
from motifsparse_cli.runtime.vectors import AHEAD, WIDTH, aligned, dot, load, plus, prefetch, store

MAX_ITERATIONS = 300  # of a solve; a dozen is usual
RESISTANCE_BLOCKS = 6  # of WIDTH random potentials each
WORK_PER_END = 4  # of a pair, in a product
CALIBRATING_BLOCKS = 3
MILD_STIFFNESS = 1e5  # for a product that subtracts, in single precision


class Laplacian:
    """Pair p has the weight w[p], which may be 0. What is costly is computed on first use."""

    def __init__(self, pairs: Pairs, w: Floats, rng: np.random.Generator) -> None:
        self.pairs = pairs
        self.w = w
        self.degrees = pairs.degrees(w)
        self.component = pairs.components(w > 0)
        self._rng = rng

    @property
    def rank(self) -> int:
        """The number of vertices less the number of components."""
        return self.pairs.n - int(self.component.max(initial=-1)) - 1

    @cached_property
    def factor(self) -> Factor:
        return eliminate(self.pairs, self.w, self.component, self._rng)

    @cached_property
    def stiffness(self) -> float:
        """How weakly a heavy set is attached. Solves lose about its square root in precision.

        Inject each vertex's degree, and take the highest potential. All that enters a set must
        leave by its cut. So for every set without the grounded vertex, this is at least its
        members' degrees over its cut, as far as the factor is accurate.
        """
        with np.errstate(over="ignore"):
            potentials = self.factor.potentials(self.factor.whiten(self.degrees.copy()))
        return float(potentials.max(initial=1))

    @cached_property
    def quick_factor(self) -> Factor:
        """For estimates: in single precision, where the weights are mild enough for that."""
        degrees = self.degrees[self.degrees > 0]
        steepest = (self.degrees * self.factor.scale * self.factor.scale).max()  # degree by pivot
        mild = steepest < 1e6 and degrees.min() > 1e-15 and degrees.max() < 1e15
        return self.factor.astype(np.float32) if mild else self.factor

    def rough_resistances(self, executor: Executor) -> Floats:
        """Each pair's effective resistance, roughly (to about 15%), for steering.

        The random potentials come from the approximate factor alone, with no solve. For values to
        report, see effective_resistances.
        """
        factor = self.quick_factor

        def squared_drops(rng: np.random.Generator) -> Floats:
            noise = rng.standard_normal((self.pairs.n, WIDTH), np.float32)
            potentials = factor.potentials(noise.astype(factor.scale.dtype, copy=False))
            return drop_products(self.pairs, potentials, potentials)

        total = np.zeros(len(self.pairs))
        work = RESISTANCE_BLOCKS * WIDTH * len(total)
        for part in executor.map(squared_drops, self._rng.spawn(RESISTANCE_BLOCKS), work):
            total += part
        lighter = np.minimum(self.degrees[self.pairs.u], self.degrees[self.pairs.v])
        least = np.divide(1, lighter, out=np.zeros(len(total)), where=lighter > 0)
        most = np.divide(1, self.w, out=np.full(len(total), np.inf), where=self.w > 0)
        return np.clip(total / (RESISTANCE_BLOCKS * WIDTH), least, most)

    def solve(self, injected: Floats, tolerance: float) -> Floats:
        """Potentials for currents that sum to zero on each component, by conjugate gradients."""
        factor = self.factor
        residual = factor.whiten(injected.copy())
        white = np.zeros_like(residual)
        direction = residual.copy()
        size = initial_size = (residual * residual).sum(axis=0)
        for _ in range(MAX_ITERATIONS):
            if np.all(size <= tolerance**2 * initial_size):
                return factor.potentials(white)
            image = factor.whiten(currents(self.pairs, self.w, factor.potentials(direction)))
            step = size / np.maximum((direction * image).sum(axis=0), 1e-300)
            white += step * direction
            residual -= step * image
            last_size = size
            size = (residual * residual).sum(axis=0)
            direction = residual + size / np.maximum(last_size, 1e-300) * direction
        raise LimitError(
            "the weights span too wide a range to solve with"
            + advice(f"; try {option('unweighted')}")
        )


class StandIn(Laplacian):
    """For a Laplacian that is known only by its degrees and its `product`.

    The pairs are another's, which is below it and within a small factor. They give the components,
    the factor and the resistances.
    """

    def __init__(
        self,
        pairs: Pairs,
        w: Floats,
        rng: np.random.Generator,
        degrees: Floats,
        product: Callable[[Floats], Floats],
    ) -> None:
        super().__init__(pairs, w, rng)
        self.degrees = degrees
        self._product = product

    @cached_property
    def factor(self) -> Factor:
        """Scaled so that the true Laplacian, whitened, has about 1 all along its diagonal."""
        factor = eliminate(self.pairs, self.w, self.component, self._rng)
        diagonal = np.zeros(self.pairs.n)
        for _ in range(CALIBRATING_BLOCKS):
            signs = self._rng.choice([-1.0, 1.0], (self.pairs.n, WIDTH))
            image = factor.whiten(self._product(factor.potentials(signs)))
            diagonal += (signs * image).mean(axis=1) / CALIBRATING_BLOCKS
        return factor._replace(scale=factor.scale / np.sqrt(np.maximum(diagonal, 1)))

    @cached_property
    def quick_factor(self) -> Factor:
        return super().quick_factor if self.stiffness < MILD_STIFFNESS else self.factor


def currents(
    pairs: Pairs,
    w: Floats,
    potentials: Floats,
    out: Floats | None = None,
    executor: Executor | None = None,
) -> Floats:
    """The Laplacian with these (possibly negative) weights, times the potentials."""
    if out is None:
        out = aligned(potentials.shape, potentials.dtype)
    else:
        out.fill(0)
    if not (executor and executor.can_divide(len(pairs))):
        _currents(pairs.u, pairs.v, w, potentials, out)
        return out
    incidence = pairs.incidence
    ranges = split(WORK_PER_END * np.diff(incidence.starts).astype(float))
    executor.each(lambda at: _gather_currents(*incidence, w, potentials, out, *at), ranges)
    return out


def drop_products(pairs: Pairs, x: Floats, y: Floats, out: Floats | None = None) -> Floats:
    """For each pair, (x[u] - x[v]) . (y[u] - y[v])."""
    out = np.empty(len(pairs), x.dtype) if out is None else out
    _drop_products(pairs.u, pairs.v, x, y, out)
    return out


@inlined
def _look_ahead(v: Ints, p: int, x: Floats, y: Floats) -> None:
    """Fetch the rows of a later pair's second vertex, since those come in no order."""
    if x.ndim == 2:
        later = v[np.uint64(min(p + AHEAD, len(v) - 1))]
        prefetch(x, later)
        prefetch(y, later)


@kernel
def _currents(u: Ints, v: Ints, w: Floats, x: Floats, out: Floats) -> None:
    """Any order is right. It is fast when pairs are sorted by u: a run is summed in registers."""
    p = 0
    while p < len(u):
        first = u[p]
        own = load(x, first)
        total = load(out, first)
        while p < len(u) and u[p] == first:
            _look_ahead(v, p, x, out)
            other = v[np.uint64(p)]
            weight = w[np.uint64(p)]
            drop = plus(own, -1, load(x, other))
            total = plus(total, weight, drop)
            store(out, other, plus(load(out, other), -weight, drop))
            p += 1
        store(out, first, total)


@kernel
def _gather_currents(
    starts: Ints, pairs: Ints, near: Ints, w: Floats, x: Floats, out: Floats, first: int, stop: int
) -> None:
    """For these vertices alone. Each gets the same terms as above, in the same order."""
    for vertex in range(first, stop):
        own = load(x, vertex)
        total = load(out, vertex)
        for k in range(np.uint64(starts[vertex]), np.uint64(starts[vertex + 1])):
            later = min(k + np.uint64(AHEAD), np.uint64(len(near) - 1))
            prefetch(x, near[later])
            prefetch(w, pairs[later])
            total = plus(total, w[np.uint32(pairs[k])], plus(own, -1, load(x, near[k])))
        store(out, vertex, total)


@kernel
def _drop_products(u: Ints, v: Ints, x: Floats, y: Floats, out: Floats) -> None:
    for p in range(len(u)):
        _look_ahead(v, p, x, y)
        out[p] = dot(plus(load(x, u[p]), -1, load(x, v[p])), plus(load(y, u[p]), -1, load(y, v[p])))
