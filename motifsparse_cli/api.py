"""The Python interface: read, weigh, sparsify, verify. The rest of the package is private.

A graph is an igraph.Graph or a SciPy sparse matrix. `weights` names the edge attribute to use, and
None ignores weights. Other arguments are as the commands' options of the same names.
"""

import inspect
import math
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any, TypeAlias

import igraph
from scipy import sparse

from motifsparse_cli.errors import InputError, LimitError, MotifsparseError, Spelling, spelled
from motifsparse_cli.formats.bipartite import Sided, has_sides
from motifsparse_cli.formats.format_table import FORMATS
from motifsparse_cli.formats.in_memory import CLAIMS, from_foreign, has_names, to_igraph, warn_of
from motifsparse_cli.formats.options import DECIMALS, DUPLICATE_RULES, ReadOptions, parse_delimiter
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.graph import Graph
from motifsparse_cli.operations.defaults import METHOD
from motifsparse_cli.operations.sparsify import Sparsify
from motifsparse_cli.operations.verify_cuts import VerifyCuts
from motifsparse_cli.operations.weigh import Weigh
from motifsparse_cli.report.record import verification_facts, with_schema
from motifsparse_cli.runtime import Executor, limit_blas
from motifsparse_cli.sparsify.method_table import METHOD_NAMES
from motifsparse_cli.units import DEFAULT_BUDGET, parse_bytes
from motifsparse_cli.verify.overlay import Overlay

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
    bipartite: bool | None = None,
    memory: str = DEFAULT_BUDGET,
) -> igraph.Graph:
    """A graph file, read as the commands read it: labels become `name`, any weights `weight`.

    In a bipartite graph the names are like `left:7`, and `type` is True on the right.
    """
    _require(isinstance(path, str | os.PathLike), "path must name a file")
    _require(isinstance(columns, str | None), "columns must be text, such as '1,2,3'")
    _require(isinstance(encoding, str | None), "encoding must be a name")
    _choose("format", format, (None, *FORMATS))
    _choose("decimal", decimal, (None, *DECIMALS))
    _choose("duplicates", duplicates, (None, *DUPLICATE_RULES))
    options = ReadOptions(
        directed=directed,
        format=format,
        delimiter=None if delimiter is None else _parsed("delimiter", parse_delimiter, delimiter),
        columns=columns,
        header=header,
        encoding=encoding,
        decimal=decimal,
        unweighted=unweighted,
        duplicates=duplicates,
        bipartite=bipartite,
        memory=_parsed("memory", parse_bytes, memory),
    )
    with _spelling_of(read) as spelling:
        loaded = read_graph(os.fspath(path), options)
    warn_of(loaded.remarks, depth=1, spelling=spelling)
    graph = to_igraph(loaded.graph)
    labels = loaded.graph.labels
    graph.vs["name"] = list(map(str, labels))
    if has_sides(labels):
        graph.vs["type"] = [Sided(label).is_right for label in labels]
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
    with _spelling_of(weigh) as spelling, limit_blas():
        operation = Weigh(motif=[motif], directed=directed, induced=induced, pairs=pairs)
        ours = from_foreign(graph, operation.takes_arcs, weights, spelling)
        return to_igraph(operation.run(ours, _executor(threads, memory)).graph, graph)


