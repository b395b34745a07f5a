"""Strengths, the census and clusters."""

from collections import namedtuple
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from motifsparse_cli.api.arguments import (
    choose,
    motif_list,
    number,
    require,
    require_numbers,
    require_within,
)
from motifsparse_cli.api.call import Call, Progress, Weights, keys_of, only_graph
from motifsparse_cli.formats.bipartite import SIDES, Sided
from motifsparse_cli.formats.in_memory import Given, VertexSets, given
from motifsparse_cli.formats.options import Remarks
from motifsparse_cli.formats.spellings import MISSING
from motifsparse_cli.graph import Graph
from motifsparse_cli.operations.census import Census
from motifsparse_cli.operations.cluster import Cluster
from motifsparse_cli.operations.defaults import NULL_MODELS, THRESHOLDS
from motifsparse_cli.operations.strength import Strength
from motifsparse_cli.report.census import CensusReport
from motifsparse_cli.report.record import clustering_facts, with_schema
from motifsparse_cli.runtime import Ints
from motifsparse_cli.units import DEFAULT_BUDGET


class Clusters(dict[Hashable, int]):
    """Each vertex's cluster. `facts` is the JSON report, with the cut or the conductances."""

    facts: dict[str, Any]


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
    directed, hypergraph, weights, threads, memory, progress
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
    with Call(strength, threads, memory, progress).running() as call:
        theirs = given(graph, hypergraph)
        operation = Strength(
            motif=motif_list(motif, at_most_one=True),
            exact=exact,
            per=per,
            induced=induced,
            directed=directed,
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
    seed, threads, memory, progress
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
    with Call(census, threads, memory, progress).running() as call:
        theirs = only_graph(graph)
        operation = Census(
            motif=motif_list(motif),
            directed=directed,
            null=null,
            null_model=null_model,
            exact=exact,
            samples=samples,
            epsilon=epsilon,
            delta=delta,
            seed=seed,
        )
        ours = _with_sides(call.ours(theirs, operation, None), theirs, sides)
        counts = operation.run(ours, call.executor)
        call.warn_of(Remarks(warnings=CensusReport(counts).doubts()), depth=1)
        return list(counts.rows)


def _with_sides(ours: Graph, theirs: Given, sides: Any) -> Graph:
    is_right = theirs.sides()
    if sides is not None:
        is_known = not isinstance(sides, str) and hasattr(sides, "__iter__")
        side = set(sides) if is_known else set()
        require(
            is_known and side <= set(keys_of(theirs)), "sides must be a set of the graph's vertices"
        )
        is_right = [vertex in side for vertex in keys_of(theirs)]
    if is_right is None:
        return ours
    labels = [Sided(SIDES[right] + x) for right, x in zip(is_right, ours.labels, strict=True)]
    return replace(ours, labels=labels)


def cluster(
    graph: Any,
    motif: str | None = None,
    *,
    method: str = "spectral",
    clusters: int | None = None,
    imbalance: float | None = None,
    epsilon: float | None = None,
    threshold: float | None = None,
    truth: Mapping[Hashable, Hashable] | None = None,
    induced: bool = False,
    seed: int = 0,
    directed: bool = False,
    hypergraph: bool = False,
    weights: Weights = "weight",
    threads: int | None = None,
    memory: str = DEFAULT_BUDGET,
    progress: Progress = False,
) -> Clusters:
    """Groups of vertices that few instances cross.

    Parameters
    ----------
    graph : graph, or for "partition" a hypergraph too
    motif : str, optional
        By default "triangle". A hypergraph has none.
    method : "spectral", "partition", "tectonic" or "jaccard"
        "partition" makes balanced parts, and needs the extra of that name.
    clusters : int, optional
        How many, for the first two methods. By default 2.
    imbalance, epsilon, threshold, induced
        As the command's options.
    truth : dict, optional
        Known communities by vertex, against which `facts` then has NMI and ARI.
    seed, directed, hypergraph, weights, threads, memory, progress
        See the module's help.

    Returns
    -------
    Clusters
        A dict from each vertex to its cluster, numbered from 0 by falling size; -1 for a vertex in
        no instance. Its attribute `facts` is the JSON report.

    Examples
    --------
    >>> found = cluster(read("sample_graphs/communities.txt"), clusters=4)
    >>> found["a0"], found["d0"], found.facts["sizes"]
    (0, 3, [100, 70, 50, 30])
    """
    choose("method", method, ("spectral", "partition", *THRESHOLDS))
    require_numbers(clusters=clusters, imbalance=imbalance, epsilon=epsilon, threshold=threshold)
    require_within("seed", seed)
    with Call(cluster, threads, memory, progress).running() as call:
        theirs = given(graph, hypergraph)
        operation = Cluster(
            motif=motif_list(motif, at_most_one=True),
            method=method,
            clusters=clusters,
            imbalance=imbalance,
            epsilon=epsilon,
            threshold=threshold,
            induced=induced,
            seed=seed,
            directed=directed,
            hypergraph=isinstance(theirs, VertexSets),
        )
        keys = keys_of(theirs)
        known = None if truth is None else _community_numbers(truth, keys)
        ours = call.ours(theirs, operation, weights)
        balanced = _vertex_weights(theirs) if method == "partition" else None
        found = operation.run(ours, call.executor, known, balanced)
        out = Clusters(zip(keys, found.clusters.tolist(), strict=True))
        out.facts = with_schema(clustering_facts(found))
        return out


def _vertex_weights(graph: Given) -> Ints | None:
    weights = graph.vertex_weights()
    if weights is None:
        return None
    are_whole = all(0 <= number(x) < 2**63 and number(x).is_integer() for x in weights)
    require(are_whole, "every vertex's weight must be a whole number from 0")
    return np.array(weights, np.int64)


def _community_numbers(truth: Any, keys: Sequence[Hashable]) -> Ints:
    require(isinstance(truth, Mapping), "truth must be a dict from vertices to communities")
    require(any(key in truth for key in keys), "truth names no vertex of the graph")
    require(all(isinstance(x, Hashable) for x in truth.values()), "a vertex has one community")
    names = [name for name in dict.fromkeys(truth.values()) if str(name) not in MISSING]
    numbers = {name: i for i, name in enumerate(names)}
    return np.array([numbers.get(truth.get(key), -1) for key in keys])
