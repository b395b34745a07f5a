"""Strengths and the census."""

from collections import namedtuple
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from motifsparse_cli.api.arguments import (
    choose,
    motif_list,
    require,
    require_numbers,
    require_within,
)
from motifsparse_cli.api.call import Call, Progress, Weights, keys_of, only_graph
from motifsparse_cli.formats.in_memory import Given, VertexSets, given
from motifsparse_cli.formats.options import Remarks
from motifsparse_cli.graph import Graph
from motifsparse_cli.graph.types import LEFT, RIGHT, untyped
from motifsparse_cli.operations.census import Census
from motifsparse_cli.operations.defaults import NULL_MODELS
from motifsparse_cli.operations.strength import Strength
from motifsparse_cli.report.census import CensusReport
from motifsparse_cli.units import DEFAULT_BUDGET


def strength(
    graph: Any,
    motif: str | None = None,
    *,
    exact: bool = False,
    per: str | None = None,
    induced: bool = False,
    directed: bool = False,
    hypergraph: bool = False,
    weights: Weights = "weight",
    vertices: Any = None,
    vertex_type: str | None = None,
    edge_type: str | None = None,
    signed: bool = False,
    pipeline: str = "auto",
    threads: int | None = None,
    memory: str = DEFAULT_BUDGET,
    progress: Progress = False,
) -> list[Any]:
    """How well connected the part of the graph is that each edge or instance lies in.

    Parameters
    ----------
    graph : graph or hypergraph
    motif : str, optional
        By default "triangle". A hypergraph has none.
    exact : bool
        Exact strengths, in place of estimates from below.
    per : "edge" or "instance", optional
        By default "edge", and "instance" for a hypergraph.
    induced : bool
        Only instances with no further edge among their vertices.
    directed, hypergraph, weights, pipeline, threads, memory, progress,
    vertices, vertex_type, edge_type, signed
        See the module's help.

    Returns
    -------
    list of named tuples
        (source, target, strength, importance) for each edge, or (a, b, ..., weight, strength) for
        each instance. A hypergraph's rows start with `vertices`. Where the instances are too many
        to list, `connectivity` stands in place of `strength`.

    Examples
    --------
    >>> strength(read("sample_graphs/tiny.txt"), exact=True)[0]
    Strength(source='ash', target='birch', strength=3.0, importance=0.6666666666666666)
    """
    choose("per", per, (None, "edge", "instance"))
    with Call(strength, threads, memory, progress, vertices).running() as call:
        theirs = given(graph, hypergraph)
        operation = Strength(
            motif=motif_list(motif, at_most_one=True),
            exact=exact,
            per=per,
            induced=induced,
            directed=directed,
            vertex_type=vertex_type,
            edge_type=edge_type,
            signed=signed,
            pipeline=pipeline,
            hypergraph=isinstance(theirs, VertexSets),
        )
        ours = call.ours(theirs, operation, weights)
        found = operation.run(ours, call.executor)
        keys = keys_of(theirs)
        columns: list[list[Any]]
        if found.vertices is None:
            columns = [[frozenset(keys[vertex] for vertex in row) for row in ours.rows()]]
        else:
            columns = [[keys[vertex] for vertex in column] for column in found.vertices.T.tolist()]
        columns += [column.tolist() for column in found.columns]
        row: Any = namedtuple("Strength", found.header)  # type: ignore[misc]
        return list(map(row, *columns))


def census(
    graph: Any,
    motif: str | Sequence[str] | None = None,
    *,
    directed: bool = False,
    null: int | None = None,
    null_model: str | None = None,
    sides: Any = None,
    exact: bool = False,
    samples: int | None = None,
    epsilon: float | None = None,
    delta: float | None = None,
    seed: int = 0,
    weights: str | None = "weight",
    vertices: Any = None,
    vertex_type: str | None = None,
    edge_type: str | None = None,
    signed: bool = False,
    pipeline: str = "auto",
    threads: int | None = None,
    memory: str = DEFAULT_BUDGET,
    progress: Progress = False,
) -> list[Any]:
    """Counts of the connected induced patterns of four vertices or, if directed, of three.

    Parameters
    ----------
    graph : graph
    motif : str or list of str, optional
        Further patterns to count, induced too.
    directed : bool
        Count the 13 triads, M1 to M13.
    null : int, optional
        Set each count against so many random graphs of the same degrees. A warning says
        if they may not have mixed.
    null_model : {"mutual", "degrees"}, optional
        For arcs. "mutual", the default, also keeps each vertex's number of two-way links.
    sides : collection of vertices, optional
        One side of a bipartite graph, which the random graphs then keep apart from the other.
        By default it is taken from igraph's `type` or NetworkX's `bipartite`, if all are 0 or 1.
    exact, samples, epsilon, delta
        As the command's options. Only the plain census of an undirected graph is ever sampled.
    weights : str
        With `signed`, where the signs are.
    seed, pipeline, threads, memory, progress,
    vertices, vertex_type, edge_type, signed
        See the module's help.

    Returns
    -------
    list of named tuples
        (pattern, count) if exact; (pattern, count, low, high) if sampled; with `null`,
        (pattern, count, mean, deviation, z, p). pandas.DataFrame makes a table of them.

    Examples
    --------
    >>> graph = read("sample_graphs/directed.txt", directed=True)
    >>> rows = census(graph, directed=True, null=20)
    >>> [row.pattern for row in rows if row.z > 5]
    ['M5', 'M9']
    """
    require_numbers(null=null)
    choose("null_model", null_model, (None, *NULL_MODELS))
    require_numbers(samples=samples, epsilon=epsilon, delta=delta)
    require_within("seed", seed)
    with Call(census, threads, memory, progress, vertices).running() as call:
        theirs = only_graph(graph)
        operation = Census(
            motif=motif_list(motif),
            directed=directed,
            vertex_type=vertex_type,
            edge_type=edge_type,
            signed=signed,
            pipeline=pipeline,
            null=null,
            null_model=null_model,
            exact=exact,
            samples=samples,
            epsilon=epsilon,
            delta=delta,
            seed=seed,
        )
        ours = _with_sides(call.ours(theirs, operation, weights if signed else None), theirs, sides)
        counts = operation.run(ours, call.executor)
        call.warn_of(Remarks(warnings=CensusReport(counts).doubts()), depth=1)
        return list(counts.rows)


def _with_sides(ours: Graph, theirs: Given, sides: Any) -> Graph:
    if sides is None:
        return ours
    is_known = not isinstance(sides, str) and hasattr(sides, "__iter__")
    side = set(sides) if is_known else set()
    keys = keys_of(theirs)
    require(is_known and side <= set(keys), "sides must be a set of the graph's vertices")
    is_right = np.array([vertex in side for vertex in keys])
    kinds = (ours.types.vertices or untyped(ours.n)).marked(is_right, (LEFT, RIGHT))
    return replace(ours, types=ours.types._replace(vertices=kinds))
