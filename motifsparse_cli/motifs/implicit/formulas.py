"""Each motif's instances as a formula in jets. Every vertex and edge is credited with its own.

A formula takes the graph's edges, some of the cores' legs, and whether those are the first.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.motifs.implicit.jets import (
    Given,
    Jet,
    Outputs,
    Table,
    add,
    add_into,
    along,
    credit_edge,
    credit_vertex,
    less,
    nothing,
    product,
    read,
    vertex,
    write,
)
from motifsparse_cli.motifs.implicit.legs import Legs
from motifsparse_cli.runtime import Ints, constant, folded_in, kernel


def two_legs(_: Pairs, parts: Iterable[Legs], __: bool, given: Given, out: Outputs) -> None:
    """Wedges, 4-cycles, bifans and diamonds are a core with two of its legs."""
    for part in parts:
        _two_legs(part, constant(part.legs.shape[1] // 2), given, out)


def three_legs(_: Pairs, parts: Iterable[Legs], __: bool, given: Given, out: Outputs) -> None:
    """Stars."""
    for part in parts:
        earlier = Table.of(given, 2 * int(np.diff(part.starts).max(initial=0)))
        _three_legs(part, given, earlier, out)


def paws(edges: Pairs, parts: Iterable[Legs], _: bool, given: Given, out: Outputs) -> None:
    """A triangle with any edge at one of its vertices, less its own edges."""
    around, triangles = Table.of(given, edges.n), Table.of(given, edges.n)
    _add_neighbours(edges.u, edges.v, given, around)
    for part in parts:
        _paw_triangles(part, given, around, triangles, out)
    _paw_tails(edges.u, edges.v, given, triangles, out)


def paths(edges: Pairs, parts: Iterable[Legs], is_first: bool, given: Given, out: Outputs) -> None:
    """Walks of three edges that never turn back, less those that go round a triangle."""
    if is_first:
        around, onward = Table.of(given, edges.n), Table.of(given, edges.n)
        _add_neighbours(edges.u, edges.v, given, around)
        _walks(edges.u, edges.v, given, around, onward, out)
    for part in parts:
        _closed_walks(part, given, out)


@folded_in
def _leg(given: Given, legs: Ints, i: Any, column: Any) -> Jet:
    end = vertex(given, legs[i, 0])
    return along(given, legs[i, column], along(given, legs[i, column + 1], end))


@folded_in
def _core(given: Given, cores: Ints, k: Any) -> Jet:
    core = vertex(given, cores[k, 0])
    if cores[k, 0] == cores[k, 1]:
        return core
    return along(given, cores[k, 2], product(core, vertex(given, cores[k, 1])))


@folded_in
def _credit_leg(given: Given, legs: Ints, i: Any, column: Any, found: Jet, out: Outputs) -> None:
    credit_vertex(given, legs[i, 0], found, out)
    credit_edge(legs[i, column], found, out)
    credit_edge(legs[i, column + 1], found, out)


@folded_in
def _credit_core(given: Given, cores: Ints, k: Any, found: Jet, out: Outputs) -> None:
    credit_vertex(given, cores[k, 0], found, out)
    if cores[k, 0] != cores[k, 1]:
        credit_vertex(given, cores[k, 1], found, out)
        credit_edge(cores[k, 2], found, out)


@kernel
def _two_legs(part: Legs, kinds: tuple[int, ...], given: Given, out: Outputs) -> None:
    """A leg's partners are those before it and those after it, so nothing is subtracted."""
    starts, cores, legs = part
    for k in range(len(cores)):
        first, length = np.uint64(starts[k]), np.uint64(starts[k + 1] - starts[k])
        last = first + length - np.uint64(1)
        core = _core(given, cores, k)
        total = nothing(given)
        for kind in range(len(kinds) if length else 0):
            own, other = 2 * kind + 1, 2 * (len(kinds) - kind) - 1
            partners = product(core, _leg(given, legs, first, other))
            for step in range(np.uint64(1), length):
                found = product(partners, _leg(given, legs, first + step, own))
                partners = add(partners, product(core, _leg(given, legs, first + step, other)))
                _credit_leg(given, legs, first + step, own, found, out)
                total = add(total, found)
            partners = product(core, _leg(given, legs, last, other))
            for step in range(np.uint64(1), length):
                found = product(partners, _leg(given, legs, last - step, own))
                partners = add(partners, product(core, _leg(given, legs, last - step, other)))
                _credit_leg(given, legs, last - step, own, found, out)
        _credit_core(given, cores, k, total, out)


@kernel
def _three_legs(part: Legs, given: Given, earlier: Table, out: Outputs) -> None:
    """`earlier` gets, for each leg, the sum of those before it and the sum of their twos."""
    starts, cores, legs = part
    for k in range(len(cores)):
        first, stop = np.int64(starts[k]), np.int64(starts[k + 1])
        core = _core(given, cores, k)
        ones = twos = threes = nothing(given)
        for i in range(first, stop):
            write(earlier, 2 * (i - first), ones)
            write(earlier, 2 * (i - first) + 1, twos)
            leg = _leg(given, legs, i, 1)
            threes = add(threes, product(twos, leg))
            twos = add(twos, product(ones, leg))
            ones = add(ones, leg)
        _credit_core(given, cores, k, product(core, threes), out)
        ones = twos = nothing(given)
        for i in range(stop - 1, first - 1, -1):
            apart = product(read(earlier, 2 * (i - first)), ones)
            partners = add(add(read(earlier, 2 * (i - first) + 1), twos), apart)
            leg = _leg(given, legs, i, 1)
            _credit_leg(given, legs, i, 1, product(product(core, partners), leg), out)
            twos = add(twos, product(ones, leg))
            ones = add(ones, leg)


