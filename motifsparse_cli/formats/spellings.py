"""Finds labels that are probably not the vertices they seem. They stay as they are."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from decimal import Decimal

from motifsparse_cli.graph.types import Types
from motifsparse_cli.words import counted, quoted

_PLAIN_NUMBERS = re.compile(r"(?:(?:0|[1-9][0-9]*+)\n)*+")
_NUMBER = re.compile(r"\+?(?:[0-9]{1,30}\.?[0-9]{0,30})(?:[eE]\+[0-9]{1,2})?")
_SHORTENED = re.compile(r"[0-9](\.[0-9]{1,16})?[eE]\+(1[1-9]|[2-9][0-9])")  # a long id, as a float
# What spreadsheets, R, pandas, SQL and databases of genes write where a value is missing.
MISSING = {"-", "--", "–", "—", ".", "?", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan"}
MISSING |= {"NULL", "null", "None", r"\N"}


def doubtful_spellings(labels: Sequence[str]) -> Iterator[str]:
    """A sentence for each kind of difference, with an example."""
    if _PLAIN_NUMBERS.fullmatch("\n".join([*labels, ""])):
        return
    bare = [label.removeprefix("left:").removeprefix("right:") for label in labels]
    for mark in sorted(MISSING.intersection(bare)):
        yield (
            f"{quoted(mark)} was read as one vertex; if it marks a missing name, it joins rows "
            "that have nothing in common, so remove them"
        )
    if short := next(filter(_SHORTENED.fullmatch, bare), None):
        yield f"the label {quoted(short)} looks like an id that lost digits as a float"
    first: dict[object, str] = {}
    clashes: dict[str, list[tuple[str, str]]] = {}
    for label in labels:
        other = first.setdefault(meaning(label), label)
        if other != label:
            clashes.setdefault(_difference(other, label), []).append((other, label))
    for difference, ((one, other), *more) in clashes.items():
        also = f" (and {counted(len(more), 'more such pair')})" if more else ""
        yield f"{quoted(one)} and {quoted(other)} are two vertices, though {difference}{also}"


def meaning(label: str) -> object:
    """Equal for labels that differ only in case, in Unicode form or in a number's spelling."""
    side, colon, number = label.rpartition(":")
    if _NUMBER.fullmatch(number) and side in ("", "left", "right"):
        return side + colon, Decimal(number)
    return label.lower() if label.isascii() else _composed(label).casefold()


def _composed(label: str) -> str:
    return unicodedata.normalize("NFKC", label)


def _difference(one: str, other: str) -> str:
    if isinstance(meaning(one), tuple):
        return "they are the same number"
    if _composed(one) == _composed(other):
        return "they are only spelled with different Unicode characters"
    return "they differ only in case"


def doubtful_types(types: Types) -> Iterator[str]:
    """A pattern that names one of two such types would miss the other."""
    for kinds in filter(None, types):
        first: dict[object, str] = {}
        for name in sorted({name for kind in kinds.kinds for name in kind.names}):
            other = first.setdefault(meaning(name), name)
            if other != name:
                both = f"{quoted(other)} and {quoted(name)}"
                yield f"{both} are two types, though {_difference(other, name)}"
                break
