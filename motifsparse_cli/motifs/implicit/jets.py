"""Weights that carry their derivatives along, so that one formula gives all of a motif's sums.

An instance on k vertices adds a clique to the pair graph. With S the sum of x over those vertices,
it adds w (k x[v] - S) to (Lx)[v], and w ((k - 1) sum of x[v] y[v] - sum over u != v of x[u] y[v])
to x'Ly. A *jet* stands for a set of instances, or of parts of them, and holds four totals:

    their weights,
    their weights times their `values` and their part of x'Ly,
    their weights times S for x, and the same for y.

Jets add and multiply as weights do. So a formula for the instances' weight, with each vertex and
edge replaced by its jet, also gives the currents and the slopes. The compiler drops the totals
that no output needs.
"""

from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli.runtime import Floats, folded_in
from motifsparse_cli.runtime.vectors import aligned, dot, load, plus, store, times

Jet = tuple[Any, Any, Any, Any]


class Given(NamedTuple):
    """All in one float type. Potentials have one column or WIDTH."""

    edges: Floats  # a weight and a value each; then one edge that weighs 1, and one that weighs 0
    values: Floats  # by vertex, including (k - 1) x[v] y[v]
    x: Floats
    y: Floats
    k: Any
    minus: Any  # -1; or 1, to add up the sizes of all terms


class Outputs(NamedTuple):
    """None for those that are not wanted."""

    slopes: Floats | None = None  # by edge
    weights: Floats | None = None  # by vertex
    currents: Floats | None = None


class Table(NamedTuple):
    """An array of jets."""

    numbers: Floats
    rows: Floats

    @classmethod
    def of(cls, given: Given, size: int) -> "Table":
        x = given.x
        return cls(np.zeros((size, 2), x.dtype), aligned((2 * size, *x.shape[1:]), x.dtype))


@folded_in
def nothing(given: Given) -> Jet:
    zero = given.x.dtype.type(0)
    row = times(zero, load(given.x, 0))
    return zero, zero, row, row


@folded_in
def vertex(given: Given, v: Any) -> Jet:
    return given.x.dtype.type(1), given.values[v], load(given.x, v), load(given.y, v)


@folded_in
def along(given: Given, e: Any, a: Jet) -> Jet:
    """Times the jet of edge e."""
    w, value = given.edges[e, 0], given.edges[e, 1]
    return w * a[0], w * (a[1] + value * a[0]), times(w, a[2]), times(w, a[3])


@folded_in
def product(a: Jet, b: Jet) -> Jet:
    mixed = dot(a[2], b[3]) + dot(a[3], b[2])
    x = plus(times(a[0], b[2]), b[0], a[2])
    y = plus(times(a[0], b[3]), b[0], a[3])
    return a[0] * b[0], a[0] * b[1] + a[1] * b[0] - mixed, x, y


@folded_in
def add(a: Jet, b: Jet) -> Jet:
    return a[0] + b[0], a[1] + b[1], plus(a[2], 1, b[2]), plus(a[3], 1, b[3])


@folded_in
def less(given: Given, a: Jet, b: Jet) -> Jet:
    sign = given.minus
    return a[0] + sign * b[0], a[1] + sign * b[1], plus(a[2], sign, b[2]), plus(a[3], sign, b[3])


@folded_in
def read(table: Table, i: Any) -> Jet:
    numbers, rows = table
    return numbers[i, 0], numbers[i, 1], load(rows, 2 * i), load(rows, 2 * i + 1)


@folded_in
def write(table: Table, i: Any, a: Jet) -> None:
    table.numbers[i, 0] = a[0]
    table.numbers[i, 1] = a[1]
    store(table.rows, 2 * i, a[2])
    store(table.rows, 2 * i + 1, a[3])


@folded_in
def add_into(table: Table, i: Any, a: Jet) -> None:
    write(table, i, add(read(table, i), a))


@folded_in
def credit_vertex(given: Given, v: Any, instances: Jet, out: Outputs) -> None:
    """With these instances, which hold it."""
    _add_number(out.weights, v, instances[0])
    current = plus(times(given.k * instances[0], load(given.x, v)), -1, instances[2])
    _add_row(out.currents, v, current)


@folded_in
def credit_edge(e: Any, instances: Jet, out: Outputs) -> None:
    _add_number(out.slopes, e, instances[1])


@folded_in
def _add_number(array: Floats | None, i: Any, number: Any) -> None:
    if array is not None:
        array[i] += number


@folded_in
def _add_row(array: Floats | None, i: Any, row: Any) -> None:
    if array is not None:
        store(array, i, plus(load(array, i), 1, row))
