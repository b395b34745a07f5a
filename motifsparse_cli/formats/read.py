"""Reads a graph from a file of any format."""

import re
from dataclasses import dataclass, replace
from typing import Generic

from motifsparse_cli.formats.graphs.assemble import RawEdges, assemble
from motifsparse_cli.formats.graphs.attributed import read_gml, read_graphml, read_pajek
from motifsparse_cli.formats.graphs.edgelist import read_edgelist
from motifsparse_cli.formats.graphs.matrix import read_matrix_market, read_npz
from motifsparse_cli.formats.graphs.metis import read_metis
from motifsparse_cli.formats.names import FORMATS, recognise
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.output import endings
from motifsparse_cli.formats.source import Source, as_text, read_source
from motifsparse_cli.graph import Graph, Kind

READERS = {
    "edgelist": read_edgelist,
    "mtx": read_matrix_market,
    "metis": read_metis,
    "graphml": read_graphml,
    "gml": read_gml,
    "pajek": read_pajek,
    "npz": read_npz,
}

_OUR_OUTPUT = re.compile(
    rb"([^\t\n]+\t[^\t\n]+\t[0-9][0-9.e+-]*\n)|source,target,weight\n|%%MatrixMarket|<\?xml"
)


@dataclass(frozen=True, eq=False)
class Loaded(Generic[Kind]):
    name: str
    graph: Kind
    remarks: Remarks
    weighted: bool = True  # whether the weights are the file's own


def read_graph(path: str, options: ReadOptions, sparsifier: bool = False) -> Loaded[Graph]:
    """A sparsifier may be empty, keeps its weights, and ignores the options if it looks like ours.

    So the flags that sparsify needed for a graph also serve to verify its output.
    """
    remarks, ending = Remarks(), endings(path)[0]
    source = read_source(path, options, remarks)
    if sparsifier:
        plain = ReadOptions(options.directed, memory=options.memory)
        options = plain if _OUR_OUTPUT.match(source.data) else replace(options, unweighted=False)
    if (options.format or recognise(source.data, ending)) != "npz":
        source = as_text(source, options, remarks)
    name = graph_format(source, path, options)
    if sparsifier and source.data.strip() in (b"", b"source,target,weight"):
        remarks.facts.append("empty")
        raw = RawEdges.empty()
    else:
        raw = READERS[name](source, options, remarks)
    weighted = raw.w is not None and not options.unweighted
    if name != "edgelist":
        without = "unweighted" if raw.w is None else "weights ignored"
        remarks.facts[:0] = [FORMATS[name].title, "weighted" if weighted else without]
    if not len(raw.u) and not sparsifier:
        raise source.error("there are no edges in it")
    return Loaded(source.name, assemble(source, raw, options, remarks), remarks, weighted)


def graph_format(source: Source, path: str, options: ReadOptions) -> str:
    ending = endings(path)[0]
    if ending == ".adjlist" and not options.format:
        raise source.error("adjacency lists are not read; write one edge a line")
    name = options.format or recognise(source.data, ending)
    if name not in READERS:
        what = "JSON is read only as HIF, which" if name == "hif" else FORMATS[name].title
        raise source.error(f"{what} holds a hypergraph, for the commands that take --hypergraph")
    return name
