"""NetworkX's graphs, of any of its four classes."""

from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np

from motifsparse_cli.formats.in_memory.given import (
    VERTEX_WEIGHT,
    GivenGraph,
    as_sides,
    own_claims,
    several_types,
)
from motifsparse_cli.formats.source import Source
from motifsparse_cli.graph import Graph
from motifsparse_cli.words import counted


class NetworkxGraph(GivenGraph):
    def __init__(self, value: Any) -> None:
        super().__init__(value)
        self.vertices = list(value)
        number = {vertex: i for i, vertex in enumerate(value)}
        edges = list(value.edges(data=True))
        self.ends = np.array([(number[u], number[v]) for u, v, _ in edges], int).reshape(-1, 2)
        self.directed = value.is_directed()
        self._data = [data for _, _, data in edges]

    def has_weights(self, name: str) -> bool:
        return any(name in data for data in self._data)

    @property
    def has_order(self) -> bool:
        """Not if nodes are numbers other than their places, since either might be meant."""
        are_numbers = all(isinstance(vertex, Integral) for vertex in self.vertices)
        return not are_numbers or self.vertices == list(range(len(self.vertices)))

    @property
    def claims(self) -> dict[str, Any]:
        return self.value.graph

    def on_edges(self) -> dict[str, Sequence[Any]]:
        return _by_name(self._data)

    def on_vertices(self) -> dict[str, Sequence[Any]]:
        return _by_name([data for _, data in self.value.nodes(data=True)])

    def sides(self) -> list[bool] | None:
        return as_sides([side for _, side in self.value.nodes(data="bipartite")])

    def vertex_weights(self) -> Sequence[Any] | None:
        weights = [weight for _, weight in self.value.nodes(data=VERTEX_WEIGHT)]
        return weights if any(weight is not None for weight in weights) else None

    def attribute(self, source: Source, name: str) -> Sequence[Any]:
        if lacking := sum(name not in data for data in self._data):
            source.warn(f"{counted(lacking, 'edge')} with no {name!r} got the weight 1")
        return [data.get(name, 1) for data in self._data]

    def like(self, graph: Graph, claims: dict[str, Any]) -> Any:
        given = self.value
        if graph.directed == self.directed:
            out = type(given)()
        else:
            out = (given.to_directed_class() if graph.directed else given.to_undirected_class())()
        out.graph.update(own_claims(self.claims) | claims)
        out.add_nodes_from(given.nodes(data=True))
        data = [*self._data, {}]  # a pair that is no edge has the number -1
        own = {x.name: x.values() for x in several_types(graph)} | {
            "weight": graph.signed_w.tolist()
        }
        rows = zip(graph.u.tolist(), graph.v.tolist(), self.edges_of(graph), strict=True)
        out.add_edges_from(
            (self.vertices[u], self.vertices[v], data[edge] | {name: own[name][at] for name in own})
            for at, (u, v, edge) in enumerate(rows)
        )
        return out


def _by_name(records: list[dict[str, Any]]) -> dict[str, Sequence[Any]]:
    names = dict.fromkeys(name for record in records for name in record)
    return {name: [record.get(name) for record in records] for name in names}
