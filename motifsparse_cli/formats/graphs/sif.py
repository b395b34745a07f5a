"""Cytoscape's SIF: a vertex, a kind of interaction, and the vertices that it has that with."""

from dataclasses import replace

from motifsparse_cli.errors import option
from motifsparse_cli.formats.attributes import Column
from motifsparse_cli.formats.delimited.dialect import PADDING
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import EdgeCollector, RawEdges
from motifsparse_cli.words import quoted


def read_sif(source: Source) -> RawEdges:
    """If the file has a tab anywhere, tabs separate its fields; otherwise blanks do."""
    separator = source.options.delimiter or ("\t" if b"\t" in source.data else " ")
    edges = EdgeCollector(source)
    interactions = []
    for line, text in source.lines(limit=len(source.data)):
        parts = text.split() if separator == " " else text.split(separator)
        fields = [field for part in parts if (field := part.strip(PADDING))]
        if len(fields) == 2:
            raise source.error(
                "two fields, where SIF has a vertex, an interaction and a vertex; if this is an "
                f"edge list, say {option('format', 'edgelist')}",
                line,
            )
        if len(fields) == 1 and len(fields[0].split()) > 2:
            source.warn(f"line {line} has no tab, as others do, so it was read as one vertex")
        for head in fields[2:]:
            interactions.append(fields[1])
            edges.add(fields[0], head, line)
    if len(kinds := dict.fromkeys(interactions)) > 1 and not source.options.edge_type:
        source.note(f"the interactions {quoted(', '.join(kinds))} read alike")
    return replace(edges.raw(), on_rows=[Column("interaction", "string", interactions)])
