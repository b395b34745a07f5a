"""Works out an edge list's header and which of its columns hold what, from its first rows."""

import re
from collections import Counter
from dataclasses import dataclass

from motifsparse_cli.errors import InputError, advice, option
from motifsparse_cli.formats.delimited.dialect import (
    Dialect,
    Row,
    attribute,
    delimiter_name,
    sample_rows,
    usual_width,
)
from motifsparse_cli.formats.delimited.numbers import is_number
from motifsparse_cli.formats.source import Source
from motifsparse_cli.words import quoted

MAX_TITLE_ROWS = 10

_THING = "(?:node|vertex|id|name|label)"
# An end's column is called by a role (`from_id`), a suffix (`node1`) or a name of its own (`u`).
_SOURCE = re.compile(
    f"{_THING}*(?:source|src|from|origin|sender){_THING}*"
    f"|{_THING}+(?:1|a|i|u|start)"
    "|u|i|v1|row|start"
)
_TARGET = re.compile(
    f"{_THING}*(?:target|tgt|dst|dest|destination|to|receiver|recipient){_THING}*"
    f"|{_THING}+(?:2|b|j|v|end)"
    "|v|j|v2|col|end"
)
_ANY_END = re.compile("source|target|from|to")
_WEIGHT = re.compile("(edge)?weights?|w|wt")
_NOT_WEIGHT = re.compile(
    "|(edge|row)?(id|index|key|no|label|type)|unnamed0|t|ts|year|.*(time|date).*"
)
_TIME = re.compile(r"(1\d|[6-9])\d{8}(\d{3})?|\d{4}-\d\d-\d\d.*")  # Unix time, or a date
_TIME_OR_YEAR = re.compile(rf"{_TIME.pattern}|(19|20)\d\d")


@dataclass(frozen=True)
class Layout:
    dialect: Dialect
    header: Row | None
    ends: tuple[int, int]  # the columns of the two labels
    weight: int | None
    width: int | None  # the most fields a row may have
    key: str | None = None  # the weight's name in an attribute dict


def find_layout(source: Source) -> Layout:
    options = source.options
    dialect, rows = sample_rows(source, options.delimiter)
    source.note(f"{delimiter_name(dialect.delimiter)}-separated")

    # The header.
    header = _find_header(rows, options.header)
    body = [row for row in rows if header is None or row.line > header.line]
    if not body:
        raise source.error("there are no edges in it")
    top = rows[0].fields
    one_end = len(top) == 2 and _matching(_WEIGHT, top) and _matching(_ANY_END, top)
    if one_end and options.header is None:
        raise source.error(
            "the header names a weight and only one vertex"
            + advice(f" (if it is an edge, say {option('no_header')})"),
            rows[0].line,
        )
    if header:
        above = "" if header is rows[0] else ", and the title above it"
        source.note(f"skipped the header on line {header.line}{above}")
    else:
        source.note("no header")
    if dialect.delimiter != "\t" and not (options.delimiter or options.columns or header):
        _check_brackets(source, body)

    # NetworkX's two labels and a dict.
    if dialect.attributes:
        key = options.weight_name or "weight"
        weighted = not options.unweighted and any(attribute(row.fields[-1], key) for row in body)
        source.note(f"weights from the attribute {quoted(key)}" if weighted else "unweighted")
        return Layout(dialect, header, (0, 1), weight=2 if weighted else None, width=3, key=key)

    # The columns of the two labels, and perhaps of the weight.
    names = _column_names(header, body) if header else []
    if options.columns:
        columns = _chosen(source, options.columns, names)
    elif header:
        columns = _by_name(source, names, body, header.line)
    else:
        columns = _by_position(source, body)
    weight = columns[2] if len(columns) > 2 and not options.unweighted else None
    _describe(source, columns, weight, names, body)
    width = None if options.columns and not header else len(names) or usual_width(body)
    return Layout(dialect, header, (columns[0], columns[1]), weight, width)


def _find_header(rows: list[Row], has_header: bool | None) -> Row | None:
    """A header has words where the rows have numbers, or well-known names that are not labels.

    `has_header` is the user's word on it, if any.
    """
    if has_header is False or not rows:
        return None
    width = usual_width(rows[1:] or rows)
    uses = Counter(field for fields in {tuple(row.fields) for row in rows} for field in set(fields))
    for at, row in enumerate(rows[:MAX_TITLE_ROWS]):
        fields = row.fields
        below = rows[at + 1 :]
        if len(fields) == width and any(map(is_number, fields)) and fields[0]:
            break  # a row of data: no header can follow
        numeric = sum(1 for column in range(width) if _is_numeric(below, column))
        unique = all(uses[field] == 1 for field in fields if field)
        # `u v` is as likely an edge, unless the labels below are numbers.
        telling = len(fields) > 2 or (unique and (numeric or len("".join(fields)) > 2))
        if _names_ends(fields) and telling:
            return row
        if len(fields) == width and below:
            set_apart = below[0].line > row.line + 1
            if _names_ends(below[0].fields) and (set_apart or width > 2):
                continue  # a title that happens to have as many words
            from_pandas = fields == ["", *map(str, range(width - 1))]
            above_numbers = unique and numeric >= (1 if width > 2 else 2)  # weights, or both ends
            return row if has_header or from_pandas or above_numbers else None
    return rows[0] if has_header else None


