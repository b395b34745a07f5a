"""The closed form where x and y are not adjacent: running totals over each group's entries.

An entry's partners are the entries before it and those after it. One pass each way totals them, so
a group costs its length and not its square: 4-cycles, bifans, stars and paws cost their wedges.
"""

from collections.abc import Iterator

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.motifs.closed.groups import (
    AS_X,
    CELL,
    CORE_CELLS,
    CORE_DYADS,
    VERTEX,
    Groups,
    list_groups,
)
from motifsparse_cli.motifs.closed.roles import ROOT, SECOND, THIRD, Roles, X, Y, plan_roles
from motifsparse_cli.motifs.closed.terms import Host, Part, Term
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Floats, Ints, inlined, kernel, reached
from motifsparse_cli.runtime.vectors import WIDTH, load, plus, store, times, where

ROOM = 1 << 16  # entries in a part, so that they stay in the cache
BYTES_PER_WORK = 6


def running_terms(host: Host, motif: Motif, on_pairs: bool) -> list[Term]:
    return [_Running(motif, *planned) for planned in plan_roles(host, motif, on_pairs)]


class _Running(Term):
    def __init__(self, motif: Motif, roles: Roles, costs: Floats) -> None:
        self.costs = costs
        self.repeats = len(motif.automorphisms) // (1 if roles.lower == roles.higher else 2)
        self.stored_bytes = BYTES_PER_WORK * float(costs.sum())
        self._roles = roles

    def parts(self, host: Host, first: int, stop: int) -> Iterator[Part]:
        cursor = np.array([first, 0, 0, 1])
        room = max(ROOM, len(host.vertex))  # a call clears arrays of that length
        # Any group fits in this, and it pays for sorting all the wedges that a root can have.
        most = max(room, 2 * len(host.vertex), len(host.ends))
        while cursor[0] < stop:
            root = cursor[0]
            yield _Groups(host, self._roles, list_groups(host, self._roles, cursor, stop, room))
            if cursor[0] == root:  # a hub: its wedges are sorted again for each part
                room = min(2 * room, most)
                reached((first, stop), self._cost_to(cursor, first) / self.costs[first:stop].sum())

    def _cost_to(self, cursor: Ints, first: int) -> float:
        root, done, _, seconds = cursor
        # Where thirds lie below the second, each second has more of them than the last.
        power = 2 if (self._roles.lower, self._roles.higher) == (THIRD, SECOND) else 1
        return float(self.costs[first:root].sum() + self.costs[root] * (done / seconds) ** power)


class _Groups(Part):
    def __init__(self, host: Host, roles: Roles, groups: Groups) -> None:
        self._roles = roles
        self._groups = groups
        self.cells = Pairs(len(host.vertex), *host.vertex.take(groups.cells))

    def add(self, w: Floats, g: Floats, g_on_cells: Floats, out: Floats) -> Floats:
        starts, cores, entries, _ = self._groups
        on_cells = np.zeros(len(self.cells))
        longest = int(np.diff(starts).max(initial=0))
        given = self._roles.shares, longest, w, g, g_on_cells
        _add_sums(starts, cores, entries, *given, out, on_cells)
        on_cells[0] = 0
        return on_cells

    def add_cuts(self, w: Floats, sides: Ints, out: Floats) -> None:
        for first in range(0, len(out), WIDTH):
            lanes = out[first : first + WIDTH]
            lanes += _cut_sums(*self._groups[:3], w, sides, first)[: len(lanes)]


@kernel
def _add_sums(
    starts: Ints,
    cores: Ints,
    entries: Ints,
    shares: Floats,
    longest: int,
    w: Floats,
    g: Floats,
    g_on_cells: Floats,
    out: Floats,
    on_cells: Floats,
) -> None:
    """As Part.add. A weight travels with its *slope*: the weight times its sum of g.

    Without g, the core's sum of g is 1 and all others are 0.
    """
    twins = entries.shape[1] == AS_X + 2
    x_share, y_share = shares[X], shares[Y]
    as_x, as_y = np.empty((longest, 4)), np.empty((longest, 4))
    for group in range(len(cores)):
        # Weigh the core.
        one, other = cores[group, CORE_DYADS], cores[group, CORE_DYADS + 1]
        closing = cores[group, CORE_DYADS + 2]
        second, third = cores[group, CORE_CELLS + SECOND], cores[group, CORE_CELLS + THIRD]
        core = w[one] * w[other] * w[closing]
        if core == 0:
            continue
        g_core = 1.0
        if len(g):
            g_core = g[one] + g[other] + g[closing]
            g_core += shares[SECOND] * g_on_cells[second] + shares[THIRD] * g_on_cells[third]
        # Weigh the entries, and credit each with its partners. Twins are their own partners.
        first = np.uint64(starts[group])
        length = np.uint64(starts[group + 1] - starts[group])
        _weigh(entries, first, length, AS_X, w, g, g_on_cells, x_share, as_x)
        if twins:
            given = 2 * core, g_core, x_share, out, on_cells
            total = _credit(entries, first, length, AS_X, as_x, as_x, given, len(w)) / 2
        else:
            _weigh(entries, first, length, AS_X + 2, w, g, g_on_cells, y_share, as_y)
            given = core, g_core, x_share, out, on_cells
            total = _credit(entries, first, length, AS_X, as_x, as_y, given, len(w))
            given = core, g_core, y_share, out, on_cells
            _credit(entries, first, length, AS_X + 2, as_y, as_x, given, len(w))
        # Credit the core.
        out[one] += total
        out[other] += total
        out[closing] += total
        on_cells[second] += shares[SECOND] * total
        on_cells[third] += shares[THIRD] * total


