"""Writes rows of vertex labels and numbers, tab-separated or as CSV."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.attributes import Annex
from motifsparse_cli.formats.delimited.dialect import PADDING, guard, quote
from motifsparse_cli.formats.output import CHUNK, Output
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.runtime import Floats, Ints, inlined, kernel, starts_of
from motifsparse_cli.words import number_text, printable, quoted


def check_tab_separable(graph: Graph | Hypergraph, output: Output, annex: Annex) -> None:
    """CSV quotes any label, and a terminal is shown any label spelled out."""
    if output.ending == ".csv" or output.is_terminal:
        return
    better = "csv" if isinstance(graph, Graph) else "json"
    types = {text: None for column in annex.on_edges for text in (column.name, *column.texts)}
    for label in chain(graph.labels, types):
        if types and label.startswith(("#", "%", '"')):  # below a header, those are not text
            raise InputError(f"{quoted(label)} would not read back; write CSV, with -o FILE.csv")
        if label != label.strip(PADDING) or "\t" in label or "\n" in label or "\r" in label:
            raise InputError(
                f"the label {quoted(label)} holds a tab, a line end or an outer blank, which "
                f"tab-separated output cannot; write {better.upper()} instead, "
                f"with -o FILE.{better}"
            )


def write_cells(rows: Iterable[Sequence[object]], output: Output) -> None:
    """Rows of numbers and our own words, or patterns. None is written NA."""

    def text(cell: object) -> str:
        if isinstance(cell, float):
            return number_text(float(cell))
        if cell is None:
            return "NA"
        return quote(str(cell), ",;") if separator == "," else printable(str(cell))

    separator = "," if output.ending == ".csv" else "\t"
    output.write_lines(separator.join(map(text, row)) for row in rows)


def csv_text(text: str) -> str:
    """A spreadsheet in another locale splits at semicolons or tabs."""
    return quote(guard(text), separators=",;\t\n\r")


class Table:
    """Only CSV, chosen by the output's ending, has a header."""

    def __init__(
        self, output: Output, labels: Sequence[str], header: Sequence[str], separator: str = "\t"
    ) -> None:
        self._output = output
        self._separator = ord("," if output.ending == ".csv" else separator)
        if output.ending == ".csv":
            labels = list(map(csv_text, labels))
            output.write_lines([",".join(header)])
        elif output.is_terminal:
            labels = [printable(label) for label in labels]
        self._labels = _packed(labels)

    def write(self, vertices: Ints, *numbers: Floats) -> None:
        """Row i has the labels of vertices[i], then the i-th of each array of numbers."""
        for first in range(0, len(vertices), CHUNK):
            rows = slice(first, first + CHUNK)
            cells = np.empty((len(vertices[rows]), len(numbers)))
            for at, column in enumerate(numbers):
                cells[:, at] = column[rows]
            values, value_of = np.unique(cells, return_inverse=True)  # each is spelled only once
            text = _join(
                np.ascontiguousarray(vertices[rows], np.int32),
                *self._labels,
                value_of.reshape(cells.shape).astype(np.int32),
                *_packed([number_text(value) for value in values.tolist()]),
                self._separator,
            )
            self._output.write(text.tobytes())
            if self._output.reader_left:
                return


class _Packed(NamedTuple):
    """Text i is data[starts[i]:starts[i + 1]], in UTF-8."""

    starts: Ints
    data: Ints


def _packed(texts: Sequence[str]) -> _Packed:
    encoded = [text.encode() for text in texts]
    starts = starts_of(np.fromiter(map(len, encoded), np.int64, len(encoded)))
    return _Packed(starts, np.frombuffer(b"".join(encoded), np.uint8))


@kernel
def _join(
    vertices: Ints,
    label_starts: Ints,
    labels: Ints,
    numbers: Ints,
    number_starts: Ints,
    digits: Ints,
    separator: int,
) -> Ints:
    """The rows' text. Each cell of `vertices` and `numbers` is the index of a packed text.

    It only copies bytes, into an array that is sized first, and makes no Python string.
    """
    out = np.empty(_size(vertices, label_starts) + _size(numbers, number_starts), np.uint8)
    at = 0
    for row in range(len(vertices)):
        at = _copy_row(vertices, row, label_starts, labels, separator, out, at)
        at = _copy_row(numbers, row, number_starts, digits, separator, out, at)
        out[at - 1] = ord("\n")
    return out


@kernel
def _size(cells: Ints, starts: Ints) -> int:
    """The bytes of these cells, each with a separator."""
    size = cells.size
    for row in range(len(cells)):
        for column in range(cells.shape[1]):
            size += starts[cells[row, column] + 1] - starts[cells[row, column]]
    return size


@inlined
def _copy_row(
    cells: Ints, row: int, starts: Ints, data: Ints, separator: int, out: Ints, at: int
) -> int:
    """Copy a row's cells to out[at:], each with a separator, and return where they end."""
    for column in range(cells.shape[1]):
        cell = cells[row, column]
        for byte in range(starts[cell], starts[cell + 1]):
            out[at] = data[byte]
            at += 1
        out[at] = separator
        at += 1
    return at