def _column_names(header: Row, body: list[Row]) -> list[str]:
    """R leaves out the name of its column of row numbers."""
    numbered = all(
        len(row.fields) == len(header.fields) + 1 and row.fields[0] == str(i)
        for i, row in enumerate(body, 1)
    )
    return ["", *header.fields] if numbered else header.fields


def _matching(pattern: re.Pattern[str], names: list[str]) -> list[int]:
    """The columns with such a name, whatever its case, punctuation or unit in brackets."""
    plain = (re.sub(r"\(.*\)|\[.*\]|[\W_]", "", name.casefold()) for name in names)
    return [i for i, name in enumerate(plain) if pattern.fullmatch(name)]


def _names_ends(fields: list[str]) -> bool:
    return bool(_matching(_SOURCE, fields) and _matching(_TARGET, fields))


def _is_numeric(rows: list[Row], column: int) -> bool:
    """Whether most of a column is numbers; the rest are errors, reported with their lines."""
    values = [row.fields[column] for row in rows if column < len(row.fields) and row.fields[column]]
    return 2 * len(list(filter(is_number, values))) > len(values)


def _check_brackets(source: Source, body: list[Row]) -> None:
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


def _chosen(source: Source, choice: str, names: list[str]) -> list[int]:
    known = [name.casefold() for name in names]
    columns = []
    for part in map(str.strip, choice.split(",")):
        if re.fullmatch(r"0*[1-9][0-9]{0,5}", part):
            columns.append(int(part) - 1)
        elif part.casefold() in known:
            columns.append(known.index(part.casefold()))
        else:
            raise source.error(
                f"{option('columns')} names {quoted(part)}, which is neither in the header "
                "nor a column number (they start at 1)"
            )
    if len(set(columns)) != len(columns) or len(columns) not in (2, 3):
        raise InputError(
            f"{option('columns')} takes two or three different columns: source,target[,weight]"
        )
    return columns


def _by_name(source: Source, names: list[str], body: list[Row], line: int) -> list[int]:
    weights = _matching(_WEIGHT, names)
    ignored = _matching(_NOT_WEIGHT, names)
    ends = _matching(_SOURCE, names) + _matching(_TARGET, names)
    if len(ends) != 2 and len(names) == 2:
        ends = [0, 1]
    elif len(ends) != 2:
        # The first two with other names, unless there are more than the ends and a weight.
        others = [i for i in range(len(names)) if i not in ignored + weights]
        most = 2 if weights else 3
        ends = others[:2] if len(others) <= most else []
    if not weights:
        weights = [i for i in range(len(names)) if i not in ends + ignored and _is_numeric(body, i)]
    if len(ends) != 2 or (len(weights) > 1 and not source.options.unweighted):
        raise source.error(
            f"cannot tell which of the columns {quoted(', '.join(names), 80)} to read; name them "
            f"with {option('columns', 'SOURCE,TARGET[,WEIGHT]')}",
            line,
        )
    return ends + weights[:1]


def _by_position(source: Source, body: list[Row]) -> list[int]:
    width = usual_width(body)
    filled = sorted({i for row in body for i, field in enumerate(row.fields[:width]) if field})
    is_konect = re.match(rb"% *a?sym", source.data)  # whose fourth column is a time
    if len(filled) == 4 and (is_konect or _all_match(_TIME, body, filled[3])):
        return filled[:3]
    if len(filled) > 3:
        raise source.error(
            f"{len(filled)} columns and no header; say which hold the source, target and weight "
            f"with {option('columns')}, such as {option('columns', '1,2,3')} or "
            f"{option('columns', '2,3')}",
            next(row.line for row in body if len(row.fields) == width),
        )
    return filled if len(filled) > 1 else [0, 1]


def _all_match(pattern: re.Pattern[str], rows: list[Row], column: int) -> bool:
    return all(column < len(row.fields) and pattern.fullmatch(row.fields[column]) for row in rows)


def _describe(
    source: Source, columns: list[int], weight: int | None, names: list[str], body: list[Row]
) -> None:
    """Say which columns are read. A new check on a guessed table as a whole belongs here."""

    def title(column: int) -> str:
        return quoted(names[column]) if column < len(names) else str(column + 1)

    if columns[:2] != [0, 1]:
        source.note(f"labels in columns {title(columns[0])} and {title(columns[1])}")
    without = "weights ignored" if len(columns) > 2 else "unweighted"
    source.note(without if weight is None else f"weights in column {title(weight)}")
    if source.options.columns:
        return
    if len(columns) == 2 and _is_numeric(body, 1) and all("," in row.fields[0] for row in body):
        source.warn(
            "each line was read as an edge from a list to a number"
            + advice(f"; if they are weighted hyperedges, that needs {option('hypergraph')}")
        )
    if weight is not None and _all_match(_TIME_OR_YEAR, body, weight):
        source.warn(
            f"column {title(weight)} was read as weights but looks like times; "
            f"{option('unweighted')} ignores it"
        )