@inlined
def _weigh(
    entries: Ints,
    first: np.uint64,
    length: np.uint64,
    column: int,
    w: Floats,
    g: Floats,
    g_on_cells: Floats,
    share: float,
    table: Floats,
) -> None:
    """In one role: each entry's weight and slope, and their totals over the entries before it."""
    weights = slopes = 0.0
    for k in range(length):
        one, other = entries[first + k, column], entries[first + k, column + 1]
        weight = w[one] * w[other]
        slope = 0.0
        if len(g):
            slope = weight * (g[one] + g[other] + share * g_on_cells[entries[first + k, CELL]])
        table[k, 0], table[k, 1], table[k, 2], table[k, 3] = weight, slope, weights, slopes
        weights += weight
        slopes += slope


@inlined
def _credit(
    entries: Ints,
    first: np.uint64,
    length: np.uint64,
    column: int,
    own: Floats,
    partners: Floats,
    given: tuple[float, float, float, Floats, Floats],
    size: int,
) -> float:
    """Credit each entry in one role with its partners in the other, and return the total."""
    core, g_core, share, out, on_cells = given
    later_weights = later_slopes = total = 0.0
    for back in range(length):
        k = length - back - np.uint64(1)
        one, other = entries[first + k, column], entries[first + k, column + 1]
        cell = entries[first + k, CELL]
        weight, slope = own[k, 0], own[k, 1]
        weights, slopes = partners[k, 2] + later_weights, partners[k, 3] + later_slopes
        later_weights += partners[k, 0]
        later_slopes += partners[k, 1]
        credit = core * ((g_core * weight + slope) * weights + weight * slopes)
        total += credit
        out[one] += credit
        if other < size - 2:
            out[other] += credit
        if share:
            on_cells[cell] += share * credit
    return total


@kernel
def _cut_sums(
    starts: Ints, cores: Ints, entries: Ints, w: Floats, sides: Ints, first: int
) -> Floats:
    """The weight across WIDTH cuts from the `first`, one in each lane of a vector.

    An entry is *astray* in a cut that parts it from the root, or that splits the core. Then it
    crosses with every entry before it, and otherwise with those of them that are astray.
    """
    as_y = entries.shape[1] - 2
    out = np.zeros((1, WIDTH))
    zeros = total = load(out, 0)
    ones = load(np.ones((1, WIDTH)), 0)
    for group in range(len(cores)):
        core = 1.0
        for k in range(CORE_DYADS, CORE_DYADS + 3):
            core *= w[cores[group, k]]
        side = sides[cores[group, ROOT]]
        split = (side ^ sides[cores[group, SECOND]]) | (side ^ sides[cores[group, THIRD]])
        f_sum = h_sum = 0.0
        f_astray = h_astray = crossing = zeros
        for e in range(np.uint64(starts[group]), np.uint64(starts[group + 1])):
            f = w[entries[e, AS_X]] * w[entries[e, AS_X + 1]]
            h = w[entries[e, as_y]] * w[entries[e, as_y + 1]]
            astray = (split | (side ^ sides[entries[e, VERTEX]])) >> first
            with_all = times(f * h_sum + h * f_sum, ones)
            with_astray = plus(times(f, h_astray), h, f_astray)
            crossing = plus(crossing, 1.0, where(astray, with_all, with_astray))
            f_astray = where(astray, plus(f_astray, f, ones), f_astray)
            h_astray = where(astray, plus(h_astray, h, ones), h_astray)
            f_sum += f
            h_sum += h
        total = plus(total, core, crossing)
    store(out, 0, total)
    return out[0]
