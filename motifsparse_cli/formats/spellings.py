"""Finds labels that are probably one vertex, spelled in two ways. They stay two vertices."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from decimal import Decimal

from motifsparse_cli.words import counted, quoted

_PLAIN_NUMBERS = re.compile(r"(?:(?:0|[1-9][0-9]*+)\n)*+")
_NUMBER = re.compile(r"\+?(?:[0-9]{1,30}\.?[0-9]{0,30})(?:[eE]\+[0-9]{1,2})?")


def doubtful_spellings(labels: Sequence[str]) -> Iterator[str]:
    """A sentence for each kind of difference, with an example."""
    if _PLAIN_NUMBERS.fullmatch("\n".join([*labels, ""])):
        return
    first: dict[object, str] = {}
    clashes: dict[str, list[tuple[str, str]]] = {}
    for label in labels:
        other = first.setdefault(_meaning(label), label)
        if other != label:
            clashes.setdefault(_difference(other, label), []).append((other, label))
    for difference, ((one, other), *more) in clashes.items():
        also = f" (and {counted(len(more), 'more such pair')})" if more else ""
        yield f"{quoted(one)} and {quoted(other)} are two vertices, though {difference}{also}"


def _meaning(label: str) -> object:
    side, colon, number = label.rpartition(":")
    if _NUMBER.fullmatch(number) and side in ("", "left", "right"):
        return side + colon, Decimal(number)
    return label.lower() if label.isascii() else _composed(label).casefold()


def _composed(label: str) -> str:
    return unicodedata.normalize("NFKC", label)


def _difference(one: str, other: str) -> str:
    if isinstance(_meaning(one), tuple):
        return "they are the same number"
    if _composed(one) == _composed(other):
        return "they are only spelled with different Unicode characters"
    return "they differ only in case"
