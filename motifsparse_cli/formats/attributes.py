"""What a file says of its edges and vertices besides their ends and weights."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from motifsparse_cli.errors import option
from motifsparse_cli.formats.source import Source
from motifsparse_cli.graph import Graph
from motifsparse_cli.runtime import Floats, Ints
from motifsparse_cli.words import quoted

Type = Literal["string", "long", "double", "boolean"]  # GraphML's names, and GEXF's
EDGE_COLUMNS = "source", "target", "weight"
ORIGINAL_WEIGHT = "original_weight"
WRITER = "motifsparse"  # in a file's own metadata
BIPARTITE = "bipartite"  # a table's last column, true in every row; or a vertex's side

# What certainly is a number. `007`, `1e5` and a long run of digits may well be names.
_WHOLE = r"-?(0|[1-9][0-9]{0,14})"
_EVIDENT: dict[Type, re.Pattern[str]] = {
    "long": re.compile(r"0|-?[1-9][0-9]{0,17}"),
    "double": re.compile(rf"{_WHOLE}(\.[0-9]+)?([eE][+-][0-9]{{1,2}})?"),
    "boolean": re.compile("true|false|True|False|TRUE|FALSE"),
}
# What may stand where the file names the type.
_ALLOWED: dict[Type, re.Pattern[str]] = {
    "long": re.compile(r"[+-]?[0-9]{1,18}"),
    "double": re.compile(
        r"[+-]?(([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|(?i:nan|inf(inity)?))"
    ),
    "boolean": re.compile("(?i)true|false|0|1"),
}
_TYPES: dict[str, Type] = {"float": "double", "double": "double", "boolean": "boolean"}
_TYPES |= dict.fromkeys(["int", "integer", "long", "short", "byte"], "long")


def type_named(name: str) -> Type:
    return _TYPES.get(name.lower(), "string")


class Column(NamedTuple):
    """An attribute. Its values stay as they were written; an empty one is missing."""

    name: str
    type: Type
    texts: list[str]

    @classmethod
    def of(cls, name: str, texts: list[str], declared: Type | None = None) -> "Column":
        """Of the declared type, or else the evident one; but text if any value does not fit."""
        if declared == "string":
            return cls(name, "string", texts)
        forms = {declared: _ALLOWED[declared]} if declared else _EVIDENT
        values = {text.strip() for text in texts} - {""}
        for kind, form in forms.items():
            if not values or not all(map(form.fullmatch, values)):
                continue
            # Versions such as 1.1 and 1.10 would become one number.
            if declared or kind != "double" or len(set(map(float, values))) == len(values):
                return cls(name, kind, [text.strip() for text in texts])
        return cls(name, "string", texts)

    def take(self, rows: Ints) -> "Column":
        """The row -1 has no value."""
        texts = [*self.texts, ""]
        return self._replace(texts=[texts[row] for row in rows.tolist()])

    def values(self) -> list[str | int | float | bool | None]:
        return [self._value(text) if text else None for text in self.texts]

    def _value(self, text: str) -> str | int | float | bool:
        if self.type == "boolean":
            return text.lower() in ("true", "1")
        return {"long": int, "double": float, "string": str}[self.type](text)


@dataclass(frozen=True)
class Annex:
    """What a writer adds to a graph."""

    scale: float | None = None  # by which the weights were multiplied to make them whole
    on_edges: Sequence[Column] = ()
    on_vertices: Sequence[Column] = ()
    vertex_weights: Ints | None = None  # for the partitioners' formats

    def edge_columns(self, *reserved: str) -> list[Column]:
        return renamed(self.on_edges, [*EDGE_COLUMNS, *reserved])

    def table_columns(self, graph: Graph, *reserved: str) -> list[Column]:
        """For a table of edges, which has the vertices' attributes once for each end."""
        at_ends = [
            column.take(vertices)._replace(name=f"{end}_{column.name}")
            for column in self.on_vertices
            for end, vertices in (("source", graph.u), ("target", graph.v))
        ]
        return renamed([*self.on_edges, *at_ends], [*EDGE_COLUMNS, *reserved])


def place_of(names: list[str], name: str) -> int | None:
    """Case matters only between two. A number finds `column4`, and any name what `renamed` made."""
    if name in names:
        return names.index(name)
    folded = list(map(str.casefold, names))
    wanted = (form.format(name).casefold() for form in ("{}", "column{}", "input_{}"))
    return next((folded.index(x) for x in wanted if x in folded), None)


def find_column(columns: Sequence[Column], name: str) -> Column | None:
    at = place_of([column.name for column in columns], name)
    return None if at is None else columns[at]


def column_named(columns: Sequence[Column], name: str, flag: str, source: Source) -> Column:
    if column := find_column(columns, name):
        return column
    known = quoted(", ".join(column.name for column in columns), 80)
    there = f"which is none of {known}" if columns else "but there is no such column or attribute"
    hint = ""
    if not columns and flag != "edge_type":
        hint = f"; {option('vertices')} reads them from a table"
    if not columns and flag == "vertex_type":
        hint += f", and an edge list has them as source_{name} and target_{name}"
    raise source.error(f"{option(flag)} names {quoted(name)}, {there}{hint}")


def renamed(columns: Iterable[Column], reserved: Iterable[str]) -> list[Column]:
    """A name that is taken gets `input_` before it. Some tools ignore case, so this does too."""
    taken = set(reserved)
    out = []
    for column in columns:
        name = column.name
        while name.lower() in taken:
            name = f"input_{name}"
        taken.add(name.lower())
        out.append(column._replace(name=name))
    return out


@dataclass(frozen=True)
class Attributes:
    """Of the graph that was read."""

    graph: Graph
    on_edges: list[Column]
    on_vertices: list[Column]

    def annex(self, result: Graph) -> Annex:
        """For a graph on the same numbered vertices. A pair that is no edge has no values."""
        edges = matching_edges(self.graph, result)
        weights = Column(ORIGINAL_WEIGHT, "double", _texts(self.graph.signed_w))
        on_edges = [column.take(edges) for column in (weights, *self.on_edges)]
        return Annex(None, on_edges, self.on_vertices)


def _texts(w: Floats) -> list[str]:
    return list(map(repr, w.tolist()))


def matching_edges(known: Graph, wanted: Graph) -> Ints:
    """For each wanted edge, the first known one with its ends, or -1.

    Where both graphs are directed, so is the match.
    """

    def keys(graph: Graph) -> Ints:
        u, v = graph.u.astype(np.int64), graph.v.astype(np.int64)
        if known.directed and wanted.directed:
            return u * known.n + v
        return np.minimum(u, v) * known.n + np.maximum(u, v)

    present, first = np.unique(keys(known), return_index=True)
    sought = keys(wanted)
    at = present.searchsorted(sought)
    is_found = np.append(present, -1)[at] == sought
    return np.where(is_found, np.append(first, -1)[at], -1)
