"""Reads a graph or hypergraph from a file of any format, whole or in one pass."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Generic

import numpy as np

from motifsparse_cli.errors import InputError, advice, option
from motifsparse_cli.formats.attributes import Attributes
from motifsparse_cli.formats.bipartite import Spelled, has_sides, spell_sides, with_sides
from motifsparse_cli.formats.delimited.dialect import OUR_ROW
from motifsparse_cli.formats.delimited.instance_rows import shows_instances
from motifsparse_cli.formats.delimited.lookalikes import OtherFormat
from motifsparse_cli.formats.foreign import foreign_format
from motifsparse_cli.formats.format_table import (
    FORMATS,
    GRAPH_FORMATS,
    HYPERGRAPH_FORMATS,
    PLAIN,
    Format,
    load,
    recognise,
)
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.output import endings
from motifsparse_cli.formats.scale import read_scale_comment
from motifsparse_cli.formats.source import Source, as_text, read_blocks, read_source
from motifsparse_cli.formats.validation import Numbering, RawEdges, conclude, is_weighted
from motifsparse_cli.graph import Graph, Hypergraph, Kind
from motifsparse_cli.words import counted

# How the files that this package writes begin.
_OUR_GRAPH = re.compile(
    OUR_ROW + rb"|source,target,weight(\n|,original_weight|,bipartite\n)|%%MatrixMarket"
    rb"|%METIS graph|<\?xml|PAR1(?s:.*)writer.{1,2}motifsparse"
)
_OUR_TYPED_GRAPH = re.compile(rb"source,target,weight,|source\ttarget\tweight\t")
_NO_EDGES = re.compile(rb'\s*("?source"?[,|]"?target"?[,|]"?weight"?([,|]"?bipartite"?)?)?\s*')
_OUR_HYPERGRAPH = re.compile(
    rb'(?:(?=[^\t\n]+,)[^\t\n]+\t[0-9][0-9.e+-]*\n)++\Z|\{"network-type"|%label 1 |%motifsparse '
)


@dataclass(frozen=True, eq=False)
class Loaded(Generic[Kind]):
    name: str
    graph: Kind
    remarks: Remarks
    weighted: bool = True  # whether the weights are the file's own
    attributes: Attributes | None = None  # if they were asked for


def read_graph(path: str, options: ReadOptions, sparsifier: bool = False) -> Loaded[Graph]:
    """A sparsifier may be empty, keeps its weights, and ignores the options if it looks like ours.

    So the options that sparsify needed for a graph also serve to verify its output.
    """
    source = read_source(path, reading_signs(options))
    if sparsifier:
        is_typed = options.edge_type and _OUR_TYPED_GRAPH.match(source.data)
        source = _as_sparsifier(source, ours=bool(is_typed or _OUR_GRAPH.match(source.data)))
        if re.match(OUR_ROW, source.data):  # leave nothing to be guessed
            source = replace(source, options=replace(source.options, format=PLAIN, header=False))
    source = unpacked(source)
    if options.sheet and not sparsifier:
        _check_sheet(source)
    if not FORMATS[_format_name(source)].binary:
        source = as_text(source)
    if sparsifier and _NO_EDGES.fullmatch(source.data):
        source.note("empty")
        raw = RawEdges.empty(source)
    else:
        raw = _read_edges(source, _graph_format(source))
    if source.options.bipartite:
        raw = with_sides(raw)
    elif source.options.bipartite is None and not has_sides(raw.labels) and spell_sides(raw.labels):
        raw = replace(raw, labels=list(map(Spelled, raw.labels)))
    if has_sides(raw.labels):
        source.note("bipartite")
    graph = raw.assembled()
    if not graph.m and not sparsifier:
        raise no_edges(source.name, "edge", source.remarks)
    attributes = raw.attributes(graph) if options.attributes or options.vertex_attributes else None
    if not sparsifier:
        graph = after_reading_signs(raw, graph, options)
    return Loaded(source.name, graph, source.remarks, is_weighted(raw), attributes)


def reading_signs(options: ReadOptions) -> ReadOptions:
    """Signs stand in the weights, even where their magnitudes are to be ignored."""
    return replace(options, unweighted=False) if options.signed else options


def after_reading_signs(raw: RawEdges, graph: Graph, options: ReadOptions) -> Graph:
    if options.signed and (graph.signed_w > 0).all():
        remedy = f"if a column holds the signs, name it with {option('edge_type')}"
        if raw.w is None and not options.edge_type:
            raise raw.source.error(f"there are no weights to take signs from; {remedy}")
        raw.source.warn(f"no edge is negative; {remedy}")
    return graph.reweighted(np.ones(graph.m)) if options.signed and options.unweighted else graph


def _read_edges(source: Source, form: Format) -> RawEdges:
    earlier = len(source.remarks.facts)
    try:
        raw = _read_whole(form, source)
    except OtherFormat as other:
        del source.remarks.facts[earlier:]
        return _read_edges(source, GRAPH_FORMATS[other.name])
    if form is not GRAPH_FORMATS[PLAIN]:  # whose reader has more to say
        without = "unweighted" if raw.w is None else "weights ignored"
        source.remarks.facts[:0] = [form.title, "weighted" if is_weighted(raw) else without]
    return raw


def no_edges(name: str, noun: str, remarks: Remarks) -> InputError:
    dropped = [counted(count, what) for what, count in remarks.dropped.items() if count]
    besides = f" but {' and '.join(dropped)}" if dropped else ""
    return InputError(f"{name}: there are no {noun}s in it{besides}")


def read_hypergraph(
    path: str, options: ReadOptions, sparsifier: bool = False
) -> Loaded[Hypergraph]:
    """A sparsifier is treated as by read_graph."""
    source = read_source(path, options)
    if sparsifier:
        ours = bool(_OUR_HYPERGRAPH.match(source.data)) or endings(path).format == ".hgr"
        source = _as_sparsifier(source, ours)
    if source.options.format == "incidence":
        source = unpacked(source)
    if options.sheet and not sparsifier:
        _check_sheet(source)
    if not FORMATS[_format_name(source)].unpacker:  # a binary table is refused below, by its name
        source = as_text(source)
    hypergraph = _read_whole(_hypergraph_format(source), source).assembled()
    if not hypergraph.m and not sparsifier:
        raise source.error("there is no hyperedge of two or more vertices in it")
    return Loaded(source.name, hypergraph, source.remarks)


def stream_hyperedges(
    path: str, options: ReadOptions, remarks: Remarks, is_graph: bool
) -> Iterator[Hypergraph]:
    """The input in parts that number their vertices alike. Repeats are left in."""
    blocks = read_blocks(path, options, remarks)
    first = next(blocks)
    form = _graph_format(first) if is_graph else _hypergraph_format(first)
    if not form.one_pass:
        raise first.error(
            f"{form.title} cannot be read in one pass"
            + advice(
                f"; {option('stream')} takes a list with an edge or hyperedge on each line, "
                "or hMETIS"
            )
        )
    if options.sheet:
        _check_sheet(first)
    read_scale_comment(first)
    numbering = Numbering()
    for raw in load(form.reader)(chain([first], blocks)):
        part = raw.cleaned().graph
        if is_graph:
            part = _as_hyperedges(part, numbering)
        yield part
    conclude(first, part.labels)


def _as_hyperedges(block: Graph, numbering: Numbering) -> Hypergraph:
    """With the whole file's vertex numbers in place of the block's own."""
    numbers = np.array([numbering[label] for label in block.labels], np.int32)
    return replace(
        Hypergraph.of_edges(replace(block, u=numbers[block.u], v=numbers[block.v])),
        n=len(numbering),
        labels=numbering.labels,
    )


def _as_sparsifier(source: Source, ours: bool) -> Source:
    given = source.options
    defaults = ReadOptions(
        directed=given.directed, bipartite=given.bipartite, scale=given.scale, memory=given.memory
    )
    own = defaults if ours else replace(given, unweighted=False, vertex_attributes=False)
    own = replace(own, signed=given.signed, edge_type=given.edge_type, is_sparsifier=True)
    return replace(source, options=own)


def _check_sheet(source: Source) -> None:
    if FORMATS["xlsx"].title not in source.remarks.facts:
        raise source.error(f"this is not read as a workbook, so leave out {option('sheet')}")


def unpacked(source: Source, vertices: Container[str] | None = None) -> Source:
    """A binary table as text, in which its own format no longer shows."""
    named = source.options.format
    shown = recognise(source.data, "" if named else endings(source.name).format)
    table = next((FORMATS[x] for x in (shown, named) if x and FORMATS[x].unpacker), None)
    if table is None:
        return source
    source.note(table.title)
    source = load(table.unpacker)(source, vertices)
    if named and source.options.format == named and FORMATS[named].unpacker:
        return replace(source, options=replace(source.options, format=None))
    return source


def _read_whole(form: Format, source: Source) -> Any:
    """RawEdges or RawHyperedges."""
    read = load(form.reader)
    read_scale_comment(source)
    # A one-pass reader may make checks after its last block, so it is run to its end.
    (raw,) = read(iter([source])) if form.one_pass else [read(source)]
    return raw


def _format_name(source: Source) -> str:
    if source.options.format or source.is_table:
        return source.options.format or PLAIN
    if cause := foreign_format(source.data, source.name, binary=False):
        raise source.error(cause)
    return recognise(source.data, endings(source.name).format)


def _graph_format(source: Source) -> Format:
    name = _format_name(source)
    if name not in GRAPH_FORMATS:
        what = "JSON is read only as HIF, which" if name == "hif" else f"the format {name}"
        raise source.error(
            f"{what} holds a hypergraph"
            + advice(f", for the commands that take {option('hypergraph')}")
            + ("; save any other graph as GraphML" if name == "hif" else "")
        )
    return GRAPH_FORMATS[name]


def _hypergraph_format(source: Source) -> Format:
    if source.options.bipartite:
        raise InputError(
            f"{option('bipartite')} does not go with {option('hypergraph')}; for pairs of a "
            f"hyperedge and a vertex, say {option('format', 'incidence')}"
        )
    if source.options.columns and source.options.format != "incidence":
        raise InputError(
            f"{option('columns')} does not apply to a hypergraph, whose lines vary in length"
        )
    name = _format_name(source)
    is_guessed = name == PLAIN and not (source.options.format or source.options.delimiter)
    if is_guessed and shows_instances(source):
        name = "instances"
    if name not in HYPERGRAPH_FORMATS:
        raise source.error(
            f"{FORMATS[name].title} holds a graph"
            + advice(f"; leave out {option('hypergraph')}")
            + (f", or say {option('format', 'incidence')}" if FORMATS[name].unpacker else "")
        )
    if name != PLAIN:
        source.remarks.facts.insert(0, FORMATS[name].title)
    return HYPERGRAPH_FORMATS[name]
