"""Notices, in a table's first rows, that it is not the edge list that it would be read as.

What is certain is read rightly, and what is likely is refused with the options that settle it. Each
test asks for several signs, so that ordinary edge lists pass in silence.
"""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise, product

from motifsparse_cli.errors import InputError, advice, option
from motifsparse_cli.formats.delimited.column_names import names_ends
from motifsparse_cli.formats.delimited.dialect import OUR_ROW, SAMPLE, Row, end_labels, usual_width
from motifsparse_cli.formats.delimited.header import content_lines
from motifsparse_cli.formats.delimited.numbers import is_number, is_whole
from motifsparse_cli.formats.source import Source
from motifsparse_cli.words import quoted

MAX_HEADINGS = 3  # rows above a matrix's labels, or columns before them

_DATE = re.compile(r"\d{4}-\d\d-\d\d.*")
TIME = re.compile(rf"(1\d|[6-9])\d{{8}}(\d{{3}})?|{_DATE.pattern}")  # Unix time, or a date
_TIME_OR_YEAR = re.compile(rf"{TIME.pattern}|(19|20)\d\d([01]\d[0-3]\d)?")
_INTERACTION = re.compile("pp|pd|pr|rc|cr|gl|pm|mp|interacts.with|(controls|in.complex).*")
_FEW_OF_OURS = re.compile(b"(?:%s){1,100}" % OUR_ROW)
_AS_IT_IS = advice(f"; if it is an edge list after all, say {option('columns', '1,2,3')}")


class OtherFormat(InputError):
    """The table is certainly in this format. A caller that can read that one need not fail."""

    def __init__(self, source: Source, name: str, title: str) -> None:
        super().__init__(f"{source.name}: this is {title}, not a list of pairs")
        self.name = name


@contextmanager
def lenient_with_our_own(source: Source) -> Iterator[None]:
    """What this tool has written must open again, and a few rows can show any sign by chance."""
    try:
        yield
    except InputError as error:
        if isinstance(error, OtherFormat) or not _FEW_OF_OURS.fullmatch(source.data):
            raise
        source.warn(str(error).removeprefix(f"{source.name}, "))


def column(rows: list[Row], at: int) -> list[str]:
    return [row.fields[at] for row in rows if at < len(row.fields)]


def is_running(texts: list[str]) -> bool:
    """Whether they number their rows, from 0 or 1."""
    counts = ([str(i + first) for i in range(len(texts))] for first in (0, 1))
    return len(texts) > 2 and texts in counts


def check_brackets(source: Source, body: list[Row]) -> None:
    """Tuples and JSON fall apart at their commas into what would pass for labels."""

    def is_torn(label: str) -> bool:
        return label[:1] in "([{" and sum(map(label.count, "([{")) > sum(map(label.count, ")]}"))

    torn = [row for row in body if any(map(is_torn, row.fields[:2]))]
    if 2 * len(torn) > len(body):
        raise source.error(
            "a bracket is not closed within its label, as in tuples or JSON; write the labels "
            f"with tabs between them, or confirm the separator with {option('delimiter')}",
            torn[0].line,
        )


def check_matrix(source: Source, rows: list[Row]) -> None:
    """`rows` include any header."""
    if headed_matrix(rows):
        raise OtherFormat(source, "matrix", "an adjacency matrix")
    top, *body = rows
    cells = [field for row in body for field in row.fields[1:] if field]
    if not body or not all(map(is_number, cells)):
        return
    down = column(body, 0)
    if top.fields[-len(down) :] == [f"V{label}" for label in down] and len(down) > 2:  # from R
        raise _may_be_matrix(source, top, "2,3,4")
    is_header = names_ends(top.fields)
    if is_header and len(down) <= 3:  # more labels, such as a to z, may well include i and j
        return
    is_whole = len(rows) < SAMPLE
    # Labels along both sides. Of a large matrix, these are only the first rows.
    for across in top.fields[1:], top.fields:
        spelled = as_rows_spell(across, down)
        matches = set(spelled) == set(down) if is_whole else spelled[: len(down)] == down
        if matches and len(across) > 1 and len(set(down)) == len(down) and len(cells) > 1:
            has_words = not any(map(is_number, across))
            if has_words or (not top.fields[0] and len(across) > 3):
                raise OtherFormat(source, "matrix", "an adjacency matrix")
            if not top.fields[0] and _has_zero_diagonal([row.fields[1:] for row in body]):
                raise _may_be_matrix(source, top, "2,3,4")
    if is_header:
        return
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


def as_rows_spell(across: list[str], down: list[str]) -> list[str]:
    """A matrix's column labels. R writes the column for `7` as `X7`, and for `a b` as `a.b`."""
    labels = {re.sub(r"[^\w.]", ".", re.sub(r"^(?![^\W\d_]|\.)", "X", x)): x for x in down}
    labels |= {label: label for label in down}
    return [labels.get(name, name) for name in across]


