"""The pair graph's Laplacian, applied without forming a pair: where pairs far outnumber edges.

A product subtracts, so it has less precision than sums on the pairs would. The proof allows for
that: see ImplicitProver.
"""

from abc import ABC, abstractmethod

from motifsparse_cli.runtime import Executor, Floats


class ImplicitLaplacian(ABC):
    """Under one set of edge weights. Potentials have WIDTH columns; slopes are by log weight."""

    @abstractmethod
    def degrees(self) -> Floats: ...

    def gross_degrees(self) -> Floats:
        """The same if no term were subtracted. Rounding is in proportion to these."""
        return self.degrees()

    def settled(self) -> "ImplicitLaplacian":
        """The same, prepared for hundreds of products."""
        return self

    @abstractmethod
    def currents(self, x: Floats, executor: Executor) -> Floats:
        """L @ x"""

    @abstractmethod
    def slopes(self, x: Floats, y: Floats, values: Floats, executor: Executor) -> Floats:
        """For each edge, the slope of values . degrees, plus x'Ly summed over the columns."""
