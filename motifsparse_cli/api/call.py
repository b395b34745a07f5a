"""One call of a public function: its executor, its progress, and how its messages are spelled."""

import inspect
import sys
import time
import warnings
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from motifsparse_cli.api.arguments import (
    choose,
    number,
    parsed,
    require,
    require_numbers,
    require_switches,
)
from motifsparse_cli.caps import is_shortage
from motifsparse_cli.errors import OUT_OF_MEMORY, LimitError, MotifsparseError, spelled
from motifsparse_cli.formats.attributes import Attributes
from motifsparse_cli.formats.bipartite import Sided, spell_sides
from motifsparse_cli.formats.in_memory import Given, VertexSets, given
from motifsparse_cli.formats.in_memory.given import as_columns
from motifsparse_cli.formats.in_memory.vertex_tables import vertex_table
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.read import after_reading_signs, reading_signs
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.formats.vertex_columns import VertexColumns
from motifsparse_cli.graph import Graph
from motifsparse_cli.operations.defaults import PIPELINES
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.runtime import Executor, Ints, limit_blas
from motifsparse_cli.units import parse_bytes

Progress: TypeAlias = bool | Callable[[str, float | None], object]
Weights: TypeAlias = str | Sequence[float] | None

PRINT_SECONDS = 5  # between the lines for one stage


