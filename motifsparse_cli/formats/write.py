"""Writes a graph or hypergraph in the format that the output's ending names."""

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.format_table import (
    FORMATS,
    GRAPH_FORMATS,
    HYPERGRAPH_FORMATS,
    PLAIN,
    Format,
    load,
)
from motifsparse_cli.formats.output import Output
from motifsparse_cli.graph import Graph, Hypergraph

# The endings in which each kind of result is written.
ENDINGS = {
    "table": [".tsv", ".csv"],
    "graph": [ending for form in GRAPH_FORMATS.values() for ending in form.output_endings],
    "verdict": [".txt", ".json"],
    "hyperedge table": [".tsv"],
    "hypergraph": [
        ending for form in HYPERGRAPH_FORMATS.values() for ending in form.output_endings
    ],
}
# The endings that promise a format. A name with any other gets plain text.
_PROMISING = {
    *(ending for form in FORMATS.values() for ending in form.endings),
    *(".csv", ".net", ".html", ".png", ".svg", ".pdf", ".zip", ".zst"),
}


def check_ending(output: Output, content: str) -> None:
    """Refuse a name that promises a format which will not be written."""
    if output.ending in _PROMISING and output.ending not in ENDINGS[content]:
        raise InputError(
            f"cannot write {output.name} as {output.ending}; use {', '.join(ENDINGS[content])}"
        )


def check_labels(graph: Graph | Hypergraph, output: Output) -> None:
    """Refuse, before the computation, labels that the output's format cannot hold."""
    if check := _output_format(graph, output).label_check:
        load(check)(graph, output)


def write_graph(graph: Graph | Hypergraph, output: Output) -> None:
    load(_output_format(graph, output).writer)(graph, output)


def _output_format(graph: Graph | Hypergraph, output: Output) -> Format:
    formats = GRAPH_FORMATS if isinstance(graph, Graph) else HYPERGRAPH_FORMATS
    fitting = (form for form in formats.values() if output.ending in form.output_endings)
    return next(fitting, formats[PLAIN])
