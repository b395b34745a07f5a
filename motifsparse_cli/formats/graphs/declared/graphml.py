"""GraphML, with the labels as node ids. Nested graphs are read as one."""

from motifsparse_cli.formats.graphs.declared.elements import Attributes, Elements
from motifsparse_cli.formats.graphs.declared.markup import (
    Element,
    closed_elements,
    quoted_edges,
    quoted_ids,
)
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.graph import Graph
from motifsparse_cli.words import counted, quoted

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
<graph edgedefault="{}">
"""
_DIRECTIONS = {"true": True, "1": True, "directed": True}
_DIRECTIONS |= {"false": False, "0": False, "undirected": False}


def read_graphml(source: Source) -> RawEdges:
    found = Elements(source)
    names: dict[tuple[str, str], str] = {}  # by what a key is for, and its id
    defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
    graphs = 0
    for element in closed_elements(source, "GraphML"):
        name, parent = element.name, element.parent
        if parent is None or element.within("data"):  # a tool's own markup
            continue
        if name == "graph" and parent.name == "graphml" and (graphs := graphs + 1) > 1:
            raise source.error("a second graph begins here; give each a file", element.line)
        if name == "default":
            parent.values["default"] = element.text
        elif name == "key":
            _declare(source, element, names, defaults)
        elif name == "data":
            key = element.required(source, "key")
            parent.values.setdefault(names.get((parent.name, key), key.lower()), element.text)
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
    # igraph writes the ids n0, n1, ... and keeps the labels in `name`.
    numbered = all(vertex == f"n{i}" for i, vertex in enumerate(found.vertices))
    return found.edges(["name"] if numbered else [])


def _declare(
    source: Source, key: Element, names: dict[tuple[str, str], str], defaults: dict[str, Attributes]
) -> None:
    identifier = key.required(source, "id")
    name = key.attributes.get("attr.name", identifier).lower()
    for kind in defaults:
        if key.attributes.get("for", "all") in (kind, "all"):
            names[kind, identifier] = name
            if "default" in key.values:
                defaults[kind][name] = key.values["default"]


def _is_arc(source: Source, edge: Element) -> bool:
    graph = edge.within("graph")
    usual = graph.attributes.get("edgedefault", "directed") if graph else "directed"
    word = edge.attributes.get("directed", usual).strip().lower()
    if word not in _DIRECTIONS:
        raise source.error(f"{quoted(word)} does not say whether this edge is directed", edge.line)
    return _DIRECTIONS[word]


def write_graphml(graph: Graph, output: Output) -> None:
    ids = quoted_ids(graph)
    output.write(_HEAD.format("directed" if graph.directed else "undirected").encode())
    output.write_lines(f"<node id={node}/>" for node in ids)
    output.write_lines(
        f'<edge source={u} target={v}><data key="weight">{w!r}</data></edge>'
        for u, v, w in quoted_edges(graph, ids)
    )
    output.write(b"</graph>\n</graphml>\n")
