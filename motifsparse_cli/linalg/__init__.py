"""Laplacians: products, an approximate factor, resistances and eigenvalues."""

from motifsparse_cli.linalg.clusters import Clusters, Triangle
from motifsparse_cli.linalg.eigen import Pencil, extreme_directions, is_mild
from motifsparse_cli.linalg.laplacian import Laplacian, StandIn, currents, drop_products
from motifsparse_cli.linalg.ordering import Ordering, minimum_degree
from motifsparse_cli.linalg.resistance import Resistances, effective_resistances

__all__ = [
    "Clusters",
    "Laplacian",
    "Pencil",
    "StandIn",
    "Ordering",
    "Resistances",
    "Triangle",
    "currents",
    "drop_products",
    "effective_resistances",
    "extreme_directions",
    "is_mild",
    "minimum_degree",
]
