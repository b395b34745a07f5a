"""Between our graphs and those of igraph and SciPy. Input is validated as a file's would be."""

import warnings
from collections import Counter
from typing import Any

import igraph
import numpy as np
from scipy import sparse

from motifsparse_cli.errors import InputError, Spelling, spelled
from motifsparse_cli.formats.graphs.npz import sparse_edges
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.graph import Graph
from motifsparse_cli.words import quoted

# Graph attributes that describe a sparsifier's weights, and so are not passed on.
CLAIMS = ("verdict", "error_found", "error_bound")


def has_names(given: Any) -> bool:
    return isinstance(given, igraph.Graph) and "name" in given.vertex_attributes()


def from_foreign(
    given: Any, directed: bool, weights: str | None, spelling: Spelling, by_name: bool = False
) -> Graph:
    """Vertex i stays vertex i. Its label is its number, or else its name."""
    source = Source("the graph", options=ReadOptions(directed, unweighted=weights is None))
    if isinstance(given, igraph.Graph):
        raw = _igraph_edges(source, given, weights, by_name)
    elif sparse.issparse(given):
        raw = sparse_edges(source, _symmetrised(given, directed), every_row=True)
    else:
        raise InputError(f"expected an igraph.Graph or a SciPy sparse matrix, not {type(given)}")
    graph = raw.assembled()
    warn_of(source.remarks, depth=2, spelling=spelling)
    return graph


def warn_of(remarks: Remarks, depth: int, spelling: Spelling) -> None:
    """The user's own line is `depth` calls above the caller. `spelling` is the front's."""
    for text in remarks.warnings:
        warnings.warn(spelled(text, spelling), stacklevel=2 + depth)


def _symmetrised(given: Any, directed: bool) -> Any:
    """Symmetric, if it is so but for rounding: folding it as arcs would double every weight."""
    matrix = sparse.coo_array(given, copy=True)
    matrix.sum_duplicates()
    square = matrix.ndim == 2 and matrix.shape[0] == matrix.shape[1]
    if square and not directed and matrix.dtype.kind == "f":
        slack = 1e3 * np.finfo(matrix.dtype).eps * abs(matrix) - abs(matrix - matrix.T)
        if (slack.data >= 0).all():
            return matrix.maximum(matrix.T).tocoo()
    return matrix


def _igraph_edges(
    source: Source, graph: igraph.Graph, weights: str | None, by_name: bool
) -> RawEdges:
    u, v = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2).T.copy()
    w = None
    if weights in graph.edge_attributes():
        try:
            w = np.array(graph.es[weights], float)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"the edge attribute {weights!r} is not all numbers") from None
    elif weights not in (None, "weight"):
        raise InputError(f"the graph has no edge attribute {weights!r}")
    labels = list(map(str, graph.vs["name"] if by_name else range(graph.vcount())))
    if by_name and len(set(labels)) < len(labels):
        label, count = Counter(labels).most_common(1)[0]
        raise source.error(f"{count} vertices are named {quoted(label)}")
    return RawEdges(source, labels, u, v, w, directed=graph.is_directed())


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
