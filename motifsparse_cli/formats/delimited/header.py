"""Finds what stands above an edge list's first edge: a header, or a line of counts."""

import re
from collections import Counter
from itertools import takewhile
from typing import NamedTuple

from motifsparse_cli.errors import advice, option
from motifsparse_cli.formats.delimited.column_names import (
    NO_VERTEX,
    matching,
    names_ends,
    names_two_kinds,
    role,
    twins,
)
from motifsparse_cli.formats.delimited.dialect import (
    COMMENT_MARKS,
    PADDING,
    Row,
    Sample,
    end_labels,
    rows_of,
    usual_width,
)
from motifsparse_cli.formats.delimited.numbers import is_number, is_numeric, is_whole
from motifsparse_cli.formats.source import Source
from motifsparse_cli.words import counted, quoted

MAX_TITLE_ROWS = 10

_CONTENT_LINE = re.compile(rb"(?m)^[ \t]*[^#%\s]")


class Header(NamedTuple):
    line: int = 0  # the edges stand below it
    names: list[str] = []


def find_header(source: Source, sample: Sample) -> Header:
    rows = sample.rows
    wanted = source.options.header
    if wanted is False or not rows:
        source.note("no header")
        return Header()
    if _are_counts(source, rows):
        source.warn(
            f"line {rows[0].line} was skipped, as it counts the vertices or edges that follow"
            + advice(f"; if it is an edge, say {option('no_header')}")
        )
        return Header(rows[0].line)
    row = _by_words(rows) or _one_short(source, rows) or _from_pandas(source, sample)
    type_name = (source.options.edge_type or "").casefold()
    names_types = not is_number(type_name) and type_name in map(str.casefold, rows[0].fields[2:])
    wanted = wanted or bool(type_name and names_types)
    row = row or _behind_mark(source, sample) or (rows[0] if wanted else None)
    if row is None:
        source.note("no header")
        return Header()
    above = ", and the title above it" if row.line > rows[0].line else ""
    source.note(f"skipped the header on line {row.line}{above}")
    body = [x for x in rows if x.line > row.line]
    return Header(row.line, _column_names(source, _with_nameless(source, sample, row), body))


def counted_edges(rows: list[Row]) -> set[int]:
    """If the first row could be `n m`, `n n m` or the like: how many rows it promises."""
    top, *body = rows
    width = usual_width(body)
    if not body or len(top.fields) > 3 or not all(map(is_whole, top.fields)):
        return set()
    numbers = list(map(int, top.fields))
    labels = end_labels(body)
    largest = max([len(labels), *(int(label) for label in labels if is_whole(label))])
    if len(numbers) == 1:
        return set(numbers)
    if len(numbers) == 3:  # an edge with a weight, unless it is a loop or the others have none
        fits = (numbers[0] == numbers[1] or width == 2) and max(numbers[:2]) >= largest
        return {numbers[2]} if fits else set()
    n, m = numbers
    if width > 2:  # it cannot be an edge, so `m n` is as good
        return {m, 2 * m, n} if max(n, m) >= len(labels) else set()
    return ({m, 2 * m} | ({n} if n > m >= largest else set())) if n >= largest and m > 1 else set()


def _are_counts(source: Source, rows: list[Row]) -> bool:
    promised = counted_edges(rows)
    if max(promised, default=0) < len(rows) - 1 and len(rows[0].fields) > 1:
        return False
    if len(rows[0].fields) == 1 and promised:  # the number of vertices, or else of edges
        labels = end_labels(rows[1:])
        if all(len(row.fields) > 1 for row in rows[1:]) and max(promised) >= len(labels):
            return True
    return content_lines(source) - 1 in promised


def content_lines(source: Source) -> int:
    return sum(1 for _ in _CONTENT_LINE.finditer(source.data))


def _by_words(rows: list[Row]) -> Row | None:
    """A header has words where the rows have numbers, or well-known names that are not labels."""
    width = usual_width(rows[1:] or rows)
    uses = Counter(field for fields in {tuple(row.fields) for row in rows} for field in set(fields))
    for at, row in enumerate(rows[:MAX_TITLE_ROWS]):
        fields = row.fields
        below = rows[at + 1 :]
        if len(fields) == width and any(map(is_number, fields)) and fields[0]:
            break  # a row of data: no header can follow
        numeric = sum(1 for column in range(width) if is_numeric(below, column))
        unique = all(uses[field] == 1 for field in fields if field)
        # `u v` is as likely an edge, unless the labels below are numbers.
        telling = len(fields) > 2 or (unique and (numeric or len("".join(fields)) > 2))
        if (names_ends(fields) or _has_twins(fields, below) or _has_one_end(fields)) and telling:
            return row
        if len(fields) == width and below:
            set_apart = below[0].line > row.line + 1
            if names_ends(below[0].fields) and (set_apart or width > 2):
                continue  # a title that happens to have as many words
            has_index = fields == ["", *map(str, range(width - 1))]
            above_numbers = numeric >= (1 if width > 2 else 2)  # weights, or both ends
            is_known = names_two_kinds(*fields[:2]) if len(fields) > 1 else False
            return row if has_index or (unique and (above_numbers or is_known)) else None
    return None


