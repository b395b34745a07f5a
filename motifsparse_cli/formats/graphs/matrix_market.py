"""An adjacency matrix in Matrix Market's format, with the labels in comments.

NumPy parses the entries. SciPy's reader would take `1.5.7` for 1.5, and refuses `+1.5`.
"""

import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from motifsparse_cli.formats.attributes import Annex
from motifsparse_cli.formats.bipartite import matrix_edges
from motifsparse_cli.formats.delimited.numbers import parse_weights
from motifsparse_cli.formats.delimited.row_writer import Table
from motifsparse_cli.formats.label_comments import label_comments, labels_in
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.scale import scale_comments
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.graph import Graph
from motifsparse_cli.runtime import Floats, Ints
from motifsparse_cli.words import counted, quoted

_BANNER = re.compile(rb"(?i)\s*%%?MatrixMarket\b([^\n]*)")
_KINDS = re.compile(
    r"matrix (coordinate|array) (real|double|integer|unsigned-integer|pattern|complex)"
    r" (general|symmetric|skew-symmetric|hermitian)"
)
_SIZES = re.compile(r"%?\s*([0-9]{1,15})\s+([0-9]{1,15})(?:\s+([0-9]{1,15}))?\s*")
_TINY = re.compile(rb"[eE]-[0-9]{3}")
_CONTENT = re.compile(rb"(?m)^[ \t]*[^%\s]")


class _Banner(NamedTuple):
    layout: str
    field: str  # empty if there is no banner
    symmetry: str


def read_matrix_market(source: Source) -> RawEdges:
    banner = _banner(source)
    lines = _content_lines(source.data)
    if not len(lines):
        return RawEdges.empty(source)
    height, width, lines = _sizes(source, banner, lines)
    is_symmetric = banner.symmetry != "general"
    if is_symmetric and height != width:
        raise source.error(f"a symmetric matrix must be square, not {height:,} by {width:,}")
    if not len(lines):
        return RawEdges.empty(source)
    weighted = (
        banner.field != "pattern" if banner.field else len(next(_texts(source, lines))[1]) > 2
    )
    if banner.layout == "array":
        w = _numbers(source, lines, 0, True)[0]
        at = np.flatnonzero(w)
        j, i = (x[at] for x in np.triu_indices(height)) if is_symmetric else np.divmod(at, height)
        order = np.lexsort((j, i))
        i, j, w, lines = i[order] + 1, j[order] + 1, w[at][order], lines[at][order]
    else:
        w, i, j = _numbers(source, lines, 2, weighted)
        if (outside := (i < 1) | (i > height) | (j < 1) | (j > width)).any():
            cause = f"this entry lies outside the matrix of {height:,} by {width:,}"
            raise source.error(cause, lines[outside.argmax()])
    return _edges(source, height == width, is_symmetric, i, j, w if weighted else None, lines)


def _edges(
    source: Source,
    is_square: bool,
    is_symmetric: bool,
    i: Ints,
    j: Ints,
    w: Floats | None,
    lines: Ints,
) -> RawEdges:
    """A row or column with no entry is no vertex."""
    names = labels_in(source, {})
    rows, ends = np.unique([i, j], return_inverse=True)
    if names and not all(row in names for row in rows.tolist()):
        raise source.error("its %label comments are incomplete")
    labels = [names.get(row) or str(row) for row in rows.tolist()]
    i, j = ends.reshape(2, -1)
    return matrix_edges(source, labels, labels, i, j, w, lines, is_square, is_symmetric)


def _banner(source: Source) -> _Banner:
    if not (found := _BANNER.match(source.data)):
        source.note("no banner, so read as general coordinates")
        return _Banner("coordinate", "", "general")
    words = " ".join(found[1].decode().lower().split())
    if not (kinds := _KINDS.fullmatch(words)):
        raise source.error(f"not valid Matrix Market: the banner says {quoted(words, 60)}", 1)
    banner = _Banner(*kinds.groups())
    if banner.field == "complex":
        raise source.error("the matrix must hold real numbers", 1)
    if banner.symmetry == "skew-symmetric":
        raise source.error(
            "a skew-symmetric matrix has negative weights that it leaves out; save it as general", 1
        )
    return banner


