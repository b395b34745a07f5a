"""For the motifs of two legs at a centre: `wedge`, and M8 to M13.

At a centre, slot i has a weight f as one leg and h as the other, and its end is dx[i] above the
centre's potential. The wedge (i, j) weighs f[i] * h[j], and its three pairs add that times

    2 dx[i] dy[i] + 2 dx[j] dy[j] - dx[i] dy[j] - dx[j] dy[i]

to x'Ly. So a slot needs only totals over the other slots, and a hub costs its degree, not the
square. Each total is taken over the earlier slots and over the later ones, with no subtraction.
"""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Graph, both_ways
from motifsparse_cli.motifs.dyads import dyad_weights, find_dyads, onto_arcs
from motifsparse_cli.motifs.implicit import ImplicitLaplacian
from motifsparse_cli.motifs.pattern import OUTWARD, Motif
from motifsparse_cli.runtime import Executor, Floats, Ints, inlined, kernel, totals
from motifsparse_cli.runtime.vectors import dot, load, plus, store, times


class Legs(NamedTuple):
    """By slot, with the rows in any order. Equal legs are one `side`, and two kinds are two."""

    starts: Ints
    centres: Ints  # by row
    ends: Ints
    weights: Floats  # [side, slot]


def leg_kinds(motif: Motif) -> Ints:
    """The one or two kinds of dyad from a wedge's centre. An undirected edge weighs as one arc."""
    ends = next(pair for pair in motif.vertex_pairs if not motif.adjacent(*pair))
    (centre,) = {0, 1, 2}.difference(ends)
    kinds = {motif.dyad(centre, end) for end in ends} if motif.directed else {OUTWARD}
    return np.array(sorted(kinds))


class WedgeLayout:
    """What serves all weights."""

    def __init__(self, graph: Graph, motif: Motif, executor: Executor) -> None:
        adjacency = both_ways(graph, executor)
        self._rows = adjacency.starts, adjacency.vertex, adjacency.vertex[adjacency.near]
        self._m = graph.m
        starts, slots, self._arcs = find_dyads(adjacency, leg_kinds(motif), False)
        self._shape = len(starts), len(adjacency.near)
        sides = np.repeat(np.arange(len(starts)), starts[:, -1] - starts[:, 0])
        self._places = sides * len(adjacency.near) + slots

    def legs(self, w: Floats) -> Legs:
        weights = totals(self._places, dyad_weights(self._arcs, w), int(np.prod(self._shape)))
        return Legs(*self._rows, weights.reshape(self._shape))

    def onto_edges(self, by_slot: Floats) -> Floats:
        return onto_arcs(self._arcs, by_slot.take(self._places), self._m)


class WedgeLaplacian(ImplicitLaplacian):
    def __init__(self, layout: WedgeLayout, w: Floats) -> None:
        self._layout = layout
        self._legs = layout.legs(w)

    def degrees(self) -> Floats:
        """A wedge adds twice its weight at each of its vertices, and its centre is on both legs."""
        legs = self._legs
        n = len(legs.centres)
        weights = _degree_slopes(legs, np.full(n, 1 / 6)).sum(axis=0)
        centres = np.repeat(legs.centres, np.diff(legs.starts))
        return 2 * totals(legs.ends, weights, n) + totals(centres, weights, n)

    def add_currents(self, sign: float, x: Floats, out: Floats) -> None:
        _add_currents(self._legs, sign, x, out)

    def energy_slopes(self, x: Floats, y: Floats) -> Floats:
        return self._layout.onto_edges(_energy_slopes(self._legs, x, y))

    def degree_slopes(self, values: Floats) -> Floats:
        return self._layout.onto_edges(_degree_slopes(self._legs, values))


@inlined
def _slot(legs: Legs, row: int, step: int, backwards: int) -> np.uint64:
    return np.uint64(legs.starts[row + 1] - 1 - step if backwards else legs.starts[row] + step)


@kernel
def _degree_slopes(legs: Legs, values: Floats) -> Floats:
    """For each leg, its wedges' weights times twice the values of their three vertices."""
    starts, centres, ends, weights = legs
    out = np.zeros(weights.shape)
    for side in range(len(weights)):
        own, other, slopes = weights[side], weights[len(weights) - 1 - side], out[side]
        for row in range(len(centres)):
            for backwards in range(2):
                total = valued = 0.0
                for step in range(starts[row + 1] - starts[row]):
                    slot = _slot(legs, row, step, backwards)
                    value = values[np.uint32(ends[slot])]
                    slopes[slot] += (
                        2 * own[slot] * ((value + values[centres[row]]) * total + valued)
                    )
                    total += other[slot]
                    valued += other[slot] * value
    return out


@kernel
def _add_currents(legs: Legs, sign: float, x: Floats, out: Floats) -> None:
    """out += sign * L @ x, for rows of WIDTH potentials."""
    starts, centres, ends, weights = legs
    for side in range(len(weights)):
        own, other = weights[side], weights[len(weights) - 1 - side]
        for row in range(len(centres)):
            centre = load(x, centres[row])
            at_centre = load(out, centres[row])
            for backwards in range(2):
                total = 0.0
                rises = times(0, centre)
                for step in range(starts[row + 1] - starts[row]):
                    slot = _slot(legs, row, step, backwards)
                    rise = plus(load(x, ends[slot]), -1, centre)
                    current = times(sign * own[slot], plus(times(2 * total, rise), -1, rises))
                    store(out, ends[slot], plus(load(out, ends[slot]), 1, current))
                    at_centre = plus(at_centre, -1, current)
                    total += other[slot]
                    rises = plus(rises, other[slot], rise)
            store(out, centres[row], at_centre)


@kernel
def _energy_slopes(legs: Legs, x: Floats, y: Floats) -> Floats:
    """For each leg, its wedges' part of x'Ly, summed over WIDTH columns."""
    starts, centres, ends, weights = legs
    out = np.zeros(weights.shape)
    for side in range(len(weights)):
        own, other, slopes = weights[side], weights[len(weights) - 1 - side], out[side]
        for row in range(len(centres)):
            x_centre, y_centre = load(x, centres[row]), load(y, centres[row])
            for backwards in range(2):
                total = products = 0.0
                x_rises = y_rises = times(0, x_centre)
                for step in range(starts[row + 1] - starts[row]):
                    slot = _slot(legs, row, step, backwards)
                    dx = plus(load(x, ends[slot]), -1, x_centre)
                    dy = plus(load(y, ends[slot]), -1, y_centre)
                    product = dot(dx, dy)
                    mixed = dot(dx, y_rises) + dot(dy, x_rises)
                    slopes[slot] += own[slot] * (2 * (product * total + products) - mixed)
                    total += other[slot]
                    products += other[slot] * product
                    x_rises = plus(x_rises, other[slot], dx)
                    y_rises = plus(y_rises, other[slot], dy)
    return out
