"""The types and weights of vertices: from a table beside the graph, or from its own attributes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from motifsparse_cli.errors import option
from motifsparse_cli.formats.attributes import Attributes, Column, column_named, find_column
from motifsparse_cli.formats.side_table import SideTable
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.spellings import MISSING
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.graph.types import LEFT, RIGHT, Kinds, TypeSet, untyped
from motifsparse_cli.runtime import Ints
from motifsparse_cli.words import quoted


@dataclass(frozen=True)
class VertexColumns:
    """Those of a table beside the graph, or else the graph's own attributes."""

    source: Source  # for messages
    columns: Sequence[Column]
    is_table: bool

    @classmethod
    def own(
        cls, source: Source, attributes: Attributes | None, name: str | None
    ) -> "VertexColumns":
        if attributes is None:
            return cls(source, [], False)
        found = _at_the_ends(attributes.graph, attributes.on_edges, name, source) if name else []
        return cls(source, [*attributes.on_vertices, *found], False)

    def typed(self, graph: Graph, name: str | None, is_right: Sequence[bool] | None) -> Graph:
        column = type_column(self.columns, name, self.source) if name or self.is_table else None
        return with_vertex_types(graph, column, is_right)

    def weights(self, graph: Graph | Hypergraph, name: str) -> Ints:
        column = column_named(self.columns, name, "vertex_weight", self.source)
        return _weights_in(column, graph.labels, self.source)

    def added_to(self, attributes: Attributes) -> Attributes:
        if not self.is_table:
            return attributes
        return replace(attributes, on_vertices=[*self.columns, *attributes.on_vertices])


def columns_of(table: SideTable, n: int, used: Sequence[str | None]) -> list[Column]:
    """For n vertices. One that is listed twice must agree with itself in the `used` columns."""
    names = [name or f"column{at}" for at, name in enumerate(table.names, 1)]
    columns = [Column(name, "string", [""] * n) for name in names]
    others = [at for at in range(len(names)) if at != table.key]
    needed = [find_column(columns, name) for name in used if name]
    for at in others:
        texts = columns[at].texts
        is_needed = any(columns[at] is column for column in needed) or len(others) == 1
        for vertex, row in table.rows:
            text = row.fields[at]
            if is_needed and text and texts[vertex] not in ("", text):
                raise table.source.error(
                    f"{quoted(row.fields[table.key])} is listed twice, with {quoted(names[at])} "
                    f"as {quoted(texts[vertex])} and as {quoted(text)}",
                    row.line,
                )
            texts[vertex] = texts[vertex] or text
    return [Column.of(names[at], columns[at].texts) for at in others]


def _at_the_ends(
    graph: Graph, on_edges: Sequence[Column], name: str, source: Source
) -> list[Column]:
    """A table of edges has a vertex's attribute as `source_NAME` and `target_NAME`."""
    ends = [find_column(on_edges, f"{end}_{name}") for end in ("source", "target")]
    texts = [""] * graph.n
    for column, vertices in zip(ends, (graph.u, graph.v), strict=True):
        if column is None:
            return []
        for vertex, text in zip(vertices.tolist(), column.texts, strict=True):
            if text and texts[vertex] not in ("", text):
                both = f"{quoted(texts[vertex])} and {quoted(text)}"
                raise source.error(f"{quoted(graph.labels[vertex])} has two types, {both}")
            texts[vertex] = texts[vertex] or text
    return [Column.of(name, texts)]


def type_column(columns: Sequence[Column], name: str | None, source: Source) -> Column | None:
    """Unless one is named, a table's only column, or one that is called `type`."""
    if name:
        return column_named(columns, name, "vertex_type", source)
    return columns[0] if len(columns) == 1 else find_column(columns, "type")


def with_vertex_types(
    graph: Graph, column: Column | None, is_right: Sequence[bool] | None
) -> Graph:
    if column is None and is_right is None:
        return graph
    kinds = untyped(graph.n)
    if column:
        names = (() if not text or text in MISSING else (text,) for text in column.texts)
        kinds = Kinds.of(map(TypeSet, names), column.name)
    if is_right is not None:
        kinds = kinds.marked(np.array(is_right, bool), (LEFT, RIGHT))
    return replace(graph, types=graph.types._replace(vertices=kinds))


def _weights_in(column: Column, labels: Sequence[str], source: Source) -> Ints:
    for label, text in zip(labels, column.texts, strict=True):
        if not _is_count(text):
            has = f"has the weight {quoted(text)}" if text else "has no weight"
            raise source.error(
                f"{quoted(label)} {has}; {option('vertex_weight')} needs a whole number from 0 "
                "for every vertex"
            )
    return np.array([int(float(text)) for text in column.texts], np.int64)


def _is_count(text: str) -> bool:
    try:
        return float(text).is_integer() and 0 <= float(text) < 2**53
    except ValueError:
        return False
