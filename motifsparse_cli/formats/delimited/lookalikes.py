"""Notices, in a table's first rows, that it is not the edge list that it would be read as.

What is certain is read rightly, and what is likely is refused with the options that settle it. Each
test asks for several signs, so that ordinary edge lists pass in silence.
"""

import math
import re
from itertools import pairwise

from motifsparse_cli.errors import InputError, advice, option
from motifsparse_cli.formats.delimited.column_names import names_ends
from motifsparse_cli.formats.delimited.dialect import SAMPLE, Row, usual_width
from motifsparse_cli.formats.delimited.header import content_lines
from motifsparse_cli.formats.delimited.numbers import is_number
from motifsparse_cli.formats.source import Source
from motifsparse_cli.words import quoted

TIME = re.compile(r"(1\d|[6-9])\d{8}(\d{3})?|\d{4}-\d\d-\d\d.*")  # Unix time, or a date
_TIME_OR_YEAR = re.compile(rf"{TIME.pattern}|(19|20)\d\d")
_INTERACTION = re.compile("pp|pd|pr|rc|cr|gl|pm|mp|interacts.with|(controls|in.complex).*")
_AS_IT_IS = advice(f"; if it is an edge list after all, say {option('columns', '1,2,3')}")


class OtherFormat(InputError):
    """The table is certainly in this format. A caller that can read that one need not fail."""

    def __init__(self, source: Source, name: str, title: str) -> None:
        super().__init__(f"{source.name}: this is {title}, not a list of pairs")
        self.name = name


def column(rows: list[Row], at: int) -> list[str]:
    return [row.fields[at] for row in rows if at < len(row.fields)]


def check_matrix(source: Source, rows: list[Row]) -> None:
    """`rows` include any header."""
    top, *body = rows
    cells = [field for row in body for field in row.fields[1:] if field]
    if not body or not all(map(is_number, cells)) or names_ends(top.fields):
        return
    down = column(body, 0)
    is_whole = len(rows) < SAMPLE
    # Labels along both sides. Of a large matrix, these are only the first rows.
    for across in top.fields[1:], top.fields:
        matches = set(across) == set(down) if is_whole else across[: len(down)] == down
        if matches and len(across) > 1 and len(set(down)) == len(down) and len(cells) > 1:
            has_words = not any(map(is_number, across))
            if has_words or (not top.fields[0] and len(across) > 3):
                raise OtherFormat(source, "matrix", "an adjacency matrix")
            if not top.fields[0] and _has_zero_diagonal([row.fields[1:] for row in body]):
                raise _may_be_matrix(source, top, "2,3,4")
    is_indexed = all(label.isdigit() for label in down)
    if not top.fields[0] and len(top.fields) > 2 and not is_indexed and len(set(down)) == len(down):
        raise _may_be_matrix(source, top, "2,3")
    # No labels, or only the columns'.
    has_header = not any(map(is_number, top.fields))
    table = [row.fields for row in rows[has_header:]]
    width = len(top.fields)
    entries = {field for fields in table for field in fields}
    if width > 2 and {len(fields) for fields in table} == {width} and all(map(is_number, entries)):
        is_square = len(table) == min(width, SAMPLE - has_header)
        is_binary = entries <= {"0", "1"} and len(table) > 2
        if is_binary or (is_square and (width > 4 or _has_zero_diagonal(table))):
            raise _may_be_matrix(source, top, "1,2,3")


def _has_zero_diagonal(table: list[list[str]]) -> bool:
    return all(i >= len(row) or not row[i].strip("0.,e+") for i, row in enumerate(table))


def _may_be_matrix(source: Source, top: Row, columns: str) -> InputError:
    return source.error(
        f"this looks like an adjacency matrix; if it is one, say {option('format', 'matrix')}, "
        f"and if it has an edge on each line, name the columns, as in {option('columns', columns)}",
        top.line,
    )


def check_unnamed(source: Source, rows: list[Row]) -> None:
    """For a table with no header, whose columns the user has not chosen."""
    _check_sif(source, rows)
    _check_adjacency_list(source, rows)
    _check_times_first(source, rows)
    _check_size_line(source, rows)


