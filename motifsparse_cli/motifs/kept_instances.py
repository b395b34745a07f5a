"""Hyperedges in place of a motif's instances: on its pairs, and in its units."""

from collections.abc import Callable

import numpy as np

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs.hyperedges import (
    MAX_CLIQUE,
    Hyperedges,
    ends_of_slots,
    pairs_per_vertex,
)
from motifsparse_cli.motifs.implicit import ImplicitLaplacian
from motifsparse_cli.motifs.implicit.hyperedge_form import HyperedgeLaplacian
from motifsparse_cli.motifs.sums import Chooser, Sums
from motifsparse_cli.runtime import Floats, Mask


class KeptInstances(Hyperedges):
    """A *stray* hyperedge has another size than an instance, or pairs that none has.

    The pair sums leave it out, so they prove nothing while it has weight.
    """

    def __init__(self, instances: Sums, graph: Hypergraph) -> None:
        ids = instances.pairs.find(*ends_of_slots(graph))
        super().__init__(
            graph, instances.executor, instances.pairs, ids, False, instances.pair_degree
        )
        self._instances = instances
        self.has_all_pairs = instances.has_all_pairs
        firsts = self.starts[:-1]
        if not self.has_all_pairs:  # the pairs are the edges, and one stands in for the others
            an_edge = np.maximum.reduceat(ids, firsts).repeat(np.diff(self.starts))
            np.copyto(ids, an_edge, where=ids < 0)
        self.are_stray = (np.minimum.reduceat(ids, firsts) < 0) | (graph.sizes != instances.arity)
        self._share[self.are_stray] = 0
        ids.clip(0, out=ids)

    def narrowed(self, keep: Mask, choose: Chooser) -> Hyperedges:
        if self.has_all_pairs:
            return super().narrowed(keep, choose)
        return KeptInstances(self._instances, self.graph.subgraph(keep))

    def degrees(self, w: Floats) -> Floats:
        return self.graph.reweighted(w * self.pair_degree).degrees()

    @property
    def implicit(self) -> Callable[[Floats], ImplicitLaplacian] | None:
        if self.has_all_pairs:
            return None
        shares = 1 / pairs_per_vertex(self.graph.sizes)
        return lambda w: HyperedgeLaplacian(
            self.graph.reweighted(w * self.pair_degree), MAX_CLIQUE, shares
        )
