"""Effective resistances of a graph's edges, with weights as conductances."""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.linalg.clusters import Clusters
from motifsparse_cli.linalg.laplacian import Laplacian, drop_products
from motifsparse_cli.linalg.ordering import Ordering
from motifsparse_cli.runtime import Executor, Floats, renumbering
from motifsparse_cli.runtime.vectors import WIDTH

MAX_EXACT = 5_000  # vertices; the exact values take a dense inverse
PROJECTIONS = 256  # each estimate then has a standard deviation of about 9%


class Resistances(NamedTuple):
    values: Floats
    exact: bool


def effective_resistances(
    graph: Graph, rng: np.random.Generator, executor: Executor
) -> Resistances:
    """Exact where a dense inverse fits, else unbiased. Opposite arcs conduct side by side."""
    laplacian = Laplacian(Pairs(graph.n, graph.u, graph.v), graph.w, rng)
    if laplacian.rank <= MAX_EXACT and 32 * laplacian.rank**2 <= executor.memory:
        return Resistances(_exact(laplacian), exact=True)
    return Resistances(_projected(laplacian, rng, executor), exact=False)


def _exact(laplacian: Laplacian) -> Floats:
    """In the basis of clusters, where the inverse is accurate whatever the weights' range."""
    clusters = Clusters.of(laplacian)
    row = renumbering(clusters.parent >= 0)
    dense = Ordering.all_core(laplacian.rank)
    matrix = clusters.lower_triangle(laplacian.pairs, laplacian.w, row, dense).core
    scale = matrix.diagonal() ** -0.5
    matrix += np.tril(matrix, -1).T
    inverse = np.linalg.inv(matrix * scale * scale[:, None]) * scale * scale[:, None]
    return clusters.quadratic_forms(laplacian.pairs, row, inverse)


def _projected(laplacian: Laplacian, rng: np.random.Generator, executor: Executor) -> Floats:
    """Spielman and Srivastava: the mean squared drop under random currents along the edges."""
    pairs = laplacian.pairs
    root = np.sqrt(laplacian.w)
    laplacian.factor  # noqa: B018  built once, before the threads need it

    def block(own_rng: np.random.Generator) -> Floats:
        injected = np.empty((pairs.n, WIDTH))
        for column in injected.T:
            flow = root * (2 * own_rng.integers(2, size=len(pairs)) - 1)
            column[:] = np.bincount(pairs.u, flow, pairs.n) - np.bincount(pairs.v, flow, pairs.n)
        potentials = laplacian.solve(injected, tolerance=1e-3)
        return drop_products(pairs, potentials, potentials)

    total = sum(executor.map(block, rng.spawn(PROJECTIONS // WIDTH)), np.zeros(len(pairs)))
    return np.minimum(total / PROJECTIONS, 1 / laplacian.w)
