"""One run of a command: its set-up, and what it writes."""

import shlex
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, fields, replace
from typing import Any

import click
import numpy as np

from motifsparse_cli.cli import capped, signals
from motifsparse_cli.cli.outputs import Outputs
from motifsparse_cli.cli.progress import Messages, for_terminal
from motifsparse_cli.cli.reader import Chosen, Reader
from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.attributes import Annex, Column, renamed
from motifsparse_cli.formats.delimited.row_writer import Table, write_cells
from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.output import Output, remove_temporary_files
from motifsparse_cli.formats.write import (
    check_attributes,
    check_ending,
    check_writable,
    write_graph,
)
from motifsparse_cli.graph import Graph, Hypergraph, rounded
from motifsparse_cli.graph.types import Types
from motifsparse_cli.report.page import Provenance
from motifsparse_cli.report.summary import of_rounding
from motifsparse_cli.runtime import Floats, Ints, limit_blas
from motifsparse_cli.runtime.compile_ahead import compile_ahead, is_usual
from motifsparse_cli.runtime.helpers import kill_helpers, stop_helpers
from motifsparse_cli.runtime.kernel_cache import compile_listeners
from motifsparse_cli.runtime.scheduler import executor_for, remove_local_cluster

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
class Job(Reader[Chosen]):
    summary: Iterable[str] = ()  # said once the outputs are in place
    has_compiled: bool = False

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
        keeps_types = self.content == "graph" and self.operation.keeps_types
        if isinstance(graph, Graph) and not keeps_types:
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
