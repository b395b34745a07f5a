"""Grouping items by a small integer key, in linear time."""

import numpy as np

from motifsparse_cli.core.arrays import Ints, starts_of
from motifsparse_cli.core.jit import kernel


def group_by(keys: Ints, size: int) -> tuple[Ints, Ints]:
    """(starts, items): the positions that hold key k are items[starts[k]:starts[k + 1]], rising."""
    starts = starts_of(np.bincount(keys, minlength=size))
    items = np.empty(len(keys), np.int64)
    _place(keys.astype(np.int32, copy=False), starts[:-1].copy(), items)
    return starts, items


def sorted_rows(row: Ints, column: Ints, size: int) -> tuple[Ints, Ints]:
    """Like group_by on `row`, with each row's items in rising order of `column`."""
    by_column = group_by(column, size)[1]
    starts, items = group_by(row[by_column], size)
    return starts, by_column[items]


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
