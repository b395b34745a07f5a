"""Reading and writing files."""

import os
from contextlib import closing
from dataclasses import replace
from typing import Any

from motifsparse_cli.api.arguments import choose, parsed, require
from motifsparse_cli.api.call import Call, Weights, vertex_weights
from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.attributes import Annex, Column, renamed
from motifsparse_cli.formats.bipartite import Sided, has_sides, spell_sides, weights_of
from motifsparse_cli.formats.edge_types import as_column, with_column
from motifsparse_cli.formats.format_table import FORMATS
from motifsparse_cli.formats.in_memory import (
    Given,
    GivenGraph,
    Hyperedges,
    VertexSets,
    given,
    to_igraph,
)
from motifsparse_cli.formats.in_memory.given import VERTEX_WEIGHT, as_columns
from motifsparse_cli.formats.options import DECIMALS, DUPLICATE_RULES, ReadOptions, parse_delimiter
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.read import Loaded, read_graph, read_hypergraph
from motifsparse_cli.formats.side_table import read_side_table
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.formats.vertex_columns import columns_of
from motifsparse_cli.formats.write import (
    check_attributes,
    check_ending,
    check_writable,
    needs_whole_numbers,
    write_graph,
)
from motifsparse_cli.graph import Graph
from motifsparse_cli.units import DEFAULT_BUDGET


def read(
    path: str | os.PathLike[str],
    *,
    directed: bool = False,
    hypergraph: bool = False,
    format: str | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
    columns: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    unweighted: bool = False,
    duplicates: str | None = None,
    bipartite: bool | None = None,
    signed: bool = False,
    edge_type: str | None = None,
    vertices: str | os.PathLike[str] | None = None,
    attributes: bool = False,
    memory: str = DEFAULT_BUDGET,
) -> Any:
    """A graph or hypergraph from a file, read as the commands read it.

    Parameters
    ----------
    path : str or path
    directed, hypergraph, format, sheet, delimiter, columns, header, encoding, decimal,
    unweighted, duplicates, bipartite, signed, memory
        As the commands' options of the same names. None leaves it to the file.
    edge_type, vertices, attributes
        The graph gets as attributes that column, those of that table, and the file's own.

    Returns
    -------
    igraph.Graph, or Hyperedges for a hypergraph
        Labels are in the vertex attribute `name`, and weights, if there are any, in `weight`.
        In a bipartite graph the names are like `left:7`, and `type` is True on the right.
        METIS's vertex weights are in `vertex_weight`, and hMETIS's in `vertex_weights`.

    Examples
    --------
    >>> read("sample_graphs/tiny.txt").vs["name"][:3]
    ['ash', 'birch', 'cedar']
    """
    require(isinstance(path, str | os.PathLike), "path must name a file")
    require(isinstance(columns, str | None), "columns must be text, such as '1,2,3'")
    require(isinstance(encoding, str | None), "encoding must be a name")
    require(isinstance(sheet, str | None), "sheet must be a name")
    require(not (directed and hypergraph), "a hypergraph is never directed")
    require(isinstance(edge_type, str | None), "edge_type must be a name")
    require(isinstance(vertices, str | os.PathLike | None), "vertices must name a file")
    has_types = signed or edge_type or vertices or attributes
    require(not (hypergraph and has_types), "a hypergraph has no signs, types or attributes")
    choose("format", format, (None, *FORMATS))
    choose("decimal", decimal, (None, *DECIMALS))
    choose("duplicates", duplicates, (None, *DUPLICATE_RULES))
    call = Call(read, None, memory, False)
    options = ReadOptions(
        directed=directed,
        format=format,
        sheet=sheet,
        delimiter=None if delimiter is None else parsed("delimiter", parse_delimiter, delimiter),
        columns=columns,
        header=header,
        encoding=encoding,
        decimal=decimal,
        unweighted=unweighted,
        duplicates=duplicates,
        bipartite=bipartite,
        signed=signed,
        edge_type=edge_type,
        attributes=attributes,
        memory=call.executor.memory,
    )
    with call.running():
        loaded: Any = (read_hypergraph if hypergraph else read_graph)(os.fspath(path), options)
        call.warn_of(loaded.remarks, depth=1)
        labels = loaded.graph.labels
        if hypergraph:
            hyperedges = Hyperedges.of(loaded.graph, list(map(str, labels)))
            hyperedges.vertex_weights = loaded.remarks.vertex_weights or None
            return hyperedges
        graph = to_igraph(loaded.graph, {})
        on_edges, on_vertices = _columns(call, loaded, vertices, options)
        for column in renamed(on_edges, ["weight"]):
            graph.es[column.name] = column.values()
        for column in renamed(on_vertices, ["name", *["type"] * has_sides(labels)]):
            graph.vs[column.name] = column.values()
        graph.vs["name"] = list(map(str, labels))
        if (weights := weights_of(labels, loaded.remarks.vertex_weights)) is not None:
            graph.vs[VERTEX_WEIGHT] = weights.tolist()
        if has_sides(labels):
            graph.vs["type"] = [Sided(label).is_right for label in labels]
        if not loaded.weighted and (loaded.graph.w == 1).all():
            del graph.es["weight"]  # or folding opposite arcs would add them up
        return graph


