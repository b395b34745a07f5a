"""The pair graph's Laplacian, applied without forming a pair: for hubs, and for large hyperedges.

It may lose precision that the sums would keep, so it steers the fit and no figure rests on it.
"""

from abc import ABC, abstractmethod

from motifsparse_cli.runtime import Floats


class ImplicitLaplacian(ABC):
    """Under one set of edge weights. Potentials have WIDTH columns; slopes are by log weight."""

    @abstractmethod
    def degrees(self) -> Floats: ...

    @abstractmethod
    def add_currents(self, sign: float, x: Floats, out: Floats) -> None:
        """out += sign * L @ x"""

    @abstractmethod
    def energy_slopes(self, x: Floats, y: Floats) -> Floats:
        """For each edge, the slope of x'Ly summed over the columns."""

    @abstractmethod
    def degree_slopes(self, values: Floats) -> Floats:
        """For each edge, the slope of values . degrees."""