def _check_sif(source: Source, rows: list[Row]) -> None:
    """The second field is one of a few words, which are no vertices."""
    triples = [row for row in rows if len(row.fields) > 2]
    if not triples or any(len(row.fields) == 2 for row in rows):
        return
    tails, kinds = set(column(rows, 0)), set(column(triples, 1))
    heads = {field for row in triples for field in row.fields[2:]}
    if any(map(is_number, kinds)) or kinds & (tails | heads):
        return
    if all(map(_INTERACTION.fullmatch, kinds)):
        raise OtherFormat(source, "sif", "SIF")
    if all(map(is_number, heads)):
        likely = len(kinds) <= len(triples) / 3 and 2 * len(heads & tails) > max(
            map(len, (heads, tails))
        )
    else:
        likely = bool(heads & tails) or (len(kinds) < len(heads) and not source.options.unweighted)
    if likely:
        raise source.error(
            f"{quoted(triples[0].fields[1])} looks like a kind of interaction between the fields "
            f"beside it; if so, say {option('format', 'sif')}, and if the first two fields are the "
            f"edge, {option('columns', '1,2')}",
            triples[0].line,
        )


def _check_adjacency_list(source: Source, rows: list[Row]) -> None:
    """Each line starts with another vertex, and lines of unequal length go on with vertices."""
    widths = {len(row.fields) for row in rows}
    further = {field for row in rows for field in row.fields[2:] if field}
    labels = {label for row in rows for label in row.fields[:2]}
    if len(widths) < 2 or len(set(column(rows, 0))) < len(rows) or not further & labels:
        return
    if len(widths) == 2 and all(map(is_number, further)) and source.options.unweighted:
        return
    raise source.error(
        f"lines have from {min(widths)} to {max(widths)} fields; for adjacency lists, each a "
        f"vertex and its neighbours, say {option('format', 'adjlist')}"
        + advice(f"; for hyperedges, {option('hypergraph')}")
        + f"; and for edges of which some lack a weight, {option('columns', '1,2')}",
        next(row.line for row in rows if len(row.fields) != len(rows[0].fields)),
    )


def _check_times_first(source: Source, rows: list[Row]) -> None:
    """Contact lists are `time i j`: a rising first column, and two that hold the same things."""
    if usual_width(rows) < 3 or any(len(row.fields) < 3 for row in rows):
        return
    times, second, third = (column(rows, at) for at in range(3))
    ends = set(second), set(third)
    is_stamp = all(map(TIME.fullmatch, times)) and not any(map(TIME.fullmatch, second))
    if is_stamp and "-" in times[0]:
        likely = True
    elif not _is_rising(times) or any(map(str.__eq__, second, third)):
        return
    else:
        values = list(map(int, times))
        numbers = [int(label) for label in ends[0] | ends[1] if _is_rising([label])]
        has_step = len(set(values)) > 2 and math.gcd(*(b - a for a, b in pairwise(values))) > 1
        is_apart = not set(times) & (ends[0] | ends[1]) and values[-1] > max(numbers, default=0)
        are_alike = 4 * len(ends[0] & ends[1]) >= max(map(len, ends))
        likely = are_alike and (is_stamp or has_step or is_apart)
    if likely:
        raise source.error(
            "column 1 looks like times, as in a contact list `time i j`; if so, say "
            f"{option('columns', '2,3')}{_AS_IT_IS}",
            rows[0].line,
        )


def _is_rising(texts: list[str]) -> bool:
    if not all(text.isascii() and text.isdigit() and len(text) < 19 for text in texts):
        return False
    return all(int(a) <= int(b) for a, b in pairwise(texts))


def _check_size_line(source: Source, rows: list[Row]) -> None:
    """`rows columns entries`, which could also be an edge with a weight."""
    top, *body = rows
    ends = [column(body, 0), column(body, 1)]
    if len(top.fields) != 3 or len(body) < 4 or not all(_is_rising([x]) for x in top.fields):
        return
    if not all(_is_rising([label]) for end in ends for label in end) or int(top.fields[2]) < len(
        body
    ):
        return
    fits = all(
        max(map(int, end), default=0) <= int(x) for end, x in zip(ends, top.fields, strict=False)
    )
    if fits and int(top.fields[2]) == content_lines(source) - 1:
        raise source.error(
            "this looks like the size line of a Matrix Market file with no banner; if so, say "
            f"{option('format', 'mtx')}{_AS_IT_IS}",
            top.line,
        )


def looks_like_times(rows: list[Row], ends: tuple[int, int], weight: int) -> bool:
    """By their form; or since they rise, and pairs meet again and again."""
    values = column(rows, weight)
    if len(values) == len(rows) and all(map(_TIME_OR_YEAR.fullmatch, values)):
        return True
    pairs = set(zip(column(rows, ends[0]), column(rows, ends[1]), strict=False))
    return len(set(values)) > 2 and len(pairs) < len(rows) and _is_rising(values)
