"""Collects a file's vertices and edges, and chooses their labels and weights."""

import html
import re
from array import array
from collections import defaultdict
from dataclasses import replace
from html.entities import html5

import numpy as np

from motifsparse_cli.errors import option
from motifsparse_cli.formats.attributes import BIPARTITE, Column, Type
from motifsparse_cli.formats.bipartite import SIDES, Sided, spell_sides
from motifsparse_cli.formats.delimited.dialect import PADDING
from motifsparse_cli.formats.delimited.numbers import parse_weights
from motifsparse_cli.formats.directions import with_directions
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.runtime import Floats, Ints
from motifsparse_cli.words import quoted

Values = dict[str, str]  # of attributes, by their keys

_REFERENCE = re.compile(r"&(?:#(\d{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w+));")


def decoded(text: str) -> str:
    """With character references such as &#233; and &amp; replaced. Other uses of & stay."""

    def character(match: re.Match[str]) -> str:
        if match[3]:
            return html.unescape(match[0]) if f"{match[3]};" in html5 else match[0]
        code = int(match[1]) if match[1] else int(match[2], 16)
        return chr(code) if 0 < code < 0xD800 or 0xDFFF < code <= 0x10FFFF else match[0]

    return _REFERENCE.sub(character, text) if "&" in text else text