def _content_lines(data: bytes) -> Ints:
    """The numbers of the lines that are neither blank nor comments."""
    text = np.frombuffer(data + b"\n", np.uint8)
    starts = np.append(0, np.flatnonzero(text == ord("\n"))[:-1] + 1)
    is_content = ~np.isin(text[starts], list(b"%\n"))
    for at in np.flatnonzero(np.isin(text[starts], list(b" \t"))):
        is_content[at] = _CONTENT.match(data, starts[at]) is not None
    return np.flatnonzero(is_content) + 1


def _sizes(source: Source, banner: _Banner, lines: Ints) -> tuple[int, int, Ints]:
    """The matrix's shape, and the lines of its entries. Some files put the sizes in a comment."""
    *comments, own = (text for _, text in islice(source.lines(), lines[0]))

    def promised(text: str) -> tuple[int, int, int] | None:
        sizes = _SIZES.fullmatch(text)
        if not sizes or bool(sizes[3]) != (banner.layout == "coordinate"):
            return None
        height, width = int(sizes[1]), int(sizes[2])
        whole = height * width if banner.symmetry == "general" else height * (height + 1) // 2
        return height, width, int(sizes[3] or whole)

    stated = promised(own)
    if stated and stated[2] == len(lines) - 1:
        return stated[0], stated[1], lines[1:]
    for sizes in filter(None, map(promised, comments[-2:])):
        if sizes[2] == len(lines):
            source.note("the size line is a comment")
            return sizes[0], sizes[1], lines
    cause = f"{quoted(own.strip())} is not the size line"
    if stated:
        entries = counted(stated[2], "entry", "entries")
        length = "short" if stated[2] >= len(lines) else "long"
        cause = f"the size line promises {entries}, but the file is too {length} for that"
    raise source.error(f"not valid Matrix Market: {cause}", lines[0])


def _texts(source: Source, lines: Ints) -> Iterator[tuple[int, list[str]]]:
    for line, text in islice(source.lines(), lines[0] - 1, None):
        if fields := text.partition("%")[0].split():
            yield line, fields


def _numbers(source: Source, lines: Ints, indices: int, weighted: bool) -> list[np.ndarray]:
    """The entries' values, and then their indices. The slow way finds the line of any fault."""
    columns = [(f"index{k}", np.int64) for k in range(indices)] + [("w", float)] * weighted
    try:
        table = np.loadtxt(
            io.BytesIO(source.data), columns, comments="%", skiprows=lines[0] - 1, ndmin=1
        )
        w = table["w"] if weighted else np.empty(0)
        may_underflow = not w.all() and _TINY.search(source.data)
        if np.isfinite(w).all() and not may_underflow and len(table) == len(lines):
            return [w, *(table[name] for name, _ in columns[:indices])]
    except (ValueError, OverflowError):
        pass
    rows = []
    for line, fields in _texts(source, lines):
        is_whole = all(re.fullmatch(r"\+?[0-9]{1,15}", field) for field in fields[:indices])
        if len(fields) != len(columns) or not is_whole:
            wanted = ["a row, a column"] * bool(indices) + ["a value"] * weighted
            cause = f"{quoted(' '.join(fields))} is not {' and '.join(wanted)}, as the banner asks"
            raise source.error(cause, line)
        rows.append(fields)
    if len(rows) != len(lines):
        raise source.error("not valid Matrix Market: a line holds only unusual blanks")
    texts = [re.sub(r"(?<=\d)[dD]", "e", row[-1]) for row in rows]  # Fortran writes 1D2
    values = (
        parse_weights(source, texts, lines.tolist(), decimal="plain", always=True)
        if weighted
        else None
    )
    found = np.array([row[:indices] for row in rows], np.int64).reshape(len(rows), indices)
    return [np.empty(0) if values is None else values, *found.T]


def write_matrix_market(graph: Graph, output: Output, annex: Annex) -> None:
    symmetry = "general" if graph.directed else "symmetric"
    field = "real" if annex.scale is None else "integer"
    banner = f"%%MatrixMarket matrix coordinate {field} {symmetry}"
    comments = [*scale_comments(annex.scale), *label_comments(graph.labels)]
    output.write_lines([banner, *comments, f"{graph.n} {graph.n} {graph.m}"])
    ends = np.column_stack([graph.u, graph.v])
    table = Table(output, [str(i + 1) for i in range(graph.n)], [], separator=" ")
    table.write(ends if graph.directed else np.sort(ends)[:, ::-1], graph.w)  # lower triangle