def headed_matrix(rows: list[Row]) -> list[Row] | None:
    """A labelled matrix, less the titles or groups that stand above and before its labels."""
    for above, before in product(range(min(len(rows), MAX_HEADINGS + 1)), range(MAX_HEADINGS + 1)):
        top, *body = (row._replace(fields=row.fields[before:]) for row in rows[above:])
        across = top.fields[1:]
        if body and not any(body[0].fields[1:]) and not set(body[0].fields) & set(across):
            del body[0]  # pandas names the headings here
        down = column(body, 0)
        is_part = len(rows) == SAMPLE and across[: len(down)] == down
        if not (above or before) or len(set(down)) < 3 or not (across == down or is_part):
            continue
        cells = (field for row in body for field in row.fields[1:] if field)
        if len(set(down)) == len(down) and all(map(is_number, cells)):
            return [top._replace(fields=["", *across]), *body]
    return None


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
    _check_listed_neighbours(source, rows)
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
    labels = end_labels(rows)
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


def _check_listed_neighbours(source: Source, rows: list[Row]) -> None:
    """`1: 2 3`, or a tab and then `2,3`."""
    vertices = set(column(rows, 0))
    lists = [field.split(",") for field in column(rows, 1) if "," in field]
    known = sum(all(part.strip() in vertices for part in parts) for parts in lists)
    has_colons = all(re.match(r"[^:\s]+:(\s|$)", row.fields[0]) for row in rows)
    if len(vertices) == len(rows) > 1 and (has_colons or 2 * known > len(lists)):
        raise source.error(
            f"each line looks like a vertex and its neighbours; if so, say "
            f"{option('format', 'adjlist')}, and if it is one edge, {option('columns', '1,2')}",
            rows[0].line,
        )


def _check_times_first(source: Source, rows: list[Row]) -> None:
    """Contact lists are `time i j`: a rising first column, and two that hold the same things."""
    if usual_width(rows) < 3 or any(len(row.fields) < 3 for row in rows):
        return
    times, second, third = (column(rows, at) for at in range(3))
    if all(map(_DATE.fullmatch, times)) and not any(map(_DATE.fullmatch, second)):
        raise _times_first(source, rows[0])
    if not _is_rising(times) or any(map(str.__eq__, second, third)):
        return

    # How alike the next two columns are.
    ends = set(second), set(third)
    fewer, more = sorted(map(len, ends))
    shared = len(ends[0] & ends[1]) / more
    are_alike = shared >= 0.25

    # How much the first is like a clock.
    values = list(map(int, times))
    labels = ends[0] | ends[1]
    largest = max((int(label) for label in labels if is_whole(label)), default=0)
    is_apart = labels.isdisjoint(times) and values[-1] > largest
    is_stamp = all(map(TIME.fullmatch, times)) and not any(map(TIME.fullmatch, second))
    has_step = len(set(values)) > 2 and math.gcd(*(b - a for a, b in pairwise(values))) > 1
    if are_alike and (is_stamp or is_apart or has_step):
        raise _times_first(source, rows[0])
    if has_step and fewer > max(50, more / 1.5):
        raise _times_first(source, rows[0])

    is_path = second == [str(value + 1) for value in values]
    is_numbered = is_running(times) and len(rows) > 3 and are_alike and not is_path
    if is_numbered or (shared >= 0.6 and fewer >= 10):
        source.warn(
            "columns 2 and 3 hold much the same labels; if column 1 counts rows or times, say "
            f"{option('columns', '2,3')}, and otherwise {option('columns', '1,2,3')}"
        )


def _times_first(source: Source, top: Row) -> InputError:
    return source.error(
        "column 1 looks like times, as in a contact list `time i j`; if so, say "
        f"{option('columns', '2,3')}{_AS_IT_IS}",
        top.line,
    )


def _is_rising(texts: list[str]) -> bool:
    return all(map(is_whole, texts)) and all(int(a) <= int(b) for a, b in pairwise(texts))


def _check_size_line(source: Source, rows: list[Row]) -> None:
    """`rows columns entries`, which could also be an edge with a weight."""
    top, *body = rows
    down, across = column(body, 0), column(body, 1)
    if (
        len(top.fields) != 3
        or len(across) < 4
        or not all(map(is_whole, top.fields + down + across))
    ):
        return
    height, width, entries = map(int, top.fields)
    fits = max(map(int, down)) <= height and max(map(int, across)) <= width
    if fits and entries >= len(body) and entries == content_lines(source) - 1:
        raise source.error(
            "this looks like the size line of a Matrix Market file with no banner; if so, say "
            f"{option('format', 'mtx')}{_AS_IT_IS}",
            top.line,
        )


def looks_like_times(rows: list[Row], ends: tuple[int, int], weight: int) -> bool:
    """By their form; or since they rise, and are many or the same pairs come again."""
    values = column(rows, weight)
    if len(values) == len(rows) and all(map(_TIME_OR_YEAR.fullmatch, values)):
        return True
    pairs = set(zip(column(rows, ends[0]), column(rows, ends[1]), strict=False))
    recur = len(set(values)) > 2 and len(pairs) < len(rows)
    return (recur or len(set(values)) > max(50, len(rows) / 2)) and _is_rising(values)


def looks_like_references(values: list[str]) -> bool:
    """Long whole numbers of about one length. Amounts vary more, or are round."""
    if not values or not all(map(is_whole, values)) or all(x.endswith("0") for x in values):
        return False
    lengths = set(map(len, values))
    return min(lengths) > 5 and max(lengths) - min(lengths) <= 1