def _has_twins(fields: list[str], below: list[Row]) -> bool:
    """`gene1,gene2`, above labels that are not like `gene3`."""
    stems = tuple(fields[first][:3].lower() for first, _ in twins(fields))
    labels = (field.lower() for row in below for field in row.fields)
    return bool(stems and below) and not any(label.startswith(stems) for label in labels)


def _one_short(source: Source, rows: list[Row]) -> Row | None:
    """As R's write.table makes it, with no name for the column of row names."""
    top, *body = rows
    labels = {field for row in body for field in row.fields}
    is_words = not any(is_number(field) or field in labels for field in top.fields)
    is_short = all(len(row.fields) == len(top.fields) + 1 for row in body)
    has_names = body and (_is_quoted(source, top) or _is_numbered(body))
    return top if len(top.fields) > 1 and is_words and is_short and has_names else None


def _is_quoted(source: Source, row: Row) -> bool:
    return next(text for line, text in source.lines() if line == row.line).startswith('"')


def _is_numbered(body: list[Row]) -> bool:
    return all(row.fields[0] == str(i) for i, row in enumerate(body, 1))


def _from_pandas(source: Source, sample: Sample) -> Row | None:
    """Columns without names are written `0,1`, which is also a common first edge."""
    top, *body = sample.rows
    if not body or top.fields != list(map(str, range(usual_width(body)))):
        return None
    labels = end_labels(body)
    if not any(map(is_number, labels)):
        return top
    goes_on = {"0", "1", "2"}.intersection(body[0].fields[:2]) and "0" in labels
    if sample.dialect.delimiter == "," and not goes_on and source.options.header is None:
        source.warn(
            f"line {top.line} was read as an edge; if it is pandas' header for columns without "
            f"names, say {option('header')}, and otherwise {option('no_header')}"
        )
    return None


def _behind_mark(source: Source, sample: Sample) -> Row | None:
    """The last comment before the edges, if it has a fitting word for each column."""
    first = sample.rows[0]
    above = takewhile(lambda item: item[0] < first.line, source.lines())
    comments = [(line, text.strip(PADDING)) for line, text in above if text.strip(PADDING)]
    if not comments or not comments[-1][1].startswith(COMMENT_MARKS):
        return None
    line, text = comments[-1]
    bare = text.lstrip("".join(COMMENT_MARKS) + " ")
    if bare.count('"') % 2:
        return None
    row = next(rows_of(source, sample.dialect, iter([(line, bare)])), None)
    if not row or len(row.fields) != usual_width(sample.rows) or any(map(is_number, row.fields)):
        return None
    options = source.options
    is_asked_for = options.header and any(map(is_number, first.fields))
    is_known = names_ends(row.fields) or twins(row.fields) or names_two_kinds(*row.fields[:2])
    return row if is_asked_for or options.names_columns or is_known else None


def _has_one_end(fields: list[str]) -> bool:
    """Such as `target,weight`, which is a header although it will not do."""
    return any(map(role, fields)) and bool(matching(NO_VERTEX, fields))


def _with_nameless(source: Source, sample: Sample, header: Row) -> Row:
    """With the empty names at its end, as far as the rows fill those columns."""
    line = next(item for item in source.lines() if item[0] == header.line)
    whole = next(rows_of(source, sample.dialect._replace(trims=False), iter([line])))
    widest = max(len(row.fields) for row in sample.rows if row.line >= header.line)
    blanks = whole.fields[len(header.fields) : widest]
    return header if any(blanks) else header._replace(fields=header.fields + blanks)


def _column_names(source: Source, header: Row, body: list[Row]) -> list[str]:
    width = len(header.fields) + 1
    if not body or any(len(row.fields) != width for row in body):
        return header.fields
    are_distinct = len({row.fields[0] for row in body}) == len(body)
    if _is_numbered(body) or (are_distinct and _is_quoted(source, header)):
        source.note("row names in column 1")
        return ["", *header.fields]
    if source.options.columns and not source.options.names_columns:
        return [""] * width
    raise source.error(
        f"the header {quoted(', '.join(header.fields))} is one field short of the rows' "
        f"{counted(width, 'field')}; if the first column holds row names, say "
        f"{option('columns', '2,3,4' if width > 3 else '2,3')}, and otherwise "
        f"{option('columns', '1,2,3')}",
        header.line,
    )
