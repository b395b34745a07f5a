"""Adjacency matrices: Matrix Market and SciPy's .npz, read by SciPy."""

import io
import re
import zipfile
from collections.abc import Sequence
from typing import Any

import numpy as np

from motifsparse_cli.formats.delimited.row_writer import Table
from motifsparse_cli.formats.graphs.assemble import RawEdges
from motifsparse_cli.formats.graphs.symmetry import unmirrored
from motifsparse_cli.formats.label_comments import label_comments, labels_in
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.source import Source, check_size
from motifsparse_cli.graph import Graph
from motifsparse_cli.runtime import Floats, Ints


def read_matrix_market(source: Source, options: ReadOptions, remarks: Remarks) -> RawEdges:
    from scipy.io import mminfo, mmread

    data = source.data.strip() + b"\n"
    try:
        rows, columns, count, layout, field, symmetry = mminfo(io.BytesIO(data))
        _check_square(source, (rows, columns), field == "complex")
        if count > len(data):
            raise source.error(f"the header promises {count:,} entries, but the file is too short")
        # SciPy would read `1,5` as 1, and `1.5` in an integer file too.
        banner, _, body = data.partition(b"\n")
        if odd := re.search(rb"(?m)^[^%\n]*?(?:[^\s0-9.eE+\-nNaAiIfF%]|\d[nNaAiIfF])", body):
            raise source.error(
                "this is not a row of numbers", body.count(b"\n", 0, odd.start()) + 2
            )
        matrix = mmread(
            io.BytesIO(re.sub(rb"(?i)integer", b"real", banner) + b"\n" + body), spmatrix=False
        )
    except (ValueError, OverflowError, RuntimeError) as error:
        raise source.error(f"not valid Matrix Market: {error}") from None
    general, lines = symmetry == "general", None
    u: Ints
    v: Ints
    if layout == "array":
        u, v = np.nonzero(matrix if general else np.tril(matrix))
        w = matrix[u, v]
    else:  # the mirror images of a symmetric file come after its own entries
        u, v, w = matrix.row[:count], matrix.col[:count], matrix.data[:count]
        size_line = re.search(rb"(?m)^\s*\d", data)
        first, last = (
            data.count(b"\n", 0, size_line.end() if size_line else 0) + 2,
            data.count(b"\n"),
        )
        lines = np.arange(first, last + 1) if last + 1 - first == count else None
    if symmetry == "skew-symmetric":
        raise source.error("a skew-symmetric matrix has negative weights", 1)
    ids, u, v = _renumbered(u + 1, v + 1)
    labels = _mapped_labels(source, ids) or list(map(str, ids))
    w = None if field == "pattern" else w.astype(float)
    return RawEdges(labels, u, v, w, lines, _directedness(u, v, w) if general else False)


def read_npz(source: Source, options: ReadOptions, remarks: Remarks) -> RawEdges:
    from scipy.sparse import load_npz

    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
    except Exception:  # a damaged archive fails in many ways
        raise source.error("not a .npz archive, or a damaged one") from None
    check_size(source.name, size, options.memory)
    try:
        matrix: Any = load_npz(io.BytesIO(source.data))
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)  # bad indices would crash the conversion
        matrix = matrix.tocoo()
    except Exception as error:
        raise source.error(f"not a matrix from scipy.sparse.save_npz ({error})") from None
    return matrix_edges(source, matrix, every_row=False)


def matrix_edges(source: Source, matrix: Any, every_row: bool) -> RawEdges:
    """Of a SciPy matrix in COO form."""
    _check_square(source, matrix.shape, matrix.dtype.kind not in "biuf")
    ends = matrix.row, matrix.col
    ids, u, v = (range(matrix.shape[0]), *ends) if every_row else _renumbered(*ends)
    w = None if matrix.dtype == bool else matrix.data.astype(float)
    if w is None:
        u, v = u[matrix.data], v[matrix.data]
    return RawEdges(list(map(str, ids)), u, v, w, None, _directedness(u, v, w))


def write_matrix_market(graph: Graph, output: Output) -> None:
    head = [f"%%MatrixMarket matrix coordinate real {'general' if graph.directed else 'symmetric'}"]
    head += label_comments(graph.labels)
    output.write("\n".join([*head, f"{graph.n} {graph.n} {graph.m}\n"]).encode())
    ends = np.column_stack([graph.u, graph.v])
    lower_triangle = np.sort(ends)[:, ::-1]
    table = Table(output, [str(i + 1) for i in range(graph.n)], [], separator=" ")
    table.write(ends if graph.directed else lower_triangle, graph.w)


def _check_square(source: Source, shape: tuple[int, ...], not_real: bool) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise source.error(f"the matrix is {' by '.join(map(str, shape))}; it must be square")
    if not_real:
        raise source.error("the matrix must hold real numbers")


def _renumbered(u: Ints, v: Ints) -> tuple[list[int], Ints, Ints]:
    """Only the rows that have an entry become vertices."""
    ids, ends = np.unique(np.concatenate([u, v]), return_inverse=True)
    return ids.tolist(), ends[: len(u)], ends[len(u) :]


def _mapped_labels(source: Source, ids: list[int]) -> Sequence[str] | None:
    names = labels_in(source, {})
    if names and not all(i in names for i in ids):
        raise source.error("its %label comments are incomplete")
    return [names[i] for i in ids] if names else None


def _directedness(u: Ints, v: Ints, w: Floats | None) -> bool | None:
    """A symmetric matrix reads well either way; any other is directed."""
    return True if len(unmirrored(u, v, w)) else None
