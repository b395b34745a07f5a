"""Works out how an edge list's lines are split, from its first rows."""

import re
from collections import Counter

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.delimited.fields import (
    COMMENT_MARKS,
    DELIMITERS,
    PADDING,
    SPACES,
    Dialect,
    Row,
    rows_of,
)
from motifsparse_cli.formats.delimited.numbers import is_number
from motifsparse_cli.formats.source import Source

SAMPLE = 1000  # lines


def sample_rows(source: Source, delimiter: str | None) -> tuple[Dialect, list[Row]]:
    """The dialect, and the first rows that are not comments."""
    head, marked = [], []
    for number, text in source.lines():
        if text.lstrip(PADDING).startswith(COMMENT_MARKS):
            marked.append((number, text))
        elif text.strip(PADDING):
            head.append((number, text))
        if len(head) == SAMPLE:
            break
    # Where all lines start like comments, the labels may be hashtags.
    hashtags = re.compile(r"[#%]\S(.*[\s,;|][#%]\S|[^\t]*\t[^\t]+\t\d)")
    head = head or [line for line in marked if hashtags.match(line[1])][:SAMPLE]
    attributes = 2 * sum(
        bool(re.search(r"""[\s,;|]\{(['"].*)?\}\s*$""", t)) for _, t in head
    ) > len(head)

    def split(dialect: Dialect) -> list[Row]:
        try:
            return list(rows_of(source, dialect, iter(head)))
        except InputError:
            return []

    options = [
        Dialect(one, one != "\t", attributes) for one in ([delimiter] if delimiter else DELIMITERS)
    ]
    dialect, rows = max(((one, split(one)) for one in options), key=lambda pair: _fit(*pair))
    if dialect.delimiter == "\t" and _uses_quotes(rows):
        dialect = dialect._replace(quotes=True)
    return dialect, list(rows_of(source, dialect, iter(head)))


def usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.fields) for row in rows if len(row.fields) > 1)
    return widths.most_common(1)[0][0] if widths else 2


def _fit(dialect: Dialect, rows: list[Row]) -> float:
    """How many rows a delimiter splits well. Of equals, the first in DELIMITERS wins."""
    width, split = usual_width(rows), [row.fields for row in rows if len(row.fields) > 1]
    if dialect.delimiter == SPACES:
        # Spaces occur inside other files' fields, so here a row must look like an edge.
        shaped = [f for f in split if len(f) == width and not f[0].endswith((",", ";", "|"))]
        unweighted = width == 2 or dialect.attributes
        return sum(unweighted or is_number(fields[2]) for fields in shaped) or 0.25
    if dialect.delimiter == "\t":  # tabs may be there only to line the columns up
        split = [fields for fields in split if all(fields[1:3])]
    # `a b<TAB>2` and `a b 1,5` split in two at the tab or comma, but mean three fields.
    start = r"\S+ +\S+" if dialect.delimiter == "\t" else r"\S+\s+\S+\s+[0-9.]+"
    torn = width == 2 and all(re.fullmatch(start, f[0]) and is_number(f[1]) for f in split[-9:])
    wordy = width == 3 and not any(is_number(fields[-1]) for fields in split)
    return len(split) - 0.5 * (torn or wordy)


def _uses_quotes(rows: list[Row]) -> bool:
    """Whether quotes in a tab-separated file wrap fields, as R and spreadsheets write them.

    Otherwise they are part of the labels, as in this tool's own output.
    """
    labels = [field for row in rows for field in row.fields[:2] if not is_number(field)]
    wrapped = [len(label) > 1 and label[0] == label[-1] == '"' for label in labels]
    has_header = bool(rows) and len(rows[0].fields) > 2 and not is_number(rows[0].fields[2])
    return any(label.startswith('"') for label in labels) and (all(wrapped) or has_header)
