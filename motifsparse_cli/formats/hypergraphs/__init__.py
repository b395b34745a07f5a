"""Reads a hypergraph from a file of any format, whole or in one pass."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.blocks import read_blocks
from motifsparse_cli.formats.graphs.assemble import RawEdges, note_lookalikes, proper_edges
from motifsparse_cli.formats.graphs.edgelist import read_edge_blocks
from motifsparse_cli.formats.hypergraphs.hif import read_hif
from motifsparse_cli.formats.hypergraphs.hmetis import read_hmetis
from motifsparse_cli.formats.hypergraphs.hyperedge_list import read_hyperedge_list
from motifsparse_cli.formats.hypergraphs.raw_hyperedges import Numbering
from motifsparse_cli.formats.names import FORMATS, recognise
from motifsparse_cli.formats.options import ReadOptions, Remarks, note_dropped
from motifsparse_cli.formats.output import endings
from motifsparse_cli.formats.read import Loaded, graph_format
from motifsparse_cli.formats.source import Source, as_text, read_source
from motifsparse_cli.graph import Hypergraph

READERS = {"edgelist": read_hyperedge_list, "hgr": read_hmetis, "hif": read_hif}

_OUR_OUTPUT = re.compile(
    rb'(?:(?=[^\t\n]+,)[^\t\n]+\t[0-9][0-9.e+-]*\n)++\Z|\{"network-type"|%label 1 '
)


def read_hypergraph(
    path: str, options: ReadOptions, sparsifier: bool = False
) -> Loaded[Hypergraph]:
    """A sparsifier is treated as by read_graph."""
    remarks = Remarks()
    source = read_source(path, options, remarks)
    if sparsifier:
        ours = _OUR_OUTPUT.match(source.data) or endings(path)[0] == ".hgr"
        options = ReadOptions(memory=options.memory) if ours else replace(options, unweighted=False)
    source = as_text(source, options, remarks)
    (raw,) = READERS[_format(source, path, options, remarks)]([source], options, remarks)
    hypergraph = raw.assembled(options, remarks)
    if not hypergraph.m and not sparsifier:
        raise source.error("there is no hyperedge of two or more vertices in it")
    note_lookalikes(hypergraph.labels, remarks)
    return Loaded(source.name, hypergraph, remarks)


def stream_hyperedges(
    path: str, options: ReadOptions, remarks: Remarks, is_graph: bool
) -> Iterator[Hypergraph]:
    """The input in parts that number their vertices alike. Repeats are left in."""
    blocks = read_blocks(path, options, remarks)
    first = next(blocks)
    name = (
        graph_format(first, path, options) if is_graph else _format(first, path, options, remarks)
    )
    if name not in ("edgelist", "hgr"):
        raise first.error(
            f"{FORMATS[name].title} cannot be read in one pass; --stream takes a list with an "
            "edge or hyperedge on each line, or hMETIS"
        )
    dropped: Counter[str] = Counter()
    blocks = chain([first], blocks)
    if is_graph:
        numbering = Numbering()
        for source, edges in read_edge_blocks(blocks, options, remarks):
            yield _as_hyperedges(source, edges, numbering, options, dropped)
    else:
        for raw in READERS[name](blocks, options, remarks):
            yield raw.cleaned(options, dropped)[0]
    note_dropped(dropped, remarks)


def _as_hyperedges(
    source: Source, raw: RawEdges, numbering: Numbering, options: ReadOptions, dropped: Counter[str]
) -> Hypergraph:
    graph = proper_edges(source, raw, options, dropped)[0]
    ids = np.array([numbering[label] for label in graph.labels], np.int32)
    edges = Hypergraph.of_edges(graph)
    return replace(edges, n=len(numbering), members=ids[edges.members], labels=numbering.labels)


def _format(source: Source, path: str, options: ReadOptions, remarks: Remarks) -> str:
    if options.columns:
        raise InputError("--columns does not apply to a hypergraph, whose lines vary in length")
    name = options.format or recognise(source.data, endings(path)[0])
    if name not in READERS:
        raise source.error(f"{FORMATS[name].title} holds a graph; leave out --hypergraph")
    if name != "edgelist":
        remarks.facts.insert(0, FORMATS[name].title)
    return name