def _columns(
    call: Call, loaded: Loaded[Graph], table: str | os.PathLike[str] | None, options: ReadOptions
) -> tuple[list[Column], list[Column]]:
    """Of the edges, and of the vertices."""
    graph, own = loaded.graph, loaded.attributes
    on_edges, on_vertices = (own.on_edges, own.on_vertices) if own else ([], [])
    if graph.types.edges and graph.types.edges.column:
        on_edges = with_column(on_edges, as_column(graph.types.edges))
    if table is not None:
        found = read_side_table(os.fspath(table), graph.labels, options)
        on_vertices = [*columns_of(found, graph.n, found.names), *on_vertices]
        call.warn_of(found.source.remarks, depth=2)
    return on_edges, on_vertices


def write(
    graph: Any,
    path: str | os.PathLike[str],
    *,
    directed: bool = False,
    hypergraph: bool = False,
    weights: Weights = "weight",
    attributes: bool = False,
) -> None:
    """Write a graph or hypergraph as the commands do. The file appears whole or not at all.

    Parameters
    ----------
    graph : graph or hypergraph
        It keeps its directions, and a sparsifier made with `integer=True` its scale.
    path : str or path
        The ending chooses the format and the compression.
    directed : bool
        For a table that this package did not make: its rows are arcs.
    hypergraph, weights
        See the module's help.
    attributes : bool
        Write the other attributes of edges and vertices too: to CSV, GraphML, GEXF or Parquet.

    Returns
    -------
    None

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write(read("sample_graphs/tiny.txt"), f"{folder}/tiny.graphml")
    ...     read(f"{folder}/tiny.graphml").ecount()
    10
    """
    require(isinstance(path, str | os.PathLike), "path must name a file")
    with Call(write, None, DEFAULT_BUDGET, False).running() as call:
        theirs = given(graph, hypergraph)
        ours, annex = _to_write(call, theirs, directed, weights, attributes)
        with closing(Output(os.fspath(path))) as output:
            check_ending(output, "graph" if isinstance(ours, Graph) else "hypergraph")
            if attributes:
                check_attributes(output)
            if needs_whole_numbers(output.name) and (ours.w * (annex.scale or 1) % 1).any():
                raise InputError(
                    f"{output.name} can hold only whole numbers; sparsify with integer=True"
                )
            check_writable(ours, output, annex)
            write_graph(ours, output, annex)
            output.finish()
            output.commit()


def _to_write(
    call: Call, theirs: Given, directed: bool, weights: Weights, attributes: bool
) -> tuple[Any, Annex]:
    is_directed = directed or (isinstance(theirs, GivenGraph) and bool(theirs.directed))
    is_signed = not isinstance(theirs, VertexSets)
    options = ReadOptions(
        is_directed, unweighted=weights is None, signed=is_signed, scale=theirs.scale
    )
    source = Source("the graph", options=options)
    labels = theirs.labels(source, theirs.has_names)
    raw = theirs.raw(source, weights, list(map(Sided, labels)) if spell_sides(labels) else labels)
    annex = Annex(theirs.scale, vertex_weights=vertex_weights(theirs))
    if isinstance(raw, RawEdges) and raw.directed:  # as a matrix or a table shows only now
        raw = replace(raw, source=replace(source, options=replace(options, directed=True)))
    ours = raw.assembled()
    if attributes and isinstance(raw, RawEdges) and isinstance(ours, Graph):
        others = {name: x for name, x in theirs.on_edges().items() if name != weights}
        found = replace(raw, on_rows=as_columns(others)).attributes(ours)
        annex = replace(
            annex, on_edges=found.on_edges, on_vertices=as_columns(theirs.on_vertices())
        )
    call.warn_of(source.remarks, depth=2)
    return ours, annex
