"""An approximate Cholesky factor of a Laplacian, by sampled elimination (Kyng, Sachdeva).

Eliminating a vertex would join all its neighbours; instead each is joined to a few heavier ones, at
random and without bias. Nothing is ever subtracted, so weights may span any range. The
factor shapes the fit and speeds up iterations; no proof depends on its accuracy.
"""

from dataclasses import dataclass, replace

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.runtime import Floats, Ints, inverse_permutation, kernel
from motifsparse_cli.runtime.vectors import aligned, load, plus, prefetch, store, times

MAX_SAMPLES = 24  # for one neighbour in one elimination
# An edge that is a large share of a degree is sampled more finely; in a large graph less so.
SAMPLES_PER_LEVERAGE, SAMPLE_BUDGET = (10, 48), 600_000
SWEEPS = 4


@dataclass(frozen=True, eq=False)
class Factor:
    """A matrix R such that R @ R.T is close to the inverse of the grounded Laplacian.

    Vectors are arrays of shape (n,) or (n, simd.WIDTH), of the same float type as the factor.
    """

    order: Ints  # the vertex eliminated at each step
    starts: Ints
    near: Ints  # its neighbours at that step ...
    share: Floats  # ... and their shares of its weight
    scale: Floats  # 1 / sqrt(pivot), or 0 at each component's grounded vertex

    def astype(self, dtype: type) -> "Factor":
        return replace(self, share=self.share.astype(dtype), scale=self.scale.astype(dtype))

    def potentials(self, white: Floats, overwrite: bool = False) -> Floats:
        """R @ white. A potential's energy is about the squared length of its white vector."""
        out = white if overwrite else aligned(white.shape, white.dtype)
        out[:] = white
        _backward(self.order, self.starts, self.near, self.share, self.scale, out)
        return out

    def whiten(self, currents: Floats) -> Floats:
        """R.T @ currents, overwriting them."""
        _forward(self.order, self.starts, self.near, self.share, self.scale, currents)
        return currents


def eliminate(pairs: Pairs, w: Floats, component: Ints, rng: np.random.Generator) -> Factor:
    n, present = pairs.n, w > 0
    pairs, w = pairs.select(present), w[present]
    degrees = pairs.degrees(w)
    # Few neighbours first, for little fill. Equal ones go in a few sweeps through memory: a single
    # sweep would double the fill. The heaviest vertex of a component is grounded.
    priority = pairs.degrees(np.ones(len(w))) + rng.integers(SWEEPS, size=n) / SWEEPS
    priority[heaviest(degrees, component)] = np.inf
    order = np.argsort(priority, kind="stable").astype(np.int32)
    rank = inverse_permutation(order)
    leverage = w / degrees[pairs.u] + w / degrees[pairs.v]
    fineness = np.clip(SAMPLE_BUDGET / max(1, leverage.sum()), *SAMPLES_PER_LEVERAGE)
    copies = np.minimum(1 + fineness * leverage, MAX_SAMPLES).astype(np.int32)
    starts, pivots = np.zeros(n + 1, np.int64), np.zeros(n)
    near, share = _eliminate(
        rank[pairs.u], rank[pairs.v], w, copies, int(copies.sum()), rng.random(n), starts, pivots
    )
    scale = np.divide(1, np.sqrt(pivots), out=np.zeros(n), where=pivots > 0)
    return Factor(order, starts, order[near].view(np.uint32), share, scale[rank])


def heaviest(degrees: Floats, group: Ints) -> Ints:
    """The vertex of greatest degree in each group; ties always fall the same way."""
    by_degree = np.argsort(-degrees, kind="stable")
    return by_degree[np.unique(group[by_degree], return_index=True)[1]]


@kernel
def _eliminate(
    u: Ints,
    v: Ints,
    w: Floats,
    copies: Ints,
    capacity: int,
    offsets: Floats,
    starts: Ints,
    pivots: Floats,
) -> tuple[Ints, Floats]:
    """Edges wait in a linked list at their earlier end. The number of copies never grows."""
    n = len(pivots)
    head, following = np.full(n, -1, np.int64), np.empty(capacity, np.int64)
    far, weight, count = (
        np.empty(capacity, np.int32),
        np.empty(capacity),
        np.empty(capacity, np.int32),
    )
    for e in range(len(u)):
        early = min(u[e], v[e])
        following[e], head[early] = head[early], e
        far[e], weight[e], count[e] = max(u[e], v[e]), w[e], copies[e]
    unused, free = len(u), -1
    near, share = np.empty(len(u) + n, np.int32), np.empty(len(u) + n)
    merged, merged_count = np.zeros(n), np.zeros(n, np.int64)
    found, keys, running = np.empty(n, np.int32), np.empty(n), np.empty(n)
    for a in range(n):
        degree, e = 0, head[a]
        while e >= 0:
            if merged_count[far[e]] == 0:
                found[degree] = far[e]
                degree += 1
            merged[far[e]] += weight[e]
            merged_count[far[e]] += count[e]
            spent, e = e, following[e]
            following[spent], free = free, spent
        first = starts[a]
        starts[a + 1] = first + degree
        if first + degree > len(near):
            near, share = np.concatenate((near, near)), np.concatenate((share, share))
        for i in range(degree):
            keys[i] = -merged[found[i]]
        for i, index in enumerate(np.argsort(keys[:degree])):
            near[first + i] = found[index]
            pivots[a] += merged[found[index]]
            running[i] = pivots[a]
        for i in range(degree):
            b = near[first + i]
            share[first + i] = merged[b] / pivots[a]
            samples = min(merged_count[b], MAX_SAMPLES) if i else 0
            for sample in range(samples):
                at = (sample + (offsets[a] + i * 0.6180339887) % 1) / samples * running[i - 1]
                low, high = 0, i - 1
                while low < high:
                    middle = (low + high) >> 1
                    low, high = (middle + 1, high) if running[middle] < at else (low, middle)
                if free >= 0:
                    e, free = free, following[free]
                else:
                    e, unused = unused, unused + 1
                early = min(b, near[first + low])
                following[e], head[early] = head[early], e
                far[e], count[e] = max(b, near[first + low]), 1
                weight[e] = merged[b] * (running[i - 1] / pivots[a]) / samples
            merged[b], merged_count[b] = 0.0, 0
    return near[: starts[n]], share[: starts[n]]


@kernel
def _forward(
    order: Ints, starts: Ints, near: Ints, share: Floats, scale: Floats, x: Floats
) -> None:
    for step in range(len(order)):
        prefetch(x, order[min(step + 4, len(order) - 1)])
        row = load(x, order[step])
        for k in range(np.uint64(starts[step]), np.uint64(starts[step + 1])):
            store(x, near[k], plus(load(x, near[k]), share[k], row))
        store(x, order[step], times(scale[order[step]], row))


@kernel
def _backward(
    order: Ints, starts: Ints, near: Ints, share: Floats, scale: Floats, x: Floats
) -> None:
    for step in range(len(order) - 1, -1, -1):
        prefetch(x, order[max(step - 4, 0)])
        row = times(scale[order[step]], load(x, order[step]))
        for k in range(np.uint64(starts[step]), np.uint64(starts[step + 1])):
            row = plus(row, share[k], load(x, near[k]))
        store(x, order[step], row)
