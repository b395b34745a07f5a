"""Counts small induced patterns: exactly, by sampling, or against random graphs."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsparse_cli.analysis.census import PATTERNS, exact_work
from motifsparse_cli.analysis.null_model import (
    Mixing,
    Significance,
    against_random_graphs,
    against_shuffled_signs,
    most_over_represented,
    pattern_counts,
)
from motifsparse_cli.analysis.path_sampling import SAMPLE_COST, hoeffding_samples, sampled_census
from motifsparse_cli.analysis.signs import signed_counts
from motifsparse_cli.errors import InputError, LimitError, option, options
from motifsparse_cli.graph import Graph
from motifsparse_cli.graph.types import LEFT, RIGHT, Types, untyped
from motifsparse_cli.motifs.pattern import Motif, parse_motifs
from motifsparse_cli.motifs.sums import check_work
from motifsparse_cli.operations.defaults import DELTA, NULL_MODELS, SAMPLES
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.runtime import Executor

MAX_SAMPLES = 10**11


class Counted(NamedTuple):
    pattern: str
    count: int  # type: ignore[assignment]


class Estimated(NamedTuple):
    pattern: str
    count: int  # type: ignore[assignment]
    low: int
    high: int


@dataclass(frozen=True)
class PatternCounts:
    operation: "Census"
    original: Graph
    rows: list[Counted] | list[Estimated] | list[Significance]  # one for each pattern
    samples: int | None = None  # of each sampler; None if the counts are exact
    confidence: float = 1.0  # the least probability that an interval holds its count
    exact_is_quicker: bool = False
    standing_out: Significance | None = None
    mixing: Mixing | None = None

    @property
    def header(self) -> tuple[str, ...]:
        return self.rows[0]._fields


@dataclass(frozen=True)
class Census(Operation):
    exact: bool = False
    samples: int | None = None
    epsilon: float | None = None
    delta: float | None = None
    null: int | None = None  # the number of random graphs
    null_model: str | None = None

    def check(self) -> None:
        if self.null_model and not self.null:
            raise InputError(
                f"{option('null_model')} chooses the random graphs, so it needs {option('null')}"
            )
        if self.signed and self.null_model:
            raise InputError(
                f"with {option('signed')}, the random graphs shuffle the signs; "
                f"leave out {option('null_model')}"
            )
        if self.signed and self.directed and not self.motif:
            raise InputError(
                f"the signed census is of undirected triangles; leave out {option('directed')}, "
                f"or name patterns, as in {option('motif', 'a>[+]b,b>[+]c,a>[-]c')}"
            )
        given = [choice for choice in (self.exact, self.samples, self.epsilon) if choice]
        if len(given) > 1 or (self.exact and self.delta):
            raise InputError(
                f"give only one of {options('and', 'exact', 'samples', 'epsilon')} "
                f"with {option('delta')}"
            )
        if not self._is_sampled and (self.samples or self.epsilon or self.delta):
            raise InputError(
                f"with {options('or', 'directed', 'signed', 'motif', 'null')}, counts are exact; "
                f"leave out {options('and', 'samples', 'epsilon', 'delta')}"
            )
        if self._samples_needed() > MAX_SAMPLES:
            raise LimitError(
                f"that takes over {MAX_SAMPLES:.0e} samples; ask for less, or use {option('exact')}"
            )

    @cached_property
    def motifs(self) -> list[Motif]:
        """Those that are counted besides the census."""
        return parse_motifs(list(self.motif), self.directed)

    @property
    def takes_arcs(self) -> bool:
        return self.directed or any(motif.directed for motif in self.motifs)

    @property
    def model(self) -> str:
        return "signs" if self.signed else self.null_model or NULL_MODELS[0]

    @property
    def keeps_mutual(self) -> bool:
        return self.model == "mutual"

    @property
    def _is_sampled(self) -> bool:
        return not (self.exact or self.directed or self.signed or self.motif or self.null)

    def _samples_needed(self) -> float:
        if self.epsilon:
            return hoeffding_samples(self.epsilon, self.delta or DELTA)
        return self.samples or SAMPLES

    def run(self, graph: Graph, executor: Executor) -> PatternCounts:
        executor.announce("Counting patterns")
        if self._is_sampled:
            return self._sampled(graph, executor)
        planner = self.planner(executor)
        for motif in self.motifs:  # a refusal should not wait for the census
            if motif.size > 3 and (graph.directed or motif.name not in PATTERNS):
                check_work(planner.instances(graph, motif, True, counting=True), counting=True)
        if not self.null:
            counts = (signed_counts if self.signed else pattern_counts)(graph, self.motifs, planner)
            return PatternCounts(self, graph, [Counted(*item) for item in counts.items()])
        manner = self.motifs, planner, self.seed, self.null
        mixing = None
        if self.signed:
            rows = against_shuffled_signs(graph, *manner)
        else:
            rows, mixing = against_random_graphs(self._as_kept(graph), self.keeps_mutual, *manner)
        best = most_over_represented(rows, self.null)
        return PatternCounts(self, graph, rows, standing_out=best, mixing=mixing)

    @property
    def kept_types(self) -> tuple[bool, bool]:
        """Whether the random graphs keep those of vertices, and of edges: if a pattern has some."""
        wanted = [motif.wanted for motif in self.motifs if motif.wanted]
        return any(any(x.vertices) for x in wanted), any(any(x.edges) for x in wanted)

    def _as_kept(self, graph: Graph) -> Graph:
        """With only the types that the random graphs keep. Sides are always among them."""
        of_vertices, of_edges = self.kept_types
        vertices, edges = graph.types
        if vertices and not of_vertices:
            vertices = untyped(graph.n).marked(vertices.has_mark(RIGHT), (LEFT, RIGHT))
        return replace(graph, types=Types(vertices, edges if of_edges else None))

    def _sampled(self, graph: Graph, executor: Executor) -> PatternCounts:
        samples = int(self._samples_needed())
        delta = self.delta or DELTA
        found = sampled_census(graph, samples, delta, np.random.default_rng(self.seed), executor)
        rows = [
            Estimated(name, round(count.value), math.floor(count.low), math.ceil(count.high))
            for name, count in found.items()
        ]
        is_quicker = exact_work(graph, executor) < 2 * SAMPLE_COST * samples
        return PatternCounts(self, graph, rows, samples, 1 - delta, is_quicker)
