"""Writes a graph or hypergraph in the format that the output's ending names."""

from dataclasses import replace

from motifsparse_cli.errors import InputError, option
from motifsparse_cli.formats.attributes import Annex
from motifsparse_cli.formats.edge_types import as_column, with_column
from motifsparse_cli.formats.format_table import (
    FORMATS,
    GRAPH_FORMATS,
    HYPERGRAPH_FORMATS,
    PLAIN,
    Format,
    load,
)
from motifsparse_cli.formats.output import Output, endings
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.graph.types import MINUS

NOTHING = Annex()
WITH_ATTRIBUTES = ".csv", ".graphml", ".gexf", ".parquet"
WITH_VERTEX_COLUMNS = ".graphml", ".gexf"
HYPERGRAPH_ENDINGS = [
    ending
    for name, form in HYPERGRAPH_FORMATS.items()
    for ending in form.output_endings
    if name != PLAIN
]
# The endings in which each kind of result is written.
ENDINGS = {
    "table": [".tsv", ".csv"],
    "graph": [ending for form in GRAPH_FORMATS.values() for ending in form.output_endings],
    "instances": [".tsv", ".csv", *HYPERGRAPH_ENDINGS],
    "verdict": [".txt", ".json"],
    "hyperedge table": [".tsv"],
    "hypergraph": [".tsv", *HYPERGRAPH_ENDINGS],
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


def check_attributes(output: Output) -> None:
    if output.ending not in WITH_ATTRIBUTES:
        raise InputError(
            f"{option('attributes')} needs a format that names its columns; "
            f"give -o a file that ends in {' or '.join(WITH_ATTRIBUTES)}"
        )


def needs_whole_numbers(path: str) -> bool:
    return any(x.whole and endings(path).format in x.output_endings for x in FORMATS.values())


def check_writable(graph: Graph | Hypergraph, output: Output, annex: Annex = NOTHING) -> None:
    """Refuse, before the computation, what the output's format cannot hold."""
    if output.ending in HYPERGRAPH_ENDINGS:  # they hold any label
        return
    form = _output_format(graph, output)
    if isinstance(graph, Graph) and (kinds := graph.types.edges):
        lacks_columns = form is not GRAPH_FORMATS[PLAIN] and output.ending not in WITH_ATTRIBUTES
        lacks_signs = form.whole and kinds.has_mark(MINUS).any()
        if lacks_signs or (kinds.column and lacks_columns):
            what = "signs" if lacks_signs else "types"
            raise InputError(f"cannot write {output.name}: {form.title} has no {what} for edges")
    if form.check:
        load(form.check)(graph, output, _with_types(graph, output, annex))


def write_graph(graph: Graph | Hypergraph, output: Output, annex: Annex = NOTHING) -> None:
    """With a scale, the weights must be whole once they are multiplied by it."""
    if annex.scale is not None:
        graph = graph.reweighted(graph.w * annex.scale)
    if isinstance(graph, Graph):
        graph = graph.reweighted(graph.signed_w)
    load(_output_format(graph, output).writer)(graph, output, _with_types(graph, output, annex))


def _with_types(graph: Graph | Hypergraph, output: Output, annex: Annex) -> Annex:
    """So that the file reads back with the same options."""
    if isinstance(graph, Hypergraph):
        return annex
    vertices, edges = graph.types
    if edges and edges.column:
        annex = replace(annex, on_edges=with_column(annex.on_edges, as_column(edges)))
    is_missing = vertices and vertices.column not in (None, *(x.name for x in annex.on_vertices))
    if vertices and is_missing and output.ending in WITH_VERTEX_COLUMNS:
        annex = replace(annex, on_vertices=[*annex.on_vertices, as_column(vertices)])
    return annex


def _output_format(graph: Graph | Hypergraph, output: Output) -> Format:
    formats = GRAPH_FORMATS if isinstance(graph, Graph) else HYPERGRAPH_FORMATS
    fitting = (form for form in formats.values() if output.ending in form.output_endings)
    return next(fitting, formats[PLAIN])
