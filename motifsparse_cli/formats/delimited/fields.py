"""Splits the lines of a delimited file into fields."""

import csv
import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from motifsparse_cli.formats.source import Source

SPACES = " "  # as a delimiter: any run of spaces and tabs
DELIMITERS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", SPACES: "space"}


def delimiter_name(delimiter: str) -> str:
    return DELIMITERS.get(delimiter, repr(delimiter))


PADDING = " \t\n\xa0\u200b\u3000\ufeff"
COMMENT_MARKS = ("#", "%")

_WORD = re.compile(r'"((?:[^"]|"")*)"(?=[ \t]|$)|([^ \t]+)')
_TRAILING_COMMENT = re.compile(r"[ \t]#([ \t].*)?$")


class Row(NamedTuple):
    line: int
    fields: list[str]
    marked: bool = False  # it starts like a comment


class Dialect(NamedTuple):
    delimiter: str
    quotes: bool = True
    attributes: bool = False  # rows end in a NetworkX attribute dict, which is one field


def rows_of(source: Source, dialect: Dialect, lines: Iterator[tuple[int, str]]) -> Iterator[Row]:
    """The rows that are not empty, with fields trimmed and no empty ones at the end."""
    delimiter, quotes, attributes = dialect
    for number, text in lines:
        marked = text.lstrip(PADDING).startswith(COMMENT_MARKS)
        last = []
        if (
            attributes
            and (brace := text.find(" {" if delimiter == SPACES else delimiter + "{")) > 0
        ):
            text, last = text[:brace], [text[brace + 1 :].strip(PADDING)]
        if delimiter == SPACES:
            fields = _words(text.strip(PADDING))
        elif quotes and '"' in text and not marked:
            following = (more for _, more in lines)  # a quoted field may hold line ends
            try:
                reader = csv.reader(
                    chain([text], following), delimiter=delimiter, skipinitialspace=True
                )
                fields = next(reader)
            except csv.Error:
                raise source.error("a quote is never closed", number) from None
        else:
            fields = text.split(delimiter)
        fields = [field.strip(PADDING) for field in fields] + last
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            yield Row(number, fields, marked)


def _words(text: str) -> list[str]:
    if "#" in text and '"' not in text:
        text = _TRAILING_COMMENT.sub("", text)
    if '"' in text:
        return [plain or inner.replace('""', '"') for inner, plain in _WORD.findall(text)]
    return [word for word in text.replace("\t", " ").split(" ") if word]


def attribute(field: str, key: str) -> str | None:
    """The text of one value in an attribute dict such as {'weight': 2}."""
    pattern = rf"""[{{,]\s*["']{re.escape(key)}["']\s*:\s*(?:np\.\w+\()?["']?([^,}}"')]*)"""
    match = re.search(pattern, field, re.IGNORECASE)
    return match[1].strip() if match else None
