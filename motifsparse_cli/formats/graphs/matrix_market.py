"""An adjacency matrix in Matrix Market's format, with the labels in comments. SciPy reads it."""

import io
import re

import numpy as np

from motifsparse_cli.formats.delimited.row_writer import Table
from motifsparse_cli.formats.label_comments import label_comments, labels_in
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges, check_matrix, directedness
from motifsparse_cli.graph import Graph
from motifsparse_cli.runtime import Ints

_NOT_NUMBERS = re.compile(rb"(?m)^[^%\n]*?(?:[^\s0-9.eE+\-nNaAiIfF%]|\d[nNaAiIfF])")


def read_matrix_market(source: Source) -> RawEdges:
    from scipy.io import mminfo, mmread  # slow to load, and the writer does without it

    data = source.data.strip() + b"\n"
    banner, _, body = data.partition(b"\n")
    try:
        *shape, count, layout, field, symmetry = mminfo(io.BytesIO(data))
        check_matrix(source, tuple(shape), real=field != "complex")
        if count > len(data):
            raise source.error(f"the header promises {count:,} entries, but the file is too short")
        # SciPy would read `1,5` as 1, and `1.5` in an integer file too.
        if odd := _NOT_NUMBERS.search(body):
            raise source.error(
                "this is not a row of numbers", line=body.count(b"\n", 0, odd.start()) + 2
            )
        banner = re.sub(rb"(?i)integer", b"real", banner)
        matrix = mmread(io.BytesIO(banner + b"\n" + body), spmatrix=False)
    except (ValueError, OverflowError, RuntimeError) as error:
        raise source.error(f"not valid Matrix Market: {error}") from None
    if symmetry == "skew-symmetric":
        raise source.error("a skew-symmetric matrix has negative weights", 1)

    if layout == "array":
        ends = np.nonzero(matrix if symmetry == "general" else np.tril(matrix))
        values = matrix[ends]
    else:  # the mirror images of a symmetric file come after its own entries
        ends = matrix.row[:count], matrix.col[:count]
        values = matrix.data[:count]
    rows, vertices = np.unique(ends, return_inverse=True)  # a row with no entry is no vertex
    u, v = vertices.reshape(2, -1)
    w = None if field == "pattern" else values.astype(float)
    return RawEdges(
        source,
        _labels(source, (rows + 1).tolist()),
        u,
        v,
        w,
        lines=None if layout == "array" else _entry_lines(data, count),
        directed=directedness(u, v, w) if symmetry == "general" else False,
    )


def _entry_lines(data: bytes, count: int) -> Ints | None:
    """Each entry's line, unless blank lines or comments lie among them."""
    sizes = re.search(rb"(?m)^\s*\d", data)
    first = data.count(b"\n", 0, sizes.end() if sizes else 0) + 2
    lines = np.arange(first, data.count(b"\n") + 1)
    return lines if len(lines) == count else None


def _labels(source: Source, rows: list[int]) -> list[str]:
    names = labels_in(source, {})
    if names and not all(row in names for row in rows):
        raise source.error("its %label comments are incomplete")
    return [names[row] for row in rows] if names else list(map(str, rows))


def write_matrix_market(graph: Graph, output: Output) -> None:
    symmetry = "general" if graph.directed else "symmetric"
    banner = f"%%MatrixMarket matrix coordinate real {symmetry}"
    output.write_lines([banner, *label_comments(graph.labels), f"{graph.n} {graph.n} {graph.m}"])
    ends = np.column_stack([graph.u, graph.v])
    table = Table(output, [str(i + 1) for i in range(graph.n)], [], separator=" ")
    table.write(ends if graph.directed else np.sort(ends)[:, ::-1], graph.w)  # lower triangle
