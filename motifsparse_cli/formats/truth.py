"""Reads known communities: a table with a vertex and its community's name in each row."""

from collections.abc import Container, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from motifsparse_cli.errors import option
from motifsparse_cli.formats.side_table import SideTable
from motifsparse_cli.formats.spellings import MISSING
from motifsparse_cli.runtime import Ints
from motifsparse_cli.words import counted, quoted

NO_CLUSTER = {*MISSING, "-1"}  # as `cluster` writes it


class Communities(NamedTuple):
    numbers: Ints  # each vertex's, or -1
    names: Sequence[Hashable]


def communities_in(
    table: SideTable, n: int, column: str | None, none: Container[str] = MISSING
) -> Communities:
    """Of n vertices. The names in `none` stand for no community."""
    source = table.source
    at = _only_other_column(table) if column is None else table.column(column, "truth_column")
    if at == table.key:
        raise source.error(f"{option('truth_column')} names the column of the vertices")
    truth = np.full(n, -1)
    communities: dict[str, int] = {}
    marked = []
    for vertex, row in table.rows:
        name = row.fields[at]
        if not name or name in none:
            marked.append(name)
            continue
        community = communities.setdefault(name, len(communities))
        if truth[vertex] not in (-1, community):
            label = quoted(row.fields[table.key])
            raise source.error(f"{label} is given a second community", row.line)
        truth[vertex] = community
    if not communities:
        raise source.error("no vertex of the graph has a community in it")
    if marked:
        source.note(f"no community in {counted(len(marked), 'row')} with {quoted(marked[0])}")
    return Communities(truth, list(communities))


def _only_other_column(table: SideTable) -> int:
    others = [at for at in range(len(table.names)) if at != table.key]
    if any(table.names) and not table.names[0] and table.key:  # the rows' numbers
        others = others[1:] or others
    if len(others) > 1:
        raise table.source.error(
            f"cannot tell which of the columns {table.listed} holds the communities; "
            f"name it with {option('truth_column')}"
        )
    return others[0]
