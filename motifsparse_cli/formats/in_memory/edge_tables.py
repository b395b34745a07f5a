"""pandas' tables with an edge in each row."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.delimited.column_names import (
    WEIGHT,
    end_columns,
    matching,
    names_two_kinds,
)
from motifsparse_cli.formats.delimited.dialect import SAMPLE
from motifsparse_cli.formats.directions import ARC, tells_direction, with_direction_column
from motifsparse_cli.formats.in_memory.given import GivenGraph, own_claims, several_types
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.graph import Graph


class EdgeTable(GivenGraph):
    """Columns are known by their names, as in a file's header."""

    def __init__(self, value: Any) -> None:
        import pandas

        super().__init__(value)
        self.directed = value.attrs.get("directed") is True or None
        self._names = list(map(str, value.columns))
        self._end_columns = self._find_ends()
        self._direction = next(
            (
                at
                for at, name in enumerate(self._names)
                if at not in self._end_columns and tells_direction(name, self._texts(at, SAMPLE))
            ),
            None,
        )
        both = value.iloc[:, self._end_columns].astype(object).to_numpy()
        numbers, vertices = pandas.factorize(both.ravel())
        self.vertices = vertices.tolist()
        self.ends = numbers.reshape(-1, 2)
        if (numbers < 0).any():
            row = value.index.tolist()[numbers.argmin() // 2]
            raise InputError(f"the table's row {row!r} lacks a vertex")
        first, second = (self._names[at] for at in self._end_columns)
        if names_two_kinds(first, second) and len(np.intersect1d(*self.ends.T)):
            raise InputError(
                f"some ids stand both under {first!r} and under {second!r}; if those are two kinds "
                "of vertex, give each a prefix; if not, name the columns source and target"
            )

    def _find_ends(self) -> list[int]:
        names = self._names
        if {"source", "target"} <= set(names):
            return [names.index("source"), names.index("target")]
        if ends := end_columns(names):
            return ends
        if len(others := sorted(set(range(len(names))) - set(matching(WEIGHT, names)))) == 2:
            return others
        raise InputError(
            f"cannot tell which of the columns {', '.join(names)} hold the edges' ends; "
            "name them source and target, and if they are two kinds of vertex, "
            "put left: before the one's ids and right: before the other's"
        )

    def raw(self, source: Source, weights: Any, labels: list[str]) -> RawEdges:
        """A file's lone column of numbers is its weight, so users may expect that of a table."""
        others = [at for at in range(len(self._names)) if at not in self._end_columns]
        numeric = [at for at in others if self.value.dtypes.iloc[at].kind in "iuf"]
        if weights == "weight" and not self.has_weights(weights) and len(numeric) == 1:
            name = self._names[numeric[0]]
            source.warn(
                f"the column {name!r} was not taken for weights; "
                f"say weights={name!r}, or weights=None"
            )
        raw = super().raw(source, weights, labels)
        if self._direction is None:
            return raw
        return with_direction_column(raw, self._texts(self._direction))

    def _texts(self, at: int, rows: int | None = None) -> list[str]:
        column = self.value.iloc[:rows, at]
        return column.astype(str).where(column.notna(), "").tolist()

    @property
    def has_order(self) -> bool:
        return False

    @property
    def claims(self) -> dict[str, Any]:
        return self.value.attrs

    def on_edges(self) -> dict[str, Sequence[Any]]:
        others = (at for at in range(len(self._names)) if at not in self._end_columns)
        return {self._names[at]: cells_of(self.value.iloc[:, at]) for at in others}

    def _weight_column(self, name: str) -> int | None:
        if name in self._names:
            return self._names.index(name)
        return next(iter(matching(WEIGHT, self._names)), None) if name == "weight" else None

    def has_weights(self, name: str) -> bool:
        return self._weight_column(name) is not None

    def attribute(self, source: Source, name: str) -> Sequence[Any]:
        return self.value.iloc[:, self._weight_column(name)].tolist()

    def like(self, graph: Graph, claims: dict[str, Any]) -> Any:
        """Rows keep their index, unless there are pairs that are no edges."""
        rows = self.edges_of(graph)
        if -1 in rows:
            out = self.value.reset_index(drop=True).reindex(rows).reset_index(drop=True)
            for at, end in zip(self._end_columns, (graph.u, graph.v), strict=True):
                out.isetitem(at, [self.vertices[vertex] for vertex in end.tolist()])
        else:
            out = self.value.iloc[rows].copy()
        out["weight"] = graph.signed_w
        for column in several_types(graph):
            out[column.name] = column.values()
        if self._direction is not None and graph.directed:
            out.isetitem(self._direction, [ARC] * graph.m)
        out.attrs = own_claims(self.claims) | claims
        if graph.directed or self.directed:  # a table has no other place to say so
            out.attrs["directed"] = graph.directed
        return out


def cells_of(column: Any) -> list[Any]:
    """With None for each of pandas' ways to mark a missing value."""
    return column.astype(object).where(column.notna(), None).tolist()
