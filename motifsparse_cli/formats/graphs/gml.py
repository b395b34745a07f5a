"""GML, read by igraph."""

import re

from motifsparse_cli.formats.graphs.igraph_reader import edges_of, parse, values_of
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges

_STRING_OR_DIRECTED = re.compile(rb'("[^"]*")|\bdirected\s+(\d)')  # a label may hold the word


def read_gml(source: Source) -> RawEdges:
    directed = any(value == b"1" for _, value in _STRING_OR_DIRECTED.findall(source.data))
    data = _STRING_OR_DIRECTED.sub(lambda match: match[1] or b"", source.data)
    graph = parse(source, "GML", re.sub(rb"\bgraph\s*\[", rb"\g<0> directed 1 ", data, count=1))
    namings = [list(map(_unescaped, values_of(graph.vs, key))) for key in ("label", "name", "id")]
    return edges_of(source, graph, namings, directed)


def _unescaped(value: object) -> object:
    """igraph knows only the named entities, and leaves those like &#233;."""
    if not isinstance(value, str):
        return value
    text = re.sub(r"&#(\d{1,7});", lambda match: chr(min(int(match[1]), 0x10FFFF)), value)
    return text.encode(errors="replace").decode()
