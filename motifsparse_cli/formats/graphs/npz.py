"""SciPy's sparse adjacency matrices: as save_npz writes them, or in memory."""

import io
import zipfile
from typing import Any

import numpy as np
from scipy.sparse import load_npz

from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges, check_matrix, directedness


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
        raise source.error(f"not a matrix from scipy.sparse.save_npz ({error})") from None
    return matrix_edges(source, matrix, every_row=False)


def matrix_edges(source: Source, matrix: Any, every_row: bool) -> RawEdges:
    """Of a SciPy matrix in COO form. Without `every_row`, an empty row and column is no vertex."""
    check_matrix(source, matrix.shape, real=matrix.dtype.kind in "biuf")
    ends = np.array([matrix.row, matrix.col])
    if every_row:
        rows = np.arange(matrix.shape[0])
    else:
        rows, ends = np.unique(ends, return_inverse=True)
    u, v = ends.reshape(2, -1)
    w = None if matrix.dtype == bool else matrix.data.astype(float)
    if w is None:
        u, v = u[matrix.data], v[matrix.data]
    return RawEdges(source, list(map(str, rows.tolist())), u, v, w, directed=directedness(u, v, w))
