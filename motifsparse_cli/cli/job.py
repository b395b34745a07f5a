"""One run of a command: its operation, what it reads and writes, and its messages."""

import os
import shlex
import sys
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, fields, replace
from typing import Any, Generic, TypeVar

import click
import numpy as np

from motifsparse_cli.analysis.queries.query import Query
from motifsparse_cli.cli import capped, signals
from motifsparse_cli.cli.outputs import Outputs
from motifsparse_cli.cli.progress import Messages, for_terminal
from motifsparse_cli.errors import InputError, option
from motifsparse_cli.formats.attributes import Annex, Attributes, Column, renamed
from motifsparse_cli.formats.bipartite import (
    has_sides,
    shares_labels,
    sided_like,
    sides_of,
    weights_of,
)
from motifsparse_cli.formats.delimited.row_writer import Table, write_cells
from motifsparse_cli.formats.described import VertexColumns
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.output import Output, remove_temporary_files
from motifsparse_cli.formats.queries import read_queries
from motifsparse_cli.formats.read import no_edges, read_graph, read_hypergraph, stream_hyperedges
from motifsparse_cli.formats.side_table import read_side_table
from motifsparse_cli.formats.source import Source, name_of
from motifsparse_cli.formats.spellings import MISSING
from motifsparse_cli.formats.truth import NO_CLUSTER, Communities, communities_in
from motifsparse_cli.formats.vertex_columns import columns_of, type_column
from motifsparse_cli.formats.vertex_sets import read_vertex_sets
from motifsparse_cli.formats.write import (
    check_attributes,
    check_ending,
    check_writable,
    write_graph,
)
from motifsparse_cli.graph import Graph, Hypergraph, rounded
from motifsparse_cli.graph.types import Types
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.report.page import Provenance
from motifsparse_cli.report.summary import of_doubts, of_reading, of_rounding
from motifsparse_cli.runtime import Executor, Floats, Ints, Mask, limit_blas
from motifsparse_cli.runtime.compile_ahead import compile_ahead, is_usual
from motifsparse_cli.runtime.helpers import kill_helpers, stop_helpers
from motifsparse_cli.runtime.kernel_cache import compile_listeners
from motifsparse_cli.runtime.scheduler import executor_for, remove_local_cluster
from motifsparse_cli.words import counted, quoted

Chosen = TypeVar("Chosen", bound=Operation)

# What a command's result is, as formats/write.py calls it: for a graph, and for a hypergraph.
CONTENTS = {
    "graph": ("graph", "hypergraph"),
    "labelled table": ("table", "hyperedge table"),
    "vertex table": ("table", "table"),
    "instances": ("instances", "instances"),
    "table": ("table", "table"),
    "verdict": ("verdict", "verdict"),
}
INCIDENTAL = ("output", "report", "plot", "print_json", "quiet", "verbose", "threads", "scheduler")


