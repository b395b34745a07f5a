"""Lists the placements of a core. Each is a *group*, with an *entry* for each candidate for x or y.

It needs no weights, so a list can serve many sums.
"""

from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli.motifs.closed.buckets import sort_wedges
from motifsparse_cli.motifs.closed.roles import ROOT, SECOND, THIRD, Roles, X, Y
from motifsparse_cli.motifs.closed.terms import APART, Host
from motifsparse_cli.runtime import Ints, inlined, kernel

# A group's columns: its three vertices by role, its three dyads, and two cells with the root.
CORE_DYADS = 3
CORE_CELLS = 5  # plus the role
GROUP_WIDTH = 8
# An entry's columns. Its two dyads as y are the last two, which for twins are those as x.
VERTEX, CELL, AS_X = range(3)

signed: Any = np.int64  # mypy does not take it for an int


class Groups(NamedTuple):
    """Group k has entries[starts[k]:starts[k + 1]]. Cell 0 stands for none."""

    starts: Ints
    cores: Ints
    entries: Ints
    cells: Ints  # two rows: the root, and another position


@kernel
def list_groups(host: Host, roles: Roles, cursor: Ints, stop: int, room: int) -> Groups:
    """The groups from the cursor on, as far as their entries fit the room; the cursor moves on.

    The cursor is a root, how many of its seconds are done, how many thirds of the next, and how
    many seconds it has. The candidates for x and for y are sorted, as a row of the adjacency or as
    a bucket, so a group is a merge and needs no search. A group has only a few entries, so a call
    for each would cost more than its work.
    """
    dyad_starts, ends = host.starts, host.ends
    kinds, anchors = roles.kinds, roles.anchors
    n = len(host.vertex)
    one = len(ends)
    starts = np.zeros(room + 1, np.uint32)
    cores = np.empty((room, GROUP_WIDTH), np.uint32)
    entries = np.empty((room, 4 if roles.twins else 6), np.uint32)
    cells = np.zeros((2, 2 * room + 1), np.uint32)
    cell_of = np.zeros(n, np.uint32)
    spans = np.zeros((2, n, 2), np.uint32)
    wedges = np.empty((2 * one, 3), np.uint32)
    far_ends = np.empty((2, n + 1), np.uint32)
    from_root = np.full(n if roles.has_third else 0, one + 1, np.uint32)
    placed = np.zeros(3, np.int64)
    group = filled = 0
    cell_count = 1
    skipped = cursor[2]
    # Where x and y take their candidates from.
    x_by_wedge = anchors[X] != ROOT and kinds[ROOT, X] != APART
    y_by_wedge = anchors[Y] != ROOT and kinds[ROOT, Y] != APART
    same_kinds = kinds[ROOT, X] == kinds[ROOT, Y] and kinds[X, anchors[X]] == kinds[Y, anchors[Y]]
    y_index = 0 if x_by_wedge and y_by_wedge and same_kinds else 1
    for root in range(cursor[0], stop):
        # Sort the root's wedges, and mark its neighbours for the third.
        placed[ROOT] = placed[THIRD] = root
        first_cell = cell_count
        limit = root if roles.lower == SECOND and not roles.has_third else n
        counts = np.zeros(2, np.int64)
        for index, free in enumerate((X, Y)):
            if (x_by_wedge, y_by_wedge and y_index == 1)[index]:
                onward = kinds[free, anchors[free]]
                given = dyad_starts[kinds[ROOT, free]], dyad_starts[onward], ends, root, limit
                counts[index] = sort_wedges(
                    *given, index * one, spans[index], wedges, far_ends[index]
                )
        marked = _span(dyad_starts, kinds[ROOT, THIRD], root)
        for dyad in range(marked[0], marked[1]):
            from_root[ends[dyad]] = dyad
        first_dyad, last_dyad = _span(dyad_starts, kinds[ROOT, SECOND], root)
        source = y_index if anchors[SECOND] == Y else 0
        by_dyad = anchors[SECOND] == ROOT
        seconds = ends[first_dyad:last_dyad] if by_dyad else far_ends[source, : counts[source]]
        for done in range(cursor[1], len(seconds)):
            placed[SECOND] = seconds[done]
            thirds = (one, one + 1)
            if roles.has_third:
                thirds = _span(dyad_starts, kinds[anchors[THIRD], THIRD], placed[anchors[THIRD]])
            first_third = thirds[0] + skipped
            skipped = 0
            for to_third in range(first_third, thirds[1]):
                # Place the core.
                closing = one
                if roles.has_third:
                    placed[THIRD] = ends[to_third]
                    if placed[THIRD] == root or placed[THIRD] == placed[SECOND]:
                        continue
                    if anchors[THIRD] == SECOND and kinds[ROOT, THIRD] != APART:
                        closing = from_root[placed[THIRD]]
                if closing > one or placed[roles.lower] > placed[roles.higher]:
                    continue
                x_at, y_at = placed[anchors[X]], placed[anchors[Y]]
                i, i_stop = signed(spans[0, x_at, 0]), signed(spans[0, x_at, 1])
                j, j_stop = signed(spans[y_index, y_at, 0]), signed(spans[y_index, y_at, 1])
                if not x_by_wedge:
                    i, i_stop = _span(dyad_starts, kinds[anchors[X], X], x_at)
                if not y_by_wedge:
                    j, j_stop = _span(dyad_starts, kinds[anchors[Y], Y], y_at)
                if i == i_stop or j == j_stop or (roles.twins and i + 1 == i_stop):
                    continue
                if filled + i_stop - i + j_stop - j > room:
                    cursor[0], cursor[1] = root, done
                    cursor[2], cursor[3] = to_third - thirds[0], len(seconds)
                    return _trimmed(starts, cores, entries, cells, group, cell_count)
                # Make the group's entries.
                second, third = placed[SECOND], placed[THIRD]
                xs = x_by_wedge, i, i_stop
                ys = y_by_wedge, j_stop if roles.twins else j, j_stop
                filled = _merge(ends, wedges, xs, ys, (root, second, third), n, entries, filled)
                if filled < starts[group] + 2:
                    filled = signed(starts[group])
                    continue
                # Give them, and the core, their cells.
                if roles.shares[X] or roles.shares[Y]:
                    for at in range(np.uint64(starts[group]), np.uint64(filled)):
                        other = entries[at, VERTEX]
                        cell_count = _add_cell(cells, cell_of, root, other, first_cell, cell_count)
                        entries[at, CELL] = cell_of[other]
                for role in (SECOND, THIRD):
                    cores[group, CORE_CELLS + role] = 0
                    if roles.shares[role]:
                        other = np.uint32(placed[role])
                        cell_count = _add_cell(cells, cell_of, root, other, first_cell, cell_count)
                        cores[group, CORE_CELLS + role] = cell_of[other]
                cores[group, ROOT], cores[group, SECOND], cores[group, THIRD] = root, second, third
                cores[group, CORE_DYADS] = first_dyad + done if by_dyad else one
                cores[group, CORE_DYADS + 1], cores[group, CORE_DYADS + 2] = to_third, closing
                group += 1
                starts[group] = filled
        # Clear the marks and the buckets.
        for dyad in range(marked[0], marked[1]):
            from_root[ends[dyad]] = one + 1
        for index in range(2):
            for end in far_ends[index, : counts[index]]:
                spans[index, end, 0] = spans[index, end, 1] = 0
        cursor[1] = 0
    cursor[0] = stop
    return _trimmed(starts, cores, entries, cells, group, cell_count)


