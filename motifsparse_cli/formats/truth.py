"""Reads known communities: a vertex and its community's name on each line."""

from collections.abc import Sequence

import numpy as np

from motifsparse_cli.formats.delimited.dialect import sample_rows
from motifsparse_cli.formats.delimited.fields import rows_of
from motifsparse_cli.formats.delimited.guard import unguard
from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.source import read_text
from motifsparse_cli.runtime import Ints
from motifsparse_cli.words import counted, quoted


def read_truth(path: str, labels: Sequence[str], options: ReadOptions) -> Ints:
    """Each vertex's community number, or -1. Lines for other vertices, or a header, are skipped."""
    source = read_text(path, options)
    dialect = sample_rows(source, None)[0]
    vertices, truth = {label: i for i, label in enumerate(labels)}, np.full(len(labels), -1)
    communities: dict[str, int] = {}
    for row in rows_of(source, dialect, source.lines()):
        vertex = vertices.get(row.fields[0], vertices.get(unguard(row.fields[0])))
        if vertex is None:
            continue
        if len(row.fields) != 2:
            cause = f"{counted(len(row.fields), 'field')}, not a vertex and its community"
            raise source.error(cause, row.line)
        community = communities.setdefault(row.fields[1], len(communities))
        if truth[vertex] not in (-1, community):
            raise source.error(f"{quoted(row.fields[0])} is given a second community", row.line)
        truth[vertex] = community
    if not communities:
        raise source.error("no line starts with a vertex of the graph")
    return truth