class Call:
    def __init__(
        self,
        function: Callable[..., Any],
        threads: int | None,
        memory: str,
        progress: Progress,
        vertices: Any = None,
    ) -> None:
        self._vertices = vertices
        require_numbers(threads=threads)
        require(
            progress in (True, False, None) or callable(progress),
            "progress must be True, False or a function",
        )
        self._arguments = inspect.signature(function).parameters
        self._progress = progress
        self._started = self._printed = time.monotonic()
        self._stage = ""
        budget = parsed("memory", parse_bytes, memory)
        self.executor = Executor(threads, budget, self if progress else None)

    def ours(self, graph: Given, operation: Operation, weights: Weights) -> Any:
        """A Graph or a Hypergraph. Its labels are the vertices' names, or else their numbers."""
        return self._read(graph, operation, weights, _has_unique_names(graph))

    def with_sparsifier(
        self,
        first: Given,
        sparsifier: Any,
        operation: Operation,
        weights: Weights,
        instances: bool,
        scale: float | None = None,
    ) -> tuple[Any, Any]:
        """Both as ours, labelled alike. The sparsifier may be None."""
        if sparsifier is None:
            return self._read(first, operation, weights, _has_unique_names(first)), None
        has_hyperedges = operation.hypergraph or instances
        second = given(sparsifier, has_hyperedges)
        require(
            has_hyperedges == isinstance(second, VertexSets),
            "with instances=True the sparsifier is a hypergraph"
            if instances
            else "only one of the two is a hypergraph; for a graph's instances, say instances=True",
        )
        by_name = _has_unique_names(first) if instances else first.has_names and second.has_names
        require(
            instances or by_name or (first.has_order and second.has_order),
            "only one of the two graphs names its vertices, and it is not plain how those are "
            "numbered in the other; pass two graphs of one kind",
        )
        before = self._read(first, operation, weights, by_name)
        if isinstance(second, VertexSets) or second.has_weights("weight"):
            weights = "weight"
        # The vertices of instances are what a result calls the graph's.
        manner = by_name or instances, scale or second.scale
        after = self._read(second, operation, weights, *manner, is_sparsifier=True)
        return before, after

    def _read(
        self,
        graph: Given,
        operation: Operation,
        weights: Weights,
        by_name: bool,
        scale: float | None = None,
        is_sparsifier: bool = False,
    ) -> Any:
        require_switches(operation)
        choose("pipeline", operation.pipeline, PIPELINES)
        names = operation.edge_type, operation.vertex_type
        require(all(isinstance(x, str | None) for x in names), "a column's name must be text")
        options = ReadOptions(
            operation.takes_arcs,
            unweighted=weights is None,
            signed=operation.signed,
            edge_type=operation.edge_type,
            is_sparsifier=is_sparsifier,
            scale=scale,
        )
        name = "the hypergraph" if operation.hypergraph else "the graph"
        source = Source(name, options=reading_signs(options))
        if operation.signed and weights is None:
            weights = "weight"
        raw = graph.raw(source, weights, graph.labels(source, by_name))
        if isinstance(raw, RawEdges) and any(names):
            raw = replace(raw, on_rows=as_columns(graph.on_edges()))
        ours = raw.assembled()
        if not ours.m and operation.hypergraph:
            raise source.error("there is no hyperedge of two or more vertices in it")
        if isinstance(raw, RawEdges) and isinstance(ours, Graph) and not is_sparsifier:
            ours = after_reading_signs(raw, ours, options)
            column = operation.vertex_type
            columns = self.vertex_columns(graph, column, raw.attributes(ours) if column else None)
            ours = columns.typed(ours, column, graph.sides() or _spelled_sides(graph))
            source.remarks.warnings += operation.doubts_about(ours)
        self.warn_of(source.remarks, depth=3)
        return ours

    def vertex_columns(
        self, graph: Given, name: str | None, attributes: Attributes | None = None
    ) -> VertexColumns:
        """Those of the argument `vertices`; or else the graph's own, if one is named."""
        if self._vertices is not None:
            source = Source("vertices")
            return VertexColumns(source, vertex_table(self._vertices, keys_of(graph), source), True)
        found = VertexColumns.own(Source("the graph"), attributes, name)
        own = as_columns(graph.on_vertices()) if name else []
        return replace(found, columns=[*own, *found.columns])

    def warn_of(self, remarks: Remarks, depth: int) -> None:
        """The user's own line is `depth` calls above the caller."""
        for text in remarks.warnings:
            warnings.warn(spelled(text, self.as_keyword), stacklevel=2 + depth)

    def as_keyword(self, name: str, value: str) -> str | None:
        """An option as the function's argument, if it has one."""
        arguments = self._arguments
        if name == "unweighted" and "weights" in arguments:
            return "weights=None"
        if name.startswith("no_") and name[3:] in arguments:
            return f"{name[3:]}=False"
        if name not in arguments:
            return None
        if arguments[name].annotation in (bool, bool | None):
            return f"{name}=True"
        is_text = value and not value.replace(".", "", 1).isdigit()
        return f"{name}={value!r}" if is_text else f"{name}={value}"

    @contextmanager
    def running(self) -> Iterator["Call"]:
        try:
            with limit_blas():
                yield self
        except MotifsparseError as error:
            error.args = (spelled(str(error), self.as_keyword),)
            raise
        except Exception as error:
            if is_shortage(error):
                raise LimitError(spelled(OUT_OF_MEMORY, self.as_keyword)) from error
            raise

    def progress(self, stage: str, fraction: float | None) -> None:
        if callable(self._progress):
            self._progress(stage, fraction)
            return
        now = time.monotonic()
        name = stage.partition(":")[0]
        if name != self._stage or now > self._printed + PRINT_SECONDS:
            self._stage = name
            self._printed = now
            done = f" ({fraction:.0%})" if fraction else ""
            self.say(f"[{now - self._started:6.2f} s] {stage}{done}")

    def say(self, *lines: str) -> None:
        if self._progress is True:
            print(*(spelled(line, self.as_keyword) for line in lines), sep="\n", file=sys.stderr)


def _has_unique_names(graph: Given) -> bool:
    """igraph's may repeat."""
    return graph.has_names and keys_of(graph) is graph.vertices


def _spelled_sides(graph: Given) -> list[bool] | None:
    labels = list(map(str, graph.vertices))
    return [Sided(label).is_right for label in labels] if spell_sides(labels) else None


def only_graph(value: Any) -> Given:
    require(
        not isinstance(value, list | tuple | dict),
        "this function takes a graph, not a list of vertex sets",
    )
    return given(value)


def keys_of(graph: Given) -> Sequence[Hashable]:
    """What a result calls the vertices: their names, or their numbers if names repeat."""
    vertices = graph.vertices
    return vertices if len(set(vertices)) == len(vertices) else range(len(vertices))


def numbers_of(graph: Given) -> dict[Hashable, int]:
    return {vertex: i for i, vertex in enumerate(keys_of(graph))}


def vertex_weights(graph: Given) -> Ints | None:
    weights = graph.vertex_weights()
    if weights is None:
        return None
    are_whole = all(0 <= number(x) < 2**63 and number(x).is_integer() for x in weights)
    require(are_whole, "every vertex's weight must be a whole number from 0")
    return np.array(weights, np.int64)
