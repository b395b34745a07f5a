"""Reads questions about cuts: a table with the columns query, vertex and role."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from motifsparse_cli.analysis.queries.query import ROLES, Mention, Query
from motifsparse_cli.formats.bipartite import vertex_number, vertex_numbers
from motifsparse_cli.formats.delimited.dialect import Row
from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.side_table import likeliest_dialect, read_beside, table_rows
from motifsparse_cli.formats.source import Source
from motifsparse_cli.words import counted, quoted

COLUMNS = ["query", "vertex", "role"]
_HASHTAG = re.compile(r"[#%][^\s#%]")  # a name such as #1; a comment has a blank after its mark


def read_queries(
    path: str, labels: Sequence[str], options: ReadOptions
) -> tuple[list[Query], Source]:
    """A row that cannot be understood refuses the file; an unknown vertex only spoils its query."""
    vertices = vertex_numbers(labels)
    source = read_beside(path, vertices, options)
    rows = table_rows(source, likeliest_dialect(source, lambda rows: sum(map(_has_role, rows))))
    top = next((at for at, row in enumerate(rows) if _places(row) or _has_role(row)), 0)
    header = _places(rows[top]) if rows else None
    places = header or [0, 1, 2]
    width = len(rows[top].fields) if header else len(COLUMNS)
    mentions = defaultdict(list)
    for line, fields, is_marked in rows[top + 1 :] if header else rows:
        name, vertex, role = ((fields + [""] * width)[at] for at in places)
        is_whole = name and vertex and not any(fields[width:])
        if is_marked and not (is_whole and role.lower() in ROLES and _HASHTAG.match(name)):
            continue
        if not is_whole or not role:
            found = counted(sum(map(bool, fields)), "field")
            raise source.error(f"{found}, where a row has a query, a vertex and a role", line)
        if role.lower() not in ROLES:
            raise source.error(f"the role {quoted(role)} is none of {', '.join(ROLES)}", line)
        mentions[name].append(Mention(role.lower(), vertex, f"{source.name}, line {line}: "))
    if not mentions:
        raise source.error("there are no queries in it")
    number = partial(vertex_number, vertices)
    return [Query.of(name, own, number) for name, own in mentions.items()], source


def _places(row: Row) -> list[int] | None:
    """Of our columns, if the row is a header."""
    names = [field.lstrip("#% ").lower() for field in row.fields]
    return list(map(names.index, COLUMNS)) if set(COLUMNS) <= set(names) else None


def _has_role(row: Row) -> bool:
    return not row.marked and any(field.lower() in ROLES for field in row.fields[1:])
