"""The Python interface: read, weigh, sparsify, verify. The rest of the package is private.

A graph is an igraph.Graph or a SciPy sparse matrix. `weights` names the edge attribute to use, and
None ignores weights. Other arguments are as the commands' options of the same names.
"""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any, TypeAlias

import igraph
from scipy import sparse

from motifsparse_cli.errors import InputError, LimitError, MotifsparseError
from motifsparse_cli.formats.in_memory import CLAIMS, from_foreign, has_names, to_igraph, warn_of
from motifsparse_cli.formats.names import FORMATS
from motifsparse_cli.formats.options import DECIMALS, DUPLICATE_RULES, ReadOptions, parse_delimiter
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.graph import Graph
from motifsparse_cli.motifs.pattern import Motif, parse_motifs
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.weights import edge_weights, pair_graph
from motifsparse_cli.operations.sparsify import sparsify_graph, verify_overlay
from motifsparse_cli.report.record import verification_facts, with_schema
from motifsparse_cli.runtime import Executor, limit_blas
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.methods import METHODS, check_goal, default_motif
from motifsparse_cli.units import DEFAULT_BUDGET, parse_bytes
from motifsparse_cli.verify.overlay import Overlay
from motifsparse_cli.verify.result import Verification

__all__ = [
    "InputError",
    "LimitError",
    "MotifsparseError",
    "Report",
    "read",
    "sparsify",
    "verify",
    "weigh",
]

GraphLike: TypeAlias = igraph.Graph | sparse.sparray | sparse.spmatrix


@dataclass(frozen=True)
class Report:
    """The errors are the worst over the motifs. `facts` is the whole JSON report."""

    verdict: str | None
    error_found: float
    error_bound: float | None
    facts: dict[str, Any] = field(repr=False)


def read(
    path: str | os.PathLike[str],
    *,
    directed: bool = False,
    format: str | None = None,
    delimiter: str | None = None,
    columns: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    unweighted: bool = False,
    duplicates: str | None = None,
    memory: str = DEFAULT_BUDGET,
) -> igraph.Graph:
    """A graph file, read as the commands read it: labels become `name`, any weights `weight`."""
    _require(isinstance(path, str | os.PathLike), "path must name a file")
    _require(isinstance(columns, str | None), "columns must be text, such as '1,2,3'")
    _require(isinstance(encoding, str | None), "encoding must be a name")
    _choose("format", format, (None, *FORMATS))
    _choose("decimal", decimal, (None, *DECIMALS))
    _choose("duplicates", duplicates, (None, *DUPLICATE_RULES))
    delimiter = None if delimiter is None else _parsed("delimiter", parse_delimiter, delimiter)
    layout = format, delimiter, columns, header, encoding, decimal
    options = ReadOptions(
        directed, *layout, unweighted, duplicates, _parsed("memory", parse_bytes, memory)
    )
    loaded = read_graph(os.fspath(path), options)
    warn_of(loaded.remarks, depth=1)
    graph = to_igraph(loaded.graph)
    graph.vs["name"] = list(loaded.graph.labels)
    if not loaded.weighted and (loaded.graph.w == 1).all():
        del graph.es["weight"]  # or folding opposite arcs would add them up
    return graph


def weigh(
    graph: GraphLike,
    motif: str = "triangle",
    *,
    induced: bool = False,
    pairs: bool = False,
    directed: bool = False,
    weights: str | None = "weight",
    threads: int | None = None,
    memory: str = DEFAULT_BUDGET,
) -> igraph.Graph:
    """The graph in which an edge's `weight` is that of the instances that use it.

    With `pairs`, an edge joins every two vertices that share an instance.
    """
    _require(isinstance(motif, str), "weigh takes one motif")
    (pattern,), planner = _motifs(motif, directed), _planner(threads, memory)
    ours = from_foreign(graph, pattern.directed, weights)
    with limit_blas():
        instances = planner.instances(ours, pattern, induced)
        return to_igraph((pair_graph if pairs else edge_weights)(instances), graph)