class Elements:
    """An edge may come before its vertices. A vertex's id is text, of any length."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.vertices: dict[str, Values] = {}
        self._ends: list[str] = []
        self._lines = array("q")
        self._is_arc = array("b")
        chosen = source.options.weight_name
        self._weight_names = [chosen.strip().lower()] if chosen else ["weight", "value"]
        self._weights: dict[str, dict[int, str]] = defaultdict(dict)  # by name, and then by edge
        self._other_names: set[str] = set()
        self._edges: list[Values] = []  # only if attributes are to be kept
        self._declared: dict[tuple[str, str], tuple[str, Type | None]] = {}

    def declare(self, domain: str, name: str, kind: Type | None) -> str:
        """Of each "node" or "edge". Returns its key: the name in lower case, if that is free."""
        key = name.lower()
        is_weight = domain == "edge" and key in self._weight_names
        if not is_weight and self._declared.get((domain, key), (name,))[0] != name:
            key = f"{name} "
        name, earlier = self._declared.get((domain, key), (name, kind))
        if earlier != kind:  # NetworkX declares a name once for each type of value
            kind = "string" if "string" in (earlier, kind) else None
        self._declared[domain, key] = name, kind
        return key

    def is_text(self, key: str) -> bool:
        """Whether the vertices' attribute is declared so."""
        return self._declared.get(("node", key), ("", None))[1] == "string"

    def add_vertex(self, vertex: str, attributes: Values, line: int) -> None:
        if vertex in self.vertices:
            raise self.source.error(f"the vertex {quoted(vertex)} is declared twice", line)
        self.vertices[vertex] = attributes

    def add_edge(self, tail: str, head: str, is_arc: bool, attributes: Values, line: int) -> None:
        for name, text in attributes.items():
            if name not in self._weight_names:
                self._other_names.add(name)
            elif text.strip():
                self._weights[name][len(self._lines)] = text.strip()
        if self.source.options.reads_attributes:
            self._edges.append(attributes)
        self._ends += tail, head
        self._lines.append(line)
        self._is_arc.append(is_arc)

    def undeclared(self) -> dict[str, int]:
        """The edges' ends that are no vertices, each with its first line."""
        found: dict[str, int] = {}
        for at, vertex in enumerate(self._ends):
            if vertex not in self.vertices:
                found.setdefault(vertex, self._lines[at // 2])
        return found

    def edges(self, namings: list[str], missing_weight: str = "") -> RawEdges:
        """Labels are the first of these attributes that tells all vertices apart, or else ids."""
        source = self.source
        number = {vertex: i for i, vertex in enumerate(self.vertices)}
        ends = np.array([number.get(vertex, -1) for vertex in self._ends], np.int32).reshape(-1, 2)
        if (ends < 0).any():
            vertex, line = next(iter(self.undeclared().items()))
            raise source.error(f"this edge's end {quoted(vertex)} is not a vertex", line)
        w = self._chosen_weights(missing_weight)
        weight = None if w is None else self._weight_name
        on_rows = self._columns("edge", self._edges, weight)
        u, v = ends.T.copy()
        labels = self._labels(namings, self._sides(u, v))
        bare = [label.label if isinstance(label, Sided) else label for label in labels]
        nodes = list(self.vertices.values()) if source.options.reads_attributes else []
        on_vertices = [
            column
            for column in self._columns("node", nodes)
            if column.name.lower() not in namings or column.texts != bare
        ]
        raw = RawEdges(source, labels, u, v, w, np.array(self._lines), None, True)
        raw = replace(raw, on_rows=on_rows, on_vertices=on_vertices)
        return with_directions(raw, np.array(self._is_arc, bool))

    def _sides(self, u: Ints, v: Ints) -> list[bool] | None:
        """Whether each vertex is on the right: NetworkX's `bipartite`, or igraph's `type`."""
        if self.source.options.bipartite is False or not len(u):
            return None
        for name in (BIPARTITE, "type"):
            texts = [values.get(name, "").strip().lower() for values in self.vertices.values()]
            kinds = sorted(set(texts))
            is_binary = kinds in (["0", "1"], ["0.0", "1.0"], ["false", "true"])
            if not (is_binary or (name == BIPARTITE and len(kinds) == 2 and all(kinds))):
                continue  # a type may be anything
            is_right = np.array(texts) == kinds[1]
            inside = is_right[u] == is_right[v]
            if not inside.any():
                return is_right.tolist()
            if name == BIPARTITE:
                self.source.warn(
                    f"it declares two sides, but the edge on line {self._lines[inside.argmax()]} "
                    "stays within one, so the sides were ignored"
                )
        return None

    def _columns(self, domain: str, rows: list[Values], but: str | None = None) -> list[Column]:
        columns = []
        for key in dict.fromkeys(key for row in rows for key in row):
            name, kind = self._declared.get((domain, key), (key, None))
            texts = [row.get(key, "") for row in rows]
            if key != but and any(texts):
                columns.append(Column.of(name, texts, kind))
        return columns

    @property
    def _weight_name(self) -> str | None:
        return next((name for name in self._weight_names if name in self._weights), None)

    def _labels(self, namings: list[str], is_right: list[bool] | None) -> list[str]:
        offered = [
            [attributes.get(naming, "").strip(PADDING) for attributes in self.vertices.values()]
            for naming in namings
        ]
        offered = [*filter(any, offered), [vertex.strip(PADDING) for vertex in self.vertices]]
        if is_right and not spell_sides(offered[0]):  # each side may then use a label once
            offered = [
                [x and Sided(SIDES[right] + x) for right, x in zip(is_right, names, strict=True)]
                for names in offered
            ]
        labels = next((x for x in offered if len(set(x) - {""}) == len(self.vertices)), None)
        if labels is None:
            raise self.source.error("its vertices' names are missing or repeated")
        if labels is not offered[0]:
            self.source.warn("some vertex labels are missing or repeated, so ids are used instead")
        return labels

    def _chosen_weights(self, missing: str) -> Floats | None:
        source = self.source
        name = self._weight_name
        if name is None and source.options.weight_name and self._lines:
            raise source.error(
                f"{option('columns')} names the attribute {quoted(self._weight_names[0])}, "
                "which no edge has"
            )
        others = [] if source.options.reads_attributes else sorted(self._other_names - {"id"})
        if name is None and others:
            source.note(f"ignored the edge attributes {quoted(', '.join(others))}")
        if name is None or source.options.unweighted:
            return None
        missing = missing if name == "weight" else ""
        texts = [self._weights[name].get(edge, missing) for edge in range(len(self._lines))]
        if "" in texts:
            raise source.error(
                f"edge {texts.index('') + 1:,} of the file has no {quoted(name)}, though others "
                f"do; {option('unweighted')} ignores them all",
                self._lines[texts.index("")],
            )
        return parse_weights(source, texts, self._lines, decimal="plain")
