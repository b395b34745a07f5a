"""The cuts of one graph, for the analyses: by several motifs together, or a hypergraph's own."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motifsparse_cli.cuts.model import BYTES_PER_LISTED, MAX_LISTED
from motifsparse_cli.errors import InputError, option
from motifsparse_cli.graph import Graph, Hypergraph, Pairs, as_hypergraph
from motifsparse_cli.graph.crossing import WORD, crossing_masks, sides_of, totals_by_bit
from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.motifs.listing import motif_hypergraph
from motifsparse_cli.motifs.pattern import Motif, named
from motifsparse_cli.motifs.planner import Planner, most_pairs
from motifsparse_cli.motifs.scaling import scaled, unscale
from motifsparse_cli.motifs.sums import Instances, Sums
from motifsparse_cli.motifs.weights import vertex_sums
from motifsparse_cli.runtime import Floats, Ints, Mask, totals


@dataclass(frozen=True, eq=False)
class _Term:
    """One motif's part of every cut. Its results are multiplied by 2^shift."""

    graph: Graph
    motif: Motif
    induced: bool
    planner: Planner
    shift: int

    @cached_property
    def instances(self) -> Sums:
        return self.planner.instances(self.graph, self.motif, self.induced)

    @cached_property
    def _lean(self) -> Instances:
        """Forms no large pair graph, if the motif allows that."""
        if self.motif.is_regular:
            return self.planner.for_edges(self.graph, self.motif, self.induced)
        return self.planner.for_spectra(self.graph, self.motif, [self.graph.w], False, self.induced)

    @cached_property
    def pair_graph(self) -> Hypergraph:
        return _normalised(self.instances, self.graph.w, self.shift)

    @property
    def volumes(self) -> Floats:
        if "pair_graph" in vars(self) or self._has_few_pairs:
            return self.pair_graph.degrees()
        return unscale(vertex_sums(self._lean, self.graph.w), self.shift)

    @property
    def used(self) -> Mask:
        return self._lean.edge_sums(np.ones(self.graph.m)) > 0

    @cached_property
    def hypergraph(self) -> Hypergraph:
        return self.pair_graph if self.motif.size <= 3 else self.listed

    @property
    def listed(self) -> Hypergraph:
        listed = motif_hypergraph(self.graph, self.motif, self.planner.executor, self.induced)
        return listed.reweighted(unscale(listed.w, self.shift))

    @cached_property
    def pins(self) -> float:
        """At most so many in `hypergraph`."""
        if self._has_few_pairs:
            return 2 * self.graph.m
        if self.motif.size == 3:
            return 2 * min(most_pairs(self.graph), 3 * self._lean.size)
        return self.motif.size * self._lean.size

    @property
    def _has_few_pairs(self) -> bool:
        return self.motif.size <= 3 and self.motif.is_complete

    @property
    def is_held(self) -> bool:
        """Whether `hypergraph` is there already, or cheap."""
        has_pairs = self._has_few_pairs or "pair_graph" in vars(self)
        if "hypergraph" in vars(self) or (self.motif.size <= 3 and has_pairs):
            return True
        most = min(MAX_LISTED, self.planner.executor.memory // BYTES_PER_LISTED)
        return self.pins <= self.motif.size * most

    def cuts(self, sides: Ints, count: int) -> Floats:
        if self.is_held:
            return _across(self.hypergraph, sides)[:count]
        return unscale(self._for_cuts.cut_weights(self.graph.w, sides, count), self.shift)

    @cached_property
    def _for_cuts(self) -> Sums:
        if self._lean.has_all_pairs:
            return self.planner.for_cuts(self.graph, self.motif, self.induced)
        return self._lean


@dataclass(frozen=True, eq=False)
class _OwnTerm:
    """The same for a hypergraph."""

    hypergraph: Hypergraph
    planner: Planner
    is_held = True

    @cached_property
    def instances(self) -> Sums:
        return Hyperedges.of(self.hypergraph, self.planner.executor)

    @cached_property
    def pair_graph(self) -> Hypergraph:
        return _normalised(self.instances, self.hypergraph.w, 0)

    @property
    def listed(self) -> Hypergraph:
        return self.hypergraph

    @property
    def volumes(self) -> Floats:
        return self.hypergraph.degrees()

    @property
    def used(self) -> Mask:
        return np.ones(self.hypergraph.m, bool)

    @property
    def pins(self) -> float:
        return len(self.hypergraph.members)

    def cuts(self, sides: Ints, count: int) -> Floats:
        return _across(self.hypergraph, sides)[:count]


class MotifCuts:
    """Weights are in units of 2^exponent. A vertex's *volume* is that of the instances at it."""

    def __init__(
        self, graph: Graph | Hypergraph, motifs: list[Motif], induced: bool, planner: Planner
    ) -> None:
        self.graph = graph
        self.executor = planner.executor
        self._name = f"{'induced ' if induced else ''}instance of {named(motifs, 'or')}"
        self._terms: Sequence[_Term | _OwnTerm]
        if isinstance(graph, Hypergraph):
            unit, self.exponent = scaled(graph, [])
            self._terms = [_OwnTerm(unit, planner)]
            return
        edges, exponent = scaled(graph, motifs)
        powers = [exponent * len(motif.edges) for motif in motifs]
        self.exponent = sum(powers) // len(powers)
        self._terms = [
            _Term(edges, motif, induced, planner, power - self.exponent)
            for motif, power in zip(motifs, powers, strict=True)
        ]

    @cached_property
    def volumes(self) -> Floats:
        volumes = np.sum([term.volumes for term in self._terms], axis=0)
        if not volumes.any():
            raise self._no_instance()
        return volumes

    @cached_property
    def pair_edges(self) -> Hypergraph:
        """The pair graph. Its degrees are the volumes, and its cuts up to `widening` times ours."""
        graph = _together([term.pair_graph for term in self._terms])
        if not graph.m:
            raise self._no_instance()
        return graph

    @cached_property
    def pair_graph(self) -> tuple[Pairs, Floats]:
        """The same, as a Laplacian takes it."""
        graph = self.pair_edges
        return Pairs(graph.n, graph.members[::2].copy(), graph.members[1::2].copy()), graph.w

    @property
    def widening(self) -> float:
        return max(float(term.instances.widening.max()) for term in self._terms)

    @cached_property
    def hypergraph(self) -> Hypergraph:
        """With the same cuts in two. Up to three vertices, pairs stand for the instances."""
        return _together([term.hypergraph for term in self._terms])

    @property
    def listed(self) -> Hypergraph:
        """All instances, in the input's units."""
        listed = _together([term.listed for term in self._terms])
        return listed.reweighted(unscale(listed.w, self.exponent))

    @property
    def pins(self) -> float:
        """At most so many vertices in all hyperedges of `hypergraph`."""
        return sum(term.pins for term in self._terms)

    @property
    def is_held(self) -> bool:
        """Whether `hypergraph` costs little."""
        return all(term.is_held for term in self._terms)

    @cached_property
    def components(self) -> Ints:
        """A number for each vertex. No instance joins two components."""
        if not self._used_edges.m:
            raise self._no_instance()
        return self._used_edges.components()

    def instance_counts(self) -> Floats:
        """In proportion to the number of instances at each vertex."""
        terms = (term.instances for term in self._terms)
        return np.sum([x.degrees(np.ones(x.graph.m)) / x.pair_degree for x in terms], axis=0)

    def cuts(self, sets: Sequence[Ints]) -> Floats:
        """One pass serves 64 sets."""
        cuts = np.zeros(len(sets))
        for first in range(0, len(sets), WORD):
            batch = list(sets[first : first + WORD])
            sides = sides_of(self.graph.n, batch)
            for term in self._terms:
                cuts[first : first + WORD] += term.cuts(sides, len(batch))
        return cuts

    def conductance(self, vertices: Ints, cut: float) -> float:
        """The cut over its lighter side's volume; 0 if nothing crosses it."""
        inside = float(self.volumes[vertices].sum())
        if 2 * inside > self._total:  # a difference would lose a light rest
            inside = float(np.delete(self.volumes, vertices).sum())
        return cut / inside if cut else 0.0

    def conductances(self, clusters: Ints) -> list[float]:
        """Of clusters that are numbered from 0. A vertex may be in none, and then has -1."""
        order = np.argsort(clusters, kind="stable")
        sets = np.split(order, clusters[order].searchsorted(np.arange(clusters.max() + 1)))[1:]
        if self.is_held:
            cuts = _by_cluster(self.hypergraph, clusters)
        else:
            cuts = _by_cluster(self._used_edges, clusters)  # right where it is 0
            cuts[cuts > 0] = self.cuts([sets[k] for k in np.flatnonzero(cuts)])
        return list(map(self.conductance, sets, cuts.tolist()))

    def _no_instance(self) -> InputError:
        return InputError(f"the graph has no {self._name}; choose another {option('motif')}")

    @cached_property
    def _total(self) -> float:
        return float(self.volumes.sum())

    @cached_property
    def _used_edges(self) -> Hypergraph:
        used = np.any([term.used for term in self._terms], axis=0)
        return as_hypergraph(self.graph.reweighted(used.astype(float)).subgraph(used))


def _normalised(instances: Sums, w: Floats, shift: int) -> Hypergraph:
    sums = instances.pair_sums(w)  # first, since it may find the pairs too
    pairs = instances.pairs.select(sums > 0)
    weights = unscale(sums[sums > 0] / instances.pair_degree, shift)
    return Hypergraph.uniform(pairs.n, np.column_stack([pairs.u, pairs.v]), weights)


def _together(parts: list[Hypergraph]) -> Hypergraph:
    return parts[0] if len(parts) == 1 else Hypergraph.joined(parts).merged()


def _across(graph: Hypergraph, sides: Ints) -> Floats:
    return totals_by_bit(crossing_masks(graph.starts, graph.members, sides), graph.w)


def _by_cluster(graph: Hypergraph, clusters: Ints) -> Floats:
    """Each cluster's cut. Number 0 of the contracted graph is for the vertices in none."""
    crossing = graph.renamed((clusters + 1).astype(np.int32))
    return totals(crossing.members, crossing.w.repeat(crossing.sizes), clusters.max() + 2)[1:]
