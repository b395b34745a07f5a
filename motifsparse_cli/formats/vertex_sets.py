"""Reads the user's own cuts: one set of vertex labels a line."""

from collections.abc import Sequence

import numpy as np

from motifsparse_cli.formats.bipartite import SIDES, needs_side, vertex_numbers
from motifsparse_cli.formats.delimited.dialect import DELIMITERS, PADDING, Dialect, rows_of, unguard
from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.side_table import read_beside
from motifsparse_cli.formats.source import Source
from motifsparse_cli.runtime import Ints
from motifsparse_cli.words import quoted


def read_vertex_sets(
    path: str, labels: Sequence[str], options: ReadOptions
) -> tuple[dict[int, Ints], Source]:
    """The sets by line number. A line is split in the first way that yields only known labels."""
    vertices = vertex_numbers(labels)
    source = read_beside(path, vertices, options)
    sets = {}
    dialects = [Dialect("\t", quotes=False), *map(Dialect, DELIMITERS)]
    for line, text in source.lines(limit=len(source.data)):
        if not text.strip(PADDING) or (line == 1 and source.options.header):  # Parquet's names
            continue
        rows = [row for way in dialects for row in rows_of(source, way, iter([(line, text)]))]
        rows += [row._replace(fields=list(map(unguard, row.fields))) for row in rows]
        best = max(rows, key=lambda row: np.mean([field in vertices for field in row.fields]))
        unknown = [field for field in best.fields if field and field not in vertices]
        if not unknown:
            sets[line] = np.unique([vertices[field] for field in best.fields if field])
        elif SIDES[0] + unknown[0] in vertices:
            raise source.error(needs_side(unknown[0]), line)
        elif not best.marked:
            raise source.error(f"{quoted(unknown[0])} is not a vertex of either graph", line)
    if not sets:
        raise source.error("there are no vertex sets in it")
    return sets, source
