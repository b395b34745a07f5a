"""Pajek networks, read by igraph."""

import math
import re

from motifsparse_cli.formats.graphs.igraph_reader import MIXED, edges_of, parse, values_of
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges

_FILLED_SECTION = re.compile(rb"(?im)^[ \t]*\*(arcs|edges|matrix)[^\n]*\n(?:\s|%[^\n]*\n)*\d")


def read_pajek(source: Source) -> RawEdges:
    if declared := re.search(rb"(?im)^\s*\*vertices\s+(\d{1,30})", source.data):
        source.check_size(16 * int(declared[1]))  # igraph makes every vertex, listed or not
    sections = {name.lower() for name in _FILLED_SECTION.findall(source.data)}
    if b"edges" in sections and len(sections) > 1:
        raise source.error(MIXED)
    graph = parse(source, "Pajek", re.sub(rb"(?im)^([ \t]*)\*edges", rb"\1*Arcs", source.data))
    if "weight" in graph.es.attributes():  # one that is left out is 1
        graph.es["weight"] = [1 if math.isnan(w) else w for w in graph.es["weight"]]
    numbers = [str(i + 1) for i in range(graph.vcount())]
    given = values_of(graph.vs, "name") or values_of(graph.vs, "id") or numbers
    names = [name or number for name, number in zip(given, numbers, strict=True)]
    return edges_of(source, graph, [names, numbers], directed=b"edges" not in sections)
