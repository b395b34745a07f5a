"""A graph as it was read, with all that is said of its vertices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from motifsparse_cli.formats.attributes import Attributes, Column, column_named
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.vertex_columns import (
    at_the_ends,
    type_column,
    weights_in,
    with_vertex_types,
)
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.runtime import Ints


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
        found = at_the_ends(attributes.graph, attributes.on_edges, name, source) if name else []
        return cls(source, [*attributes.on_vertices, *found], False)

    def typed(self, graph: Graph, name: str | None, is_right: Sequence[bool] | None) -> Graph:
        column = type_column(self.columns, name, self.source) if name or self.is_table else None
        return with_vertex_types(graph, column, is_right)

    def weights(self, graph: Graph | Hypergraph, name: str) -> Ints:
        column = column_named(self.columns, name, "vertex_weight", self.source)
        return weights_in(column, graph.labels, self.source)

    def added_to(self, attributes: Attributes) -> Attributes:
        if not self.is_table:
            return attributes
        return replace(attributes, on_vertices=[*self.columns, *attributes.on_vertices])
