"""Strengths as the columns of a table, in the input's units."""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.strength.bisection import strengths
from motifsparse_cli.cuts.strength.importance import Layered, importance_model
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.scaling import scaled, unscale
from motifsparse_cli.runtime import Executor, Floats, Ints


class StrengthTable(NamedTuple):
    header: list[str]
    vertices: Ints
    columns: list[Floats]
    layered: bool = False  # then connectivities stand in for the strengths


def motif_strengths(
    graph: Graph, motif: Motif, planner: Planner, induced: bool, exact: bool, per_instance: bool
) -> StrengthTable:
    graph, exponent = scaled(graph, [motif])
    power, model = exponent * len(motif.edges), importance_model(graph, motif, planner, induced)
    if isinstance(model, Layered):
        name, (strength, importance) = "connectivity", model.of_edges(graph.w)
    elif per_instance:
        columns = [unscale(column, power) for column in model.of_instances(graph.w, exact)]
        header = [*"abcdef"[: motif.size], "weight", "strength"]
        return StrengthTable(header, model.vertices, columns)
    else:
        name, (strength, importance) = "strength", model.of_edges(graph.w, exact)
    return StrengthTable(
        ["source", "target", name, "importance"],
        np.column_stack([graph.u, graph.v]),
        [unscale(strength, power), importance],
        isinstance(model, Layered),
    )


def hyperedge_strengths(hypergraph: Hypergraph, executor: Executor, exact: bool) -> Floats:
    unit, exponent = scaled(hypergraph, [])
    return unscale(strengths(unit, executor, exact), exponent)
