"""What a job reads, and what it says of each file."""

import os
from abc import ABC, abstractmethod
from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

import numpy as np

from motifsparse_cli.analysis.queries.query import Query
from motifsparse_cli.cli.outputs import Outputs
from motifsparse_cli.cli.progress import Messages
from motifsparse_cli.errors import InputError, option
from motifsparse_cli.formats.attributes import Attributes
from motifsparse_cli.formats.bipartite import (
    has_sides,
    shares_labels,
    sided_like,
    sides_of,
    weights_of,
)
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.queries import read_queries
from motifsparse_cli.formats.read import no_edges, read_graph, read_hypergraph, stream_hyperedges
from motifsparse_cli.formats.side_table import read_side_table
from motifsparse_cli.formats.source import Source, name_of
from motifsparse_cli.formats.spellings import MISSING
from motifsparse_cli.formats.truth import NO_CLUSTER, Communities, communities_in
from motifsparse_cli.formats.vertex_columns import VertexColumns, columns_of, type_column
from motifsparse_cli.formats.vertex_sets import read_vertex_sets
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.report.summary import of_doubts, of_reading
from motifsparse_cli.runtime import Executor, Ints, Mask
from motifsparse_cli.words import counted, quoted

Chosen = TypeVar("Chosen", bound=Operation)


