"""A compiled reader for large edge lists of the plainest kind: ASCII, with no quotes or padding.

At the first thing that is not plain it gives up, and the general reader takes over. So errors and
special cases are handled in one place, and the two readers cannot disagree about them.

It is fast because it makes a Python string only of each distinct label. One pass over the bytes
finds the fields and parses the weights; a second, over the fields, numbers the labels.
"""

import numpy as np

from motifsparse_cli.formats.delimited.columns import Layout
from motifsparse_cli.formats.delimited.dialect import SPACES
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.runtime import Floats, Ints, inlined, kernel

MAX_FIELD = 1024  # bytes. A field's span in the text is one integer: start * MAX_FIELD + length.
_KEY, _SPAN = range(2)  # what is kept of a label's field
_NEWLINE, _SPACE, _TAB, _HASH, _PERCENT, _POINT, _ZERO = b"\n \t#%.0"
_POWERS = 10.0 ** np.arange(23)  # all exact

# Bytes that a field may hold. Quotes, brackets and comment marks need the general reader.
_ORDINARY = np.array([32 < byte < 127 and chr(byte) not in "\"'{(#%" for byte in range(256)])


def read_plain(source: Source, layout: Layout) -> RawEdges | None:
    """None if the text is not plain."""
    delimiter, attributes = layout.dialect.delimiter, layout.dialect.attributes
    decimal_comma = "comma" in (source.options.decimal, source.remarks.decimal)
    if attributes or decimal_comma or delimiter == ";" or not delimiter.isascii():
        return None
    data = source.data if source.data.endswith(b"\n") else source.data + b"\n"
    weighted = layout.weight is not None
    lines = np.empty(data.count(b"\n"), np.int64)
    fields = np.empty((2 * len(lines), 2), np.int64)
    w = np.empty(len(lines) if weighted else 0)
    weight_spans = np.empty(len(w), np.int64)
    rows = _scan(
        np.frombuffer(data, np.uint8),
        _ORDINARY & (np.arange(256) != ord(delimiter)),
        -1 if delimiter == SPACES else ord(delimiter),
        (*layout.ends, -1 if layout.weight is None else layout.weight),
        layout.width or len(data),
        max(0, layout.top - source.lines_before),
        fields,
        lines,
        w,
        weight_spans,
    )
    if rows <= 0 or not _finish_weights(data, w[:rows], weight_spans):
        return None
    numbers = np.empty(2 * rows, np.int32)
    labels = _number_labels(data, fields[: 2 * rows], numbers)
    if layout.words and not set(layout.words).isdisjoint(labels):
        return None  # the header may be repeated
    if weighted and b"." in data:
        source.remarks.decimal = "point"
    u, v = numbers[::2].copy(), numbers[1::2].copy()
    return RawEdges(
        source, labels, u, v, w[:rows] if weighted else None, lines[:rows] + source.lines_before
    )


def _texts(data: bytes, spans: Ints) -> list[bytes]:
    starts, lengths = np.divmod(spans, MAX_FIELD)
    bounds = zip(starts.tolist(), (starts + lengths).tolist(), strict=True)
    return [data[start:stop] for start, stop in bounds]


def _finish_weights(data: bytes, w: Floats, spans: Ints) -> bool:
    """Parse the weights that _scan marked -1, such as long ones. False if any is not plain."""
    left = np.flatnonzero(w < 0)
    texts = _texts(data, spans[left])
    try:
        w[left] = values = np.array(list(map(float, texts)))
    except ValueError:
        return False
    zeros = {texts[at] for at in np.flatnonzero(values == 0)}
    underflowed = any(text.lower().split(b"e")[0].strip(b"+-0.") for text in zeros)
    return bool(np.isfinite(values).all()) and not underflowed and b"_" not in b"".join(texts)


