"""The graph to be sparsified, prepared once for all methods; and what a method makes of it."""

import copy
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from operator import attrgetter, call
from typing import Any, Self

import numpy as np

from motifsparse_cli.errors import InputError, LimitError, option
from motifsparse_cli.graph import Graph, Hypergraph, as_hypergraph, laid_out, rounded
from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.scaling import scale_exponent, scaled, unscale
from motifsparse_cli.motifs.sums import Sums
from motifsparse_cli.runtime import Floats, Ints, totals
from motifsparse_cli.verify.check import Check
from motifsparse_cli.verify.distortion import Distortion, distortion_of
from motifsparse_cli.verify.envelope import usual_loss, vertex_losses
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import MotifResult, Spread
from motifsparse_cli.words import as_percent

Seed = int | np.random.Generator
LookAhead = Callable[[list[Sums]], object]  # is shown the sums before their first pass


@dataclass(frozen=True, eq=False)
class Outcome:
    graph: Graph | Hypergraph  # the sparsifier, in the input's own order and units
    w: Floats  # the same on the problem's edges and in its units; 0 where an edge is dropped
    results: list[MotifResult]
    notes: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)  # for the JSON report
    is_whole: bool = False  # nothing could be dropped but edges in no instance


class Problem:
    """What a method needs to know of a graph or hypergraph. `graph` has weights of about 1."""

    graph: Graph | Hypergraph
    noun: str  # for what is kept or dropped
    must_prove: float | None = None  # an ε for which only a bound will do
    unused = 0  # the input's edges that `graph` lacks, since they are in no instance
    integer = False  # results are rounded, as graph/whole_numbers.py describes

    def __init__(
        self, planner: Planner, seed: Seed, quick: bool, exponent: int, sums: list[Sums]
    ) -> None:
        self.planner = planner
        self.executor = planner.executor
        self.quick = quick
        self.hypergraph = as_hypergraph(self.graph)
        self.rng = np.random.default_rng(seed)
        self.motif_edges = max(instances.factors for instances in sums)  # of the largest
        w = self.graph.w
        self.references = [Reference(x, w, exponent, planner, self.rng, quick) for x in sums]
        self.haste = max(reference.haste for reference in self.references)
        self._exponent = exponent

    @property
    def log_n(self) -> float:
        return math.log(self.graph.vertex_count())

    @property
    def usual_loss(self) -> float:
        """Before any link is built: what a proof is likely to add to the spectral error."""
        return max(usual_loss(reference) for reference in self.references)

    def losses(self, w: Floats) -> list[Floats]:
        """For each motif, what a proof adds to the error at each vertex: below, and above."""
        ratios = Spread.within(self.must_prove or 0)
        return [vertex_losses(Distortion(x, w), ratios, self.rng) for x in self.references]

    def prepare(self) -> None:
        """Compute now what all methods share, so that none of them is timed with it."""
        for x in self.references:
            _ = x.resistances, x.prover, x.model, x.count

    def factorise(self) -> None:
        """Two sequential jobs side by side: the approximate factor, and the proof's order."""
        for x in self.references:
            jobs = [attrgetter("laplacian.factor"), attrgetter("prover.can_factorise")]
            self.executor.each(
                call, [partial(job, x) for job in jobs], 100 * len(x.laplacian.pairs)
            )

    def reseeded(self, seed: int) -> Self:
        other = copy.copy(self)
        other.rng = np.random.default_rng(seed)
        return other

    def proving(self, epsilon: float) -> Self:
        """Where the pair graphs are exact, every result is proved anyway."""
        other = copy.copy(self)
        if not all(x.instances.pair_graph_is_exact for x in self.references):
            other.must_prove = epsilon
        return other

    def in_whole_numbers(self) -> Self:
        other = copy.copy(self)
        other.integer = True
        return other

    def with_all_edges(self) -> "Problem":
        """For a method that looks at edges alone: the input as it is, with the same references."""
        return self

    def spread_out(self, edges: Ints, w: Floats) -> Floats:
        """Weights on some edges, as weights on all."""
        return totals(edges, w, self.graph.m)

    def checks(self, w: Floats) -> list[Check]:
        return [Check(distortion_of(x, w), self.must_prove) for x in self.references]

    def outcome(
        self, w: Floats, epsilon: float | None = None, checks: Sequence[Check] = ()
    ) -> Outcome:
        """These weights, with their verification, which `checks` may have begun."""
        details = {}
        if self.integer:  # before the checks, so that the bound includes the rounding
            whole, details["scale"] = rounded(self.graph.reweighted(unscale(w, self._exponent)))
            w = np.ldexp(whole, -self._exponent)
            checks = ()
        results = [check.result(epsilon) for check in checks or self.checks(w)]
        return Outcome(self.subgraph(w), w, self._renumbered(results), details=details)

    def subgraph(self, w: Floats) -> Graph | Hypergraph:
        """With these weights, in the input's own order and units."""
        return self.graph.reweighted(unscale(w, self._exponent)).subgraph(w > 0)

    def unchanged(self, epsilon: float | None, reason: str) -> Outcome:
        whole = f"The whole {self.noun.replace('edge', 'graph')}"
        outcome = self.outcome(self.graph.w, epsilon)
        if epsilon and any(x.checked_error > epsilon for x in outcome.results) and self.integer:
            raise LimitError(
                "the weights span too wide a range for whole numbers whose sum fits 32 bits: "
                f"even with every {self.noun} kept, rounding puts a cut over {as_percent(epsilon)}"
            )
        how = "unchanged" if np.array_equal(outcome.w, self.graph.w) else "only rounded"
        note = f"{'Every edge in an instance' if self.unused else whole} is kept, {how}: {reason}"
        return replace(outcome, notes=[note], is_whole=True)

    def _renumbered(self, results: list[MotifResult]) -> list[MotifResult]:
        """With the input's numbers for the vertices."""
        return results


