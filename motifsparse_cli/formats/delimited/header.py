"""Recognises an edge list's header, and the usual names of its columns."""

import re
from collections import Counter

from motifsparse_cli.formats.delimited.dialect import usual_width
from motifsparse_cli.formats.delimited.fields import Row
from motifsparse_cli.formats.delimited.numbers import is_number
from motifsparse_cli.formats.options import ReadOptions

MAX_TITLE_ROWS = 10

_THING = "(?:node|vertex|id|name|label)"
_END = f"{_THING}*(?:{{0}}){_THING}*|{_THING}+(?:{{1}})|{{2}}"
SOURCE = re.compile(
    _END.format("source|src|from|origin|sender", "1|a|i|u|start", "u|i|v1|row|start")
)
TARGET = re.compile(
    _END.format(
        "target|tgt|dst|dest|destination|to|receiver|recipient", "2|b|j|v|end", "v|j|v2|col|end"
    )
)
ANY_END = re.compile("source|target|from|to")
WEIGHT = re.compile("(edge)?weights?|w|wt")
NOT_WEIGHT = re.compile(
    "|(edge|row)?(id|index|key|no|label|type)|unnamed0|t|ts|year|.*(time|date).*"
)


def _plain(name: str) -> str:
    """A column's name without case, punctuation or a unit in brackets."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", name.casefold())


def matching(pattern: re.Pattern[str], names: list[str]) -> list[int]:
    return [i for i, name in enumerate(names) if pattern.fullmatch(_plain(name))]


def find_header(rows: list[Row], options: ReadOptions) -> Row | None:
    """A header has words where the rows have numbers, or well-known names that are not labels."""
    if options.header is False or not rows:
        return None
    width = usual_width(rows[1:] or rows)
    uses = Counter(field for fields in {tuple(row.fields) for row in rows} for field in set(fields))
    for at, row in enumerate(rows[:MAX_TITLE_ROWS]):
        fields, below = row.fields, rows[at + 1 :]
        if len(fields) == width and any(map(is_number, fields)) and fields[0]:
            break  # a row of data: no header can follow
        numeric = sum(is_numeric(below, column) for column in range(width))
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
            above_numbers = unique and numeric >= (1 if width > 2 else 2)
            return row if options.header or from_pandas or above_numbers else None
    return rows[0] if options.header else None


def _names_ends(fields: list[str]) -> bool:
    return bool(matching(SOURCE, fields) and matching(TARGET, fields))


def is_numeric(rows: list[Row], column: int) -> bool:
    """Whether most of a column is numbers; the rest are errors, reported with their lines."""
    values = [row.fields[column] for row in rows if column < len(row.fields) and row.fields[column]]
    return 2 * sum(map(is_number, values)) > len(values)
