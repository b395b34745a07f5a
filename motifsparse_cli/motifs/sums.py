"""The one primitive: sum over a motif's instances, onto vertex pairs or onto edges."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import ClassVar

import numpy as np

from motifsparse_cli.errors import LimitError
from motifsparse_cli.graph import Graph, Hypergraph, Pairs
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Executor, Floats, Mask, distinct, pair_keys

MAX_WORK = 2e13  # hours on one core


class Sums(ABC):
    """Sums over instances, whose weight w(I) is a product of edge weights that are given per call.

    Implementations add non-negative terms only (when g has no negative entry), so a result is
    accurate relative to its own size, and is zero exactly when no instance contributes.
    """

    pipeline: ClassVar[str] = "enumeration"
    graph: Graph | Hypergraph
    executor: Executor
    name: str
    arity: int  # the most vertices in an instance
    factors: int  # the edges in one
    work: float  # the estimated cost of one call, in the executor's units
    pairs: Pairs  # every pair of vertices that shares an instance, and perhaps others
    pairs_are_edges = False  # the same ones, in the same order

    @abstractmethod
    def count(self) -> int:
        """The exact number of instances."""

    def count_among(self, edges: Mask) -> int:
        """The number of instances that use these edges only."""
        return (
            int(self.edge_sums(edges.astype(float)).round().astype(np.int64).sum()) // self.factors
        )

    @abstractmethod
    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        """For each edge, the sum over its instances I of w(I) * (sum of g on I's pairs).

        That is the gradient of g . pair_sums(w) in log w. Without g, it is the sum of w(I).
        """

    def pair_sums(self, w: Floats) -> Floats:
        """The pair graph: for each of `pairs`, the weight of the instances that hold both ends."""
        return self.edge_sums(w)  # overridden unless the pairs are the edges


class Instances(Sums):
    """A motif's instances in a graph."""

    graph: Graph

    def __init__(
        self, graph: Graph, motif: Motif, executor: Executor, induced: bool = False
    ) -> None:
        self.graph, self.motif, self.executor, self.induced = graph, motif, executor, induced
        self.name, self.arity, self.factors = motif.name, motif.size, len(motif.edges)
        self.pairs_are_edges = motif.is_clique

    @cached_property
    def pairs(self) -> Pairs:  # type: ignore[override]
        graph = self.graph
        if not self.motif.is_complete:
            return self._find_pairs()
        if graph.directed:
            return Pairs.from_keys(graph.n, distinct(pair_keys(graph.n, graph.u, graph.v)))
        return Pairs(graph.n, graph.u, graph.v)

    @property
    def counting_work(self) -> float:
        """The estimated cost of count()."""
        return self.work

    def _find_pairs(self) -> Pairs:
        """The pairs of a motif that has non-adjacent vertices."""
        raise NotImplementedError


def check_work(instances: Instances, counting: bool = False) -> None:
    """Refuse a pass that would not end in any useful time."""
    work = instances.counting_work if counting else instances.work
    if work > MAX_WORK:
        raise LimitError(
            f"visiting every {instances.motif.name} instance would take an estimated "
            f"{work:.0e} steps, over the limit of {MAX_WORK:.0e}; choose a smaller "
            "motif or remove the vertices of highest degree (enumerate --limit lists a few)"
        )
