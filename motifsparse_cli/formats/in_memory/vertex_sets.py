"""Hypergraphs: a list of vertex sets, or a dict from each to its weight."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence
from typing import Any

from motifsparse_cli.errors import InputError, advice, option
from motifsparse_cli.formats.in_memory.given import Given, as_weights
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import Numbering, RawHyperedges
from motifsparse_cli.graph import Hypergraph


class Hyperedges(dict[frozenset[Any], float]):
    """A hypergraph: each hyperedge's weight, by its set of vertices.

    A sparsifier also has `verdict`, `error_found` and `error_bound`, as a Report does.
    """

    verdict: str | None = None
    error_found: float | None = None
    error_bound: float | None = None
    scale: float | None = None  # by which the weights were multiplied to make them whole
    vertex_weights: dict[Any, int] | None = None  # which a partition balances

    @classmethod
    def of(cls, hypergraph: Hypergraph, vertices: Sequence[Hashable]) -> "Hyperedges":
        sets = (frozenset(vertices[x] for x in row) for row in hypergraph.rows())
        return cls(zip(sets, hypergraph.w.tolist(), strict=True))


class VertexSets(Given):
    def __init__(self, value: Collection[Any], is_declared: bool) -> None:
        if value and all(getattr(row, "_fields", ()) == ("vertices", "weight") for row in value):
            value = _weighted_sets(value)
        self._value = value
        self._rows = [_members(row, at) for at, row in enumerate(value)]
        if not is_declared and _could_be_edges(value):
            raise InputError(
                "this list could hold a graph's edges; make a graph of them first, as with "
                "igraph.Graph.TupleList"
                + advice(f", or say {option('hypergraph')} if they are hyperedges")
            )
        try:
            self.vertices = list(dict.fromkeys(vertex for row in self._rows for vertex in row))
        except TypeError as error:
            raise InputError(f"a vertex must be hashable ({error})") from None

    def has_weights(self, name: str) -> bool:
        return isinstance(self._value, dict)

    @property
    def claims(self) -> dict[str, Any]:
        return getattr(self._value, "__dict__", {})

    def vertex_weights(self) -> Sequence[Any] | None:
        weights = getattr(self._value, "vertex_weights", None)
        return [weights.get(vertex) for vertex in self.vertices] if weights else None

    def raw(self, source: Source, weights: Any, labels: list[str]) -> RawHyperedges:
        raw = RawHyperedges(source, Numbering())
        label_of = dict(zip(self.vertices, labels, strict=True))
        for row in self._rows:
            raw.add(label_of[vertex] for vertex in row)
        if not isinstance(weights, str | None):
            raw.w = as_weights(weights, "weights")
        elif weights not in (None, "weight"):
            raise InputError(
                "a hypergraph's weights are a list of numbers, or the values of a dict"
            )
        elif isinstance(self._value, dict):
            raw.w = as_weights(list(self._value.values()), "what the dict holds")
        if raw.w is not None and len(raw.w) != len(self._rows):
            raise InputError(f"there are {len(raw.w):,} weights for {len(self._rows):,} hyperedges")
        return raw

    def like(self, graph: Hypergraph, claims: dict[str, Any]) -> Hyperedges:
        out = Hyperedges.of(graph, self.vertices)
        vars(out).update(claims)
        out.vertex_weights = getattr(self._value, "vertex_weights", None)
        return out


def _weighted_sets(instances: Collection[Any]) -> dict[frozenset[Any], float]:
    """Rows of api.instances, which would otherwise pass for pairs of vertices."""
    weights: dict[frozenset[Any], float] = defaultdict(float)
    for vertices, weight in instances:
        weights[frozenset(vertices)] += weight
    return weights


def _members(row: Any, at: int) -> list[Hashable]:
    """A set's order changes from run to run, and a result must not."""
    if isinstance(row, str | bytes | dict) or not isinstance(row, Collection):
        raise InputError(f"hyperedge {at} is not a set, list or tuple of vertices, but {type(row)}")
    return sorted(row, key=repr) if isinstance(row, set | frozenset) else list(row)


def _could_be_edges(rows: Collection[Any]) -> bool:
    """Pairs; or triples that end in a fraction or in attributes."""
    if not rows or not all(isinstance(row, list | tuple) for row in rows):
        return False
    return all(len(x) == 2 or (len(x) == 3 and isinstance(x[2], float | dict)) for x in rows)
