"""The hyperedges on which a motif's cuts are searched and measured."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motifsparse_cli.cuts.cut import Candidate, Cut
from motifsparse_cli.cuts.weighed import Weighed
from motifsparse_cli.graph import Hypergraph, as_hypergraph
from motifsparse_cli.graph.crossing import WORD, crossing_masks, sides_of, totals_by_bit
from motifsparse_cli.motifs.enumeration.rows import instance_weights
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.sums import Sums
from motifsparse_cli.runtime import Floats, Ints, Mask

MAX_LISTED = 1_500_000  # instances that are kept, to sweep and to measure on
BYTES_PER_LISTED = 1000


class CutModel:
    """A motif's cuts in the original graph, whose weights are `w`.

    The guide is a hypergraph to sweep on: the instances if they are few, or else the pair graph.
    Cuts are measured on it where it is exact, and otherwise by a closed form or the matcher.
    """

    def __init__(self, instances: Sums, w: Floats, pair_weights: Floats, planner: Planner) -> None:
        self._planner = planner
        self.instances = instances
        self.w = w
        most = min(MAX_LISTED, instances.executor.memory // BYTES_PER_LISTED)
        self._listing = instances.listing_for_cuts(most)
        self.guide_is_exact = self._listing is not None or (
            instances.pair_graph_is_exact and instances.has_all_pairs
        )
        weights = self._on_guide(w, pair_weights)
        if self._listing:
            self.guide = self._listing.hypergraph.reweighted(weights)
        else:
            ends = np.column_stack([instances.pairs.u, instances.pairs.v])
            self.guide = Hypergraph.uniform(instances.graph.n, ends, weights)

    def against(self, after: Floats, pairs_after: Floats) -> "CutMeter":
        """For a sparsifier with these weights on the edges and on the pairs."""
        return CutMeter(self, after, Weighed(self.guide, self._on_guide(after, pairs_after)))

    def against_hyperedges(self, hypergraph: Hypergraph, pairs_after: Floats) -> "CutMeter":
        """For a sparsifier that is this hypergraph, with these weights on the pairs."""
        guide = Weighed(self.guide, pairs_after / self.instances.pair_degree)
        if self._listing:
            before = np.append(self.guide.w, np.zeros(hypergraph.m))
            both = Hypergraph.joined([self.guide, hypergraph]).reweighted(before)
            guide = Weighed(both, np.append(np.zeros(self.guide.m), hypergraph.w))
        return HyperedgeMeter(self, np.zeros(len(self.w)), guide, hypergraph)

    def among(self, edges: Mask) -> Sums:
        return self.instances.narrowed(edges, self._planner.for_cuts)

    @cached_property
    def original(self) -> Sums:
        return self.among(self.w > 0)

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
        """One pass serves 64 sets."""
        cuts = []
        for first in range(0, len(candidates), WORD):
            batch = candidates[first : first + WORD]
            sides = sides_of(self.guide.hypergraph.n, [x.vertices for x in batch])
            weights = self._weights(sides, len(batch))
            for candidate, (before, after) in zip(batch, weights.T.tolist(), strict=False):
                cuts.append(Cut(candidate.vertices, before, after, _family(candidate)))
        return cuts

    def parts(self, vertices: Mask) -> Iterator[Weighed]:
        """Hyperedges with the true cuts of these vertices, which are whole components."""
        model = self.model
        if model.guide_is_exact:
            yield self.guide
            return
        inside = as_hypergraph(model.instances.graph).means(vertices.astype(float)) == 1
        before, after = model.w[inside], self.after[inside]
        for hypergraph, edges in model.among(inside).listings():
            part = hypergraph.reweighted(instance_weights(edges, before))
            yield Weighed(part, instance_weights(edges, after))

    def _weights(self, sides: Ints, count: int) -> Floats:
        """A row for the original, and one for the sparsifier."""
        if self.model.guide_is_exact:
            return self._on_guide(sides)
        return self._on_instances(sides, count)

    def _on_guide(self, sides: Ints) -> Floats:
        guide, after = self.guide
        masks = crossing_masks(guide.starts, guide.members, sides)
        return np.array([totals_by_bit(masks, guide.w), totals_by_bit(masks, after)])

    def _on_instances(self, sides: Ints, count: int) -> Floats:
        w = self.model.w
        before = self.model.original.cut_weights(w[w > 0], sides, count)
        if self.after is w:
            return np.array([before, before])
        return np.array([before, self._kept.cut_weights(self.after[self.after > 0], sides, count)])

    @cached_property
    def _kept(self) -> Sums:
        return self.model.among(self.after > 0)


@dataclass(frozen=True, eq=False)
class HyperedgeMeter(CutMeter):
    """The sparsifier has none of the edges, but this hypergraph."""

    hypergraph: Hypergraph

    def parts(self, vertices: Mask) -> Iterator[Weighed]:
        for original, after in super().parts(vertices):
            yield Weighed(original, np.zeros(len(after)))
        yield Weighed(self.hypergraph.reweighted(np.zeros(self.hypergraph.m)), self.hypergraph.w)

    def _weights(self, sides: Ints, count: int) -> Floats:
        model = self.model
        if model.guide_is_exact:
            before = _cut_weights(model.guide, sides)[:count]
        else:
            before = model.original.cut_weights(model.w, sides, count)
        return np.array([before, _cut_weights(self.hypergraph, sides)[:count]])


def _cut_weights(hypergraph: Hypergraph, sides: Ints) -> Floats:
    return totals_by_bit(crossing_masks(hypergraph.starts, hypergraph.members, sides), hypergraph.w)


def _family(candidate: Candidate) -> str:
    is_found_vertex = len(candidate.vertices) == 1 and candidate.family != "given"
    return "vertex" if is_found_vertex else candidate.family
