"""Adjacency lists: a vertex and then its neighbours on each line, as NetworkX writes them."""

import re

from motifsparse_cli.formats.delimited.dialect import (
    SAMPLE,
    SPACES,
    Dialect,
    delimiter_name,
    first_lines,
    rows_of,
)
from motifsparse_cli.formats.delimited.lookalikes import check_brackets
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import EdgeCollector, RawEdges


def read_adjlist(source: Source) -> RawEdges:
    sample = [text.strip() for _, text in first_lines(source)]
    # The vertex may be set apart from its neighbours, as in `a: b c`, or by the only tab.
    has_colons = bool(sample) and all(re.match(r"[^:]+:(\s|$)", text) for text in sample)
    has_one_tab = all(text.count("\t") < 2 for text in sample)
    apart = ":" if has_colons else "\t" if has_one_tab and "\t" in "".join(sample) else ""
    lists = [text.partition(apart)[2].strip() for text in sample] if apart else sample
    marks = (mark for mark in "\t;,|" if any(mark in text for text in lists))
    delimiter = source.options.delimiter or next(marks, SPACES if apart != "\t" else _blank(sample))
    source.note(f"{delimiter_name(delimiter)}-separated")
    lines = source.lines(limit=len(source.data))
    if apart:
        lines = ((line, text.replace(apart, delimiter, 1)) for line, text in lines)
    rows = [row for row in rows_of(source, Dialect(delimiter), lines) if not row.marked]
    rows = rows[bool(source.options.header) :]
    if not source.options.delimiter:
        check_brackets(source, rows[:SAMPLE])
    edges = EdgeCollector(source)
    for line, (vertex, *neighbours), _ in rows:
        if not vertex:
            raise source.error("a vertex label is empty", line)
        if any(field.startswith("{") for field in neighbours):
            raise source.error("attributes in braces are not read in an adjacency list", line)
        for neighbour in filter(None, neighbours):
            edges.add(vertex, neighbour, line)
    return edges.raw()


def _blank(sample: list[str]) -> str:
    """After one tab, blanks separate neighbours, unless the vertices' own labels hold some."""
    return "\t" if any(" " in text.partition("\t")[0] for text in sample) else SPACES
