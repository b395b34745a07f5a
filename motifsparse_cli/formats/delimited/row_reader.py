"""The edges of a block of text whose layout is known."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from motifsparse_cli.errors import option, options
from motifsparse_cli.formats.delimited.columns import Layout
from motifsparse_cli.formats.delimited.dialect import Row, attribute, rows_of, unguard
from motifsparse_cli.formats.delimited.fast_reader import read_plain
from motifsparse_cli.formats.delimited.numbers import is_number, parse_weights
from motifsparse_cli.formats.delimited.other_columns import column_at, other_columns
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import EdgeCollector, RawEdges
from motifsparse_cli.words import counted

_SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|REF|VALUE|NUM|NULL)!)")
_FOOTER = re.compile(r"\(\d+ rows?\)")
PLAIN_SIZE = 1 << 16  # bytes; a smaller file is not worth compiling a reader for


def read_rows(source: Source, layout: Layout) -> RawEdges:
    options = source.options
    needs_columns = options.reads_attributes
    is_large = len(source.data) > PLAIN_SIZE and not (
        options.attributes or options.vertex_attributes
    )
    is_quick = is_large and (layout.types is not None or not needs_columns)
    if is_quick and (plain := read_plain(source, layout)):
        if layout.types is None:
            return plain
        texts = read_column(source, layout, layout.types)
        return replace(plain, on_rows=[column_at(source, layout, layout.types, texts)])
    rows = _edge_rows(source, layout)
    if not needs_columns:
        return _read_rows(source, layout, rows)
    held = list(rows)
    return replace(_read_rows(source, layout, held), on_rows=other_columns(source, layout, held))


def read_column(source: Source, layout: Layout, at: int) -> list[str]:
    """A further field of each edge's row."""
    as_label = replace(layout, ends=(at, layout.ends[0]), weight=None)
    if len(source.data) > PLAIN_SIZE and (plain := read_plain(source, as_label)):
        return [plain.labels[word] for word in plain.u.tolist()]
    return ["".join(row.fields[at : at + 1]) for row in _edge_rows(source, layout)]


def _read_rows(source: Source, layout: Layout, rows: Iterable[Row]) -> RawEdges:
    """The general reader, which knows every special case and error."""
    edges = EdgeCollector(source)
    weights = []
    is_csv = layout.is_csv
    for line, fields, _ in rows:
        if cause := _fault(fields, layout):
            raise source.error(cause, line)
        if fields[0][:1] == "(" and _FOOTER.fullmatch(" ".join(fields)):
            raise source.error("this is a database's count of rows, not an edge; remove it", line)
        tail, head = (unguard(fields[end]) if is_csv else fields[end] for end in layout.ends)
        edges.add(tail, head, line)
        if layout.weight is not None:
            weights.append(_weight_text(fields, layout))
        elif layout.key and not source.options.unweighted and attribute(fields[-1], layout.key):
            raise source.error("this edge has a weight, but the first ones have none", line)
    if layout.weight is None:
        return edges.raw()
    return edges.raw(parse_weights(source, weights, edges.lines, layout.dialect.delimiter == ";"))


def _fault(fields: list[str], layout: Layout) -> str | None:
    """Why these fields are not an edge. A new check on single rows belongs here."""
    first, second = layout.ends
    if len(fields) <= max(first, second):
        hint = "; is a quote left open?" if "\n" in fields[-1] else f" (see {option('delimiter')})"
        if "::" in fields[0]:
            hint = (
                f"; for `::`, say {option('delimiter', ':')}, and for ratings {option('bipartite')}"
            )
        return f"only {counted(len(fields), 'field')}, so a vertex is missing{hint}"
    if layout.width is not None and len(fields) > layout.width:
        return (
            f"{len(fields)} fields where {layout.width} are expected; if a label holds the "
            f"separator, quote it or set {option('delimiter')}, or else choose "
            f"{options('or', 'columns', 'format', 'hypergraph')}"
        )
    if not fields[first] or not fields[second]:
        return "a vertex label is empty"
    if layout.weight is not None and not _weight_text(fields, layout):
        return (
            "the weight is missing, though other edges have one "
            f"({option('unweighted')} ignores them all)"
        )
    return None


def _weight_text(fields: list[str], layout: Layout) -> str:
    if layout.weight is None or layout.weight >= len(fields):
        return ""
    return attribute(fields[layout.weight], layout.key) if layout.key else fields[layout.weight]


def _rows_below_header(source: Source, layout: Layout) -> Iterator[Row]:
    """Less any that repeat it, as where files were joined."""
    rows = rows_of(source, layout.dialect, source.lines())
    header = list(layout.words)
    while header and not header[-1]:
        header.pop()
    return (row for row in rows if row.line > layout.top and row.fields != header)


def _edge_rows(source: Source, layout: Layout) -> Iterator[Row]:
    """The rows below the header, less comments."""
    hashtags = None  # finding them takes another pass, which few files need
    taken, skipped = [], []
    for row in _rows_below_header(source, layout):
        if not row.marked:
            yield row
        elif _SPREADSHEET_ERROR.fullmatch(row.fields[0]):
            raise source.error(f"{row.fields[0]} is a spreadsheet's error, not a vertex", row.line)
        elif _could_be_edge(row, layout):
            hashtags = _hashtags(source, layout) if hashtags is None else hashtags
            if row.fields[0] in hashtags:
                taken.append(row.line)
                yield row
            else:
                skipped.append(row.line)
    if taken:
        source.note(f"{counted(len(taken), 'line')} starting with # or % read as edges")
    if skipped:
        source.warn(
            f"skipped {counted(len(skipped), 'comment')} shaped like an edge, from line "
            f"{skipped[0]}; a label that starts with # or % needs quotes"
        )


def _could_be_edge(row: Row, layout: Layout) -> bool:
    """More is asked of a row that starts like a comment: a word at the mark, a true weight."""
    if _fault(row.fields, layout):
        return False
    if not row.marked:
        return True
    has_word = bool(row.fields[0].strip("#%")) and row.fields[0][1] not in " \t"
    return has_word and (layout.weight is None or is_number(_weight_text(row.fields, layout)))


def _hashtags(source: Source, layout: Layout) -> set[str]:
    """The first fields that start with # or % and yet are labels.

    A line that starts so and is shaped like an edge may also be one that was commented out. It is
    an edge if the mark starts a second label somewhere; or, in a file shaped like our own output,
    if its label would be new even without the mark.
    """
    rows = [row for row in _rows_below_header(source, layout) if _could_be_edge(row, layout)]
    labels = {row.fields[column] for row in rows for column in layout.ends}
    initials = {row.fields[layout.ends[1]][0] for row in rows}
    shape = (layout.dialect.delimiter, layout.top, layout.width, layout.weight)
    like_ours = shape == ("\t", 0, 3, 2)
    return {
        first
        for first in (row.fields[0] for row in rows if row.marked)
        if first[0] in initials
        or (like_ours and first[1:] not in labels and not first[1:].isdigit())
    }