@inlined
def _span(dyad_starts: Ints, kind: int, a: int) -> tuple[int, int]:
    """The first and the stop of the dyads of a kind from a."""
    return (0, 0) if kind == APART else (dyad_starts[kind, a], dyad_starts[kind, a + 1])


@inlined
def _merge(
    ends: Ints,
    wedges: Ints,
    xs: tuple[bool, int, int],
    ys: tuple[bool, int, int],
    core: tuple[int, int, int],
    n: int,
    entries: Ints,
    filled: int,
) -> int:
    """An entry for each candidate for x or y, less the core's own vertices. Returns the new end."""
    x_by_wedge, i, i_stop = xs
    y_by_wedge, j, j_stop = ys
    root, second, third = core
    weightless = len(ends) + 1
    while i < i_stop or j < j_stop:
        x, x_first, x_last = _candidate(ends, wedges, x_by_wedge, i, i_stop, n)
        y, y_first, y_last = _candidate(ends, wedges, y_by_wedge, j, j_stop, n)
        vertex = min(x, y)
        at = np.uint64(filled)
        entries[at, VERTEX] = vertex
        entries[at, CELL] = 0
        entries[at, -2] = y_first if y == vertex else weightless
        entries[at, -1] = y_last if y == vertex else weightless
        entries[at, AS_X] = x_first if x == vertex else weightless
        entries[at, AS_X + 1] = x_last if x == vertex else weightless
        i += int(x == vertex)
        j += int(y == vertex)
        filled += int(vertex != root and vertex != second and vertex != third)
    return filled


@inlined
def _candidate(
    ends: Ints, wedges: Ints, by_wedge: bool, k: int, stop: int, n: int
) -> tuple[int, int, int]:
    """A vertex and its two dyads; at the end of its list, n."""
    at = np.uint64(k)
    if k == stop:
        return n, 0, 0
    if by_wedge:
        return signed(wedges[at, 0]), signed(wedges[at, 1]), signed(wedges[at, 2])
    return signed(ends[at]), k, len(ends)


@inlined
def _add_cell(cells: Ints, cell_of: Ints, root: int, other: Any, first: int, count: int) -> int:
    """Unless the root, whose cells begin at `first`, has it already. Returns the new count."""
    if cell_of[other] >= first:
        return count
    cell_of[other] = count
    cells[0, count], cells[1, count] = root, other
    return count + 1


@kernel
def _trimmed(
    starts: Ints, cores: Ints, entries: Ints, cells: Ints, groups: int, cell_count: int
) -> Groups:
    return Groups(
        starts[: groups + 1], cores[:groups], entries[: starts[groups]], cells[:, :cell_count]
    )
