"""Reads weights, with a decimal point or comma and with or without thousands separators."""

import math
import re
from collections.abc import Sequence

import numpy as np

from motifsparse_cli.formats.options import Remarks
from motifsparse_cli.formats.source import Source
from motifsparse_cli.runtime import Floats
from motifsparse_cli.words import quoted

_GAPS = " '\u2019\xa0\u202f"
_FORMS = {
    name: re.compile(
        rf"[+\-\u2212]?(?:(?:[1-9]\d{{0,2}}(?:[{group}{_GAPS}]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][+-]?\d+)?"
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
_PLAIN = {
    "point": str.maketrans("\u2212", "-", "," + _GAPS),
    "comma": str.maketrans("\u2212,", "-.", "." + _GAPS),
}
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity)", re.IGNORECASE)


def is_number(text: str) -> bool:
    return any(form.fullmatch(text) for form in (*_FORMS.values(), _NOT_FINITE))


def parse_weights(
    source: Source,
    texts: list[str],
    lines: Sequence[int],
    decimal: str | None,
    semicolons: bool,
    remarks: Remarks,
) -> Floats:
    """Negative and infinite values pass; they are refused where all formats meet."""
    first_line = dict(zip(reversed(texts), reversed(lines), strict=True))
    decimal = decimal or remarks.decimal or _convention(source, first_line, semicolons)
    if any("." in text or "," in text for text in first_line):
        remarks.decimal = decimal
    if decimal == "comma" and "decimal commas" not in remarks.facts:
        remarks.facts.append("decimal commas")
    form, plain, values = _FORMS[decimal], _PLAIN[decimal], {}
    for text in dict.fromkeys(texts):
        if not form.fullmatch(text) and not _NOT_FINITE.fullmatch(text):
            advice = (
                f" with a decimal {decimal}, as the file is read; see --decimal"
                if is_number(text)
                else "; choose the columns with --columns, or ignore weights with --unweighted"
            )
            raise source.error(
                f"the weight {quoted(text)} is not a number{advice}", first_line[text]
            )
        values[text] = value = float(text.translate(plain))
        if (value == 0 or math.isinf(value)) and re.match(r"[^eE]*[1-9]", text):
            cause = f"the weight {quoted(text)} is outside the range of floating point"
            raise source.error(cause, first_line[text])
    return np.fromiter(map(values.__getitem__, texts), np.float64, len(texts))


def _convention(source: Source, first_line: dict[str, int], semicolons: bool) -> str:
    """'point' or 'comma', from the first weight that reads in one way only."""
    doubtful = None
    for text in sorted(first_line, key=first_line.__getitem__):
        if "." in text or "," in text:
            fitting = [name for name, form in _FORMS.items() if form.fullmatch(text)]
            if len(fitting) == 1:
                return fitting[0]
            # Spreadsheets use semicolons where the comma is the decimal mark.
            if fitting and ("." if semicolons else ",") in text:
                doubtful = doubtful or text
    if doubtful:
        raise source.error(
            f"the weight {quoted(doubtful)} may have a decimal mark or a thousands separator; "
            "say which with --decimal point or --decimal comma",
            first_line[doubtful],
        )
    return "comma" if semicolons and any("," in text for text in first_line) else "point"
