"""Listing, counting and weighing a motif's instances."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from motifsparse_cli.api.arguments import (
    choose,
    motif_list,
    require_numbers,
    require_within,
)
from motifsparse_cli.api.call import Call, Progress, keys_of, only_graph
from motifsparse_cli.operations.defaults import MEASURES
from motifsparse_cli.operations.enumerate import Count, Enumerate, Listing
from motifsparse_cli.operations.weigh import Weigh
from motifsparse_cli.units import DEFAULT_BUDGET


class Instance(NamedTuple):
    vertices: tuple[Hashable, ...]
    weight: float


def instances(
    graph: Any,
    motif: str = "triangle",
    *,
    induced: bool = False,
    limit: int | None = None,
    sample: int | None = None,
    seed: int = 0,
    directed: bool = False,
    weights: str | None = "weight",
    vertices: Any = None,
    vertex_type: str | None = None,
    edge_type: str | None = None,
    signed: bool = False,
    pipeline: str = "auto",
    threads: int | None = None,
    memory: str = DEFAULT_BUDGET,
    progress: Progress = False,
) -> Iterator[Instance]:
    """A motif's instances, found as they are asked for.

    Parameters
    ----------
    graph : graph
    motif : str
        A name, or a pattern such as "a-b,b-c".
    induced : bool
        Only instances with no further edge among their vertices.
    limit : int, optional
        Stop after so many.
    sample : int, optional
        Instead, so many independent draws, each in proportion to its weight. They may repeat.
    seed, directed, weights, pipeline, threads, memory, progress,
    vertices, vertex_type, edge_type, signed
        See the module's help.

    Returns
    -------
    iterator of (vertices, weight)
        The vertices are in the motif's order. The weight is the product of the edges' weights.

    Examples
    --------
    >>> graph = read("sample_graphs/tiny.txt")
    >>> vertices, weight = max(instances(graph), key=lambda instance: instance.weight)
    >>> sorted(vertices), weight
    (['elm', 'fir', 'oak'], 3.0)
    """
    require_within("seed", seed)
    require_numbers(limit=limit, sample=sample)
    with Call(instances, threads, memory, progress, vertices).running() as call:
        theirs = only_graph(graph)
        motifs = motif_list(motif, at_most_one=True)
        operation = Enumerate(
            motif=motifs,
            directed=directed,
            vertex_type=vertex_type,
            edge_type=edge_type,
            signed=signed,
            pipeline=pipeline,
            induced=induced,
            limit=limit,
            sample=sample,
            seed=seed,
        )
        found = operation.run(call.ours(theirs, operation, weights), call.executor)
    assert isinstance(found, Listing)
    return _one_by_one(found, keys_of(theirs), call)


def _one_by_one(listing: Listing, keys: Sequence[Hashable], call: Call) -> Iterator[Instance]:
    """The user's own code runs between batches, so the call's settings hold only during each."""
    while True:
        with call.running():
            batch = next(listing.batches, None)
        if batch is None:
            return
        for row, weight in zip(*(array.tolist() for array in batch), strict=True):
            yield Instance(tuple(keys[vertex] for vertex in row), weight)


def count(
    graph: Any,
    motif: str = "triangle",
    *,
    induced: bool = False,
    directed: bool = False,
    weights: str | None = "weight",
    vertices: Any = None,
    vertex_type: str | None = None,
    edge_type: str | None = None,
    signed: bool = False,
    pipeline: str = "auto",
    threads: int | None = None,
    memory: str = DEFAULT_BUDGET,
    progress: Progress = False,
) -> int:
    """The number of a motif's instances. Weights play no part, but for their signs.

    Parameters
    ----------
    graph : graph
    motif : str
    induced : bool
        Only instances with no further edge among their vertices.
    directed, weights, pipeline, threads, memory, progress,
    vertices, vertex_type, edge_type, signed
        See the module's help.

    Returns
    -------
    int

    Examples
    --------
    >>> count(read("sample_graphs/tiny.txt"), "cycle4")
    3
    """
    with Call(count, threads, memory, progress, vertices).running() as call:
        motifs = motif_list(motif, at_most_one=True)
        operation = Enumerate(
            motif=motifs,
            directed=directed,
            vertex_type=vertex_type,
            edge_type=edge_type,
            signed=signed,
            pipeline=pipeline,
            induced=induced,
            count=True,
        )
        ours = call.ours(only_graph(graph), operation, weights if signed else None)
        found = operation.run(ours, call.executor)
        assert isinstance(found, Count)
        return found.instances


def weigh(
    graph: Any,
    motif: str | Sequence[str] = "triangle",
    *,
    induced: bool = False,
    pairs: bool = False,
    per: str = "edge",
    measure: str = "motif",
    seed: int = 0,
    directed: bool = False,
    weights: str | None = "weight",
    vertices: Any = None,
    vertex_type: str | None = None,
    edge_type: str | None = None,
    signed: bool = False,
    pipeline: str = "auto",
    threads: int | None = None,
    memory: str = DEFAULT_BUDGET,
    progress: Progress = False,
) -> Any:
    """The total weight of the instances at each edge, pair of vertices, or vertex.

    Parameters
    ----------
    graph : graph
    motif : str or list of str
    induced : bool
        Only instances with no further edge among their vertices.
    pairs : bool
        Join every two vertices that share an instance: the motif adjacency matrix.
    per : "edge" or "vertex"
    measure : "motif", "overlap", "jaccard", "tectonic" or "resistance"
    seed, directed, weights, pipeline, threads, memory, progress,
    vertices, vertex_type, edge_type, signed
        See the module's help.

    Returns
    -------
    graph, or dict
        A graph of the given kind (igraph's, for a matrix) with its attributes, and the result in
        `weight`. With per="vertex", a dict by vertex.

    Examples
    --------
    >>> graph = read("sample_graphs/tiny.txt")
    >>> weigh(graph).es["weight"]
    [2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 3.0, 3.0, 3.0, 0.0]
    >>> weigh(graph, per="vertex")["elm"]
    6.0
    """
    choose("per", per, ("edge", "vertex"))
    choose("measure", measure, ("motif", *MEASURES))
    require_within("seed", seed)
    with Call(weigh, threads, memory, progress, vertices).running() as call:
        theirs = only_graph(graph)
        operation = Weigh(
            motif=motif_list(motif),
            directed=directed,
            vertex_type=vertex_type,
            edge_type=edge_type,
            signed=signed,
            pipeline=pipeline,
            induced=induced,
            pairs=pairs,
            per=per,
            measure=measure,
            seed=seed,
        )
        weighing = operation.run(call.ours(theirs, operation, weights), call.executor)
        if weighing.on_vertices is not None:
            return dict(zip(keys_of(theirs), weighing.on_vertices.tolist(), strict=True))
        return theirs.like(weighing.graph, {})
