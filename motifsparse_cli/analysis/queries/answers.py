"""Answers questions on a guide, which is the graph or a sparsifier, and measures on the graph."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from motifsparse_cli.analysis.motif_cuts import MotifCuts
from motifsparse_cli.analysis.queries.flow import (
    BYTES_PER_PIN,
    MOST_PINS,
    lightest_side,
    weight_across,
)
from motifsparse_cli.analysis.queries.local import LocalClusters, Side
from motifsparse_cli.analysis.queries.query import Query
from motifsparse_cli.errors import LimitError, option
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs.scaling import unscale
from motifsparse_cli.runtime import Ints


@dataclass(frozen=True, eq=False)
class Answer:
    """Its figures are the original's, in the input's units; None if the query has an error."""

    query: Query
    vertices: Ints
    cut: float | None = None
    conductance: float | None = None
    lower_bound: float | None = None  # on every cut that parts `from` and `to`


def fits_in_flows(cuts: MotifCuts) -> bool:
    return cuts.pins <= min(MOST_PINS, cuts.executor.memory / BYTES_PER_PIN)


def answers(
    queries: Sequence[Query],
    original: MotifCuts,
    guide: MotifCuts,
    error: float = 0,
    bound: float | None = 0,
) -> list[Answer]:
    """Some cut of the guide is off by `error`, and none by more than `bound`."""
    asked = [query for query in queries if not query.error]
    found = _searched(asked, guide, error) if asked else []
    sets = [
        np.union1d(side.vertices, query.vertices["around" if query.is_local else "from"])
        for query, side in zip(asked, found, strict=True)
    ]
    guided = np.array([side.cut for side in found])
    cuts = guided
    if guide is not original:
        original.executor.announce("Measuring the answers on the original")
        cuts = original.cuts(sets)
    weights = unscale(cuts, original.exponent).tolist()
    floors = unscale(guided, guide.exponent).tolist()
    done = {}
    for k, query in enumerate(asked):
        lower = (
            None if query.is_local or bound is None else min(weights[k], floors[k] / (1 + bound))
        )
        conductance = original.conductance(sets[k], float(cuts[k]))
        done[query] = Answer(query, sets[k], weights[k], conductance, lower)
    return [done.get(query) or Answer(query, np.empty(0, np.int32)) for query in queries]


def _searched(queries: Sequence[Query], guide: MotifCuts, error: float) -> list[Side]:
    executor = guide.executor
    executor.announce("Preparing the search")
    graph = guide.hypergraph
    size = BYTES_PER_PIN * len(graph.members)
    executor.require(size, f"a flow through {graph.m:,} hyperedges", f"give {option('using')}")
    if len(graph.members) > MOST_PINS:
        raise LimitError(f"a flow takes hyperedges with {MOST_PINS:,} vertices in all, at most")
    local = LocalClusters(guide, error) if any(query.is_local for query in queries) else None

    def search(query: Query) -> Side:
        if local and query.is_local:
            seeds = query.vertices["around"]
            return local.around(seeds[guide.volumes[seeds] > 0])
        return _minimum_cut(graph, query.vertices["from"], query.vertices["to"])

    stage = partial(executor.announce, "Answering")
    stage(0)
    found = []
    for side in executor.fitting(size).map(search, queries):
        found.append(side)
        stage(len(found) / len(queries))
    return found


def _minimum_cut(graph: Hypergraph, sources: Ints, sinks: Ints) -> Side:
    supply = np.zeros(graph.n)
    supply[sources] = np.inf
    supply[sinks] = -np.inf
    side = lightest_side(graph, supply)
    return Side(np.flatnonzero(side), weight_across(graph, side))
