"""Effective resistances of a graph's edges, with weights as conductances."""

import numpy as np

from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.linalg.clusters import Clusters
from motifsparse_cli.linalg.laplacian import Laplacian, drop_products
from motifsparse_cli.runtime import Executor, Floats, renumbering
from motifsparse_cli.runtime.vectors import WIDTH

MAX_EXACT = 5_000  # vertices; the exact values take a dense inverse
PROJECTIONS = 256  # each estimate then has a standard deviation of about 9%


def resistances(graph: Graph, rng: np.random.Generator, executor: Executor) -> tuple[Floats, bool]:
    """(The resistances, whether they are exact.) Opposite arcs conduct side by side."""
    laplacian = Laplacian(Pairs(graph.n, graph.u, graph.v), graph.w, rng)
    if laplacian.rank <= MAX_EXACT and 32 * laplacian.rank**2 <= executor.memory:
        return _exact(laplacian), True
    return _projected(laplacian, rng, executor), False


def _exact(laplacian: Laplacian) -> Floats:
    """In the basis of clusters, where the inverse is accurate whatever the weights' range."""
    pairs, clusters = laplacian.pairs, Clusters.of(laplacian)
    row = renumbering(clusters.parent >= 0)
    matrix = clusters.lower_triangle(pairs, laplacian.w, row, laplacian.rank)
    scale = matrix.diagonal() ** -0.5
    matrix += np.tril(matrix, -1).T
    inverse = np.linalg.inv(matrix * scale * scale[:, None]) * scale * scale[:, None]
    return clusters.quadratic_forms(pairs, row, inverse)


def _projected(laplacian: Laplacian, rng: np.random.Generator, executor: Executor) -> Floats:
    """Spielman and Srivastava: the mean squared drop under random currents along the edges."""
    pairs, root = laplacian.pairs, np.sqrt(laplacian.w)
    laplacian.factor  # noqa: B018  built once, before the threads need it

    def block(own: np.random.Generator) -> Floats:
        injected = np.empty((pairs.n, WIDTH))
        for column in injected.T:
            flow = root * (2 * own.integers(2, size=len(pairs)) - 1)
            column[:] = np.bincount(pairs.u, flow, pairs.n) - np.bincount(pairs.v, flow, pairs.n)
        potentials = laplacian.solve(injected, tolerance=1e-3)
        return drop_products(pairs, potentials, potentials)

    total = sum(executor.map(block, rng.spawn(PROJECTIONS // WIDTH)), np.zeros(len(pairs)))
    return np.minimum(total / PROJECTIONS, 1 / laplacian.w)
