"""What is said of vertices beside a graph: a pandas table, or a dict from each to its type."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from motifsparse_cli.formats.attributes import Column
from motifsparse_cli.formats.in_memory.edge_tables import cells_of
from motifsparse_cli.formats.in_memory.given import as_columns, as_text
from motifsparse_cli.formats.source import Source


def vertex_table(table: Any, vertices: Sequence[Hashable], source: Source) -> list[Column]:
    """A row names a vertex as it is, or by its text: a file's labels are never numbers."""
    keys, columns = _parts(table, source)
    number = {as_text(vertex): i for i, vertex in enumerate(vertices)}
    rows = [(row, number[key]) for row, key in enumerate(map(as_text, keys)) if key in number]
    if not rows:
        raise source.error("no row names a vertex of the graph")
    found: dict[str, Sequence[Any]] = {}
    for name, cells in columns.items():
        values: list[Any] = [None] * len(vertices)
        for row, vertex in rows:
            if as_text(values[vertex]) not in ("", as_text(cells[row])):
                raise source.error(
                    f"{keys[row]!r} is listed twice, with {name!r} as {values[vertex]!r} "
                    f"and as {cells[row]!r}"
                )
            values[vertex] = cells[row]
        found[name] = values
    return as_columns(found)


def _parts(table: Any, source: Source) -> tuple[list[Any], dict[str, list[Any]]]:
    """The vertices are in the column `id`, or a table's own index, or else its first column."""
    if not hasattr(table, "columns"):
        if not isinstance(table, Mapping) and not hasattr(table, "items"):
            raise source.error("it must be a pandas table, or a dict from vertices to types")
        own = cells_of(table) if hasattr(table, "notna") else list(table.values())
        return list(table.keys()), {"type": own}
    columns = {str(name): cells_of(table[name]) for name in table.columns}
    has_index = table.index.name is not None or table.index.dtype.kind not in "iu"
    if "id" in columns or (columns and not has_index):
        return columns.pop("id" if "id" in columns else next(iter(columns))), columns
    return table.index.tolist(), columns
