"""Weights as text, with a decimal point or comma and with or without thousands separators."""

import math
import re
from collections.abc import Sequence

import numpy as np

from motifsparse_cli.errors import option
from motifsparse_cli.formats.options import DECIMALS
from motifsparse_cli.formats.source import Source
from motifsparse_cli.runtime import Floats
from motifsparse_cli.words import quoted

UNSIGNED = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"  # with no separators
_GAPS = " '\u2019\xa0\u202f"  # thousands separators that go with either decimal mark
_FORMS = {
    name: re.compile(
        rf"[+\-\u2212]?(?:(?:[1-9]\d{{0,2}}(?:[{group}{_GAPS}]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][+-]?\d+)?"
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
# For formats whose specification allows no separators.
_FORMS["plain"] = re.compile(f"[+-]?{UNSIGNED}")
_TO_PYTHON = {
    "plain": {},
    "point": str.maketrans("\u2212", "-", "," + _GAPS),
    "comma": str.maketrans("\u2212,", "-.", "." + _GAPS),
}
_NOT_FINITE = re.compile(r"[+-]?(?i:nan|inf|infinity)")
_ANY_FORM = re.compile("|".join(form.pattern for form in (*_FORMS.values(), _NOT_FINITE)))


def is_number(text: str) -> bool:
    return _ANY_FORM.fullmatch(text) is not None


def is_whole(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 19


def is_numeric(rows: Sequence[tuple[int, list[str], bool]], column: int) -> bool:
    """Whether most of a column is numbers; the rest are errors, reported with their lines."""
    values = [fields[column] for _, fields, _ in rows if column < len(fields) and fields[column]]
    return 2 * len(list(filter(is_number, values))) > len(values)


def parse_weights(
    source: Source,
    texts: list[str],
    lines: Sequence[int],
    semicolons: bool = False,
    decimal: str | None = None,
    always: bool = False,
) -> Floats | None:
    """None if the user wants none, unless `always`. Negative ones are left to validation.py.

    The decimal mark is the format's own `decimal`, or else the user's, that of an earlier block, or
    the one that the texts show. `semicolons` says that those separate the file's fields.
    """
    if source.options.unweighted and not always:
        return None
    first_line = dict(zip(reversed(texts), reversed(lines), strict=True))
    decimal = (
        decimal
        or source.options.decimal
        or source.remarks.decimal
        or _convention(source, first_line, semicolons)
    )
    if any("." in text or "," in text for text in first_line):
        source.remarks.decimal = decimal
    if decimal == "comma" and "decimal commas" not in source.remarks.facts:
        source.note("decimal commas")
    values = {}
    for text in dict.fromkeys(texts):
        if not _FORMS[decimal].fullmatch(text) and not _NOT_FINITE.fullmatch(text):
            hint = _hint(text, decimal)
            raise source.error(f"the weight {quoted(text)} is not a number{hint}", first_line[text])
        values[text] = value = float(text.translate(_TO_PYTHON[decimal]))
        if (value == 0 or math.isinf(value)) and re.match(r"[^eE]*[1-9]", text):
            raise source.error(
                f"the weight {quoted(text)} is outside the range of floating point",
                first_line[text],
            )
    return np.fromiter(map(values.__getitem__, texts), np.float64, len(texts))


def _hint(text: str, decimal: str) -> str:
    if decimal == "plain":
        return ""
    if is_number(text):
        return f" with a decimal {decimal}, as the file is read; see {option('decimal')}"
    return (
        f"; if it is part of a label, quote that or set {option('delimiter')}; otherwise choose "
        f"the columns with {option('columns')}, or ignore weights with {option('unweighted')}"
    )


def _convention(source: Source, first_line: dict[str, int], semicolons: bool) -> str:
    """'point' or 'comma', from the first weight that reads in one way only."""
    texts = sorted((x for x in first_line if "." in x or "," in x), key=first_line.__getitem__)
    for text in texts:
        fitting = [name for name in DECIMALS if _FORMS[name].fullmatch(text)]
        if len(fitting) == 1:
            return fitting[0]
    # Spreadsheets use semicolons where the comma is the decimal mark.
    unexpected = "." if semicolons else ","
    if doubtful := next((text for text in texts if unexpected in text and is_number(text)), None):
        raise source.error(
            f"the weight {quoted(doubtful)} may have a decimal mark or a thousands separator; "
            f"say which with {option('decimal', 'point')} or {option('decimal', 'comma')}",
            first_line[doubtful],
        )
    return "comma" if semicolons and any("," in text for text in texts) else "point"


def parse_vertex_weight(source: Source, text: str, line: int) -> int:
    """As METIS and hMETIS have them."""
    if not is_whole(text):
        raise source.error(f"the vertex weight {quoted(text)} is not a whole number from 0", line)
    return int(text)
