"""The graph to be sparsified, prepared once for all methods."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from motifsparse_cli.errors import InputError
from motifsparse_cli.graph import Graph, Hypergraph, as_hypergraph, laid_out
from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.scaling import scale_exponent, scaled, unscale
from motifsparse_cli.motifs.sums import Sums
from motifsparse_cli.runtime import Floats, Ints, totals
from motifsparse_cli.verify.check import Check
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import MotifResult

Seed = int | np.random.Generator


@dataclass(frozen=True, eq=False)
class Outcome:
    w: Floats  # on the problem's edges and in its units; 0 where an edge is dropped
    results: list[MotifResult]
    notes: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)  # for the JSON report


@dataclass(frozen=True, eq=False)
class Sparsified:
    """An outcome as a graph in the input's units."""

    graph: Graph | Hypergraph
    results: list[MotifResult]
    notes: list[str]
    details: dict[str, Any]


class Problem:
    """What a method needs to know of a graph or hypergraph. `graph` has weights of about 1."""

    graph: Graph | Hypergraph
    noun: str  # for what is kept or dropped
    unused = 0  # the input's edges that `graph` lacks, since they are in no instance

    def __init__(self, planner: Planner, seed: Seed, exponent: int, sums: list[Sums]) -> None:
        self.planner, self.executor, self._exponent = planner, planner.executor, exponent
        self.rng = np.random.default_rng(seed)
        self.motif_edges = max(some.factors for some in sums)  # of the largest
        self.references = [Reference(some, self.graph.w, exponent, self.rng) for some in sums]

    @cached_property
    def hypergraph(self) -> Hypergraph:
        return as_hypergraph(self.graph)

    @property
    def log_n(self) -> float:
        return math.log(self.graph.vertex_count())

    def reseeded(self, seed: int) -> Self:
        other = copy.copy(self)
        other.rng = np.random.default_rng(seed)
        return other

    def spread_out(self, edges: Ints, w: Floats) -> Floats:
        """Weights on some edges, as weights on all."""
        full = np.zeros(self.graph.m)
        full[edges] = w
        return full

    def checks(self, w: Floats) -> list[Check]:
        return [Check(reference, w) for reference in self.references]

    def outcome(
        self, w: Floats, epsilon: float | None = None, checks: Sequence[Check] = ()
    ) -> Outcome:
        """These weights, with their verification, which `checks` may have begun."""
        return Outcome(w, [check.result(epsilon) for check in checks or self.checks(w)])

    def unchanged(self, epsilon: float | None, reason: str) -> Outcome:
        which = (
            "Every edge in an instance"
            if self.unused
            else f"The whole {self.noun.replace('edge', 'graph')}"
        )
        note = f"{which} is kept, unchanged: {reason}"
        return replace(self.outcome(self.graph.w, epsilon), notes=[note])

    def irreducible(self, epsilon: float) -> Outcome:
        return self.unchanged(
            epsilon,
            "in every smaller graph that this method made, some cut was too far off; "
            "a larger --epsilon, or a size, thins further",
        )

    def sparsifier(self, outcome: Outcome) -> Any:
        """The result in the input's own units."""
        return self.graph.reweighted(unscale(outcome.w, self._exponent)).subgraph(outcome.w > 0)


class MotifProblem(Problem):
    graph: Graph
    noun = "edge"

    def __init__(self, original: Graph, motifs: list[Motif], planner: Planner, seed: Seed) -> None:
        planner.executor.announce("Finding instances")
        graph, places, self._vertices = laid_out(original, planner.executor)
        instances: list[Sums] = [planner.instances(graph, motif) for motif in motifs]
        used = np.zeros(original.m, bool)
        for some in instances:
            uses = some.edge_sums(np.ones(original.m)) > 0
            if not uses.any():
                raise InputError(
                    f"the graph has no instance of {some.name}, so there is no cut to "
                    "preserve; choose another --motif (edge preserves ordinary cuts)"
                )
            used |= uses
        self.motifs, self.unused = motifs, original.m - int(used.sum())
        self._original, self._places, graph = original, places[used], graph.subgraph(used)
        self._measured: Ints | slice = slice(None)  # the edges of `graph` that the references have
        self.graph, exponent = scaled(graph, motifs)
        if self.unused:
            instances = [planner.instances(self.graph, motif) for motif in motifs]
        super().__init__(planner, seed, exponent, instances)

    def with_all_edges(self) -> "MotifProblem":
        """For a method that looks at edges alone: the input as it is, with the same references."""
        other, original = copy.copy(self), self._original
        vars(other).pop("hypergraph", None)
        scale_exponent(self.motifs, original.w)  # refuses too wide a range
        other.graph = original.reweighted(np.ldexp(original.w, -self._exponent))
        other.unused, other._places, other._measured = 0, np.arange(original.m), self._places
        return other

    def checks(self, w: Floats) -> list[Check]:
        return super().checks(w[self._measured])

    def outcome(
        self, w: Floats, epsilon: float | None = None, checks: Sequence[Check] = ()
    ) -> Outcome:
        results = super().outcome(w, epsilon, checks).results
        return Outcome(w, [result.renumbered(self._vertices) for result in results])

    def sparsifier(self, outcome: Outcome) -> Graph:
        w = totals(self._places, unscale(outcome.w, self._exponent), self._original.m)
        return self._original.reweighted(w).subgraph(w > 0)


class HypergraphProblem(Problem):
    graph: Hypergraph

    def __init__(self, original: Hypergraph, planner: Planner, seed: Seed) -> None:
        planner.executor.announce("Listing vertex pairs")
        self.noun = "hyperedge" if original.arity > 2 else "edge"
        self.graph, exponent = scaled(original, [])
        super().__init__(planner, seed, exponent, [Hyperedges.of(self.graph, planner.executor)])
