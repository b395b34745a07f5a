"""GraphML, with the labels as node ids. igraph reads it; its writer would round the weights."""

import re
from xml.sax.saxutils import quoteattr

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.graphs.igraph_reader import MIXED, edges_of, parse, values_of
from motifsparse_cli.formats.output import CHUNK, Output
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.graph import Graph
from motifsparse_cli.words import quoted

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
<graph edgedefault="{}">
"""


def read_graphml(source: Source) -> RawEdges:
    data = re.sub(rb"^\s*<\?xml[^>]*>", b"", source.data)  # it is UTF-8 by now, whatever it says
    if re.search(rb"<!ENTITY|<hyperedge\b", data) or len(re.findall(rb"<graph[\s>]", data)) > 1:
        raise source.error("entities, hyperedges and files of several graphs are not supported")
    undirected = rb"""edgedefault\s*=\s*["']undirected["']"""
    directed = not re.search(undirected, data)
    contrary = b"false" if directed else b"true"
    if re.search(rb"""<edge\b[^>]*\sdirected\s*=\s*["']""" + contrary, data):
        raise source.error(MIXED)
    data = re.sub(undirected, b'edgedefault="directed"', _merge_keys(data), count=1)
    graph = parse(source, "GraphML", data)
    ids = [text.replace("&#38;", "&") for text in values_of(graph.vs, "id")]
    # igraph itself writes the ids n0, n1, ... and keeps the labels in `name`.
    numbered = all(text == f"n{i}" for i, text in enumerate(ids))
    namings = [values_of(graph.vs, "name"), ids] if numbered else [ids]
    return edges_of(source, graph, namings, directed)


def _merge_keys(data: bytes) -> bytes:
    """NetworkX declares a name once for each type, such as int and float; igraph takes only one."""
    first: dict[tuple[bytes, ...], re.Match[bytes]] = {}
    for key in re.finditer(rb"<key\b[^>]*/>", data):
        fields = dict(re.findall(rb'([\w.]+)="([^"]*)"', key[0]))
        kept = first.setdefault((fields.get(b"for", b""), fields.get(b"attr.name", key[0])), key)
        if kept is not key and (kept_id := re.search(rb'\bid=("[^"]*")', kept[0])):
            as_string = re.sub(rb'attr.type="\w+"', b'attr.type="string"', kept[0])
            data = data.replace(key[0], b"").replace(kept[0], as_string)
            data = data.replace(b'key="%s"' % fields.get(b"id", b""), b"key=" + kept_id[1])
    return data


def check_xml_labels(graph: Graph, output: Output) -> None:
    for label in graph.labels:
        if re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", label):
            raise InputError(f"XML cannot hold the label {quoted(label)}; write CSV instead")


def write_graphml(graph: Graph, output: Output) -> None:
    ids = [quoteattr(label) for label in graph.labels]
    output.write(_HEAD.format("directed" if graph.directed else "undirected").encode())
    output.write_lines(f"<node id={node}/>" for node in ids)
    for first in range(0, graph.m, CHUNK):
        columns = (array[first : first + CHUNK].tolist() for array in (graph.u, graph.v, graph.w))
        output.write_lines(
            f'<edge source={ids[u]} target={ids[v]}><data key="weight">{w!r}</data></edge>'
            for u, v, w in zip(*columns, strict=True)
        )
    output.write(b"</graph>\n</graphml>\n")