@dataclass
class Reader(ABC, Generic[Chosen]):
    operation: Chosen
    reading: ReadOptions
    executor: Executor
    messages: Messages
    outputs: Outputs
    result: Output  # where -o sends it
    content: str  # what the result is
    vertices: str | None  # the table of vertices
    vertex_weight: str | None  # its column, or an attribute
    attributes: Attributes | None = None  # the input's, if they are to be written
    sided: Sequence[str] = ()  # the input's labels, if it is bipartite
    stated_weights: dict[str, int] = field(default_factory=dict)  # of the input's vertices

    @abstractmethod
    def check_labels(self, graph: Graph | Hypergraph) -> None:
        """Refuse, before any work, what the result's format cannot hold."""

    def read(self, path: str) -> Any:
        """A Hypergraph with --hypergraph, and otherwise a Graph."""
        graph = self._read(path, self.reading, self.operation.hypergraph, sparsifier=False)
        own = VertexColumns.own(Source(name_of(path)), self.attributes, self.operation.vertex_type)
        columns = self._read_vertices(self.vertices, graph) if self.vertices else own
        if isinstance(graph, Graph):
            graph = columns.typed(graph, self.operation.vertex_type, sides_of(graph.labels))
        if self.vertex_weight:
            weights = columns.weights(graph, self.vertex_weight).tolist()
            self.stated_weights = dict(zip(graph.labels, weights, strict=True))
        kept = self.attributes if self.reading.attributes else None
        self.attributes = columns.added_to(kept) if kept else None
        self.messages.insist(*(f"Note: {doubt}" for doubt in self.operation.doubts_about(graph)))
        return graph

    def _read_vertices(self, path: str, graph: Graph | Hypergraph) -> VertexColumns:
        table = read_side_table(path, graph.labels, self.reading)
        used = self.operation.vertex_type or "type", self.vertex_weight
        columns = VertexColumns(table.source, columns_of(table, graph.n, used), is_table=True)
        is_counted = self._counted(graph)
        covered = np.count_nonzero(is_counted[list({vertex for vertex, _ in table.rows})])
        if types := type_column(columns.columns, self.operation.vertex_type, table.source):
            table.source.note(f"types in column {quoted(types.name)}")
        contents = f"rows for {covered:,} of {np.count_nonzero(is_counted):,} vertices"
        self._say_read(table.source.name, contents, table.source.remarks)
        return columns

    def read_sparsifier(self, path: str, scale: float | None) -> Any:
        options = replace(self.reading, scale=scale)
        with self._advising_instances():
            return self._read(path, options, self.operation.hypergraph, sparsifier=True)

    def read_instances(self, path: str, scale: float | None, form: str | None) -> Any:
        """A sparsifier that is a hypergraph. Of a graph's options, only the encoding suits it."""
        options = ReadOptions(encoding=self.reading.encoding, format=form, scale=scale)
        with self._advising_instances():
            return self._read(path, options, is_hypergraph=True, sparsifier=True)

    @contextmanager
    def _advising_instances(self) -> Iterator[None]:
        """Beside a graph, that is the flag that makes a sparsifier a hypergraph."""
        try:
            yield
        except InputError as error:
            if not self.operation.hypergraph:
                error.args = (str(error).replace(option("hypergraph"), option("instances")),)
            raise

    def _read(self, path: str, options: ReadOptions, is_hypergraph: bool, sparsifier: bool) -> Any:
        if path != "-" or not os.isatty(0):
            self.executor.announce("Reading")
        reader = read_hypergraph if is_hypergraph else read_graph
        loaded = reader(path, options, sparsifier)
        self.attributes = loaded.attributes
        graph: Any = loaded.graph
        if self.sided:
            graph = sided_like(graph, self.sided)
        elif has_sides(graph.labels):
            self.sided = graph.labels
        if shares_labels(graph.labels):  # only a sparsifier's columns can then tell the sides
            self.reading = replace(self.reading, bipartite=True)
        self.check_labels(graph)
        edges = counted(graph.m, "hyperedge" if is_hypergraph else self.operation.noun)
        vertices = int(np.count_nonzero(self._counted(graph)))
        self._has_read(loaded.name, vertices, edges, loaded.remarks)
        return graph

    def read_into(self, stream: Any, path: str) -> None:
        """Feed a Stream, a block at a time. Its labels are left for the caller to check."""
        if self.vertices:
            raise InputError(f"{option('vertices')} does not go with {option('stream')}")
        remarks = Remarks()
        for part in stream_hyperedges(path, self.reading, remarks, not self.operation.hypergraph):
            stream.add(part)
        if not stream.rows:
            raise no_edges(name_of(path), self.operation.noun, remarks)
        self._has_read(name_of(path), stream.vertex_count, counted(stream.rows, "row"), remarks)

    def _has_read(self, name: str, vertices: int, edges: str, remarks: Remarks) -> None:
        self.outputs.provenance.digests.append((name, remarks.digest))
        self.stated_weights = remarks.vertex_weights
        self._say_read(name, f"{counted(vertices, 'vertex', 'vertices')}, {edges}", remarks)

    def _say_read(self, name: str, contents: str, remarks: Remarks) -> None:
        self.messages.say(*of_reading(name, contents, remarks))
        self.messages.say_if_quiet(*of_doubts(name, remarks))

    def vertex_weights(self, graph: Graph | Hypergraph) -> Ints | None:
        return weights_of(graph.labels, self.stated_weights)

    def read_truth(
        self, path: str | None, column: str | None, graph: Graph | Hypergraph
    ) -> Ints | None:
        if path is None and column:
            raise InputError("--truth-column names a column of the table that --truth gives")
        if path is None:
            return None
        return self._read_communities(path, column, graph, MISSING).numbers

    def read_given(
        self, path: str | None, column: str | None, graph: Graph | Hypergraph
    ) -> Communities | None:
        return self._read_communities(path, column, graph, NO_CLUSTER) if path else None

    def _read_communities(
        self, path: str, column: str | None, graph: Graph | Hypergraph, none: Container[str]
    ) -> Communities:
        table = read_side_table(path, graph.labels, self.reading)
        found = communities_in(table, graph.n, column, none)
        counts = self._counted(graph)
        known = np.count_nonzero(found.numbers[counts] >= 0)
        contents = f"communities for {known:,} of {np.count_nonzero(counts):,} vertices"
        self._say_read(table.source.name, contents, table.source.remarks)
        return found

    def _counted(self, graph: Graph | Hypergraph) -> Mask:
        """The vertices that a summary counts: all, if each may get a row, or those with an edge."""
        return (graph.degrees() > 0) | (self.content == "vertex table")

    def read_using(self, path: str | None, scale: float | None, instances: bool) -> Any:
        """The result is of the input, so what the sparsifier's file states is not kept."""
        if path is None and scale:
            raise InputError("--scale is for the sparsifier that --using gives")
        if path is None:
            return None
        other = replace(self, content="verdict")
        if instances:
            return other.read_instances(path, scale, None)
        return other.read_sparsifier(path, scale)

    def read_queries(self, path: str, labels: Sequence[str]) -> list[Query]:
        queries, source = read_queries(path, labels, self.reading)
        self.check_labels(Graph([str(query.name) for query in queries], *np.empty((3, 0))))
        self._say_read(source.name, counted(len(queries), "query", "queries"), source.remarks)
        return queries

    def read_vertex_sets(self, path: str, labels: Sequence[str]) -> dict[int, Ints]:
        sets, source = read_vertex_sets(path, labels, self.reading)
        self._say_read(source.name, counted(len(sets), "vertex set"), source.remarks)
        return sets