@dataclass
class Job(Generic[Chosen]):
    operation: Chosen
    reading: ReadOptions
    executor: Executor
    messages: Messages
    outputs: Outputs
    result: Output  # where -o sends it
    content: str  # one of CONTENTS
    vertices: str | None  # the table of vertices
    vertex_weight: str | None  # its column, or an attribute
    summary: Iterable[str] = ()  # said once the outputs are in place
    attributes: Attributes | None = None  # the input's, if they are to be written
    sided: Sequence[str] = ()  # the input's labels, if it is bipartite
    stated_weights: dict[str, int] = field(default_factory=dict)  # of the input's vertices
    has_compiled: bool = False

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
        self.attributes = (
            columns.added_to(self.attributes)
            if self.reading.attributes and self.attributes
            else None
        )
        self.operation.check_input(graph)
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

    def read_using(self, path: str | None, instances: bool) -> Any:
        """The result is of the input, so what the sparsifier's file states is not kept."""
        if path is None:
            return None
        other = replace(self, content="verdict")
        return (
            other.read_instances(path, None, None)
            if instances
            else other.read_sparsifier(path, None)
        )

    def read_queries(self, path: str, labels: Sequence[str]) -> list[Query]:
        queries, source = read_queries(path, labels, self.reading)
        self.check_labels(Graph([str(query.name) for query in queries], *np.empty((3, 0))))
        self._say_read(source.name, counted(len(queries), "query", "queries"), source.remarks)
        return queries

    def read_vertex_sets(self, path: str, labels: Sequence[str]) -> dict[int, Ints]:
        sets, source = read_vertex_sets(path, labels, self.reading)
        self._say_read(source.name, counted(len(sets), "vertex set"), source.remarks)
        return sets

    def note_compiling(self, kernel: str) -> None:
        capped.require_room_to_compile(is_first=not self.has_compiled)
        if self.has_compiled:
            return
        self.has_compiled = True
        self.messages.say("Compiling kernels; only a first run does this")
        if self.operation.measures_cuts and is_usual(kernel):
            compile_ahead(self.executor.threads)

    def check_labels(self, graph: Graph | Hypergraph) -> None:
        if isinstance(graph, Graph) and self.operation.gives_hypergraph:
            graph = replace(Hypergraph.of_edges(graph), labels=graph.labels)
        if isinstance(graph, Graph) and not (
            self.content == "graph" and self.operation.keeps_types
        ):
            graph = replace(graph, types=Types())
        if isinstance(graph, Graph) and not self.operation.keeps_directions:
            graph = replace(graph, directed=False)
        if self.content not in ("table", "verdict"):  # the result will hold labels
            check_writable(graph, self.result, self._annex(graph))

    def begin_writing(self) -> Output:
        """The bar would garble results on a terminal, whether they get there by a pipe or not."""
        self.executor.announce("Writing")
        if not all(output.target for output in self.outputs.opened):
            self.messages.hide_bar()
        return self.result

    def write_graph(self, graph: Graph | Hypergraph, scale: float | None = None) -> None:
        write_graph(graph, self.begin_writing(), self._annex(graph, scale))

    def write_on_vertices(
        self, graph: Graph | Hypergraph, name: str, values: Floats | Ints
    ) -> None:
        """As a table, or as an attribute in the graph."""
        if self.content == "graph":
            annex = self._annex(graph)
            own = Column.of(name, list(map(str, values.tolist())))
            columns = renamed([own, *annex.on_vertices], [])
            write_graph(graph, self.begin_writing(), replace(annex, on_vertices=columns))
        else:
            table = self.begin_table(graph.labels, ["vertex", name])
            table.write(np.arange(graph.n)[:, None], values.astype(float))

    def write_rounded(self, graph: Graph | Hypergraph) -> list[str]:
        """In whole numbers. Returns what the summary should say of that."""
        w, scale = rounded(graph)
        self.write_graph(graph.reweighted(w), scale)
        return list(of_rounding(graph.w, w, scale))

    def _annex(self, graph: Graph | Hypergraph, scale: float | None = None) -> Annex:
        annex = Annex()
        if self.attributes and isinstance(graph, Graph):
            annex = self.attributes.annex(graph)
        return replace(annex, scale=scale, vertex_weights=self.vertex_weights(graph))

    def write_cells(self, rows: Iterable[Sequence[object]]) -> None:
        write_cells(rows, self.begin_writing())

    def write_lines(self, lines: Iterable[str]) -> None:
        self.begin_writing().write("".join(for_terminal(line) + "\n" for line in lines).encode())

    def begin_table(self, labels: Sequence[str], header: Sequence[str]) -> Table:
        return Table(self.begin_writing(), labels, header)


@contextmanager
def running(
    kind: type[Chosen], given: dict[str, Any], paths: list[str | None], content: str
) -> Iterator[Job[Chosen]]:
    """A job whose outputs appear if, and only if, the block ends without an error.

    `given` has the command's options, `paths` its inputs, and `content` is one of CONTENTS.
    """
    operation = kind(**_fields_of(kind, given))
    table, weight = given["vertices"], given.get("vertex_weight")
    own = bool(operation.vertex_type or weight) and not table
    derived = {"directed": operation.takes_arcs, "vertex_attributes": own}
    reading = ReadOptions(**_fields_of(ReadOptions, given | derived))
    inputs = [path for path in (*paths, table) if path]
    if inputs.count("-") > 1:
        raise InputError("only one input can be standard input")
    messages = Messages(given["quiet"], given["verbose"])
    signals.tidy_ups[:] = [
        remove_temporary_files,
        kill_helpers,
        remove_local_cluster,
        messages.hide_bar,
    ]
    provenance = Provenance(shlex.join(["motifsparse", *sys.argv[1:]]), operation.seed, [])
    with (
        executor_for(given["scheduler"], given["threads"], given["memory"], messages) as executor,
        limit_blas(),
        closing(Outputs(inputs, provenance, _invocation())) as outputs,
    ):
        result = outputs.open(given["output"])
        for_graph, for_hypergraph = CONTENTS[content]
        check_ending(result, for_hypergraph if operation.gives_hypergraph else for_graph)
        if reading.attributes:
            check_attributes(result)
        outputs.open_reports(given.get("report", ()), given.get("plot"))
        job = Job(operation, reading, executor, messages, outputs, result, content, table, weight)
        compile_listeners[:] = [job.note_compiling]
        try:
            yield job
        finally:
            stop_helpers()
            messages.hide_bar()
        outputs.commit()
        if not any(output.reader_left for output in outputs.opened):
            messages.say(*job.summary)


def _invocation() -> dict[str, Any]:
    """What a JSON report says of its command: all that can change the result, and no more."""
    context = click.get_current_context()
    first, *others = (x.name or "" for x in context.command.params if x.expose_value)
    options = {name: context.params[name] for name in others if name not in INCIDENTAL}
    return {"command": context.command.name, "file": context.params[first], "options": options}


def _fields_of(kind: Any, given: dict[str, Any]) -> dict[str, Any]:
    """The options that a dataclass has fields for."""
    return {each.name: given[each.name] for each in fields(kind) if each.name in given}
