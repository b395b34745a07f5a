"""GraphML, with the labels as node ids. Nested graphs are read as one."""

import re
from collections.abc import Iterator, Sequence
from xml.sax.saxutils import escape, quoteattr

from motifsparse_cli.formats.attributes import WRITER, Annex, Column, renamed, type_named
from motifsparse_cli.formats.graphs.declared.elements import Elements, Values
from motifsparse_cli.formats.graphs.declared.markup import (
    Element,
    closed_elements,
    quoted_edges,
    quoted_ids,
    scale_lines,
    values_of,
)
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.graph import Graph
from motifsparse_cli.words import counted, quoted

_RETURN = {"\r": "&#13;"}  # or a parser would turn it into a line feed
_DRAWN = "NodeLabel", "Label.Text"  # yEd's elements for a vertex's label
_DRAWN_ID = re.compile(r"n\d+(::n\d+)*")
_DIRECTIONS = {"true": True, "1": True, "directed": True}
_DIRECTIONS |= {"false": False, "0": False, "undirected": False}


def read_graphml(source: Source) -> RawEdges:
    found = Elements(source)
    names: dict[tuple[str, str], str] = {}  # by what a key is for, and its id
    defaults: dict[str, Values] = {"node": {}, "edge": {}}
    graphs = 0
    is_drawn = is_ours = False
    for element in closed_elements(source, "GraphML"):
        name, parent = element.name, element.parent
        if name in _DRAWN and (node := element.within("node")) and not element.within("edge"):
            node.values["label"] = node.values.get("label") or element.text
            is_drawn = True
        if parent is None or element.within("data"):  # a tool's own markup
            continue
        if name == "graph" and parent.name == "graphml" and (graphs := graphs + 1) > 1:
            raise source.error("a second graph begins here; give each a file", element.line)
        if name == "default":
            parent.values["default"] = element.text
        elif name == "key":
            _declare(found, element, names, defaults)
        elif name == "data":
            key = element.required(source, "key")
            parent.values.setdefault(names.get((parent.name, key), key.lower()), element.text)
            is_ours |= parent.name == "graph" and element.text == WRITER
        elif name == "node":
            vertex = element.required(source, "id")
            found.add_vertex(vertex, defaults[name] | element.values, element.line)
        elif name == "edge":
            tail, head = (element.required(source, end) for end in ("source", "target"))
            values = defaults[name] | element.values
            found.add_edge(tail, head, _is_arc(source, element), values, element.line)
        elif name in ("hyperedge", "locator"):
            raise source.error(f"GraphML's <{name}> is not read", element.line)
    if lacking := found.undeclared():
        vertex, line = next(iter(lacking.items()))
        source.warn(
            f"its edges name {counted(len(lacking), 'vertex', 'vertices')} with no <node>, such "
            f"as {quoted(vertex)} on line {line}"
        )
        found.vertices |= {vertex: {} for vertex in lacking}
    return found.edges(_namings(found, is_drawn, is_ours))


def _namings(found: Elements, is_drawn: bool, is_ours: bool) -> list[str]:
    """The attributes that may hold the labels, where a tool has made the ids up.

    igraph writes n0, n1, ... with the labels in `name`, and the ids that it once read in `id`.
    """
    if is_ours:
        return ["id"]
    if all(vertex == f"n{i}" for i, vertex in enumerate(found.vertices)):
        has_old_ids = found.is_text("id") and not is_drawn
        return ["name", "id", "label"] if has_old_ids else ["name", "label"]
    return ["label"] if is_drawn and all(map(_DRAWN_ID.fullmatch, found.vertices)) else []


def _declare(
    found: Elements, key: Element, names: dict[tuple[str, str], str], defaults: dict[str, Values]
) -> None:
    identifier = key.required(found.source, "id")
    title = key.attributes.get("attr.name", identifier)
    declared = type_named(key.attributes.get("attr.type", "string"))
    for kind in defaults:
        if key.attributes.get("for", "all") in (kind, "all"):
            name = names[kind, identifier] = found.declare(kind, title, declared)
            if "default" in key.values:
                defaults[kind][name] = key.values["default"]


def _is_arc(source: Source, edge: Element) -> bool:
    graph = edge.within("graph")
    usual = graph.attributes.get("edgedefault", "directed") if graph else "directed"
    word = edge.attributes.get("directed", usual).strip().lower()
    if word not in _DIRECTIONS:
        raise source.error(f"{quoted(word)} does not say whether this edge is directed", edge.line)
    return _DIRECTIONS[word]


def write_graphml(graph: Graph, output: Output, annex: Annex) -> None:
    on_edges = annex.edge_columns()
    on_vertices = renamed(annex.on_vertices, ["id"])
    output.write_lines(
        [
            '<?xml version="1.0" encoding="UTF-8"?>',
            *scale_lines(annex),
            '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
            '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>',
            '<key id="writer" for="graph" attr.name="writer" attr.type="string"/>',
            *_keys("edge", on_edges),
            *_keys("node", on_vertices),
            f'<graph edgedefault="{"directed" if graph.directed else "undirected"}">',
            f'<data key="writer">{WRITER}</data>',
        ]
    )
    ids = quoted_ids(graph)
    output.write_lines(
        f"<node id={node}>{_data('node', on_vertices, at)}</node>"
        if on_vertices
        else f"<node id={node}/>"
        for at, node in enumerate(ids)
    )
    output.write_lines(
        f'<edge source={u} target={v}><data key="weight">{w!r}</data>'
        f"{_data('edge', on_edges, at)}</edge>"
        for at, (u, v, w) in enumerate(quoted_edges(graph, ids, annex))
    )
    output.write(b"</graph>\n</graphml>\n")


def _keys(domain: str, columns: Sequence[Column]) -> Iterator[str]:
    for at, (name, kind, _) in enumerate(columns):
        described = f'attr.name={quoteattr(name)} attr.type="{kind}"'
        yield f'<key id="{domain}{at}" for="{domain}" {described}/>'


def _data(domain: str, columns: Sequence[Column], row: int) -> str:
    return "".join(
        f'<data key="{domain}{at}">{escape(text, _RETURN)}</data>'
        for at, text in values_of(columns, row)
    )
