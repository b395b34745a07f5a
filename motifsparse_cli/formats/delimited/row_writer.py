"""Writes rows of vertex labels and numbers, tab-separated or as CSV."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from motifsparse_cli.formats.delimited.guard import guard
from motifsparse_cli.formats.output import Output
from motifsparse_cli.runtime import Floats, Ints, kernel, starts_of
from motifsparse_cli.words import printable

CHUNK = 1 << 17  # rows


def number_text(value: float) -> str:
    """The shortest text that reads back to the same float."""
    return repr(value).removesuffix(".0")


def write_cells(rows: Iterable[Sequence[object]], output: Output) -> None:
    """Rows of our own words and numbers, which need no quoting. None is written NA."""

    def text(cell: object) -> str:
        if isinstance(cell, float):
            return number_text(float(cell))
        return "NA" if cell is None else str(cell)

    separator = "," if output.ending == ".csv" else "\t"
    output.write("".join(separator.join(map(text, row)) + "\n" for row in rows).encode())


class Table:
    """Only CSV, chosen by the output's ending, has a header."""

    def __init__(
        self, output: Output, labels: Sequence[str], header: Sequence[str], separator: str = "\t"
    ) -> None:
        self._output, self._separator = output, separator
        if output.ending == ".csv":
            self._separator = ","
            labels = [_csv_field(guard(label)) for label in labels]
            output.write(",".join(header).encode() + b"\n")
        elif output.is_terminal:
            labels = [printable(label) for label in labels]
        self._labels = _packed(labels)

    def write(self, vertices: Ints, *numbers: Floats) -> None:
        """Row i has the labels of vertices[i], then the i-th of each array of numbers."""
        for first in range(0, len(vertices), CHUNK):
            rows = slice(first, first + CHUNK)
            values, which = np.unique(
                np.column_stack([x[rows] for x in numbers]), return_inverse=True
            )
            texts = _packed([number_text(value) for value in values.tolist()])
            cells = np.ascontiguousarray(vertices[rows], np.int32), which.reshape(-1, len(numbers))
            self._output.write(_join(*cells, *self._labels, *texts, ord(self._separator)).tobytes())
            if self._output.reader_left:
                return


def _csv_field(text: str) -> str:
    """Quotes also keep a label from being taken for a comment, or split in another locale."""
    return '"' + text.replace('"', '""') + '"' if re.search(r'^[#%]|[",;\t\n\r]', text) else text


def _packed(texts: Sequence[str]) -> tuple[Ints, Ints]:
    encoded = [text.encode() for text in texts]
    starts = starts_of(np.fromiter(map(len, encoded), np.int64, len(encoded)))
    return starts, np.frombuffer(b"".join(encoded), np.uint8)


@kernel
def _join(
    vertices: Ints,
    numbers: Ints,
    label_starts: Ints,
    labels: Ints,
    number_starts: Ints,
    digits: Ints,
    separator: int,
) -> Ints:
    size = vertices.size + numbers.size
    for i in vertices.ravel():
        size += label_starts[i + 1] - label_starts[i]
    for i in numbers.ravel():
        size += number_starts[i + 1] - number_starts[i]
    out, at = np.empty(size, np.uint8), 0
    for row in range(len(vertices)):
        for column in range(vertices.shape[1]):
            i = vertices[row, column]
            for k in range(label_starts[i], label_starts[i + 1]):
                out[at], at = labels[k], at + 1
            out[at], at = separator, at + 1
        for column in range(numbers.shape[1]):
            i = numbers[row, column]
            for k in range(number_starts[i], number_starts[i + 1]):
                out[at], at = digits[k], at + 1
            out[at], at = separator, at + 1
        out[at - 1] = 10
    return out
