"""Reads delimited edge lists."""

import re
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import chain

import numpy as np

from motifsparse_cli.formats.delimited.columns import Layout, find_layout
from motifsparse_cli.formats.delimited.dialect import sample_rows
from motifsparse_cli.formats.delimited.fast_reader import read_plain
from motifsparse_cli.formats.delimited.fields import (
    Dialect,
    Row,
    attribute,
    delimiter_name,
    rows_of,
)
from motifsparse_cli.formats.delimited.guard import unguard
from motifsparse_cli.formats.delimited.numbers import is_number, parse_weights
from motifsparse_cli.formats.graphs.assemble import RawEdges
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.source import Source
from motifsparse_cli.words import counted

_SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|REF|VALUE|NUM|NULL)!)")
PLAIN_SIZE = 1 << 16  # bytes; a smaller file is not worth compiling a reader for


def read_edgelist(source: Source, options: ReadOptions, remarks: Remarks) -> RawEdges:
    return next(read_edge_blocks(iter([source]), options, remarks))[1]


def read_edge_blocks(
    blocks: Iterator[Source], options: ReadOptions, remarks: Remarks
) -> Iterator[tuple[Source, RawEdges]]:
    """The first block settles the layout. Each numbers its own labels."""
    first = next(blocks)
    konect = re.match(rb"% *(sym|asym|bip) ", first.data)
    if konect and konect[1] == b"bip":
        raise first.error(
            "a bipartite KONECT file numbers both sides from 1, so one label would name two "
            "vertices; give one side a prefix, and remove this line",
            1,
        )
    dialect, sample = sample_rows(first, options.delimiter)
    remarks.facts.append(f"{delimiter_name(dialect.delimiter)}-separated")
    layout = find_layout(first, dialect, sample, options, remarks)
    for source in chain([first], blocks):
        raw = None
        if len(source.data) > PLAIN_SIZE and "comma" not in (options.decimal, remarks.decimal):
            raw = read_plain(source, dialect, layout)
        if raw and raw.w is not None and b"." in source.data:
            remarks.decimal = "point"
        raw = raw or _read_rows(source, dialect, layout, options, remarks)
        yield source, replace(raw, directed=konect[1] == b"asym") if konect else raw


def _read_rows(
    source: Source, dialect: Dialect, layout: Layout, options: ReadOptions, remarks: Remarks
) -> RawEdges:
    number: dict[str, int] = {}
    ends, lines, weights = array("i"), array("q"), []
    for row in _edge_rows(source, dialect, layout, remarks):
        if cause := _fault(row.fields, layout):
            raise source.error(cause, row.line)
        for column in layout.ends:
            ends.append(number.setdefault(row.fields[column], len(number)))
        lines.append(row.line)
        if (
            layout.key
            and layout.weight is None
            and not options.unweighted
            and attribute(row.fields[-1], layout.key)
        ):
            raise source.error("this edge has a weight, but the first ones have none", row.line)
        if layout.weight is not None:
            weights.append(_weight_text(row.fields, layout))
    w = None
    if layout.weight is not None:
        w = parse_weights(
            source, weights, lines, options.decimal, dialect.delimiter == ";", remarks
        )
    labels, pairs = list(number), np.array(ends, np.int32).reshape(-1, 2)
    if dialect.delimiter in ",;":
        merged: dict[str, int] = {}
        pairs = np.array([merged.setdefault(unguard(x), len(merged)) for x in labels], np.int32)[
            pairs
        ]
        labels = list(merged)
    return RawEdges(labels, pairs[:, 0].copy(), pairs[:, 1].copy(), w, np.array(lines))


def _edge_rows(source: Source, dialect: Dialect, layout: Layout, remarks: Remarks) -> Iterator[Row]:
    """The rows below the header, less comments.

    A line that starts with # or % and is shaped like an edge may be one that was commented out, or
    its label may be a hashtag. It is an edge if the mark also starts a second label somewhere; or,
    in a file shaped like our own output, if its label would be new even without the mark.
    """

    def below_header() -> Iterable[Row]:
        rows, header = rows_of(source, dialect, source.lines()), layout.header
        if header is None:
            return rows
        return (row for row in rows if row.line > header.line and row.fields != header.fields)

    def is_shaped(row: Row) -> bool:
        if not row.fields[0].strip("#%") or row.fields[0][1] in " \t" or _fault(row.fields, layout):
            return False
        return layout.weight is None or is_number(_weight_text(row.fields, layout))

    @cache
    def evidence() -> tuple[set[str], set[str]]:
        """(The first characters of second labels, all labels.)"""
        rows = below_header()
        edges = [
            r.fields for r in rows if (is_shaped(r) if r.marked else not _fault(r.fields, layout))
        ]
        labels = {fields[column] for fields in edges for column in layout.ends}
        return {fields[layout.ends[1]][0] for fields in edges}, labels

    like_ours = dialect.delimiter == "\t" and (layout.weight, layout.width, layout.header) == (
        2,
        3,
        None,
    )
    lines: dict[bool, list[int]] = {True: [], False: []}
    for row in below_header():
        if not row.marked:
            yield row
        elif _SPREADSHEET_ERROR.fullmatch(row.fields[0]):
            raise source.error(f"{row.fields[0]} is a spreadsheet's error, not a vertex", row.line)
        elif is_shaped(row):
            (marks, labels), bare = evidence(), row.fields[0][1:]
            new = like_ours and bare not in labels and not bare.isdigit()
            lines[is_edge := row.fields[0][0] in marks or new].append(row.line)
            if is_edge:
                yield row
    if taken := lines[True]:
        remarks.facts.append(f"{counted(len(taken), 'line')} starting with # or % read as edges")
    if skipped := lines[False]:
        remarks.warnings.append(
            f"skipped {counted(len(skipped), 'comment')} shaped like an edge, from line "
            f"{skipped[0]}; a label that starts with # or % needs quotes"
        )


def _weight_text(fields: list[str], layout: Layout) -> str:
    text = (
        fields[layout.weight] if layout.weight is not None and layout.weight < len(fields) else ""
    )
    return (attribute(text, layout.key) or "") if layout.key else text


def _fault(fields: list[str], layout: Layout) -> str | None:
    """Why these fields are not an edge."""
    first, second = layout.ends
    if len(fields) <= max(first, second):
        unclosed = "; is a quote left open?" if "\n" in fields[-1] else " (see --delimiter)"
        return f"only {counted(len(fields), 'field')}, so a vertex is missing{unclosed}"
    if layout.width is not None and len(fields) > layout.width:
        return (
            f"{len(fields)} fields where {layout.width} are expected; if a label holds the "
            "separator, quote it or set --delimiter, or else choose --columns, --format or "
            "--hypergraph"
        )
    if not fields[first] or not fields[second]:
        return "a vertex label is empty"
    if layout.weight is not None and not _weight_text(fields, layout):
        return "the weight is missing, though other edges have one (--unweighted ignores them all)"
    return None
