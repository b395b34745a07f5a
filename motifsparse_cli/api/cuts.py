"""Minimum cuts and local clusters."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from motifsparse_cli.analysis.queries.query import ROLES, Mention, Query
from motifsparse_cli.api.arguments import listed, motif_list, require, require_within
from motifsparse_cli.api.call import Call, Progress, Weights, keys_of, numbers_of
from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.in_memory import VertexSets, given
from motifsparse_cli.formats.options import Remarks
from motifsparse_cli.formats.queries import COLUMNS
from motifsparse_cli.operations.cut import Cut
from motifsparse_cli.report import answers
from motifsparse_cli.report.record import with_schema
from motifsparse_cli.units import DEFAULT_BUDGET


@dataclass(frozen=True)
class Answer:
    """The figures are measured on the original; or they are None, and `error` says why."""

    vertices: frozenset[Hashable]
    cut: float | None
    conductance: float | None
    lower_bound: float | None
    error: str | None


class Answers(dict[Hashable, Answer]):
    """By query. `facts` is the JSON report."""

    facts: dict[str, Any]


def cut(
    graph: Any,
    motif: str | Iterable[str] | None = None,
    *,
    from_: Any = None,
    to: Any = None,
    around: Any = None,
    queries: Any = None,
    using: Any = None,
    instances: bool = False,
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
) -> Any:
    """The lightest motif cut between two sets of vertices, or a cluster around some.

    Parameters
    ----------
    graph : graph or hypergraph
    motif : str or list of str, optional
        By default "triangle". A hypergraph has none.
    from_, to : vertex or list of vertices, optional
        To be parted. The answer has the side of `from_`.
    around : vertex or list of vertices, optional
        To be held by a nearby set of low motif conductance.
    queries : rows of (query, vertex, role), or a pandas table with those columns, optional
        Many questions, for one set-up. A role is "from", "to" or "around".
    using : graph or hypergraph, optional
        A sparsifier of `graph` to search on. It is verified first.
    instances, induced : bool
        `using` is a hypergraph of the motif's instances; only induced instances count.
    seed, directed, hypergraph, weights, pipeline, threads, memory, progress,
    vertices, vertex_type, edge_type, signed
        See the module's help.

    Returns
    -------
    Answer, or with `queries` a dict of them
        A query that cannot be answered gets a warning, and an Answer with an `error`.

    Examples
    --------
    >>> graph = read("sample_graphs/communities.txt")
    >>> answer = cut(graph, around="d0")
    >>> len(answer.vertices), round(answer.conductance, 2)
    (30, 0.32)
    >>> cut(read("sample_graphs/tiny.txt"), from_="ash", to="oak").cut
    3.0
    """
    require_within("seed", seed)
    lone = dict(zip(ROLES, (from_, to, around), strict=True))
    asked = [name for name, x in (lone | {"queries": queries}).items() if x is not None]
    require(
        asked in (["from", "to"], ["around"], ["queries"]),
        "give from_ with to, or else around, or else queries",
    )
    with Call(cut, threads, memory, progress, vertices).running() as call:
        theirs = given(graph, hypergraph)
        operation = Cut(
            motif=motif_list(motif),
            instances=instances,
            uses_sparsifier=using is not None,
            induced=induced,
            seed=seed,
            directed=directed,
            vertex_type=vertex_type,
            edge_type=edge_type,
            signed=signed,
            pipeline=pipeline,
            hypergraph=isinstance(theirs, VertexSets),
        )
        numbers = numbers_of(theirs)
        mentions = {None: _mentions(lone, numbers)} if queries is None else _by_query(queries)
        number = partial(_number, numbers)
        questions = [Query.of(name, own, number) for name, own in mentions.items()]
        ours, sparsifier = call.with_sparsifier(theirs, using, operation, weights, instances)
        found = operation.run(ours, questions, call.executor, sparsifier)
        call.warn_of(Remarks(warnings=[*answers.failures(found), *answers.notes(found)]), depth=1)
        keys = keys_of(theirs)
        out = Answers()
        for x in found.answers:
            side = frozenset(keys[vertex] for vertex in x.vertices.tolist())
            out[x.query.name] = Answer(side, x.cut, x.conductance, x.lower_bound, x.query.error)
        out.facts = with_schema(answers.facts(found))
        return out[None] if queries is None else out


def _number(numbers: dict[Hashable, int], vertex: Any) -> int:
    if isinstance(vertex, Hashable) and vertex in numbers:
        return numbers[vertex]
    raise InputError(f"{vertex!r} is not a vertex of the graph")


def _mentions(by_role: dict[str, Any], numbers: dict[Hashable, int]) -> list[Mention]:
    """A tuple may be one vertex, as in NetworkX's grids."""
    return [
        Mention(role, vertex)
        for role, value in by_role.items()
        for vertex in (
            [value] if isinstance(value, Hashable) and value in numbers else listed(value)
        )
    ]


def _by_query(queries: Any) -> dict[Any, list[Mention]]:
    if hasattr(queries, "columns"):
        require(
            set(COLUMNS) <= set(queries.columns), "queries needs the columns query, vertex, role"
        )
        queries = zip(*(queries[name].tolist() for name in COLUMNS), strict=True)
    require(not isinstance(queries, Mapping), "queries must be rows of (query, vertex, role)")
    mentions = defaultdict(list)
    for row in listed(queries):
        is_row = isinstance(row, list | tuple) and len(row) == 3 and isinstance(row[0], Hashable)
        require(is_row and row[0] is not None, f"{row!r} is not a row of (query, vertex, role)")
        require(row[2] in ROLES, f"the role {row[2]!r} is none of {', '.join(ROLES)}")
        mentions[row[0]].append(Mention(row[2], row[1]))
    require(bool(mentions), "queries has no rows")
    return mentions
