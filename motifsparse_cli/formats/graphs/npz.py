"""SciPy's sparse adjacency matrices: as save_npz writes them, or in memory."""

import io
import re
import zipfile
from typing import Any

import numpy as np
from scipy.sparse import load_npz

from motifsparse_cli.formats.bipartite import matrix_edges
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges


def read_npz(source: Source) -> RawEdges:
    try:
        entries = zipfile.ZipFile(io.BytesIO(source.data)).infolist()
    except Exception:  # a damaged archive fails in many ways
        raise source.error("not a .npz archive, or a damaged one") from None
    source.check_size(sum(entry.file_size for entry in entries))
    try:
        matrix = load_npz(io.BytesIO(source.data))
        if matrix.format in ("csr", "csc", "bsr"):
            matrix.check_format(full_check=True)  # bad indices would crash the conversion
        matrix = matrix.tocoo()
    except Exception as error:
        cause = re.sub(r" ?<_io.BytesIO[^>]*>", "", str(error))
        raise source.error(f"not a matrix from scipy.sparse.save_npz ({cause})") from None
    return sparse_edges(source, matrix, every_row=False)


def sparse_edges(source: Source, matrix: Any, every_row: bool) -> RawEdges:
    """Of a SciPy matrix in COO form. Without `every_row`, an empty row and column is no vertex."""
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise source.error("the matrix must have two dimensions, and hold real numbers")
    height, width = matrix.shape
    if every_row and height != width:
        raise source.error(f"the matrix is {height} by {width}; it must be square")
    ends = np.array([matrix.row, matrix.col])
    if every_row:
        rows = np.arange(height)
    else:
        rows, ends = np.unique(ends, return_inverse=True)
    i, j = ends.reshape(2, -1)
    w = None if matrix.dtype == bool else matrix.data.astype(float)
    if w is None:
        i, j = i[matrix.data], j[matrix.data]
    labels = list(map(str, rows.tolist()))
    return matrix_edges(source, labels, labels, i, j, w, is_square=height == width)