def sparsify(
    graph: GraphLike,
    motif: str | Sequence[str] | None = None,
    *,
    epsilon: float | None = None,
    keep: float | None = None,
    edges: int | None = None,
    method: str = "fitted",
    seed: int = 0,
    directed: bool = False,
    weights: str | None = "weight",
    threads: int | None = None,
    memory: str = DEFAULT_BUDGET,
) -> igraph.Graph:
    """A small subgraph with new `weight`s and nearly the same motif cuts. All vertices stay.

    Give one goal; the default is epsilon=0.3. The result's graph attributes `verdict`,
    `error_found` and `error_bound` are as in a Report, and absent where they would be None.
    """
    _choose("method", method, tuple(METHODS))
    _require_whole("seed", seed, 0)
    _require_whole("edges", 1 if edges is None else edges, 1)
    _require(epsilon is None or 0 < _number(epsilon) < 1, "epsilon must lie between 0 and 1")
    _require(keep is None or 0 < _number(keep) <= 1, "keep must be above 0 and at most 1")
    goal = Goal.chosen(epsilon, keep, edges)
    check_goal(method, goal)
    motifs = _motifs(default_motif([method]) if motif is None else motif, directed)
    ours, planner = from_foreign(graph, motifs[0].directed, weights), _planner(threads, memory)
    with limit_blas():
        small, verification = sparsify_graph(ours, motifs, method, goal, planner, seed)
    assert isinstance(small, Graph)
    out, report = to_igraph(small, graph), _report(verification)
    for name in CLAIMS:
        if getattr(report, name) is not None:  # igraph's writers cannot save None
            out[name] = getattr(report, name)
    return out


def verify(
    original: GraphLike,
    sparsifier: GraphLike,
    motif: str | Sequence[str] = "triangle",
    *,
    epsilon: float | None = None,
    seed: int = 0,
    directed: bool = False,
    weights: str | None = "weight",
    threads: int | None = None,
    memory: str = DEFAULT_BUDGET,
) -> Report:
    """The worst cut found, and a bound on all cuts.

    Vertices are matched by `name` if both graphs have it, and otherwise by number. `weights` is for
    the original. The sparsifier's are in `weight`, where sparsify puts them, if it has that.
    """
    _require_whole("seed", seed, 0)
    _require(epsilon is None or 0 < _number(epsilon) < math.inf, "epsilon must be above 0")
    motifs, by_name = _motifs(motif, directed), has_names(original) and has_names(sparsifier)
    reweighted = not isinstance(sparsifier, igraph.Graph) or "weight" in sparsifier.es.attributes()
    overlay = Overlay.of(
        from_foreign(original, motifs[0].directed, weights, by_name),
        from_foreign(sparsifier, motifs[0].directed, "weight" if reweighted else weights, by_name),
    )
    with limit_blas():
        return _report(verify_overlay(overlay, motifs, epsilon, _planner(threads, memory), seed))


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise InputError(message)


def _motifs(motif: str | Sequence[str], directed: bool) -> list[Motif]:
    texts = [motif] if isinstance(motif, str) or not isinstance(motif, Iterable) else list(motif)
    _require(all(isinstance(text, str) for text in texts), "a motif is a name or a pattern")
    _require(len(texts) > 0, "name at least one motif")
    return parse_motifs(texts, directed)


def _number(value: object) -> float:
    """NaN, which lies in no range, for anything else."""
    return float(value) if isinstance(value, Real) else math.nan


def _require_whole(name: str, value: int, least: int) -> None:
    whole = isinstance(value, Integral) and value >= least
    _require(whole, f"{name} must be a whole number from {least}")


def _choose(name: str, value: str | None, choices: tuple[str | None, ...]) -> None:
    _require(value in choices, f"{name} must be one of {', '.join(filter(None, choices))}")


def _parsed(name: str, parse: Callable[[str], Any], text: str) -> Any:
    try:
        return parse(str(text))
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def _planner(threads: int | None, memory: str) -> Planner:
    _require_whole("threads", 1 if threads is None else threads, 1)
    return Planner(Executor(threads, _parsed("memory", parse_bytes, memory)))


def _report(verification: Verification) -> Report:
    found = float(verification.error_found)
    return Report(
        verification.verdict,
        found,
        verification.bound,
        with_schema(verification_facts(verification)),
    )