def _number_labels(data: bytes, fields: Ints, numbers: Ints) -> list[str]:
    """The distinct labels in order of appearance. Fills in the number of each field's."""
    text = np.frombuffer(data, np.uint8)
    firsts = np.empty(0, np.int64)  # the field in which each label first stands
    done = 0
    while done < len(fields):  # a table as small as will do stays in the cache
        known = len(firsts)
        firsts = np.resize(firsts, max(4 * known, 2048))
        table = np.zeros((2 * len(firsts), 2), np.int64)
        done = _number(text, fields, table, firsts, known, done, numbers)
    return list(map(bytes.decode, _texts(data, fields[firsts[: numbers.max() + 1], _SPAN])))


@inlined
def _short_number(text: Ints, first: int, stop: int) -> float:
    """Up to 15 digits with a point, which one division rounds correctly; else -1."""
    digits = value = 0
    point = -1  # the number of digits before it
    for at in range(first, stop):
        if _ZERO <= text[at] <= _ZERO + 9 and digits < 15:
            digits += 1
            value = 10 * value + (text[at] - _ZERO)
        elif text[at] == _POINT and point < 0:
            point = digits
        else:
            return -1.0
    decimals = digits - point if point >= 0 else 0
    return value / _POWERS[decimals] if digits else -1.0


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
    weight_spans: Ints,
) -> int:
    """Fill the last four arrays, and return the number of rows; or -1 if the text is not plain.

    The text must end in a newline, which stops every inner loop, so none tests for the end.
    Separator -1 is any blank. `columns` are those of the two labels and of the weight, or -1.

    A label gets a key as it is passed. Up to nine characters, of seven bits each, are their own
    key; a longer label has a negative hash.
    """
    at = line = rows = 0
    while at < len(text):
        # Pass over the header and comments.
        line += 1
        if line <= skip or ((text[at] == _HASH or text[at] == _PERCENT) and text[at + 1] == _SPACE):
            while text[at] != _NEWLINE:
                at += 1
        column = 0
        while text[np.uint64(at)] != _NEWLINE:
            # Find the field's end.
            first = at
            key = hashed = 0
            while ordinary[text[np.uint64(at)]]:
                key = (key << 7) + text[np.uint64(at)]
                hashed = hashed * 1000003 + key
                at += 1
            if at == first or at - first >= MAX_FIELD or column == width:
                return -1
            # Keep it, if it is a label or the weight.
            span = first * MAX_FIELD + at - first
            if column == columns[0] or column == columns[1]:
                field = 2 * rows if column == columns[0] else 2 * rows + 1
                fields[field, _KEY] = key if at - first <= 9 else hashed | (-1 << 63)
                fields[field, _SPAN] = span
            elif column == columns[2]:
                w[rows] = _short_number(text, first, at)
                if w[rows] < 0:
                    weight_spans[rows] = span
            # Pass over the separator.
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
) -> int:
    """Enter the known labels in an empty hash table, then number fields from `done` on.

    Returns the field at which the table is half full, or the end. Its size is a power of two, and
    a slot holds a key and 1 + the label's number.

    The hash tables in graph/ have a slot for every row, and hold only its index. A file has far
    fewer labels than fields, so this one grows with the labels and holds their keys: a short label
    costs one look-up in the cache, and none in the text.
    """
    count = 0
    for step in range(done - known, len(fields)):
        field = firsts[count] if step < done else step
        key = fields[field, _KEY]
        slot = ((key * 0x2545F4914F6CDD1D) >> 31) & (len(table) - 1)
        while table[slot, 1]:
            same = table[slot, 0] == key
            if same and key < 0:  # only a hash, so compare the texts; slices would be slower
                start, length = divmod(fields[field, _SPAN], MAX_FIELD)
                other, other_length = divmod(fields[firsts[table[slot, 1] - 1], _SPAN], MAX_FIELD)
                same = length == other_length
                for i in range(length if same else 0):
                    same &= text[start + i] == text[other + i]
            if same:
                break
            slot = (slot + 1) & (len(table) - 1)
        if not table[slot, 1]:
            if count == len(firsts):
                return step
            firsts[count] = field
            count += 1
            table[slot, 0], table[slot, 1] = key, count
        numbers[field] = table[slot, 1] - 1
    return len(fields)