class MotifProblem(Problem):
    """The graph is renumbered for the cache, and lacks the edges that are in no instance."""

    graph: Graph
    noun = "edge"

    def __init__(
        self,
        original: Graph,
        motifs: list[Motif],
        planner: Planner,
        seed: Seed,
        quick: bool = False,
        must_prove: bool = False,
        look_ahead: LookAhead | None = None,
    ) -> None:
        planner.executor.announce("Finding instances")
        graph, places, self._vertices = laid_out(original, planner.executor)
        sums: list[Sums] = [planner.for_spectra(graph, x, [graph.w], must_prove) for x in motifs]
        if look_ahead:
            look_ahead(sums)
        used = np.zeros(original.m, bool)
        counts = []
        for instances in sums:
            uses = instances.edge_sums(np.ones(original.m))
            counts.append(instances.count_from(uses))
            if not uses.any():
                raise InputError(
                    f"the graph has no instance of {instances.name}, so there is no cut to "
                    f"preserve; choose another {option('motif')} (edge preserves ordinary cuts)"
                )
            used |= uses > 0
        self.motifs = motifs
        self.unused = original.m - int(used.sum())
        self._original = original
        self._places = places[used]  # each edge's number in the input
        self._measured: Ints | slice = slice(None)  # the edges of `graph` that the references have
        graph, kept_vertices = graph.subgraph(used).compacted()
        self._vertices = self._vertices[kept_vertices]
        self.graph, exponent = scaled(graph, motifs)
        if self.unused or not kept_vertices.all():
            sums = [planner.for_spectra(self.graph, x, [graph.w], must_prove) for x in motifs]
        for instances, count in zip(sums, counts, strict=True):
            instances.size = count
        super().__init__(planner, seed, quick, exponent, sums)

    def with_all_edges(self) -> "MotifProblem":
        scale_exponent(self.motifs, self._original.w)  # refuses too wide a range
        other = copy.copy(self)
        other.graph = self._original.reweighted(np.ldexp(self._original.w, -self._exponent))
        other.hypergraph = as_hypergraph(other.graph)
        other.unused = 0
        other._places = np.arange(other.graph.m)
        other._measured = self._places
        return other

    def checks(self, w: Floats) -> list[Check]:
        return super().checks(w[self._measured])

    def subgraph(self, w: Floats) -> Graph:
        weights = totals(self._places, unscale(w, self._exponent), self._original.m)
        return self._original.reweighted(weights).subgraph(weights > 0)

    def _renumbered(self, results: list[MotifResult]) -> list[MotifResult]:
        return [result.renumbered(self._vertices) for result in results]


class HypergraphProblem(Problem):
    graph: Hypergraph

    def __init__(
        self,
        original: Hypergraph,
        planner: Planner,
        seed: Seed,
        quick: bool = False,
        look_ahead: LookAhead | None = None,
    ) -> None:
        planner.executor.announce("Listing vertex pairs")
        self.noun = "hyperedge" if original.arity > 2 else "edge"
        self.graph, exponent = scaled(original, [])
        hyperedges = Hyperedges.of(self.graph, planner.executor)
        if look_ahead:
            look_ahead([hyperedges])
        super().__init__(planner, seed, quick, exponent, [hyperedges])
