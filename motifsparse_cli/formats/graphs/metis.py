"""METIS graphs: a header `n m [fmt [ncon]]`, then a line of neighbours for each vertex, from 1."""

import re

import numpy as np

from motifsparse_cli.formats.graphs.assemble import RawEdges
from motifsparse_cli.formats.graphs.symmetry import unmirrored
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.source import Source
from motifsparse_cli.runtime import Floats

_ADVICE = "; if this is an edge list, say --format edgelist"


def read_metis(source: Source, options: ReadOptions, remarks: Remarks) -> RawEdges:
    lines = (
        line for line in source.lines(len(source.data)) if not line[1].lstrip().startswith("%")
    )
    top, text = next((line for line in lines if line[1].strip()), (1, ""))
    header = re.fullmatch(
        r"\s*(\d{1,12})\s+(\d{1,14})(?:\s+([01]{1,3})(?:\s+(\d{1,4}))?)?\s*", text
    )
    if not header:
        raise source.error(f"not a METIS header (n m [fmt [ncon]]){_ADVICE}", top)
    n, m = int(header[1]), int(header[2])
    sizes, vertex_weights, weighted = map(int, (header[3] or "").zfill(3))
    skipped = sizes + vertex_weights * int(header[4] or 1)
    rows: list[Floats] = []
    numbers = []
    for number, text in lines:
        try:
            row = np.array(text.split()[skipped:], float).reshape(-1, 1 + weighted)
        except ValueError:
            kind = "pairs of a neighbour and a weight" if weighted else "vertex numbers"
            raise source.error(f"expected {kind}{_ADVICE}", number) from None
        if len(rows) >= n and len(row):
            raise source.error(f"more lines than the header's {n:,} vertices{_ADVICE}", number)
        rows.append(row)
        numbers.append(number)
    table, counts = (
        np.concatenate([np.empty((0, 1 + weighted)), *rows]),
        np.array([*map(len, rows)], int),
    )
    u, line_of, near = (
        np.repeat(np.arange(len(rows)), counts),
        np.repeat(numbers, counts),
        table[:, 0],
    )
    for at in np.flatnonzero(
        ~((near >= 1) & (near <= min(n, len(rows))) & (near == np.floor(near)))
    )[:1]:
        raise source.error(f"there is no line for the neighbour {near[at]:g}{_ADVICE}", line_of[at])
    v, w = near.astype(np.int64) - 1, table[:, 1] if weighted else None
    if len(u) != 2 * m:
        raise source.error(f"{m:,} edges need {2 * m:,} neighbours, not {len(u):,}{_ADVICE}", top)
    for at in unmirrored(u, v, w)[:1]:
        raise source.error("an edge near here is not listed alike at both its ends", line_of[at])
    once, labels = u <= v, [str(i + 1) for i in range(min(n, len(rows)))]
    return RawEdges(labels, u[once], v[once], None if w is None else w[once], line_of[once], False)
