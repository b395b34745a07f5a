"""The term of the objective for cuts of two vertices, where there is no pair graph to give them.

Such a cut is the two vertices' instances less those that they share. It can stray far beyond the
spectrum only if they share much, which in a large graph only vertices of few instances do. So the
shared instances of those are listed.
"""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.motifs.enumeration.matcher import Batch
from motifsparse_cli.motifs.enumeration.rows import instance_weights
from motifsparse_cli.runtime import Floats, Ints, inverse_permutation, kernel, totals
from motifsparse_cli.sparsify.problem import Reference

VISITED = 8  # instances for each edge, at the vertices that have the fewest
CLOSE_SHARE = 0.03  # of their instances, that two vertices share at least
URGENT = 0.2  # a cut that is so much further off than the spectrum gets ...
PAIR_FORCE = 6.0  # ... this force. Adam would long remember a stronger one, and so freeze its edges


class Shared(NamedTuple):
    """Instances, once for each close pair that they hold."""

    pair: Ints
    edges: Ints


class ClosePairs:
    def __init__(self, reference: Reference) -> None:
        instances = reference.instances
        self._pair_degree = instances.pair_degree
        self._m = instances.graph.m
        own = reference.laplacian.degrees / instances.pair_degree
        keys, edges = _shared_instances(reference, own)
        keys, pair = np.unique(keys, return_inverse=True)
        self._pairs = Pairs.from_keys(len(own), keys)
        self._all = self._present = Shared(pair.astype(np.int32), edges)
        self._before = self._cuts(own, instance_weights(edges, reference.w))

    def follow(self, edges: Ints) -> None:
        """The draft has these of the original's edges."""
        number = np.full(self._m, -1, np.int32)
        number[edges] = np.arange(len(edges))
        rows = _whole_rows(self._all.edges, number)
        self._present = Shared(self._all.pair[rows], number.take(self._all.edges[rows]))

    def slopes(self, w: Floats, degrees: Floats, usual_error: float) -> tuple[Floats, Floats]:
        """In the pair graph's degrees, and besides in the edges' log weights."""
        pair, edges = self._present
        weights = instance_weights(edges, w)
        errors = self._cuts(degrees / self._pair_degree, weights) / self._before - 1
        excess = np.clip(np.abs(errors) / usual_error - 1, 0, URGENT) / URGENT
        slopes = PAIR_FORCE * np.sign(errors) * excess**2 / self._before
        rows = np.flatnonzero(slopes.take(pair))
        on_rows = -slopes[pair[rows]] * weights[rows]
        on_edges = totals(edges[rows].ravel(), on_rows.repeat(edges.shape[1]), len(w))
        return self._pairs.degrees(slopes) / self._pair_degree, on_edges

    def _cuts(self, own: Floats, weights: Floats) -> Floats:
        cuts = -totals(self._present.pair, weights, len(self._pairs))
        self._pairs.add_ends(own, cuts)
        return cuts


def _shared_instances(reference: Reference, own: Floats) -> tuple[Ints, Ints]:
    """The key of a close pair, and the edges of an instance that holds it, in each row."""
    instances = reference.instances
    n, m = instances.graph.n, instances.graph.m
    counts = instances.degrees(np.ones(m)) / instances.pair_degree
    order = np.argsort(counts, kind="stable")
    rank = inverse_permutation(order)
    ends = counts[order].cumsum().searchsorted(np.arange(1, 2 * VISITED + 1) * m / 2)
    around = instances.around(range(instances.arity + 1))
    nothing = Batch(*(np.empty((0, k), np.int32) for k in (instances.arity, instances.factors)))

    def listed(vertices: Ints) -> tuple[Ints, Ints]:
        rows, edges = map(np.concatenate, zip(nothing, *around(vertices), strict=True))
        row, column = np.nonzero(rank[rows] > rank[rows[:, :1]])
        u, v = rows[row, 0], rows[row, column]
        keys = u.astype(np.int64) * n + v
        _, pair = np.unique(keys, return_inverse=True)
        shared = totals(pair, instance_weights(edges, reference.w)[row], 0)
        is_close = shared[pair] > CLOSE_SHARE * (own[u] + own[v])
        return keys[is_close], edges[row[is_close]]

    parts = instances.executor.map(listed, np.split(order, ends)[:-1])
    keys, edges = zip(*parts, strict=True)
    return np.concatenate(keys), np.concatenate(edges)


@kernel
def _whole_rows(edges: Ints, number: Ints) -> Ints:
    """Those whose edges all have a number."""
    rows = np.empty(len(edges) + 1, np.int64)
    count = 0
    for row in range(len(edges)):
        least = 0
        for k in range(edges.shape[1]):
            least = min(least, number[np.uint32(edges[row, k])])
        rows[count] = row
        count += least == 0
    return rows[:count]
