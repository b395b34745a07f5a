"""A compiled reader for large edge lists of the plainest kind: ASCII, with no quotes or padding.

At the first thing that is not plain it gives up, and the general reader takes over. So errors and
special cases are handled in one place, and the two readers cannot disagree about them.
"""

from typing import Any

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints
from motifsparse_cli.core.jit import inlined, kernel
from motifsparse_cli.formats.assemble import RawEdges
from motifsparse_cli.formats.fields import SPACES, Dialect
from motifsparse_cli.formats.layout import Layout
from motifsparse_cli.formats.source import Source

MAX_FIELD = 1024
_NEWLINE, _SPACE, _TAB, _HASH, _PERCENT, _POINT, _ZERO = b"\n \t#%.0"
_POWERS = 10.0 ** np.arange(23)  # all exact

# Bytes that a field may hold. Quotes, braces and comment marks need the general reader.
_ORDINARY = np.array([32 < byte < 127 and chr(byte) not in "\"'{#%" for byte in range(256)])


def read_plain(source: Source, dialect: Dialect, layout: Layout) -> RawEdges | None:
    if dialect.attributes or dialect.delimiter == ";" or not dialect.delimiter.isascii():
        return None
    data = source.data if source.data.endswith(b"\n") else source.data + b"\n"
    text, ordinary = np.frombuffer(data, np.uint8), _ORDINARY.copy()
    ordinary[ord(dialect.delimiter)] = False
    most = data.count(b"\n")
    ends, lines = np.empty((2, most), np.int32), np.empty(most, np.int64)
    weighted = layout.weight is not None
    w, hard = np.empty(most * weighted), np.empty((most * weighted, 2), np.int64)
    columns = np.array([*layout.ends, -1 if layout.weight is None else layout.weight])
    skip = layout.header.line if layout.header else 0
    separator = -1 if dialect.delimiter == SPACES else ord(dialect.delimiter)
    rows, names = _scan(
        text,
        ordinary,
        separator,
        columns,
        layout.width or most + len(data),
        skip,
        ends,
        lines,
        w,
        hard,
    )
    if rows <= 0:
        return None
    labels = [data[first:stop].decode() for first, stop in names.tolist()]
    if (
        layout.header
        and layout.header.fields[
            -1 if layout.ends[0] >= len(layout.header.fields) else layout.ends[0]
        ]
        in labels
    ):
        return None  # the header may be repeated
    if weighted and not _finish_weights(data, w[:rows], hard):
        return None
    return RawEdges(
        labels, ends[0, :rows], ends[1, :rows], w[:rows] if weighted else None, lines[:rows]
    )


def _finish_weights(data: bytes, w: Floats, spans: Ints) -> bool:
    """Parse the weights that the kernel left, marked -1: long ones, and those with exponents."""
    left = np.flatnonzero(w < 0)
    texts = [data[first:stop] for first, stop in zip(*spans[left].T.tolist(), strict=True)]
    try:
        w[left] = values = np.array(list(map(float, texts)))
    except ValueError:
        return False
    zeros = {texts[at] for at in np.flatnonzero(values == 0)}
    vanished = any(text.lower().split(b"e")[0].strip(b"+-0.") for text in zeros)
    return bool(np.isfinite(values).all()) and not vanished and b"_" not in b"".join(texts)


@inlined
def _short_number(text: Ints, first: int, stop: int) -> float:
    """Up to 15 digits with a point, which one division rounds correctly; else -1."""
    digits, value, point = 0, 0, -1
    for at in range(first, stop):
        if _ZERO <= text[at] <= _ZERO + 9 and digits < 15:
            digits, value = digits + 1, 10 * value + (text[at] - _ZERO)
        elif text[at] == _POINT and point < 0:
            point = digits
        else:
            return -1.0
    return value / _POWERS[digits - point if point >= 0 else 0] if digits else -1.0


@inlined
def _free_slot(table: Ints, key: int) -> int:
    return ((key * 0x2545F4914F6CDD1D) >> 31) & (len(table) - 1)


@kernel
def _grown(table: Ints, names: Ints) -> tuple[Any, Any]:
    larger, more = np.zeros((4 * len(table), 2), np.int64), np.empty((4 * len(names), 2), np.int64)
    for i in range(len(names)):
        more[i, 0], more[i, 1] = names[i, 0], names[i, 1]
    for i in range(len(table)):
        if table[i, 1]:
            slot = _free_slot(larger, table[i, 0])
            while larger[slot, 1]:
                slot = (slot + 1) & (len(larger) - 1)
            larger[slot, 0], larger[slot, 1] = table[i, 0], table[i, 1]
    return larger, more


@inlined
def _same(text: Ints, names: Ints, name: int, first: int, stop: int) -> bool:
    """Up to nine characters fit a key whole; longer labels with equal keys must be compared."""
    if stop - first <= 9:
        return True
    same = names[name, 1] - names[name, 0] == stop - first
    for i in range((stop - first) * same):
        same &= text[names[name, 0] + i] == text[first + i]
    return same


@kernel
def _scan(
    text: Ints,
    ordinary: Ints,
    separator: int,
    columns: Ints,
    width: int,
    skip: int,
    ends: Ints,
    lines: Ints,
    w: Floats,
    hard: Ints,
) -> tuple[int, Ints]:
    """(The number of rows, or -1; where each label first stands.) Separator -1 is any blank."""
    table, names = np.zeros((1 << 12, 2), np.int64), np.empty((1 << 11, 2), np.int64)
    spans = np.zeros((3, 3), np.int64)  # for source, target and weight: first, stop and key
    needed = max(columns[0], columns[1], columns[2]) + 1
    at = line = rows = known = 0
    while at < len(text):
        line += 1
        if line <= skip or ((text[at] == _HASH or text[at] == _PERCENT) and text[at + 1] == _SPACE):
            while text[at] != _NEWLINE:
                at += 1
        fields = 0
        while text[at] != _NEWLINE:
            first, key, mixed = at, 0, 0
            while ordinary[text[np.uint64(at)]]:
                key = (key << 7) + text[np.uint64(at)]
                mixed = mixed * 1000003 + key
                at += 1
            if at == first or at - first > MAX_FIELD or fields == width:
                return -1, names
            for k in range(3):
                if columns[k] == fields:
                    spans[k, 0], spans[k, 1] = first, at
                    spans[k, 2] = key if at - first <= 9 else mixed | (-1 << 63)
            fields += 1
            if text[at] == separator:
                at += 1
            while separator < 0 and (text[at] == _SPACE or text[at] == _TAB):
                at += 1
        at += 1
        if not fields:
            continue
        if fields < needed:
            return -1, names
        for k in range(2):
            if known == len(names):
                table, names = _grown(table, names)
            first, stop, key = spans[k, 0], spans[k, 1], spans[k, 2]
            slot = _free_slot(table, key)
            while table[slot, 1] and not (
                table[slot, 0] == key and _same(text, names, table[slot, 1] - 1, first, stop)
            ):
                slot = (slot + 1) & (len(table) - 1)
            if not table[slot, 1]:
                names[known, 0], names[known, 1] = first, stop
                known += 1
                table[slot, 0], table[slot, 1] = key, known
            ends[k, rows] = table[slot, 1] - 1
        if len(w):
            w[rows] = _short_number(text, spans[2, 0], spans[2, 1])
            if w[rows] < 0:
                hard[rows, 0], hard[rows, 1] = spans[2, 0], spans[2, 1]
        lines[rows] = line
        rows += 1
    return rows, names[:known]
