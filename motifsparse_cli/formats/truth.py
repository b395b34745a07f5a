"""Reads known communities: a vertex and its community's name on each line."""

from collections.abc import Sequence

import numpy as np

from motifsparse_cli.formats.bipartite import SIDES, needs_side, vertex_numbers
from motifsparse_cli.formats.delimited.dialect import rows_of, sample_rows, unguard
from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.source import as_text, read_source
from motifsparse_cli.runtime import Ints
from motifsparse_cli.words import counted, quoted


def read_truth(path: str, labels: Sequence[str], options: ReadOptions) -> Ints:
    """Each vertex's community number, or -1. Lines for other vertices, or a header, are skipped."""
    source = as_text(read_source(path, options))
    vertices = vertex_numbers(labels)
    truth = np.full(len(labels), -1)
    communities: dict[str, int] = {}
    for row in rows_of(source, sample_rows(source, None).dialect, source.lines()):
        vertex = vertices.get(row.fields[0], vertices.get(unguard(row.fields[0])))
        if vertex is None and SIDES[0] + row.fields[0] in vertices:
            raise source.error(needs_side(row.fields[0]), row.line)
        if vertex is None:
            continue
        if len(row.fields) != 2:
            raise source.error(
                f"{counted(len(row.fields), 'field')}, not a vertex and its community", row.line
            )
        community = communities.setdefault(row.fields[1], len(communities))
        if truth[vertex] not in (-1, community):
            raise source.error(f"{quoted(row.fields[0])} is given a second community", row.line)
        truth[vertex] = community
    if not communities:
        raise source.error("no line starts with a vertex of the graph")
    return truth
