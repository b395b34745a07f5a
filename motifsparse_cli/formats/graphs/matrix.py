"""An adjacency matrix as delimited text, with or without labels for its rows and columns."""

from itertools import chain

import numpy as np

from motifsparse_cli.errors import option
from motifsparse_cli.formats.bipartite import matrix_edges
from motifsparse_cli.formats.delimited.dialect import (
    SPACES,
    Dialect,
    Row,
    delimiter_name,
    first_lines,
    rows_of,
    unguard,
)
from motifsparse_cli.formats.delimited.lookalikes import as_rows_spell, headed_matrix, is_running
from motifsparse_cli.formats.delimited.numbers import is_number, parse_weights
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.words import counted, quoted

_NOTHING = frozenset(["", "0", "0.0", "0.000000000000000000e+00"])  # the quick way past most cells


def read_matrix(source: Source) -> RawEdges:
    dialect = _dialect(source)
    rows = [row for row in _rows(source, dialect) if not row.marked]
    if not rows:
        return RawEdges.empty(source)
    if inner := headed_matrix(rows):
        source.note("skipped the headings around the labels")
        rows = inner
    has_header = source.options.header
    if has_header is None:
        has_header = _is_header(rows)
    body = rows[1:] if has_header else rows
    if not body:
        return RawEdges.empty(source)
    labelled = _has_row_labels(rows[0].fields if has_header else None, body)
    width = len(body[0].fields) - labelled
    for row in body:
        if len(row.fields) != width + labelled:
            cause = (
                f"{counted(len(row.fields), 'field')}, where the first row has {width + labelled}"
            )
            raise source.error(cause, row.line)
    if has_header and len(rows[0].fields) not in (width, width + labelled):
        raise source.error(f"the header does not name {counted(width, 'column')}", rows[0].line)
    source.note(f"{delimiter_name(dialect.delimiter)}-separated")

    # A square matrix that names only its rows or only its columns means both.
    across = _names(source, rows[0].fields[-width:], rows[0].line) if has_header and width else None
    down = _names(source, [row.fields[0] for row in body], None) if labelled else None
    if width == len(body):
        if across == [f"V{i + 1}" for i in range(width)] and down:  # R's names for unnamed columns
            across = None
        if across and down and not source.options.bipartite:
            across = as_rows_spell(across, down)
        across, down = across or down, down or across
    if not (across and down):
        source.note(
            "rows and columns numbered from 1" if not (across or down) else "partly numbered"
        )
    across = across or [str(i + 1) for i in range(width)]
    down = down or [str(i + 1) for i in range(len(body))]

    cells = [
        (i, j, text)
        for i, row in enumerate(body)
        for j, text in enumerate(row.fields[labelled:])
        if text not in _NOTHING
    ]
    i, j = (np.array([cell[k] for cell in cells], np.int32) for k in (0, 1))
    lines = np.array([row.line for row in body])[i]
    # Even where weights are not wanted, only a number tells an edge from none.
    texts = [text for *_, text in cells]
    w = parse_weights(source, texts, lines.tolist(), dialect.delimiter == ";", always=True)
    assert w is not None
    kept = w != 0
    _check_kinds(source, down, across)
    return matrix_edges(source, down, across, i[kept], j[kept], w[kept], lines[kept])


def _dialect(source: Source) -> Dialect:
    """The last row is the likeliest to hold nothing but a label and numbers."""
    last = "".join(text for _, text in first_lines(source)[-1:])
    marks = (mark for mark in "\t;|," if mark in last)
    delimiter = source.options.delimiter or next(marks, SPACES)
    return Dialect(delimiter, trims=False)


def _rows(source: Source, dialect: Dialect) -> list[Row]:
    """Less a last column that is empty throughout, as a separator at each line's end makes."""
    rows = list(rows_of(source, dialect, source.lines(limit=len(source.data))))
    if not any(row.fields[-1] for row in rows):
        return [row._replace(fields=row.fields[:-1]) for row in rows]
    return rows


def _is_header(rows: list[Row]) -> bool:
    top = rows[0].fields
    firsts = [row.fields[0] for row in rows[1:]]
    if not all(is_number(field) for field in top[1:] if field) or top in (firsts, ["", *firsts]):
        return True
    is_short = len(rows) > 1 and len(top) + 1 == len(rows[1].fields)
    counts_columns = (
        (is_running(top) and len(top) != len(rows))
        or len(top) + 1 == len(rows)
        and len(set(top)) == len(top) > 2
    )
    has_corner = not is_number(top[0]) and len(set(top)) == len(top)
    return is_short or counts_columns or (has_corner and (not top[0] or top[1:] == firsts))


def _has_row_labels(header: list[str] | None, body: list[Row]) -> bool:
    firsts = [row.fields[0] for row in body]
    if not all(is_number(field) for field in firsts if field):
        return True
    if header is None:
        return is_running(firsts) and len(firsts) != len(body[0].fields)
    return len(header) < len(body[0].fields) or not header[0] or header[1:] == firsts


def _names(source: Source, fields: list[str], line: int | None) -> list[str]:
    names = list(map(unguard, fields))
    seen = {""}
    for name in names:
        if name in seen:
            raise source.error(f"the label {quoted(name)} is empty or stands twice", line)
        seen.add(name)
    return names


def _check_kinds(source: Source, down: list[str], across: list[str]) -> None:
    """Labels that nearly match are more likely misspelled than two kinds of vertex."""
    if len(down) != len(across) or set(down) == set(across) or source.options.bipartite is not None:
        return
    plain = ["".join(filter(str.isalnum, name)).lstrip("X") for name in chain(down, across)]
    if set(plain[: len(down)]) & set(plain[len(down) :]):
        odd = next(name for name in across if name not in down)
        raise source.error(
            f"the column {quoted(odd)} has no row, though others seem to; spell them alike, or "
            f"say {option('bipartite')} if rows and columns are two kinds of vertex"
        )
