"""Tables that say, row by row, whether an edge is an arc. Gephi's do so in the column `Type`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.runtime import Mask
from motifsparse_cli.words import counted, quoted

_IS_ARC = {"directed": True, "undirected": False, "mutual": False}
_TRUTH = {"true": True, "false": False, "1": True, "0": False, "yes": True, "no": False}
_QUESTION = re.compile(r"(?i)(is[\W_]?)?directed")  # a column that holds a truth value
ARC = "Directed"


def tells_direction(name: str, texts: Iterable[str]) -> bool:
    words = {text.lower() for text in texts} - {""}
    if _QUESTION.fullmatch(name):
        return bool(words) and words <= {*_IS_ARC, *_TRUTH}
    return words <= set(_IS_ARC) and bool(words - {"mutual"})


def with_direction_column(raw: RawEdges, texts: Sequence[str]) -> RawEdges:
    """A row that does not say is as the user reads the file."""
    meanings = _IS_ARC | _TRUTH | {"": raw.source.options.directed}
    is_arc = {text: meanings.get(text.lower()) for text in dict.fromkeys(texts)}
    for text, meaning in is_arc.items():
        if meaning is None:
            raise raw.error(texts.index(text), f"is {quoted(text)}, not directed or undirected")
    return with_directions(raw, np.fromiter(map(is_arc.get, texts), bool, len(texts)))


def with_directions(raw: RawEdges, is_arc: Mask) -> RawEdges:
    """Where arcs are wanted, an undirected edge among them becomes two."""
    raw = replace(raw, directed=bool(is_arc.any()))
    if not raw.directed or is_arc.all() or not raw.source.options.directed:
        return raw
    raw.source.note(f"{counted(int((~is_arc).sum()), 'undirected edge')} read as two arcs each")
    rows = np.repeat(np.arange(len(is_arc)), 2 - is_arc)
    is_back = np.diff(rows, prepend=-1) == 0
    return replace(
        raw,
        u=np.where(is_back, raw.v[rows], raw.u[rows]),
        v=np.where(is_back, raw.u[rows], raw.v[rows]),
        w=None if raw.w is None else raw.w[rows],
        lines=None if raw.lines is None else raw.lines[rows],
        on_rows=[column.take(rows) for column in raw.on_rows],
    )
