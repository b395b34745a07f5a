"""Grouping items by a small integer key, in linear time."""

import numpy as np

from motifsparse_cli.core.arrays import Ints, starts_of
from motifsparse_cli.core.jit import kernel


def group_by(keys: Ints, size: int) -> tuple[Ints, Ints]:
    """(starts, items): the positions that hold key k are items[starts[k]:starts[k + 1]], rising."""
    keys = np.ascontiguousarray(keys, np.int32)
    starts = starts_of(tally(keys, size))
    items = np.empty(len(keys), np.int64)
    _place(keys, starts[:-1].copy(), items)
    return starts, items


def sorted_rows(row: Ints, column: Ints, size: int) -> tuple[Ints, Ints, Ints]:
    """(starts, columns, items): like group_by on `row`, each row in rising order of `column`."""
    starts, column_starts = starts_of(tally(row, size)), starts_of(tally(column, size))
    packed, (columns, items) = np.empty(len(row), np.int64), np.empty((2, len(row)), np.int32)
    _sort_twice(row, column, starts[:-1].copy(), column_starts, packed, columns, items)
    return starts, columns, items


@kernel
def tally(keys: Ints, size: int) -> Ints:
    """np.bincount, without its copy of the keys in 64 bits."""
    counts = np.zeros(size, np.int64)
    for key in keys:
        counts[np.uint32(key)] += 1
    return counts


def first_alike(row: Ints, column: Ints, size: int) -> Ints:
    """For each item, the first item with the same row and column."""
    starts, items = group_by(row, size)
    leader = np.arange(len(row))
    _follow_first(starts, items, column.take(items), np.full(size, -1), leader)
    return leader


@kernel
def _follow_first(starts: Ints, items: Ints, column: Ints, seen_at: Ints, leader: Ints) -> None:
    for row in range(len(starts) - 1):
        for k in range(starts[row], starts[row + 1]):
            if seen_at[column[k]] >= starts[row]:
                leader[items[k]] = items[seen_at[column[k]]]
            else:
                seen_at[column[k]] = k


@kernel
def _place(keys: Ints, cursor: Ints, items: Ints) -> None:
    for item in range(len(keys)):
        items[cursor[keys[item]]] = item
        cursor[keys[item]] += 1


@kernel
def _sort_twice(
    row: Ints,
    column: Ints,
    cursor: Ints,
    column_cursor: Ints,
    packed: Ints,
    columns: Ints,
    items: Ints,
) -> None:
    for item in range(len(row)):
        packed[column_cursor[column[item]]] = np.int64(row[item]) << 32 | item
        column_cursor[column[item]] += 1
    first = 0
    for key in range(len(cursor)):
        for both in packed[first : column_cursor[key]]:
            at = np.uint64(cursor[np.uint32(both >> 32)])
            columns[at], items[at] = key, both & 0xFFFFFFFF
            cursor[np.uint32(both >> 32)] += 1
        first = column_cursor[key]
