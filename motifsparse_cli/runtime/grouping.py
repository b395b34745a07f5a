"""Grouping items by a small integer key, in linear time."""

import numpy as np

from motifsparse_cli.runtime.arrays import Ints, starts_of
from motifsparse_cli.runtime.kernels import kernel


def group_by(keys: Ints, size: int) -> tuple[Ints, Ints]:
    """(starts, items): the positions that hold key k are items[starts[k]:starts[k + 1]], rising."""
    keys = np.ascontiguousarray(keys, np.int32)
    starts = starts_of(tally(keys, size))
    items = np.empty(len(keys), np.int64)
    _place(keys, starts[:-1].copy(), items)
    return starts, items


@kernel
def tally(keys: Ints, size: int) -> Ints:
    """np.bincount, without its copy of the keys in 64 bits."""
    counts = np.zeros(size, np.int64)
    for key in keys:
        counts[np.uint32(key)] += 1
    return counts


@kernel
def tally_ends(u: Ints, v: Ints, size: int) -> Ints:
    """Of both together: a run of equal keys in one, which is slow, then overlaps the other."""
    counts = np.zeros(size, np.int64)
    for k in range(len(u)):
        counts[np.uint32(u[k])] += 1
        counts[np.uint32(v[k])] += 1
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
        key = np.uint32(keys[item])
        at = np.uint64(cursor[key])
        items[at], cursor[key] = item, at + np.uint64(1)
