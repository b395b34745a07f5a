"""igraph's graphs; and SciPy's sparse matrices, whose results are igraph's graphs too."""

from collections.abc import Sequence
from typing import Any

import igraph
import numpy as np
from scipy import sparse

from motifsparse_cli.formats.graphs.npz import sparse_edges
from motifsparse_cli.formats.in_memory.given import (
    VERTEX_WEIGHT,
    Given,
    GivenGraph,
    as_sides,
    own_claims,
    several_types,
)
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.graph import Graph


def to_igraph(graph: Graph, claims: dict[str, Any]) -> igraph.Graph:
    ends = np.column_stack([graph.u, graph.v]).tolist()
    return igraph.Graph(
        graph.n, ends, graph.directed, claims, {}, {"weight": graph.signed_w.tolist()}
    )


class IgraphGraph(GivenGraph):
    def __init__(self, value: igraph.Graph) -> None:
        super().__init__(value)
        self.has_names = "name" in value.vertex_attributes()
        self.vertices = value.vs["name"] if self.has_names else range(value.vcount())
        self.ends = np.array(value.get_edgelist(), np.int32).reshape(-1, 2)
        self.directed = value.is_directed()

    def has_weights(self, name: str) -> bool:
        return name in self.value.edge_attributes()

    @property
    def claims(self) -> dict[str, Any]:
        return {name: self.value[name] for name in self.value.attributes()}

    def on_edges(self) -> dict[str, Sequence[Any]]:
        return {name: self.value.es[name] for name in self.value.es.attributes()}

    def on_vertices(self) -> dict[str, Sequence[Any]]:
        return {name: self.value.vs[name] for name in self.value.vs.attributes() if name != "name"}

    def sides(self) -> list[bool] | None:
        return as_sides(self.value.vs["type"]) if "type" in self.value.vs.attributes() else None

    def vertex_weights(self) -> Sequence[Any] | None:
        return self.value.vs[VERTEX_WEIGHT] if VERTEX_WEIGHT in self.value.vs.attributes() else None

    def attribute(self, source: Source, name: str) -> Sequence[Any]:
        return self.value.es[name]

    def like(self, graph: Graph, claims: dict[str, Any]) -> igraph.Graph:
        given = self.value
        out = to_igraph(graph, own_claims(self.claims) | claims)
        for name in given.vertex_attributes():
            out.vs[name] = given.vs[name]
        edges = self.edges_of(graph)
        for name in (name for name in given.edge_attributes() if name != "weight"):
            values = [*given.es[name], None]  # a pair that is no edge has the number -1
            out.es[name] = [values[edge] for edge in edges]
        for column in several_types(graph):
            out.es[column.name] = column.values()
        return out


class Matrix(Given):
    has_names = False

    def __init__(self, value: Any) -> None:
        self._value = value
        self.vertices = range(value.shape[0])

    def raw(self, source: Source, weights: Any, labels: list[str]) -> RawEdges:
        matrix = sparse.coo_array(self._value, copy=True)
        matrix.sum_duplicates()
        return sparse_edges(source, matrix, every_row=True)

    def like(self, graph: Graph, claims: dict[str, Any]) -> igraph.Graph:
        return to_igraph(graph, claims)
