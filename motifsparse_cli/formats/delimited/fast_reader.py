"""A compiled reader for large edge lists of the plainest kind: ASCII, with no quotes or padding.

At the first thing that is not plain it gives up, and the general reader takes over. So errors and
special cases are handled in one place, and the two readers cannot disagree about them.
"""

import numpy as np

from motifsparse_cli.formats.delimited.columns import Layout
from motifsparse_cli.formats.delimited.fields import SPACES, Dialect
from motifsparse_cli.formats.graphs.assemble import RawEdges
from motifsparse_cli.formats.source import Source
from motifsparse_cli.runtime import Floats, Ints, inlined, kernel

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
    fields, lines = np.empty((most, 2, 2), np.int64), np.empty(most, np.int64)
    weighted = layout.weight is not None
    w, hard = np.empty(most * weighted), np.empty((most * weighted, 2), np.int64)
    columns = (*layout.ends, -1 if layout.weight is None else layout.weight)
    skip, width = (
        layout.header.line - source.before if layout.header else 0,
        layout.width or len(data),
    )
    separator = -1 if dialect.delimiter == SPACES else ord(dialect.delimiter)
    rows = _scan(text, ordinary, separator, columns, width, skip, fields, lines, w, hard)
    if rows <= 0 or (weighted and not _finish_weights(data, w[:rows], hard)):
        return None
    labels, ends = _labels(data, fields[:rows].reshape(-1, 2))
    if layout.header and not set(layout.header.fields).isdisjoint(labels):
        return None  # the header may be repeated
    lines += source.before
    return RawEdges(
        labels, ends[::2].copy(), ends[1::2].copy(), w[:rows] if weighted else None, lines[:rows]
    )


def _labels(data: bytes, fields: Ints) -> tuple[list[str], Ints]:
    """(The distinct labels in order of appearance, the number of each field's.)"""
    numbers, done, size = np.empty(len(fields), np.int32), 0, 1 << 10
    firsts = np.empty(0, np.int64)  # the field in which each label first stands
    while done < len(fields):  # a table as small as will do stays in the cache
        known, size = len(firsts), 4 * size
        firsts = np.resize(firsts, size // 2)
        table = np.zeros((size, 2), np.int64)
        done, known = _number(
            np.frombuffer(data, np.uint8), fields, table, firsts, known, done, numbers
        )
        firsts = firsts[:known]
    starts, lengths = np.divmod(fields[firsts, 1], MAX_FIELD)
    return [
        data[at : at + n].decode() for at, n in zip(starts.tolist(), lengths.tolist(), strict=True)
    ], numbers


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


@kernel
def _scan(
    text: Ints,
    ordinary: Ints,
    separator: int,
    columns: tuple[int, ...],
    width: int,
    skip: int,
    fields: Ints,
    lines: Ints,
    w: Floats,
    hard: Ints,
) -> int:
    """The number of rows, or -1. Separator -1 is any blank.

    A label gets a key and its place in the text. Up to nine characters are their own key; a longer
    label has a negative hash.
    """
    at = line = rows = 0
    while at < len(text):
        line += 1
        if line <= skip or ((text[at] == _HASH or text[at] == _PERCENT) and text[at + 1] == _SPACE):
            while text[at] != _NEWLINE:
                at += 1
        column = 0
        while text[np.uint64(at)] != _NEWLINE:
            first, key, mixed = at, 0, 0
            while ordinary[text[np.uint64(at)]]:
                key = (key << 7) + text[np.uint64(at)]
                mixed = mixed * 1000003 + key
                at += 1
            if at == first or at - first >= MAX_FIELD or column == width:
                return -1
            if column == columns[0] or column == columns[1]:
                end = 0 if column == columns[0] else 1
                fields[rows, end, 0] = key if at - first <= 9 else mixed | (-1 << 63)
                fields[rows, end, 1] = first * MAX_FIELD + at - first
            elif column == columns[2]:
                w[rows] = _short_number(text, first, at)
                if w[rows] < 0:
                    hard[rows, 0], hard[rows, 1] = first, at
            column += 1
            if text[np.uint64(at)] == separator:
                at += 1
            while separator < 0 and (text[np.uint64(at)] == _SPACE or text[np.uint64(at)] == _TAB):
                at += 1
        at += 1
        if column:
            if column <= max(columns):
                return -1
            lines[rows] = line
            rows += 1
    return rows


@kernel
def _number(
    text: Ints, fields: Ints, table: Ints, firsts: Ints, known: int, done: int, numbers: Ints
) -> tuple[int, int]:
    """Enter the known labels in an empty hash table, then number fields until it is half full."""
    count = 0
    for step in range(done - known, len(fields)):
        field = firsts[count] if step < done else step
        key = fields[field, 0]
        slot = ((key * 0x2545F4914F6CDD1D) >> 31) & (len(table) - 1)
        while table[slot, 1]:
            same = table[slot, 0] == key
            if same and key < 0:
                one, length = divmod(fields[field, 1], MAX_FIELD)
                other, other_length = divmod(fields[firsts[table[slot, 1] - 1], 1], MAX_FIELD)
                same = length == other_length
                for i in range(length * same):
                    same &= text[one + i] == text[other + i]
            if same:
                break
            slot = (slot + 1) & (len(table) - 1)
        if not table[slot, 1]:
            if count == len(firsts):
                return step, count
            firsts[count] = field
            count += 1
            table[slot, 0], table[slot, 1] = key, count
        numbers[field] = table[slot, 1] - 1
    return len(fields), count
