"""Measures of edges, and how well they tell edges inside communities from edges across them."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Graph
from motifsparse_cli.linalg import resistances
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.scaling import scaled, unscale
from motifsparse_cli.motifs.similarity import Similarity
from motifsparse_cli.runtime import Floats, Ints


class Measures:
    def __init__(self, graph: Graph, planner: Planner, seed: int) -> None:
        self._graph, self._planner, self._seed = graph, planner, seed

    def values(self, name: str) -> Floats:
        return self.resistance[0] if name == "resistance" else getattr(self._similarity, name)

    @cached_property
    def _similarity(self) -> Similarity:
        return Similarity(self._graph, self._planner)

    @cached_property
    def resistance(self) -> tuple[Floats, bool]:
        """(The values, whether they are exact.)"""
        graph, exponent = scaled(self._graph, [parse_motif("edge")])
        values, exact = resistances(
            graph, np.random.default_rng(self._seed), self._planner.executor
        )
        return unscale(values, -exponent), exact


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
    inside, across = (_side(values[known & ((at_u == at_v) == same)]) for same in (True, False))
    if inside.deviation is None or across.deviation is None:
        return Contrast(inside, across, None)
    noise = math.hypot(inside.deviation / inside.edges**0.5, across.deviation / across.edges**0.5)
    gap = (inside.mean or 0) - (across.mean or 0)
    return Contrast(inside, across, gap / noise if noise else None)


def _side(values: Floats) -> Side:
    unit = float(values.max(initial=0)) or 1.0  # squares of motif weights could overflow
    mean = unit * float((values / unit).mean()) if len(values) else None
    return Side(
        len(values), mean, unit * float((values / unit).std(ddof=1)) if len(values) > 1 else None
    )
