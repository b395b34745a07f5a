"""Incidence pairs: a hyperedge and one of its vertices on each line, as XGI and HyperNetX write."""

import numpy as np

from motifsparse_cli.errors import option
from motifsparse_cli.formats.delimited.column_names import is_vertex_first
from motifsparse_cli.formats.delimited.columns import find_layout
from motifsparse_cli.formats.delimited.row_reader import read_rows
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import Numbering, RawHyperedges, is_weighted
from motifsparse_cli.runtime import group_by
from motifsparse_cli.words import quoted


def read_incidence(source: Source) -> RawHyperedges:
    layout = find_layout(source)
    pairs = read_rows(source, layout)
    edge, vertex = pairs.u, pairs.v
    if layout.names and not source.options.columns and is_vertex_first(*layout.names):
        source.note(f"hyperedges in the column {quoted(layout.names[1])}")
        edge, vertex = vertex, edge
    assert pairs.lines is not None
    starts, rows = group_by(edge, len(pairs.labels))
    firsts = np.sort(rows[starts[:-1][np.diff(starts) > 0]])  # each hyperedge's first row
    raw = RawHyperedges(source, Numbering())
    for row in firsts.tolist():
        own = rows[starts[edge[row]] : starts[edge[row] + 1]]
        raw.add([pairs.labels[x] for x in vertex[own].tolist()], int(pairs.lines[row]))
    if pairs.w is not None and is_weighted(pairs):
        raw.w = pairs.w[firsts]
        differs = ~np.isclose(pairs.w, pairs.w[rows[starts[edge]]], 0, 0, equal_nan=True)
        if differs.any():
            raise source.error(
                f"the hyperedge {quoted(pairs.labels[edge[differs.argmax()]])} has a second "
                f"weight; {option('unweighted')} ignores the weights of single memberships",
                int(pairs.lines[differs.argmax()]),
            )
    return raw
