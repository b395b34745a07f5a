"""Sums over instances that are given as rows of edge numbers and rows of pair numbers.

The kernels get a row's width as the length of a tuple, so that its loops unroll. What remains is
waiting for scattered memory, so they fetch ahead. They are twins for speed: one kernel for both,
which cannot know that a gradient's targets are its edges, is a tenth slower.
"""

from functools import reduce
from operator import imul

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.motifs.enumeration.matcher import Batch
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Floats, Ints, constant, inlined, kernel
from motifsparse_cli.runtime.vectors import AHEAD, prefetch


def pair_rows(batch: Batch, motif: Motif, pairs: Pairs) -> Ints:
    """The numbers of each instance's vertex pairs."""
    if motif.is_clique:
        return batch.edges
    u, v = (batch.vertices.take(ends, axis=1) for ends in np.array(motif.vertex_pairs).T)
    return pairs.find(u.ravel(), v.ravel()).reshape(u.shape)


def instance_weights(edges: Ints, w: Floats) -> Floats:
    return reduce(imul, (w[column] for column in edges.T))


def add_weights(edges: Ints, w: Floats, targets: Ints, out: Floats) -> None:
    """Add each instance's weight at each of its targets."""
    _add_weights(edges, constant(edges.shape[1]), w, targets, constant(targets.shape[1]), out)


def add_gradients(edges: Ints, w: Floats, pairs: Ints, g: Floats, out: Floats) -> None:
    """Add each instance's weight, times the sum of g on its pairs, at each of its edges."""
    _add_gradients(edges, constant(edges.shape[1]), w, pairs, constant(pairs.shape[1]), g, out)


@inlined
def _look_ahead(rows: Ints, width: tuple[int, ...], row: int, values: Floats) -> None:
    """Only at the middle column: in a triangle, the other two are close to the last row's."""
    prefetch(values, rows[np.uint64(min(row + 2 * AHEAD, len(rows) - 1)), len(width) // 2])


@kernel
def _add_weights(
    edges: Ints,
    edge_width: tuple[int, ...],
    w: Floats,
    targets: Ints,
    target_width: tuple[int, ...],
    out: Floats,
) -> None:
    for row in range(len(edges)):
        _look_ahead(edges, edge_width, row, w)
        _look_ahead(targets, target_width, row, out)
        weight = 1.0
        for k in range(len(edge_width)):
            weight *= w[np.uint32(edges[row, k])]
        for k in range(len(target_width)):
            out[np.uint32(targets[row, k])] += weight


@kernel
def _add_gradients(
    edges: Ints,
    edge_width: tuple[int, ...],
    w: Floats,
    pairs: Ints,
    pair_width: tuple[int, ...],
    g: Floats,
    out: Floats,
) -> None:
    for row in range(len(edges)):
        _look_ahead(edges, edge_width, row, w)
        _look_ahead(edges, edge_width, row, out)
        _look_ahead(pairs, pair_width, row, g)
        weight, g_sum = 1.0, 0.0
        for k in range(len(edge_width)):
            weight *= w[np.uint32(edges[row, k])]
        for k in range(len(pair_width)):
            g_sum += g[np.uint32(pairs[row, k])]
        for k in range(len(edge_width)):
            out[np.uint32(edges[row, k])] += weight * g_sum
