"""Writes GraphML with the labels as node ids. igraph's writer would round the weights."""

import re
from xml.sax.saxutils import quoteattr

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.delimited.row_writer import CHUNK
from motifsparse_cli.formats.output import Output
from motifsparse_cli.graph import Graph
from motifsparse_cli.words import quoted

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
<graph edgedefault="{}">
"""


def check_xml_safe(graph: Graph) -> None:
    for label in graph.labels:
        if re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", label):
            raise InputError(f"XML cannot hold the label {quoted(label)}; write CSV instead")


def write_graphml(graph: Graph, output: Output) -> None:
    ids = [quoteattr(label) for label in graph.labels]
    output.write(_HEAD.format("directed" if graph.directed else "undirected").encode())
    output.write("".join(f"<node id={one}/>\n" for one in ids).encode())
    for first in range(0, graph.m, CHUNK):
        columns = (array[first : first + CHUNK].tolist() for array in (graph.u, graph.v, graph.w))
        rows = (
            f'<edge source={ids[u]} target={ids[v]}><data key="weight">{w!r}</data></edge>\n'
            for u, v, w in zip(*columns, strict=True)
        )
        output.write("".join(rows).encode())
    output.write(b"</graph>\n</graphml>\n")
