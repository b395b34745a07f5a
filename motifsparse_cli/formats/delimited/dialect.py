"""How a delimited file's lines are split and quoted, and which dialect its first rows show."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.delimited.numbers import UNSIGNED, is_number
from motifsparse_cli.formats.source import Source

SAMPLE = 1000  # lines
SPACES = " "  # as a delimiter: any run of spaces and tabs
DELIMITERS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", SPACES: "space"}
PADDING = " \t\n\xa0\u200b\u3000\ufeff"
COMMENT_MARKS = ("#", "%")
OUR_ROW = rb"[^\t\n]+\t[^\t\n]+\t-?[0-9][0-9.e+-]*\n"  # an edge, as this package writes it

_WORD = re.compile(r'"((?:[^"]|"")*)"(?=[ \t]|$)|([^ \t]+)')
_TRAILING_COMMENT = re.compile(r"[ \t]#([ \t].*)?$")
# Apostrophes before a formula's first character count too, so that guarding can always be undone.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_SIGNED_NUMBER = re.compile(f"[+-]{UNSIGNED}")
_HASHTAG = re.compile(r"[#%][^\s#%]")
_HASHTAGS = re.compile(r"[#%]\S(.*[\s,;|][#%]\S|[^\t]*\t[^\t]+\t\d)")
_ATTRIBUTE_DICT = re.compile(r"""[\s,;|]\{(['"].*)?\}\s*$""")


class Row(NamedTuple):
    line: int
    fields: list[str]
    marked: bool = False  # it starts like a comment


class Dialect(NamedTuple):
    delimiter: str
    quotes: bool = True
    attributes: bool = False  # rows end in a NetworkX attribute dict, which is one field
    trims: bool = True  # empty fields at a row's end are left out


class Sample(NamedTuple):
    dialect: Dialect
    rows: list[Row]  # the first that are not comments


def delimiter_name(delimiter: str) -> str:
    return DELIMITERS.get(delimiter, repr(delimiter))


def rows_of(source: Source, dialect: Dialect, lines: Iterator[tuple[int, str]]) -> Iterator[Row]:
    """The rows that are not empty, with fields trimmed and no empty ones at the end."""
    delimiter, quotes, attributes, trims = dialect
    for number, text in lines:
        marked = text.lstrip(PADDING).startswith(COMMENT_MARKS)
        attribute_dict = []
        if attributes and (cut := text.find(delimiter + "{")) > 0:
            attribute_dict = [text[cut + 1 :]]
            text = text[:cut]
        if delimiter == SPACES:
            fields = _words(text.strip(PADDING))
        elif quotes and '"' in text and (not marked or _has_quoted_field(text, delimiter)):
            following = (more for _, more in lines)  # a quoted field may hold line ends
            try:
                fields = next(
                    csv.reader(chain([text], following), delimiter=delimiter, skipinitialspace=True)
                )
            except csv.Error:
                raise source.error("a quote is never closed", number) from None
            # A comment ends with its line, so this row must not be skipped as one.
            marked = marked and not any("\n" in field for field in fields)
        else:
            fields = text.split(delimiter)
        fields = [field.strip(PADDING) for field in fields + attribute_dict]
        while trims and fields and not fields[-1]:
            fields.pop()
        if any(fields):
            yield Row(number, fields, marked)


def _has_quoted_field(text: str, delimiter: str) -> bool:
    """Of a line that starts like a comment, whose quotes may be only prose: `# see a, "b`."""
    first, _, _ = text.strip(PADDING).partition(delimiter)
    return bool(_HASHTAG.match(first)) and delimiter + '"' in text


def _words(text: str) -> list[str]:
    if '"' in text:
        return [plain or inner.replace('""', '"') for inner, plain in _WORD.findall(text)]
    if "#" in text:
        text = _TRAILING_COMMENT.sub("", text)
    return [word for word in text.replace("\t", " ").split(" ") if word]


def attribute(field: str, key: str) -> str:
    """The text of one value in an attribute dict such as {'weight': 2}; empty if it is absent."""
    pattern = rf"""[{{,]\s*["']{re.escape(key)}["']\s*:\s*(?:np\.\w+\()?["']?([^,}}"')]*)"""
    match = re.search(pattern, field, re.IGNORECASE)
    return match[1].strip() if match else ""


def quote(label: str, separators: str) -> str:
    """In quotes, if it would be split at one of these characters or be taken for a comment."""
    needed = re.search(f'^[#%]|["{separators}]', label)
    return '"' + label.replace('"', '""') + '"' if needed else label


def guard(label: str) -> str:
    """Keep a label in a CSV file from running as a formula when a spreadsheet opens the file."""
    return "'" + label if _FORMULA.match(label) and not _SIGNED_NUMBER.fullmatch(label) else label


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and guard(text[1:]) == text else text


def sample_rows(source: Source, delimiter: str | None) -> Sample:
    """With this delimiter, or else the one that fits best. Of equals, the first in DELIMITERS."""
    lines = first_lines(source)
    attributes = 2 * sum(1 for _, text in lines if _ATTRIBUTE_DICT.search(text)) > len(lines)

    def split(delimiter: str) -> Sample:
        dialect = Dialect(delimiter, quotes=delimiter != "\t", attributes=attributes)
        try:
            return Sample(dialect, list(rows_of(source, dialect, iter(lines))))
        except InputError:
            return Sample(dialect, [])

    dialect, rows = max(map(split, [delimiter] if delimiter else DELIMITERS), key=_fit)
    if dialect.delimiter == "\t" and _uses_quotes(rows):
        dialect = dialect._replace(quotes=True)
    return Sample(dialect, list(rows_of(source, dialect, iter(lines))))


def first_lines(source: Source) -> list[tuple[int, str]]:
    """Less blank ones and comments. If that leaves a header at most, labels may be hashtags."""
    plain = (
        (line, text)
        for line, text in source.lines()
        if text.strip(PADDING) and not text.lstrip(PADDING).startswith(COMMENT_MARKS)
    )
    hashtags = ((line, text) for line, text in source.lines() if _HASHTAGS.match(text))
    lines = list(islice(plain, SAMPLE))
    if len(lines) > 1:
        return lines
    top = lines[0][0] if lines else 0
    return lines + [each for each in islice(hashtags, SAMPLE) if each[0] > top]


def end_labels(rows: list[Row]) -> set[str]:
    """Those in the first two columns."""
    return {label for row in rows for label in row.fields[:2]}


def usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.fields) for row in rows if len(row.fields) > 1)
    return widths.most_common(1)[0][0] if widths else 2


def _fit(sample: Sample) -> float:
    """How many rows a delimiter splits well. The fractions only break ties."""
    dialect = sample.dialect
    width = usual_width(sample.rows)
    rows = [row.fields for row in sample.rows if len(row.fields) > 1]
    if dialect.delimiter == SPACES:
        # Spaces occur inside other files' fields, so here a row must look like an edge.
        shaped = [row for row in rows if len(row) == width and not row[0].endswith((",", ";", "|"))]
        edges = [row for row in shaped if width == 2 or dialect.attributes or is_number(row[2])]
        return len(edges) or 0.25
    if dialect.delimiter == "\t":  # tabs may be there only to line the columns up
        rows = [row for row in rows if all(row[1:3])]
    # `a b<TAB>2` and `a b 1,5` split in two at the tab or comma, but mean three fields.
    start = r"\S+ +\S+" if dialect.delimiter == "\t" else r"\S+\s+\S+\s+[0-9.]+"
    torn = width == 2 and all(re.fullmatch(start, x[0]) and is_number(x[1]) for x in rows[-9:])
    no_weights = width == 3 and not any(is_number(row[-1]) for row in rows)
    return len(rows) - 0.5 if torn or no_weights else len(rows)


def _uses_quotes(rows: list[Row]) -> bool:
    """Whether quotes in a tab-separated file wrap fields, as R and spreadsheets write them.

    Otherwise they are part of the labels, as in this tool's own output.
    """
    labels = [field for row in rows for field in row.fields[:2] if not is_number(field)]
    wrapped = all(len(label) > 1 and label[0] == label[-1] == '"' for label in labels)
    has_header = bool(rows) and len(rows[0].fields) > 2 and not is_number(rows[0].fields[2])
    return any(label.startswith('"') for label in labels) and (wrapped or has_header)
