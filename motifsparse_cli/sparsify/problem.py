"""The graph to be sparsified, prepared once for all methods."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints
from motifsparse_cli.core.errors import InputError
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.pipeline import Pipeline
from motifsparse_cli.motifs.scaling import scale_exponent, unscale
from motifsparse_cli.verify.check import Check
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import MotifResult


@dataclass(frozen=True)
class Goal:
    """An error to stay within, or a number of edges not to exceed."""

    epsilon: float | None = None
    size: int | None = None
    theory: bool = False  # take the sampling rate for epsilon from the worst-case formula
    threshold: float | None = None  # instead of a goal: the method's own parameter


@dataclass(frozen=True, eq=False)
class Outcome:
    w: Floats  # on the problem's edges and in its units; 0 where an edge is dropped
    results: list[MotifResult]
    notes: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)  # for the JSON report


class Problem:
    """`graph` is the input, less the edges in no instance, with weights scaled to about 1."""

    def __init__(
        self,
        original: Graph,
        motifs: list[Motif],
        pipeline: Pipeline,
        seed: int,
        keep_unused: bool = False,
    ) -> None:
        self.motifs, self.pipeline, self.run = motifs, pipeline, pipeline.run
        self.motif_edges = max(len(motif.edges) for motif in motifs)  # of the largest
        self.rng = np.random.default_rng(seed)
        self.run.announce("Finding instances")
        instances = [pipeline.instances(original, motif) for motif in motifs]
        used = np.full(original.m, keep_unused)
        for some in instances:
            uses = some.edge_sums(np.ones(original.m)) > 0
            if not uses.any():
                raise InputError(
                    f"the graph has no instance of {some.motif.name}, so there is no cut to "
                    "preserve; choose another --motif (edge preserves ordinary cuts)"
                )
            used |= uses
        self.unused = original.m - int(used.sum())
        graph = original.subgraph(used)
        self._exponent = scale_exponent(motifs, graph.w)
        self.graph = graph.reweighted(np.ldexp(graph.w, -self._exponent))
        if self.unused:
            instances = [pipeline.instances(self.graph, motif) for motif in motifs]
        self.references = [
            Reference(some, self.graph.w, self._exponent, self.rng) for some in instances
        ]

    @property
    def log_n(self) -> float:
        return math.log(self.graph.vertex_count())

    def spread_out(self, edges: Ints, w: Floats) -> Floats:
        """Weights on some edges, as weights on all."""
        full = np.zeros(self.graph.m)
        full[edges] = w
        return full

    def outcome(self, w: Floats, epsilon: float | None = None) -> Outcome:
        """These weights, with their verification."""
        results = [Check(reference, w).result(epsilon) for reference in self.references]
        return Outcome(w, results)

    def unchanged(self, epsilon: float | None, reason: str) -> Outcome:
        which = "Every edge in an instance" if self.unused else "The whole graph"
        note = f"{which} is kept, unchanged: {reason}"
        return replace(self.outcome(self.graph.w, epsilon), notes=[note])

    def irreducible(self, epsilon: float) -> Outcome:
        return self.unchanged(
            epsilon,
            "in every smaller graph that this method made, some cut was too far off; "
            "a larger --epsilon, or a size, thins further",
        )

    def sparsifier(self, outcome: Outcome) -> Graph:
        """The result in the input's own units."""
        return self.graph.reweighted(unscale(outcome.w, self._exponent)).subgraph(outcome.w > 0)
