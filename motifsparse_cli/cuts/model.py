"""The hyperedges on which a motif's cuts are searched and measured."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from motifsparse_cli.cuts.crossing import Add, Weighed, crossing_weights
from motifsparse_cli.cuts.cut import Candidate, Cut
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs.enumeration.matcher import Batch
from motifsparse_cli.motifs.enumeration.rows import instance_weights
from motifsparse_cli.motifs.sums import Sums
from motifsparse_cli.runtime import Floats

MAX_LISTED = 1_500_000  # instances that the search moves vertices on; more would make it crawl
BYTES_PER_LISTED = 1000


class CutModel:
    """A motif's cuts in the original graph, whose weights are `w`.

    The guide is a hypergraph to search on: the instances if they are few, or else the pair graph.
    """

    def __init__(self, instances: Sums, w: Floats, pair_weights: Floats) -> None:
        self.instances = instances
        self.w = w
        most = min(MAX_LISTED, instances.executor.memory // BYTES_PER_LISTED)
        self._listing = instances.listing_for_cuts(most)
        self.guide_is_exact = self._listing is not None or instances.pair_graph_is_exact
        weights = self._on_guide(w, pair_weights)
        if self._listing:
            self.guide = self._listing.hypergraph.reweighted(weights)
        else:
            ends = np.column_stack([instances.pairs.u, instances.pairs.v])
            self.guide = Hypergraph.uniform(instances.graph.n, ends, weights)

    def against(self, after: Floats, pairs_after: Floats) -> "CutMeter":
        """For a sparsifier with these weights on the edges and on the pairs."""
        return CutMeter(self, after, Weighed(self.guide, self._on_guide(after, pairs_after)))

    def _on_guide(self, w: Floats, pair_weights: Floats) -> Floats:
        if self._listing:
            return instance_weights(self._listing.edges, w)
        return pair_weights / self.instances.pair_degree


@dataclass(frozen=True, eq=False)
class CutMeter:
    """Measures real cuts in the original and in one sparsifier."""

    model: CutModel
    after: Floats
    guide: Weighed

    def measure(self, candidates: Sequence[Candidate]) -> list[Cut]:
        sets = [candidate.vertices for candidate in candidates]
        weights = crossing_weights(self.accumulate, self.guide.hypergraph.n, sets).tolist()
        return [
            Cut(candidate.vertices, before, after, _family(candidate))
            for candidate, (before, after) in zip(candidates, weights, strict=True)
        ]

    def accumulate(self, add: Add, size: int) -> Floats:
        """The array that results when add(part, array) has seen all the instances.

        `add` may be sent to a cluster, so it cannot be a closure.
        """
        model = self.model
        if model.guide_is_exact:
            return self.guide.accumulate(add, size)
        return model.instances.accumulate(size, _add_batch, add, model.guide.n, model.w, self.after)


def _family(candidate: Candidate) -> str:
    is_found_vertex = len(candidate.vertices) == 1 and candidate.family != "given"
    return "vertex" if is_found_vertex else candidate.family


def _add_batch(add: Add, n: int, w: Floats, after: Floats, batch: Batch, out: Floats) -> None:
    part = Hypergraph.uniform(n, batch.vertices, instance_weights(batch.edges, w))
    add(Weighed(part, instance_weights(batch.edges, after)), out)
