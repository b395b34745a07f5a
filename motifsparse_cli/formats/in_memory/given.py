"""What every kind of object that a user can pass has in common."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.attributes import Column, matching_edges
from motifsparse_cli.formats.edge_types import as_column
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges, RawHyperedges
from motifsparse_cli.graph import Graph
from motifsparse_cli.runtime import Floats, Ints
from motifsparse_cli.words import number_text, quoted

# They describe a sparsifier's weights, and so are not passed on to a graph with other weights.
CLAIMS = ("verdict", "error_found", "error_bound", "scale")
VERTEX_WEIGHT = "vertex_weight"  # the attribute that a partition balances


class Given(ABC):
    """A user's object, which is never changed. Our vertex i is its vertices[i]."""

    vertices: Sequence[Hashable]
    has_names = True  # or else its vertices are only numbers, by which graphs are then matched

    @abstractmethod
    def raw(self, source: Source, weights: Any, labels: list[str]) -> RawEdges | RawHyperedges:
        """`weights` says where the weights are."""

    @abstractmethod
    def like(self, graph: Any, claims: dict[str, Any]) -> Any:
        """Our result, on the same numbered vertices, as an object of the user's kind."""

    def has_weights(self, name: str) -> bool:
        return True

    @property
    def has_order(self) -> bool:
        """Whether it is plain which of its vertices is the i-th of a graph without names."""
        return True

    @property
    def claims(self) -> Mapping[str, Any]:
        """What it says of itself as a whole."""
        return {}

    @property
    def scale(self) -> float | None:
        """By which our sparsifier's weights were multiplied. Another's `scale` is not ours."""
        return self.claims.get("scale") if "error_found" in self.claims else None

    def on_edges(self) -> dict[str, Sequence[Any]]:
        """Its attributes, with None where one is missing."""
        return {}

    def on_vertices(self) -> dict[str, Sequence[Any]]:
        return {}

    def sides(self) -> list[bool] | None:
        """Whether each vertex is on the right, if the object says that it is bipartite."""
        return None

    def vertex_weights(self) -> Sequence[Any] | None:
        return None

    def labels(self, source: Source, by_name: bool) -> list[str]:
        labels = list(map(str, self.vertices if by_name else range(len(self.vertices))))
        if len(set(labels)) < len(labels):
            label, count = Counter(labels).most_common(1)[0]
            raise source.error(f"{count} vertices are named {quoted(label)}")
        return labels


class GivenGraph(Given):
    """Its k-th edge joins ends[k]."""

    ends: Ints
    directed: bool | None = None  # what it says of itself

    def __init__(self, value: Any) -> None:
        self.value = value

    @abstractmethod
    def attribute(self, source: Source, name: str) -> Sequence[Any]:
        """Each edge's."""

    def raw(self, source: Source, weights: Any, labels: list[str]) -> RawEdges:
        if not isinstance(weights, str | None):
            raise InputError("weights must name an edge attribute, or be None")
        w = None
        if weights is not None and self.has_weights(weights):
            w = as_weights(self.attribute(source, weights), f"the edge attribute {weights!r}")
        elif weights not in (None, "weight"):
            raise InputError(f"the graph has no edge attribute {weights!r}")
        u, v = self.ends.astype(np.int32).T.copy()
        return RawEdges(source, labels, u, v, w, directed=self.directed)

    def edges_of(self, graph: Graph) -> list[int]:
        """For each of our edges, the first given one with its ends, or -1."""
        u, v = self.ends.T
        known = Graph(graph.labels, u, v, np.ones(len(u)), self.directed is not False)
        return matching_edges(known, graph).tolist()


def as_columns(attributes: dict[str, Sequence[Any]]) -> list[Column]:
    def column(name: str, values: Sequence[Any]) -> Column:
        is_text = any(isinstance(value, str) for value in values)
        return Column.of(name, list(map(as_text, values)), "string" if is_text else None)

    return [column(str(name), values) for name, values in attributes.items()]


def as_text(value: Any) -> str:
    """Empty for what is missing. pandas and igraph hold whole numbers beside those as floats."""
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else number_text(float(value))
    return "" if value is None else str(value)


def several_types(graph: Graph) -> list[Column]:
    """The edges' types, if repeats gave one more than its first row has."""
    kinds = graph.types.edges
    return [as_column(kinds)] if kinds and any(x.names[1:] for x in kinds.kinds) else []


def own_claims(claims: Mapping[str, Any]) -> dict[str, Any]:
    """Less ours."""
    ours = CLAIMS if "error_found" in claims else CLAIMS[:-1]
    return {name: claim for name, claim in claims.items() if name not in ours}


def as_sides(values: Sequence[Any]) -> list[bool] | None:
    """If they are all 0 or 1; the attribute may mean something else."""
    are_sides = all(isinstance(x, int | np.integer | np.bool_) and x in (0, 1) for x in values)
    return list(map(bool, values)) if are_sides else None


def as_weights(values: Sequence[Any], what: str) -> Floats:
    try:
        w = np.array(values, float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} is not all numbers") from None
    if w.ndim != 1:
        raise InputError(f"{what} is not all numbers")
    return w
