"""Laplacians: products, an approximate factor, resistances and eigenvalues."""

from motifsparse_cli.linalg.clusters import Clusters, Triangle
from motifsparse_cli.linalg.eigen import extreme_directions
from motifsparse_cli.linalg.laplacian import Laplacian, currents, drop_products
from motifsparse_cli.linalg.ordering import Ordering, minimum_degree
from motifsparse_cli.linalg.resistance import Resistances, effective_resistances

__all__ = [
    "Clusters",
    "Laplacian",
    "Ordering",
    "Resistances",
    "Triangle",
    "currents",
    "drop_products",
    "effective_resistances",
    "extreme_directions",
    "minimum_degree",
]
