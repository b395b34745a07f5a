"""The implicit Laplacian of a motif that has a formula: wedges, and most motifs of four."""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from operator import iadd
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from motifsparse_cli.graph import Graph, Pairs, both_ways
from motifsparse_cli.motifs.dyads import leg_kinds
from motifsparse_cli.motifs.implicit import ImplicitLaplacian, formulas
from motifsparse_cli.motifs.implicit.jets import Given, Outputs
from motifsparse_cli.motifs.implicit.leg_cliques import (
    LegCliques,
    add_pulls,
    finish_currents,
    weigh_legs,
)
from motifsparse_cli.motifs.implicit.legs import (
    Legs,
    at_centres,
    at_diagonals,
    at_edges,
    wedge_counts,
)
from motifsparse_cli.motifs.pattern import OUTWARD, Motif, parse_motif
from motifsparse_cli.runtime import Executor, Fixed, Floats, Task, split
from motifsparse_cli.runtime.vectors import aligned
from motifsparse_cli.runtime.work import lane_count, split_evenly

WORK_PER_WEDGE = 8
KEPT_PER_EDGE = 400  # bytes of legs; any more are listed afresh in each pass

Part = TypeVar("Part", Legs, LegCliques)


class Form(NamedTuple):
    cores: str  # centres, edges, triangles or diagonals
    formula: Callable[[Pairs, Iterable[Legs], bool, Given, Outputs], None]
    subtracts: bool = False


FORMS = {
    "star4": Form("centres", formulas.three_legs),
    "cycle4": Form("diagonals", formulas.two_legs),
    "bifan": Form("diagonals", formulas.two_legs),
    "diamond": Form("edges", formulas.two_legs),
    "paw": Form("triangles", formulas.paws, subtracts=True),
    "path4": Form("triangles", formulas.paths, subtracts=True),
}


def form_of(motif: Motif) -> Form | None:
    if motif.is_wedge:
        return Form("centres", formulas.two_legs)
    return next((form for name, form in FORMS.items() if motif.is_like(parse_motif(name))), None)


class Kept(Generic[Part]):
    """Numbered parts, as far as they fit the room. Which those are changes no result."""

    def __init__(self, room: float) -> None:
        self._room = room
        self._parts: dict[int, Part] = {}

    def get(self, k: int, make: Callable[[int], Part]) -> Part:
        if k in self._parts:
            return self._parts[k]
        part = make(k)
        size = sum(array.nbytes for array in part)
        if size <= self._room:
            self._room -= size
            self._parts[k] = part
        return part


