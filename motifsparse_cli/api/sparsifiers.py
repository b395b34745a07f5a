"""Making, verifying and comparing sparsifiers."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from motifsparse_cli.api.arguments import (
    choose,
    listed,
    motif_list,
    require,
    require_numbers,
    require_within,
)
from motifsparse_cli.api.call import Call, Progress, Weights, keys_of, numbers_of
from motifsparse_cli.formats.in_memory import CLAIMS, Given, Hyperedges, VertexSets, given
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.operations.compare import Compare, Run
from motifsparse_cli.operations.defaults import EFFORT, EFFORTS, METHOD, SEEDS
from motifsparse_cli.operations.sparsify import Sparsify
from motifsparse_cli.operations.verify_cuts import VerifyCuts
from motifsparse_cli.ranges import ANY_ERROR
from motifsparse_cli.report.record import verification_facts, with_schema
from motifsparse_cli.runtime import Ints
from motifsparse_cli.sparsify.method_table import METHOD_NAMES
from motifsparse_cli.units import DEFAULT_BUDGET


@dataclass(frozen=True)
class Report:
    """The errors are the worst over the motifs. `facts` is the whole JSON report."""

    verdict: str | None
    error_found: float
    error_bound: float | None
    facts: dict[str, Any] = field(repr=False)


def sparsify(
    graph: Any,
    motif: str | Sequence[str] | None = None,
    *,
    epsilon: float | None = None,
    keep: float | None = None,
    edges: int | None = None,
    require_proof: bool = False,
    instances: bool = False,
    induced: bool = False,
    integer: bool = False,
    effort: str = EFFORT,
    method: str = METHOD,
    theory: bool = False,
    threshold: float | None = None,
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
) -> Any:
    """A small subgraph with new weights and nearly the same motif cuts.

    Parameters
    ----------
    graph : graph or hypergraph
    motif : str or list of str, optional
        By default "triangle". A hypergraph has none.
    epsilon, keep, edges : optional
        One goal: the relative error allowed on every cut, the share of the edges to keep, or their
        number. The default is epsilon=0.3.
    require_proof : bool
        For four or more vertices, keep as many edges as a proof of epsilon takes.
    instances : bool
        Keep a few reweighted instances of one motif, and not edges. `keep` and `edges` count those.
    induced : bool
        With `instances`: only those with no further edge among their vertices.
    integer : bool
        Whole-number weights. The result's `scale` says by what they were multiplied.
    effort : "normal" or "quick"
        "quick" takes less time for more edges, under the same promise.
    method, theory, threshold
        As the command's options.
    seed, directed, hypergraph, weights, pipeline, threads, memory, progress,
    vertices, vertex_type, edge_type, signed
        See the module's help.

    Returns
    -------
    graph or Hyperedges
        Of the given kind (igraph's, for a matrix), with all its vertices and attributes, and the
        new weights in `weight`. `verdict`, `error_found` and `error_bound` are as in a Report: in
        igraph's graph attributes, NetworkX's `graph` or a table's `attrs`, and absent where they
        would be None. With `instances`, it is Hyperedges.

    Examples
    --------
    >>> graph = read("sample_graphs/directed.txt", directed=True)
    >>> small = sparsify(graph, "ffl", epsilon=0.3)
    >>> small["verdict"], small.ecount() < graph.ecount() / 2
    ('proved', True)
    """
    choose("method", method, METHOD_NAMES)
    choose("effort", effort, EFFORTS)
    require_within("seed", seed)
    require_numbers(edges=edges, epsilon=epsilon, keep=keep, threshold=threshold)
    with Call(sparsify, threads, memory, progress, vertices).running() as call:
        theirs = given(graph, hypergraph)
        operation = Sparsify(
            motif=motif_list(motif),
            epsilon=epsilon,
            keep=keep,
            edges=edges,
            require_proof=require_proof,
            instances=instances,
            induced=induced,
            integer=integer,
            effort=effort,
            method=method,
            theory=theory,
            threshold=threshold,
            seed=seed,
            directed=directed,
            vertex_type=vertex_type,
            edge_type=edge_type,
            signed=signed,
            pipeline=pipeline,
            hypergraph=isinstance(theirs, VertexSets),
        )
        done = operation.run(call.ours(theirs, operation, weights), call.executor)
        found = done.verification
        figures = found.verdict, float(found.error_found), found.bound, done.scale
        claims = zip(CLAIMS, figures, strict=True)
        small = done.graph.reweighted(done.graph.w * (done.scale or 1))
        # igraph's writers cannot save None.
        stated = {name: claim for name, claim in claims if claim is not None}
        if not instances:
            return theirs.like(small, stated)
        assert isinstance(small, Hypergraph)
        hyperedges = Hyperedges.of(small, keys_of(theirs))
        vars(hyperedges).update(stated)
        return hyperedges


def verify(
    original: Any,
    sparsifier: Any,
    motif: str | Sequence[str] | None = None,
    *,
    epsilon: float | None = None,
    require_proof: bool = False,
    instances: bool = False,
    induced: bool = False,
    cuts: Iterable[Iterable[Hashable]] = (),
    scale: float | None = None,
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
) -> Report:
    """The worst cut found, and a bound on all cuts.

    Parameters
    ----------
    original, sparsifier : graph or hypergraph
        Vertices are matched by name if both have names, and otherwise by their order.
    motif : str or list of str, optional
        By default "triangle". A hypergraph has none.
    epsilon : float, optional
        The error to judge by. Without it there is no verdict.
    require_proof : bool
        Attempt a proof of epsilon whatever it costs.
    instances, induced : bool
        The sparsifier is a hypergraph of the motif's instances, as sparsify makes with these.
    cuts : list of vertex sets
        Further cuts to measure. Their results are in `facts`, under each motif's "cuts".
    scale : float, optional
        By which the sparsifier's weights were multiplied, if it does not carry that itself.
    weights
        The original's. The sparsifier's are in `weight`, where sparsify puts them, if it has that.
    seed, directed, hypergraph, pipeline, threads, memory, progress,
    vertices, vertex_type, edge_type, signed
        See the module's help.

    Returns
    -------
    Report
        `verdict` is "proved", "violated", "undecided" or None.

    Examples
    --------
    >>> report = verify([{1, 2, 3}, {3, 4}], {(1, 2, 3): 1.25, (3, 4): 1}, epsilon=0.3)
    >>> report.verdict, report.error_found
    ('proved', 0.25)
    """
    require_within("seed", seed)
    require_numbers(scale=scale)
    if epsilon is not None:
        require_within("epsilon", epsilon, ANY_ERROR)
    with Call(verify, threads, memory, progress, vertices).running() as call:
        first = given(original, hypergraph)
        is_hypergraph = isinstance(first, VertexSets)
        operation = VerifyCuts(
            motif=motif_list(motif),
            epsilon=epsilon,
            require_proof=require_proof,
            instances=instances,
            induced=induced,
            seed=seed,
            directed=directed,
            vertex_type=vertex_type,
            edge_type=edge_type,
            signed=signed,
            pipeline=pipeline,
            hypergraph=is_hypergraph,
        )
        require(sparsifier is not None, "verify needs a sparsifier")
        before, after = call.with_sparsifier(
            first, sparsifier, operation, weights, instances, scale
        )
        overlay = operation.overlay(before, after)
        found = operation.run(overlay, call.executor, _vertex_sets(cuts, first))
        facts = with_schema(verification_facts(found, call.as_keyword))
        return Report(found.verdict, float(found.error_found), found.bound, facts)


def _vertex_sets(cuts: Any, graph: Given) -> list[Ints]:
    sets = listed(cuts)
    numbers = numbers_of(graph) if sets else {}
    for cut in sets:
        is_set = isinstance(cut, Iterable) and not isinstance(cut, str)
        require(is_set, "cuts must be a list of vertex sets")
    rows = list(map(list, sets))
    for vertex in (vertex for row in rows for vertex in row):
        is_known = isinstance(vertex, Hashable) and vertex in numbers
        require(is_known, f"cuts names {vertex!r}, which is no vertex of the original")
    return [np.unique(np.array([numbers[vertex] for vertex in row], np.int32)) for row in rows]


def compare(
    graph: Any,
    motif: str | None = None,
    *,
    method: str | Sequence[str] | None = None,
    keep: float | Sequence[float] | None = None,
    seeds: int = SEEDS,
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
) -> list[Run]:
    """Cut error, size and time for several methods at several sizes.

    Parameters
    ----------
    graph : graph or hypergraph
    motif : str, optional
    method : str or list of str, optional
        Any of sparsify's.
    keep : float or list of float, optional
        The shares of the edges to try.
    seeds : int
        How many to try, counting from `seed`.
    seed, directed, hypergraph, weights, pipeline, threads, memory, progress,
    vertices, vertex_type, edge_type, signed
        See the module's help.

    Returns
    -------
    list of (method, keep, seed, edges, error_found, error_bound, seconds)
        Named tuples, of which pandas.DataFrame makes a table. The figures are None where a size is
        too small for a method.

    Examples
    --------
    >>> graph = read("sample_graphs/directed.txt", directed=True)
    >>> fitted, uniform = compare(graph, "ffl", method=["fitted", "uniform"], keep=0.3, seeds=1)
    >>> fitted.error_found < uniform.error_found
    True
    """
    methods, keeps = listed(method), listed(keep)
    for name in methods:
        choose("method", name, METHOD_NAMES)
    for share in keeps:
        require_within("keep", share)
    require_within("seeds", seeds)
    require_within("seed", seed)
    with Call(compare, threads, memory, progress, vertices).running() as call:
        theirs = given(graph, hypergraph)
        operation = Compare(
            motif=motif_list(motif, at_most_one=True),
            method=methods,
            keep=keeps,
            seeds=seeds,
            seed=seed,
            directed=directed,
            vertex_type=vertex_type,
            edge_type=edge_type,
            signed=signed,
            pipeline=pipeline,
            hypergraph=isinstance(theirs, VertexSets),
        )
        return operation.run(call.ours(theirs, operation, weights), call.executor).runs
