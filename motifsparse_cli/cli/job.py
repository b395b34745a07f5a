"""One run of a command: its shared options, its outputs and its messages."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from functools import cache
from typing import Any

from motifsparse_cli.cli import signals
from motifsparse_cli.cli.progress import Messages
from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.hypergraphs import read_hypergraph
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.output import Output, endings, remove_temporary_files
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.formats.truth import read_truth
from motifsparse_cli.formats.write import check_ending, check_labels
from motifsparse_cli.graph import Graph
from motifsparse_cli.motifs.pattern import parse_motifs
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.report.summary import reading
from motifsparse_cli.runtime import Executor, Ints, limit_blas
from motifsparse_cli.runtime.kernel_cache import compile_listeners
from motifsparse_cli.runtime.scheduler import executor_for, remove_local_cluster
from motifsparse_cli.words import counted


class Job:
    def __init__(
        self, inputs: list[str], options: dict[str, Any], messages: Messages, executor: Executor
    ) -> None:
        if inputs.count("-") > 1:
            raise InputError("only one input can be standard input")
        self.hypergraph: bool = options.get("hypergraph", False)
        for flag in ("motif", "directed", "induced") if self.hypergraph else ():
            if options.get(flag):
                raise InputError(f"--{flag} does not go with --hypergraph, whose cuts are its own")
        if self.hypergraph and options["pipeline"] == "matmul":
            raise InputError(
                "--pipeline matmul finds a motif's instances; a hypergraph lists its own"
            )
        self.motifs = parse_motifs(options["motif"] or ["triangle"], options["directed"])
        self.seed: int = options["seed"]
        self.messages, self.executor = messages, executor
        self.planner = Planner(self.executor, options["pipeline"])
        known = {
            field.name: options[field.name]
            for field in fields(ReadOptions)
            if field.name in options
        }
        self.reading = ReadOptions(**known | {"directed": self.motifs[0].directed})
        self.summary: list[str] = []  # said once the outputs are in place
        self.digests: list[tuple[str, str]] = []  # of the inputs read, with their names
        self._inputs = inputs
        self._outputs: list[Output] = []
        self._rows: Output | None = None  # the output that will hold labels

    def open(self, path: str) -> Output:
        output = Output(path)
        self._outputs.append(output)
        for other in self._inputs:
            if output.is_file(0 if other == "-" else other):
                raise InputError(
                    f"{output.name} is also an input; choose another name for the output"
                )
        if output.place and [each.place for each in self._outputs].count(output.place) > 1:
            advice = "" if output.target else "; send the result to a file with -o"
            raise InputError(f"{output.name} is named for two outputs{advice}")
        return output

    def open_rows(self, path: str, is_graph: bool = False) -> Output:
        kinds = ("hyperedge table", "hypergraph") if self.hypergraph else ("table", "graph")
        self._rows = self.open_table(path, kinds[is_graph])
        return self._rows

    def open_table(self, path: str, content: str = "table") -> Output:
        """With an ending that suits the content. open_rows also has the labels checked."""
        output = self.open(path)
        check_ending(output, content)
        return output

    def open_report(self, path: str, kinds: tuple[str, ...] = (".json",)) -> Output:
        if endings(path)[0] not in (*kinds, ""):
            raise InputError(f"--report {path}: the name must end in {' or '.join(kinds)}")
        return self.open(path)

    def read(self, path: str, sparsifier: bool = False) -> Any:
        """A Hypergraph with --hypergraph, and otherwise a Graph."""
        if path != "-" or not os.isatty(0):
            self.executor.announce("Reading")
        loaded = (read_hypergraph if self.hypergraph else read_graph)(
            path, self.reading, sparsifier
        )
        graph = loaded.graph
        if self._rows:
            check_labels(graph, self._rows)
        edges = counted(graph.m, self.noun)
        self.has_read(loaded.name, graph.vertex_count(), edges, loaded.remarks)
        return graph

    def has_read(self, name: str, vertices: int, edges: str, remarks: Remarks) -> None:
        self.digests.append((name, remarks.digest))
        for line in reading(name, vertices, edges, remarks):
            self.messages.say(line)

    @property
    def noun(self) -> str:
        return "hyperedge" if self.hypergraph else "arc" if self.reading.directed else "edge"

    def read_truth(self, path: str | None, graph: Graph) -> Ints | None:
        if path is None:
            return None
        truth = read_truth(path, graph.labels, ReadOptions(memory=self.executor.memory))
        known, count = int((truth[graph.degrees() > 0] >= 0).sum()), graph.vertex_count()
        self.messages.say(f"Read {path}: communities for {known:,} of {count:,} vertices")
        return truth

    def begin_writing(self) -> None:
        """The bar would garble results on a terminal, whether they get there by a pipe or not."""
        self.executor.announce("Writing")
        if not all(output.target for output in self._outputs):
            self.messages.hide_bar()

    def commit(self) -> None:
        self.messages.hide_bar()
        for output in self._outputs:
            output.finish()
        for output in reversed(self._outputs):  # Make sees the main output last
            output.commit()
        if not any(output.reader_left for output in self._outputs):
            for line in self.summary:
                self.messages.say(line)

    def close(self) -> None:
        self.messages.hide_bar()
        for output in self._outputs:
            output.close()
        remove_temporary_files()


@contextmanager
def running(inputs: list[str], options: dict[str, Any]) -> Iterator[Job]:
    """A job whose outputs appear if, and only if, the block ends without an error."""
    messages = Messages(options["quiet"], options["verbose"])
    signals.tidy_ups[:] = [remove_temporary_files, remove_local_cluster, messages.hide_bar]
    say_once = cache(messages.say)
    compile_listeners[:] = [lambda: say_once("Compiling kernels; only a first run does this")]
    resources = options["scheduler"], options["threads"], options["memory"]
    with executor_for(*resources, messages.progress) as executor, limit_blas():
        job = Job(inputs, options, messages, executor)
        try:
            yield job
            job.commit()
        finally:
            job.close()