@kernel
def _add_neighbours(u: Ints, v: Ints, given: Given, around: Table) -> None:
    for e in range(len(u)):
        add_into(around, u[e], along(given, e, vertex(given, v[e])))
        add_into(around, v[e], along(given, e, vertex(given, u[e])))


@kernel
def _paw_triangles(part: Legs, given: Given, around: Table, triangles: Table, out: Outputs) -> None:
    starts, cores, legs = part
    for k in range(len(cores)):
        core = _core(given, cores, k)
        a, b, ab = cores[k, 0], cores[k, 1], cores[k, 2]
        at_a, at_b = vertex(given, a), vertex(given, b)
        near = add(read(around, a), read(around, b))
        on_core = nothing(given)
        for i in range(starts[k], starts[k + 1]):
            c, ac, bc = legs[i, 0], legs[i, 1], legs[i, 2]
            at_c = vertex(given, c)
            triangle = product(core, _leg(given, legs, i, 1))
            add_into(triangles, c, triangle)
            on_core = add(on_core, triangle)
            # The tails that would end within the triangle.
            to_a = add(along(given, ab, at_a), along(given, ac, at_a))
            to_b = add(along(given, ab, at_b), along(given, bc, at_b))
            to_c = add(along(given, ac, at_c), along(given, bc, at_c))
            tails = less(given, add(near, read(around, c)), add(add(to_a, to_b), to_c))
            # _paw_tails will credit those too, so they are taken back here.
            credit_vertex(given, a, product(triangle, less(given, tails, to_a)), out)
            credit_vertex(given, b, product(triangle, less(given, tails, to_b)), out)
            credit_vertex(given, c, product(triangle, less(given, tails, to_c)), out)
            on_ab = along(given, ab, add(at_a, at_b))
            on_ac = along(given, ac, add(at_a, at_c))
            on_bc = along(given, bc, add(at_b, at_c))
            credit_edge(ab, product(triangle, less(given, tails, on_ab)), out)
            credit_edge(ac, product(triangle, less(given, tails, on_ac)), out)
            credit_edge(bc, product(triangle, less(given, tails, on_bc)), out)
        add_into(triangles, a, on_core)
        add_into(triangles, b, on_core)


@kernel
def _paw_tails(u: Ints, v: Ints, given: Given, triangles: Table, out: Outputs) -> None:
    for e in range(len(u)):
        for base, tip in ((u[e], v[e]), (v[e], u[e])):
            found = product(read(triangles, base), along(given, e, vertex(given, tip)))
            credit_vertex(given, tip, found, out)
            credit_edge(e, found, out)


@folded_in
def _beyond(given: Given, around: Table, e: Any, a: Any, b: Any) -> Jet:
    """b, with each of its edges but e, which joins it to a."""
    return product(
        vertex(given, b), less(given, read(around, b), along(given, e, vertex(given, a)))
    )


@kernel
def _walks(u: Ints, v: Ints, given: Given, around: Table, onward: Table, out: Outputs) -> None:
    """`onward` gets the walks of two edges from each vertex."""
    for e in range(len(u)):  # as the middle edge
        at_u, at_v = _beyond(given, around, e, v[e], u[e]), _beyond(given, around, e, u[e], v[e])
        found = along(given, e, product(at_u, at_v))
        credit_vertex(given, u[e], found, out)
        credit_vertex(given, v[e], found, out)
        credit_edge(e, found, out)
        add_into(onward, u[e], along(given, e, at_v))
        add_into(onward, v[e], along(given, e, at_u))
    for e in range(len(u)):  # as the first
        for a, b in ((u[e], v[e]), (v[e], u[e])):
            rest = less(given, read(onward, b), along(given, e, _beyond(given, around, e, b, a)))
            found = along(given, e, product(product(vertex(given, a), vertex(given, b)), rest))
            credit_vertex(given, a, found, out)
            credit_edge(e, found, out)


@kernel
def _closed_walks(part: Legs, given: Given, out: Outputs) -> None:
    """Takes back a triangle's three, each of which holds one vertex twice."""
    starts, cores, legs = part
    for k in range(len(cores)):
        core = less(given, nothing(given), _core(given, cores, k))
        a, b = cores[k, 0], cores[k, 1]
        for i in range(starts[k], starts[k + 1]):
            triangle = product(core, _leg(given, legs, i, 1))
            ends = add(add(vertex(given, a), vertex(given, b)), vertex(given, legs[i, 0]))
            for v in (a, b, legs[i, 0]):
                credit_vertex(given, v, product(triangle, add(ends, vertex(given, v))), out)
            for e in (cores[k, 2], legs[i, 1], legs[i, 2]):
                credit_edge(e, product(triangle, ends), out)