class Layout:
    """A graph's cores and legs, in parts. They serve all weights."""

    def __init__(self, graph: Graph, motif: Motif, executor: Executor) -> None:
        form = form_of(motif)
        assert form
        self.form = form
        self.motif = motif
        self.edges = Pairs(graph.n, graph.u, graph.v)
        self._adjacency = adjacency = both_ways(graph, executor)
        self._wedges = np.diff(adjacency.starts).astype(float)
        if form.cores != "centres":
            self._wedges = wedge_counts(adjacency, form.cores != "edges")
        costs = WORK_PER_WEDGE * self._wedges
        self.work = float(costs.sum()) + WORK_PER_WEDGE * graph.m
        self.ranges = split(costs)
        self.room = min(KEPT_PER_EDGE * graph.m, executor.memory // 8)
        self._kept = Kept[Legs](self.room)

    def parts(self, first: int, stop: int) -> Iterator[Legs]:
        return (self._kept.get(k, self.listed) for k in range(first, stop))

    def added_up(self, task: Task, size: int, executor: Executor) -> Floats:
        """The sum of the task's arrays of this size, over runs of parts."""
        lanes = min(lane_count(self.work, size + len(self.edges)), len(self.ranges))
        runs = split_evenly(len(self.ranges), lanes)
        return reduce(iadd, executor.map(task, runs, self.work))

    def listed(self, k: int) -> Legs:
        first, stop = self.ranges[k]
        graph, motif, cores = self._adjacency, self.motif, self.form.cores
        if cores == "centres":
            kinds = tuple(leg_kinds(motif)) if motif.is_wedge else (OUTWARD,)
            return at_centres(graph, len(self.edges), kinds, first, stop)
        room = int(self._wedges[first:stop].sum())
        if cores == "diagonals":
            ways = 1 + motif.directed
            return at_diagonals(graph, ways * room, len(self.edges), motif.directed, first, stop)
        return at_edges(graph, room, cores == "triangles", first, stop)


class MotifLaplacian(ImplicitLaplacian):
    def __init__(self, layout: Fixed[Layout], executor: Executor, w: Floats) -> None:
        self._layout = layout
        self._executor = executor
        self._w = w
        self._n = layout.value.edges.n
        self._size = layout.value.motif.size
        self._edges: dict[np.dtype, Fixed[Floats]] = {}

    def degrees(self, minus: int = -1) -> Floats:
        zeros = np.zeros(self._n)
        given = self._edges_as(zeros), zeros, zeros, zeros
        return (self._size - 1) * np.maximum(self._sum("weights", *given, self._executor, minus), 0)

    def gross_degrees(self) -> Floats:
        return self.degrees(minus=1)

    def currents(self, x: Floats, executor: Executor) -> Floats:
        return self._sum("currents", self._edges_as(x), np.zeros(self._n, x.dtype), x, x, executor)

    def slopes(self, x: Floats, y: Floats, values: Floats, executor: Executor) -> Floats:
        values = (self._size - 1) * (values + np.einsum("ij,ij->i", x, y))
        return self._sum("slopes", self._edges_as(x), values.astype(x.dtype), x, y, executor)[:-2]

    def settled(self) -> ImplicitLaplacian:
        if self._layout.value.form.cores in ("diagonals", "edges"):
            return SettledLaplacian(self._layout, self._executor, self._w)
        return self

    def edge_sums(self, g: Floats) -> Floats:
        """For each edge, the sum over its instances I of w(I) * (sum of g on I's edges)."""
        zeros = np.zeros(self._n)
        edges = self._with_values(g, zeros.dtype)
        return self._sum("slopes", edges, zeros, zeros, zeros, self._executor)[:-2]

    def _edges_as(self, like: Floats) -> Fixed[Floats]:
        if like.dtype not in self._edges:
            self._edges[like.dtype] = Fixed(self._with_values(0, like.dtype))
        return self._edges[like.dtype]

    def _with_values(self, g: Floats | float, dtype: np.dtype) -> Floats:
        edges = np.zeros((len(self._w) + 2, 2), dtype)
        edges[:-2, 0] = self._w
        edges[:-2, 1] = g
        edges[-2, 0] = 1
        return edges

    def _sum(
        self,
        wanted: str,
        edges: Floats | Fixed[Floats],
        values: Floats,
        x: Floats,
        y: Floats,
        executor: Executor,
        minus: int = -1,
    ) -> Floats:
        task = Task(_sum_parts, self._layout, wanted, edges, values, x, y, minus)
        return self._layout.value.added_up(task, x.size, executor)


class SettledLaplacian(MotifLaplacian):
    """With the product of leg_cliques.py."""

    def __init__(self, layout: Fixed[Layout], executor: Executor, w: Floats) -> None:
        super().__init__(layout, executor, w)
        self._padded = Fixed(np.append(w, [1, 0]))
        self._cliques = Fixed(Kept[LegCliques](layout.value.room))
        self._on_edges = self.edge_sums(np.ones(len(w))) / len(layout.value.motif.edges)
        self._degrees = self.degrees()

    def currents(self, x: Floats, executor: Executor) -> Floats:
        layout = self._layout.value
        task = Task(_pull_parts, self._layout, self._cliques, self._padded, x)
        out = layout.added_up(task, x.size, executor)
        finish_currents(layout.edges.u, layout.edges.v, self._on_edges, self._degrees, x, out)
        return out


def _pull_parts(
    layout: Layout, cliques: Kept[LegCliques], w: Floats, x: Floats, first: int, stop: int
) -> Floats:
    out = aligned(x.shape, x.dtype)
    for k in range(first, stop):
        add_pulls(cliques.get(k, lambda k: weigh_legs(layout.listed(k), w)), x, out)
    return out


def _sum_parts(
    layout: Layout,
    wanted: str,
    edges: Floats,
    values: Floats,
    x: Floats,
    y: Floats,
    minus: int,
    first: int,
    stop: int,
) -> Floats:
    shapes = {"slopes": (len(edges),), "weights": (len(x),), "currents": x.shape}
    out = aligned(shapes[wanted], x.dtype)
    given = Given(edges, values, x, y, x.dtype.type(layout.motif.size), x.dtype.type(minus))
    parts = layout.parts(first, stop)
    layout.form.formula(layout.edges, parts, first == 0, given, Outputs(**{wanted: out}))
    return out
