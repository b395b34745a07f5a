"""Adjacency lists: a vertex and then its neighbours on each line, as NetworkX writes them."""

from motifsparse_cli.formats.delimited.dialect import (
    SPACES,
    Dialect,
    delimiter_name,
    first_lines,
    rows_of,
)
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import EdgeCollector, RawEdges


def read_adjlist(source: Source) -> RawEdges:
    sample = [text.strip() for _, text in first_lines(source)]
    marks = (mark for mark in "\t;,|" if any(mark in text for text in sample))
    delimiter = source.options.delimiter or next(marks, SPACES)
    source.note(f"{delimiter_name(delimiter)}-separated")
    lines = source.lines(limit=len(source.data))
    if sample and all(": " in text or ":\t" in text or text.endswith(":") for text in sample):
        lines = ((line, text.replace(":", delimiter, 1)) for line, text in lines)  # `a: b c`
    rows = (row for row in rows_of(source, Dialect(delimiter), lines) if not row.marked)
    if source.options.header:
        next(rows, None)
    edges = EdgeCollector(source)
    for line, (vertex, *neighbours), _ in rows:
        if not vertex:
            raise source.error("a vertex label is empty", line)
        if any(field.startswith("{") for field in neighbours):
            raise source.error("attributes in braces are not read in an adjacency list", line)
        for neighbour in filter(None, neighbours):
            edges.add(vertex, neighbour, line)
    return edges.raw()
