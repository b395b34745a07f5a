"""METIS graphs: a header `n m [fmt [ncon]]`, then a line of neighbours for each vertex, from 1."""

import re
from itertools import pairwise

import numpy as np

from motifsparse_cli.errors import InputError, option
from motifsparse_cli.formats.attributes import Annex
from motifsparse_cli.formats.delimited.numbers import parse_vertex_weight
from motifsparse_cli.formats.label_comments import labels_in, numbered
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.scale import scale_comments
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import MOST_LONE, RawEdges, unmirrored
from motifsparse_cli.graph import Graph
from motifsparse_cli.runtime import Floats, starts_of

_HINT = f"; if this is an edge list, say {option('format', 'edgelist')}"
_HEADER = re.compile(r"\s*(\d{1,12})\s+(\d{1,14})(?:\s+([01]{1,3})(?:\s+(\d{1,4}))?)?\s*")


def read_metis(source: Source) -> RawEdges:
    lines = (
        (line, text)
        for line, text in source.lines(limit=len(source.data))
        if not text.lstrip().startswith("%")
    )
    header_line, text = next(((line, text) for line, text in lines if text.strip()), (1, ""))
    if not (header := _HEADER.fullmatch(text)):
        raise source.error(f"not a METIS header (n m [fmt [ncon]]){_HINT}", header_line)
    n, m = int(header[1]), int(header[2])
    # fmt's digits say whether there are vertex sizes, vertex weights (ncon each) and edge weights.
    # An ncon of 0 means 1.
    fmt = (header[3] or "").zfill(3)
    skipped = int(fmt[0]) + int(fmt[1]) * max(1, int(header[4] or 1))
    weighted = fmt[2] == "1"
    width = 2 if weighted else 1

    # Each vertex's neighbours, by its line. A blank line is a vertex with none.
    rows: dict[int, Floats] = {}
    vertex_weights = []
    for line, text in lines:
        fields = text.split()
        if fmt[1] == "1" and len(rows) < n:
            weight = next(iter(fields[int(fmt[0]) :]), "")
            vertex_weights.append(parse_vertex_weight(source, weight, line))
        try:
            rows[line] = np.array(fields[skipped:], float).reshape(-1, width)
        except ValueError:
            kind = "pairs of a neighbour and a weight" if weighted else "vertex numbers"
            raise source.error(f"expected {kind}{_HINT}", line) from None
        if len(rows) > n and len(rows[line]):
            raise source.error(f"more lines than the header's {n:,} vertices{_HINT}", line)
    listed = min(n, len(rows))
    if len(vertex_weights) not in (0, n):
        raise source.error(f"only {listed:,} of the {n:,} vertices have a weight", header_line)
    n = n if n - listed <= MOST_LONE else listed  # editors drop the blank lines at a file's end
    entries = np.concatenate([np.empty((0, width)), *rows.values()])
    u = np.repeat(np.arange(len(rows)), np.fromiter(map(len, rows.values()), int))
    line_of = np.fromiter(rows, int)[u]

    # Every edge must stand at both its ends.
    neighbours = entries[:, 0]
    valid = (neighbours >= 1) & (neighbours <= listed) & (neighbours == np.floor(neighbours))
    if not valid.all():
        at = np.argmin(valid)
        raise source.error(
            f"there is no line for the neighbour {neighbours[at]:g}{_HINT}", line_of[at]
        )
    if len(u) != 2 * m:
        raise source.error(
            f"{m:,} edges need {2 * m:,} neighbours, not {len(u):,}{_HINT}", header_line
        )
    v = neighbours.astype(np.int64) - 1
    if len(odd := unmirrored(u, v, entries[:, 1] if weighted else None)):
        raise source.error(
            "an edge near here is not listed alike at both its ends", line_of[odd[0]]
        )
    once = u <= v
    names = labels_in(source, {})
    if names and (lacking := set(range(1, n + 1)).difference(names)):
        raise source.error(f"there is no %label comment for the vertex {min(lacking)}")
    labels = [names[i] if names else str(i) for i in range(1, n + 1)]
    if vertex_weights:
        source.remarks.vertex_weights = dict(zip(labels, vertex_weights, strict=True))
        source.note("vertex weights")
    if vertex_weights and int(header[4] or 1) > 1:
        source.warn(f"of each vertex's {header[4]} weights, only the first is kept")
    w = entries[once, 1] if weighted else None
    return RawEdges(
        source, labels, u[once], v[once], w, line_of[once], directed=False, declares_vertices=True
    )


def check_undirected(graph: Graph, output: Output, annex: Annex) -> None:
    if graph.directed:
        raise InputError(f"cannot write {output.name}: a METIS graph has no arcs")


def write_metis(graph: Graph, output: Output, annex: Annex) -> None:
    """The weights are whole. If the labels are the numbers from 1, each has that line."""
    graph = graph.subgraph(graph.w > 0)
    numbers, comments = numbered(graph.labels)
    output.write_lines(["%METIS graph", *scale_comments(annex.scale), *comments])
    number = np.array(numbers, np.int64)
    tails = number[np.concatenate([graph.u, graph.v])]
    heads = number[np.concatenate([graph.v, graph.u])]
    entries = np.column_stack([heads, np.tile(graph.w, 2).astype(np.int64)])
    entries = entries[np.lexsort((heads, tails))]
    starts = starts_of(np.bincount(tails - 1, minlength=graph.n))
    rows = (entries[first:stop].ravel().tolist() for first, stop in pairwise(starts))
    if annex.vertex_weights is None:
        output.write_lines([f"{graph.n} {graph.m} 001"])
    else:
        output.write_lines([f"{graph.n} {graph.m} 011"])
        weights = annex.vertex_weights[np.argsort(number)].tolist()
        rows = ([weight, *row] for weight, row in zip(weights, rows, strict=True))
    output.write_lines(" ".join(map(str, row)) for row in rows)
