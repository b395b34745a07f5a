"""Keeps a label in a CSV file from running as a formula when a spreadsheet opens the file."""

import re

# Apostrophes before the trigger count too, so that guarding can always be undone.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NUMBER = re.compile(r"[+-]([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


def guard(label: str) -> str:
    return "'" + label if _FORMULA.match(label) and not _NUMBER.fullmatch(label) else label


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and guard(text[1:]) == text else text
