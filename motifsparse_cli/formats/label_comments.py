"""Labels for formats that only number their vertices, in comments that other readers skip."""

import json
import re
from collections.abc import Sequence

from motifsparse_cli.formats.source import Source

_LABEL = re.compile(rb'^%label (\d{1,18}) (".*")[ \t]*$', re.MULTILINE)


def label_comments(labels: Sequence[str]) -> list[str]:
    return [f"%label {i} {json.dumps(label)}" for i, label in enumerate(labels, 1)]


def numbered(labels: Sequence[str]) -> tuple[list[int], list[str]]:
    """Each vertex's number from 1, and the comments. Labels that are those numbers need none."""
    numbers = range(1, len(labels) + 1)
    if set(labels) == set(map(str, numbers)):
        return list(map(int, labels)), []
    return list(numbers), label_comments(labels)


def labels_in(source: Source, known: dict[int, str]) -> dict[int, str]:
    """The known labels by vertex number, with the source's own."""
    try:
        found = {int(number): json.loads(text) for number, text in _LABEL.findall(source.data)}
        "".join(found.values()).encode()  # JSON can spell a lone surrogate, which is no text
    except ValueError:
        raise source.error("its %label comments are damaged") from None
    labels = known | found if found else known
    if found and len(set(labels.values())) < len(labels):
        raise source.error("two of its %label comments give the same label")
    return labels
