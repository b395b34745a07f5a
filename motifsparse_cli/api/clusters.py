"""Clusters of the whole graph."""

from collections.abc import Container, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from motifsparse_cli.api.arguments import (
    choose,
    motif_list,
    require,
    require_numbers,
    require_within,
)
from motifsparse_cli.api.call import Call, Progress, Weights, keys_of, vertex_weights
from motifsparse_cli.formats import in_memory
from motifsparse_cli.formats.in_memory import VertexSets
from motifsparse_cli.formats.spellings import MISSING
from motifsparse_cli.formats.truth import NO_CLUSTER, Communities
from motifsparse_cli.operations.cluster import Cluster
from motifsparse_cli.operations.defaults import CLUSTER_METHODS
from motifsparse_cli.report.clusters import facts
from motifsparse_cli.report.record import with_schema
from motifsparse_cli.units import DEFAULT_BUDGET


class Clusters(dict[Hashable, int]):
    """Each vertex's cluster. `facts` is the JSON report, with the cut or the conductances."""

    facts: dict[str, Any]


def cluster(
    graph: Any,
    motif: str | Sequence[str] | None = None,
    *,
    method: str = "spectral",
    clusters: int | None = None,
    imbalance: float | None = None,
    epsilon: float | None = None,
    threshold: float | None = None,
    resolution: float | None = None,
    vertex_weight: str | None = None,
    largest_component: bool = False,
    using: Any = None,
    instances: bool = False,
    given: Mapping[Hashable, Hashable] | None = None,
    truth: Mapping[Hashable, Hashable] | None = None,
    induced: bool = False,
    seed: int = 0,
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
) -> Clusters:
    """Groups of vertices that few instances cross.

    Parameters
    ----------
    graph : graph or hypergraph
    motif : str or list of str, optional
        By default "triangle". A hypergraph has none.
    method : "spectral", "leiden", "partition", "tectonic" or "jaccard"
        "partition" makes balanced parts, and needs the extra of that name.
    clusters : int, optional
        How many, for "spectral" and "partition". By default 2.
    imbalance, epsilon, threshold, resolution, largest_component, induced
        As the command's options.
    vertex_weight : str, optional
        The attribute, or the column of `vertices`, that a partition balances.
    using, instances
        A sparsifier of `graph` to search on, and whether it is a hypergraph of instances.
    given : dict, optional
        Clusters by vertex, to be scored in place of finding some.
    truth : dict, optional
        Known communities by vertex, against which `facts` then has NMI and ARI.
    seed, directed, hypergraph, weights, pipeline, threads, memory, progress,
    vertices, vertex_type, edge_type, signed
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
    choose("method", method, CLUSTER_METHODS)
    require_numbers(clusters=clusters, imbalance=imbalance, epsilon=epsilon, threshold=threshold)
    require_numbers(resolution=resolution)
    require_within("seed", seed)
    with Call(cluster, threads, memory, progress, vertices).running() as call:
        theirs = in_memory.given(graph, hypergraph)
        operation = Cluster(
            motif=motif_list(motif),
            method=method,
            clusters=clusters,
            imbalance=imbalance,
            epsilon=epsilon,
            threshold=threshold,
            resolution=resolution,
            vertex_weight=vertex_weight,
            largest_component=largest_component,
            uses_sparsifier=using is not None,
            instances=instances,
            is_given=given is not None,
            induced=induced,
            seed=seed,
            directed=directed,
            vertex_type=vertex_type,
            edge_type=edge_type,
            signed=signed,
            pipeline=pipeline,
            hypergraph=isinstance(theirs, VertexSets),
        )
        keys = keys_of(theirs)
        known = None if truth is None else _communities("truth", truth, keys, MISSING).numbers
        scored = None if given is None else _communities("given", given, keys, NO_CLUSTER)
        ours, sparsifier = call.with_sparsifier(theirs, using, operation, weights, instances)
        balanced = vertex_weights(theirs) if method == "partition" else None
        if vertex_weight:
            balanced = call.vertex_columns(theirs, vertex_weight).weights(ours, vertex_weight)
        found = operation.run(ours, call.executor, known, balanced, sparsifier, scored)
        out = Clusters(zip(keys, found.clusters.tolist(), strict=True))
        out.facts = with_schema(facts(found))
        return out


def _communities(
    argument: str, table: Any, keys: Sequence[Hashable], none: Container[str]
) -> Communities:
    table = (
        table.to_dict() if getattr(table, "ndim", 0) == 1 and hasattr(table, "to_dict") else table
    )
    require(isinstance(table, Mapping), f"{argument} must be a dict from vertices to communities")
    require(any(key in table for key in keys), f"{argument} names no vertex of the graph")
    require(all(isinstance(x, Hashable) for x in table.values()), "a vertex has one community")
    names = [name for name in dict.fromkeys(table.values()) if str(name) not in none]
    numbers = {name: i for i, name in enumerate(names)}
    return Communities(np.array([numbers.get(table.get(key), -1) for key in keys]), names)