def sparsify(
    graph: GraphLike,
    motif: str | Sequence[str] | None = None,
    *,
    epsilon: float | None = None,
    keep: float | None = None,
    edges: int | None = None,
    require_proof: bool = False,
    method: str = METHOD,
    seed: int = 0,
    directed: bool = False,
    weights: str | None = "weight",
    threads: int | None = None,
    memory: str = DEFAULT_BUDGET,
) -> igraph.Graph:
    """A small subgraph with new `weight`s and nearly the same motif cuts. All vertices stay.

    Give one goal; the default is epsilon=0.3. The result's graph attributes `verdict`,
    `error_found` and `error_bound` are as in a Report, and absent where they would be None.
    For four or more vertices the verdict may be `undecided`, unless `require_proof` is set.
    """
    _choose("method", method, METHOD_NAMES)
    _require_whole("seed", seed, 0)
    _require_whole("edges", 1 if edges is None else edges, 1)
    _require(epsilon is None or 0 < _number(epsilon) < 1, "epsilon must lie between 0 and 1")
    _require(keep is None or 0 < _number(keep) <= 1, "keep must be above 0 and at most 1")
    with _spelling_of(sparsify) as spelling, limit_blas():
        operation = Sparsify(
            motif=[] if motif is None else _motif_list(motif),
            epsilon=epsilon,
            keep=keep,
            edges=edges,
            require_proof=require_proof,
            method=method,
            seed=seed,
            directed=directed,
        )
        ours = from_foreign(graph, operation.takes_arcs, weights, spelling)
        done = operation.run(ours, _executor(threads, memory))
    assert isinstance(done.graph, Graph)
    out = to_igraph(done.graph, graph)
    found = done.verification
    for name, claim in zip(
        CLAIMS, (found.verdict, float(found.error_found), found.bound), strict=True
    ):
        if claim is not None:  # igraph's writers cannot save None
            out[name] = claim
    return out


def verify(
    original: GraphLike,
    sparsifier: GraphLike,
    motif: str | Sequence[str] = "triangle",
    *,
    epsilon: float | None = None,
    require_proof: bool = False,
    seed: int = 0,
    directed: bool = False,
    weights: str | None = "weight",
    threads: int | None = None,
    memory: str = DEFAULT_BUDGET,
) -> Report:
    """The worst cut found, and a bound on all cuts.

    Vertices are matched by `name` if both graphs have it, and otherwise by number. `weights` is for
    the original. The sparsifier's are in `weight`, where sparsify puts them, if it has that.
    With `require_proof`, a proof of epsilon is attempted whatever it costs.
    """
    _require_whole("seed", seed, 0)
    _require(epsilon is None or 0 < _number(epsilon) < math.inf, "epsilon must be above 0")
    by_name = has_names(original) and has_names(sparsifier)
    reweighted = not isinstance(sparsifier, igraph.Graph) or "weight" in sparsifier.es.attributes()
    with _spelling_of(verify) as spelling, limit_blas():
        operation = VerifyCuts(
            motif=_motif_list(motif),
            epsilon=epsilon,
            require_proof=require_proof,
            seed=seed,
            directed=directed,
        )
        before = from_foreign(original, operation.takes_arcs, weights, spelling, by_name)
        after = from_foreign(
            sparsifier, operation.takes_arcs, "weight" if reweighted else weights, spelling, by_name
        )
        found = operation.run(Overlay.of(before, after), _executor(threads, memory))
    facts = with_schema(verification_facts(found, spelling))
    return Report(found.verdict, float(found.error_found), found.bound, facts)


@contextmanager
def _spelling_of(function: Callable[..., Any]) -> Iterator[Spelling]:
    """Options as this function's keyword arguments. The block's errors are spelled so too."""

    def as_keyword(name: str, value: str) -> str | None:
        arguments = inspect.signature(function).parameters
        if name == "unweighted" and "weights" in arguments:
            return "weights=None"
        if name.startswith("no_") and name[3:] in arguments:
            return f"{name[3:]}=False"
        if name not in arguments:
            return None
        if arguments[name].annotation in (bool, bool | None):
            return f"{name}=True"
        is_text = value and not value.replace(".", "", 1).isdigit()
        return f"{name}={value!r}" if is_text else f"{name}={value}"

    try:
        yield as_keyword
    except MotifsparseError as error:
        error.args = (spelled(str(error), as_keyword),)
        raise


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise InputError(message)


def _motif_list(motif: str | Sequence[str]) -> list[str]:
    texts = [motif] if isinstance(motif, str) or not isinstance(motif, Iterable) else list(motif)
    _require(all(isinstance(text, str) for text in texts), "a motif is a name or a pattern")
    _require(len(texts) > 0, "name at least one motif")
    return texts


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


def _executor(threads: int | None, memory: str) -> Executor:
    _require_whole("threads", 1 if threads is None else threads, 1)
    return Executor(threads, _parsed("memory", parse_bytes, memory))
