"""Measures of edges, and how well they tell edges inside communities from edges across them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Graph
from motifsparse_cli.linalg.resistance import Resistances, effective_resistances
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.scaling import scaled, unscale
from motifsparse_cli.motifs.similarity import Similarity
from motifsparse_cli.runtime import Floats, Ints


@dataclass(frozen=True)
class Measures:
    """Computed when first asked for, and the three similarities from one count of triangles."""

    graph: Graph
    planner: Planner
    seed: int

    def values(self, name: str) -> Floats:
        return self.resistance.values if name == "resistance" else self._similarity.measure(name)

    @cached_property
    def _similarity(self) -> Similarity:
        return Similarity(self.graph, self.planner)

    @cached_property
    def resistance(self) -> Resistances:
        graph, exponent = scaled(self.graph, [parse_motif("edge")])
        values, exact = effective_resistances(
            graph, np.random.default_rng(self.seed), self.planner.executor
        )
        return Resistances(unscale(values, -exponent), exact)


class Side(NamedTuple):
    """None where there are too few edges to say."""

    edges: int
    mean: float | None
    deviation: float | None


class Contrast(NamedTuple):
    inside: Side
    across: Side
    welch_t: float | None


def contrast(graph: Graph, values: Floats, truth: Ints) -> Contrast:
    """Edges with an end of unknown community are left out."""
    at_u, at_v = truth[graph.u], truth[graph.v]
    known = (at_u >= 0) & (at_v >= 0)
    inside = _side(values[known & (at_u == at_v)])
    across = _side(values[known & (at_u != at_v)])
    if inside.deviation is None or across.deviation is None:
        return Contrast(inside, across, None)
    noise = math.hypot(inside.deviation / inside.edges**0.5, across.deviation / across.edges**0.5)
    gap = (inside.mean or 0) - (across.mean or 0)
    return Contrast(inside, across, gap / noise if noise else None)


def _side(values: Floats) -> Side:
    unit = float(values.max(initial=0)) or 1.0  # squares of motif weights could overflow
    mean = unit * float((values / unit).mean()) if len(values) else None
    deviation = unit * float((values / unit).std(ddof=1)) if len(values) > 1 else None
    return Side(len(values), mean, deviation)
