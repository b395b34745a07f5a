"""GEXF, Gephi's format, in versions 1.1 to 1.3. Nested nodes are read as one graph."""

from motifsparse_cli.errors import option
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
from motifsparse_cli.words import quoted

# The version that most tools read.
_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">
<graph mode="static" defaultedgetype="{}">
<nodes>
"""
_IS_ARC = {"directed": True, "undirected": False, "mutual": False}


def read_gexf(source: Source) -> RawEdges:
    found = Elements(source)
    titles: dict[str, str] = {}  # of the edges' attributes, by id
    defaults: Attributes = {}
    graphs = 0
    for element in closed_elements(source, "GEXF"):
        name, attributes = element.name, element.attributes
        if name == "default" and element.parent:
            element.parent.values["default"] = element.text
        elif name == "attribute" and _is_for_edges(element):
            key = element.required(source, "id")
            titles[key] = attributes.get("title", key).lower()
            if "default" in element.values:
                defaults[titles[key]] = element.values["default"]
        elif name == "attvalue" and (edge := element.within("edge")):
            key = attributes.get("for") or element.required(source, "id")  # `id` in version 1.1
            _add_value(source, edge, titles.get(key, key.lower()), element)
        elif name == "node":
            label = {"label": attributes.get("label", "")}
            found.add_vertex(element.required(source, "id"), label, element.line)
        elif name == "edge":
            tail, head = (element.required(source, end) for end in ("source", "target"))
            own = {"weight": attributes["weight"]} if "weight" in attributes else {}
            values = defaults | own | element.values
            found.add_edge(tail, head, _is_arc(source, element), values, element.line)
        elif name == "graph" and (graphs := graphs + 1) > 1:
            raise source.error("a second graph begins here; give each a file", element.line)
        elif name == "graph" and attributes.get("mode") == "dynamic":
            source.warn("the graph changes over time, and all its edges were read as one graph")
    return found.edges(["label"], missing_weight="1")


def _is_for_edges(attribute: Element) -> bool:
    return attribute.parent is not None and attribute.parent.attributes.get("class") == "edge"


def _add_value(source: Source, edge: Element, title: str, element: Element) -> None:
    value = element.required(source, "value")
    is_weight = title == (source.options.weight_name or "weight").lower()
    if (
        edge.values.setdefault(title, value) != value
        and is_weight
        and not source.options.unweighted
    ):
        raise source.error(
            f"this edge's weight changes over time; {option('unweighted')} ignores weights",
            element.line,
        )


def _is_arc(source: Source, edge: Element) -> bool:
    graph = edge.within("graph")
    usual = graph.attributes.get("defaultedgetype", "undirected") if graph else "undirected"
    kind = edge.attributes.get("type", usual).lower()
    if kind not in _IS_ARC:
        raise source.error(f"{quoted(kind)} does not say whether this edge is directed", edge.line)
    return _IS_ARC[kind]


def write_gexf(graph: Graph, output: Output) -> None:
    ids = quoted_ids(graph)
    output.write(_HEAD.format("directed" if graph.directed else "undirected").encode())
    output.write_lines(f"<node id={node} label={node}/>" for node in ids)
    output.write(b"</nodes>\n<edges>\n")
    output.write_lines(
        f'<edge id="{edge}" source={u} target={v} weight="{w!r}"/>'
        for edge, (u, v, w) in enumerate(quoted_edges(graph, ids))
    )
    output.write(b"</edges>\n</graph>\n</gexf>\n")
