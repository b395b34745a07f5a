"""Makes a sparsifier, of a whole graph or hypergraph or of a stream, with its verification."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from motifsparse_cli.errors import InputError, option, options
from motifsparse_cli.graph import Graph, Hypergraph, Pairs
from motifsparse_cli.operations.defaults import EFFORT, METHOD
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.runtime import Executor
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.instances import InstanceSparsifier
from motifsparse_cli.sparsify.method_table import default_motif
from motifsparse_cli.sparsify.problem import Outcome
from motifsparse_cli.sparsify.provable import naming_a_provable_epsilon
from motifsparse_cli.sparsify.solve import (
    check_goal,
    problem_for,
    sparsify,
)
from motifsparse_cli.sparsify.streaming.stream import Stream
from motifsparse_cli.verify.result import Size, Verification


@dataclass(frozen=True)
class Sparsification:
    operation: "Sparsify"
    graph: Graph | Hypergraph
    verification: Verification

    @property
    def scale(self) -> float | None:
        """That makes the weights whole numbers, if those were asked for."""
        return self.verification.details.get("scale")


@dataclass(frozen=True)
class Sparsify(Operation):
    measures_cuts = True

    epsilon: float | None = None
    keep: float | None = None
    edges: int | None = None
    threshold: float | None = None
    theory: bool = False
    require_proof: bool = False
    instances: bool = False
    integer: bool = False
    attributes: bool = False  # only checked here; the reader and the writer carry them
    method: str = METHOD
    effort: str = EFFORT
    stream: bool = False
    duplicates: str | None = None  # the reader's rule, which a stream may be unable to follow

    @property
    def goal(self) -> Goal:
        goal = Goal.chosen(
            self.epsilon, self.keep, self.edges, self.threshold, self.theory, self.require_proof
        )
        return replace(goal, integer=self.integer)

    @property
    def is_quick(self) -> bool:
        return self.effort == "quick"

    def default_motif(self) -> str:
        return "triangle" if self.instances else default_motif([self.method])

    @property
    def gives_hypergraph(self) -> bool:
        return self.hypergraph or self.instances

    def check(self) -> None:
        self._check_instances(self.instances)
        check_goal(self.method, self.goal, self.gives_hypergraph or self.stream)
        if self.attributes and (self.gives_hypergraph or self.stream):
            others = options("or", "hypergraph", "instances", "stream")
            raise InputError(f"{option('attributes')} does not go with {others}")
        if self.instances and self.stream:
            raise InputError(f"{option('instances')} does not go with {option('stream')}")
        if self.stream:
            self._check_stream()

    def _check_stream(self) -> None:
        larger = [motif.name for motif in self.motifs if len(motif.edges) > 1]
        if larger and not self.hypergraph:
            raise InputError(
                f"{option('stream')} cannot keep {larger[0]} cuts: an instance's edges may lie far "
                "apart in the stream, so no part can be thinned alone; "
                f"use {option('motif', 'edge')} or {option('hypergraph')}"
            )
        if self.signed or self.edge_type or self.vertex_type or self.motifs[0].wanted:
            raise InputError(f"{option('stream')} keeps no signs or types")
        if self.takes_arcs:
            raise InputError(
                f"{option('stream')} adds up opposite arcs, so it takes no {option('directed')}"
            )
        if self.duplicates not in (None, "sum"):
            raise InputError(
                f"{option('stream')} cannot remember every edge, so repeats always add up; "
                f"leave out {option('duplicates')}"
            )

    def run(self, graph: Graph | Hypergraph, executor: Executor) -> Sparsification:
        planner = self.planner(executor)
        if self.instances:
            assert isinstance(graph, Graph)
            kind = self.motifs[0], self.induced
            sparsifier = InstanceSparsifier(graph, *kind, planner, self.seed, self.is_quick)
            done = sparsifier.run(self.method, self.goal)
            done.details.update(kept="instances", induced=self.induced)
            return self._result(done, Size.of(graph))
        manner = self.seed, self.is_quick, self.goal.require_proof
        problem = partial(problem_for, graph, self.motifs, planner, *manner)
        done = sparsify(problem([(self.method, self.goal)]), self.method, self.goal)
        done = naming_a_provable_epsilon(done, problem, executor, self.method, self.goal)
        if isinstance(graph, Hypergraph) or isinstance(done.graph, Hypergraph):
            return self._result(done, Size.of(graph))
        if all(motif.size > 2 for motif in self.motifs):
            done.details["worst_degree"] = _worst_degree(graph, done.graph)
        return self._result(done, Size.of(graph), (graph, done.graph))

    def start_stream(self, executor: Executor) -> Stream:
        """In place of `run`: add the input to this in parts, then call `finish_stream`."""
        return Stream(self.method, self.goal, self.planner(executor), self.seed, self.is_quick)

    def finish_stream(self, stream: Stream) -> Sparsification:
        done, distinct = stream.finish()
        if not self.hypergraph:  # a stream holds a graph's edges as hyperedges
            assert isinstance(done.graph, Hypergraph)
            results = [replace(result, motif=self.motifs[0].name) for result in done.results]
            done = replace(done, graph=done.graph.as_graph(), results=results)
            if stream.repeats and not self.duplicates:
                note = (
                    "Repeated edges were added up; "
                    f"give verify-cuts {option('duplicates', 'sum')} to do the same"
                )
                done = replace(done, notes=[*done.notes, note])
        return self._result(done, Size(stream.vertex_count, distinct))

    def _result(
        self, done: Outcome, original: Size, graphs: tuple[Graph, Graph] | None = None
    ) -> Sparsification:
        details = {"method": self.method, "seed": self.seed, "notes": done.notes, **done.details}
        verification = Verification(
            original,
            Size.of(done.graph),
            done.results,
            done.graph.labels,
            self.goal.epsilon,
            details,
            graphs,
        )
        return Sparsification(self, done.graph, verification)


def _worst_degree(original: Graph, sparsifier: Graph) -> dict[str, Any]:
    """A vertex's weighted degree is an ordinary cut, and the only kind that is free to measure."""
    unit = original.w.max()
    before, after = (Pairs(x.n, x.u, x.v).degrees(x.w / unit) for x in (original, sparsifier))
    errors = np.abs(np.divide(after, before, out=np.ones(len(before)), where=before > 0) - 1)
    return {"vertex": original.labels[int(errors.argmax())], "error": float(errors.max())}
