"""GEXF, Gephi's format, in versions 1.1 to 1.3. Nested nodes are read as one graph."""

from collections.abc import Sequence
from xml.sax.saxutils import quoteattr

from motifsparse_cli.errors import option
from motifsparse_cli.formats.attributes import Annex, Column, renamed, type_named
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
from motifsparse_cli.words import quoted

_RESERVED = "id", "label"  # readers keep these beside the attributes
_RESERVED_ON_EDGES = *_RESERVED, "key", "networkx_key"  # NetworkX tells parallel edges by these
_IS_ARC = {"directed": True, "undirected": False, "mutual": False}


def read_gexf(source: Source) -> RawEdges:
    found = Elements(source)
    keys: dict[tuple[str, str], str] = {}  # by what an attribute is for, and its id
    defaults: dict[str, Values] = {"node": {}, "edge": {}}
    for domain in defaults:
        found.declare(domain, "label", "string")
    graphs = 0
    for element in closed_elements(source, "GEXF"):
        name, attributes, parent = element.name, element.attributes, element.parent
        if name == "default" and parent:
            parent.values["default"] = element.text
        elif name == "attribute" and parent:
            domain = parent.attributes.get("class", "node")
            identifier = element.required(source, "id")
            title = attributes.get("title", identifier)
            title = "input_label" if title == "label" else title  # the element has its own
            key = found.declare(domain, title, type_named(attributes.get("type", "string")))
            keys[domain, identifier] = key
            if "default" in element.values and domain in defaults:
                defaults[domain][key] = element.values["default"]
        elif name == "attvalue" and (owner := element.within("edge") or element.within("node")):
            key = attributes.get("for") or element.required(source, "id")  # `id` in version 1.1
            _add_value(source, owner, keys.get((owner.name, key), key.lower()), element)
        elif name == "node":
            values = defaults[name] | element.values | {"label": attributes.get("label", "")}
            found.add_vertex(element.required(source, "id"), values, element.line)
        elif name == "edge":
            tail, head = (element.required(source, end) for end in ("source", "target"))
            own = {key: attributes[key] for key in ("weight", "label") if key in attributes}
            values = defaults[name] | own | element.values
            found.add_edge(tail, head, _is_arc(source, element), values, element.line)
        elif name == "graph" and (graphs := graphs + 1) > 1:
            raise source.error("a second graph begins here; give each a file", element.line)
        elif name == "graph" and attributes.get("mode") == "dynamic":
            source.warn("the graph changes over time, and all its edges were read as one graph")
    return found.edges(["label"], missing_weight="1")


def _add_value(source: Source, owner: Element, key: str, element: Element) -> None:
    """Of a value that changes over time, the first counts."""
    is_weight = owner.name == "edge" and key == (source.options.weight_name or "weight").lower()
    value = element.required(source, "value") if is_weight else element.attributes.get("value", "")
    has_changed = owner.values.setdefault(key, value) != value
    if has_changed and is_weight and not source.options.unweighted:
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


def write_gexf(graph: Graph, output: Output, annex: Annex) -> None:
    """In version 1.2, which most tools read."""
    on_edges = annex.edge_columns(*_RESERVED_ON_EDGES)
    on_vertices = renamed(annex.on_vertices, _RESERVED)
    direction = "directed" if graph.directed else "undirected"
    output.write_lines(
        [
            '<?xml version="1.0" encoding="UTF-8"?>',
            *scale_lines(annex),
            '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">',
            f'<graph mode="static" defaultedgetype="{direction}">',
            *_declarations("node", on_vertices),
            *_declarations("edge", on_edges),
            "<nodes>",
        ]
    )
    ids = quoted_ids(graph)
    output.write_lines(
        f"<node id={node} label={node}{_rest('node', on_vertices, at)}"
        for at, node in enumerate(ids)
    )
    output.write(b"</nodes>\n<edges>\n")
    output.write_lines(
        f'<edge id="{at}" source={u} target={v} weight="{w!r}"{_rest("edge", on_edges, at)}'
        for at, (u, v, w) in enumerate(quoted_edges(graph, ids, annex))
    )
    output.write(b"</edges>\n</graph>\n</gexf>\n")


def _declarations(domain: str, columns: Sequence[Column]) -> list[str]:
    lines = [
        f'<attribute id="{at}" title={quoteattr(name)} type="{kind}"/>'
        for at, (name, kind, _) in enumerate(columns)
    ]
    return [f'<attributes class="{domain}">', *lines, "</attributes>"] if lines else []


def _rest(domain: str, columns: Sequence[Column], row: int) -> str:
    """An element's values and its end."""
    values = "".join(
        f'<attvalue for="{at}" value={quoteattr(text)}/>' for at, text in values_of(columns, row)
    )
    return f"><attvalues>{values}</attvalues></{domain}>" if values else "/>"
