"""Between our graphs and those of igraph and SciPy. Input is validated as a file's would be."""

import warnings
from collections import Counter
from dataclasses import replace
from typing import Any

import igraph
import numpy as np
from scipy import sparse

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.graphs.assemble import RawEdges, assemble
from motifsparse_cli.formats.graphs.matrix import matrix_edges
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.source import Source
from motifsparse_cli.graph import Graph
from motifsparse_cli.words import quoted

# Graph attributes that describe a sparsifier's weights, and so are not passed on.
CLAIMS = ("verdict", "error_found", "error_bound")


def has_names(given: Any) -> bool:
    return isinstance(given, igraph.Graph) and "name" in given.vertex_attributes()


def from_foreign(given: Any, directed: bool, weights: str | None, by_name: bool = False) -> Graph:
    """Vertex i stays vertex i. Its label is its number, or else its name."""
    source, remarks = Source("the graph", b""), Remarks()
    if isinstance(given, igraph.Graph):
        raw = _igraph_edges(given, weights)
    elif sparse.issparse(given):
        raw = matrix_edges(source, _tidied(given, directed), every_row=True)
    else:
        raise InputError(f"expected an igraph.Graph or a SciPy sparse matrix, not {type(given)}")
    if by_name:
        raw = replace(raw, labels=[str(name) for name in given.vs["name"]])
        for label, count in Counter(raw.labels).most_common(1):
            if count > 1:
                raise source.error(f"{count} vertices are named {quoted(label)}")
    graph = assemble(source, raw, ReadOptions(directed, unweighted=weights is None), remarks)
    warn_of(remarks, depth=2)
    return graph


def warn_of(remarks: Remarks, depth: int) -> None:
    """The user's own line is `depth` calls above the caller."""
    for text in remarks.warnings:
        warnings.warn(text, stacklevel=2 + depth)


def _tidied(given: Any, directed: bool) -> Any:
    """Symmetric, if it is so but for rounding: folding it as arcs would double every weight."""
    matrix = sparse.coo_array(given, copy=True)
    matrix.sum_duplicates()
    if not directed and matrix.dtype.kind == "f" and matrix.shape == matrix.shape[:1] * 2:
        slack = 1e3 * np.finfo(matrix.dtype).eps * abs(matrix) - abs(matrix - matrix.T)
        if (slack.data >= 0).all():
            return matrix.maximum(matrix.T).tocoo()
    return matrix


def _igraph_edges(graph: igraph.Graph, weights: str | None) -> RawEdges:
    u, v = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2).T.copy()
    w = None
    if weights in graph.edge_attributes():
        try:
            w = np.array(graph.es[weights], float)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"the edge attribute {weights!r} is not all numbers") from None
    elif weights not in (None, "weight"):
        raise InputError(f"the graph has no edge attribute {weights!r}")
    return RawEdges(list(map(str, range(graph.vcount()))), u, v, w, None, graph.is_directed())


def to_igraph(graph: Graph, like: Any = None) -> igraph.Graph:
    """With the attributes of `like`, if that is an igraph.Graph on the same vertices."""
    ends = np.column_stack([graph.u, graph.v]).tolist()
    out = igraph.Graph(graph.n, ends, graph.directed)
    if isinstance(like, igraph.Graph):
        for name in like.attributes():
            if name not in CLAIMS:
                out[name] = like[name]
        for name in like.vertex_attributes():
            out.vs[name] = like.vs[name]
        edges = like.get_eids(ends, directed=graph.directed, error=False)
        for name in like.edge_attributes():
            values = [*like.es[name], None]  # a pair that is no edge has the number -1
            out.es[name] = [values[edge] for edge in edges]
    out.es["weight"] = graph.w.tolist()
    return out
