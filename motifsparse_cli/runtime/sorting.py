"""Counting sorts by a small integer key, and moving arrays into the order found.

Keys lie in range(size), and there are fewer than 2^31 items. Every sort is stable, so a function
that takes an executor gives the same result however many threads share the work.
"""

from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli.runtime.arrays import Ints, starts_of
from motifsparse_cli.runtime.executor import Executor
from motifsparse_cli.runtime.kernels import inlined, kernel
from motifsparse_cli.runtime.work import THREADED_WORK, split_evenly


class Groups(NamedTuple):
    """The items with key k are items[starts[k]:starts[k + 1]]."""

    starts: Ints
    items: Ints


class SortedRows(NamedTuple):
    """Groups whose key is the row. Each rises by column; columns[i] is the column of items[i]."""

    starts: Ints
    columns: Ints
    items: Ints


class Ends(NamedTuple):
    """The lower and the higher end of each edge."""

    low: Ints
    high: Ints


@kernel
def tally(keys: Ints, size: int) -> Ints:
    """np.bincount, without its copy of the keys in 64 bits."""
    counts = np.zeros(size, np.int64)
    for key in keys:
        counts[np.uint32(key)] += 1
    return counts


@inlined
def _advance(cursor: Ints, key: Any) -> np.uint64:
    """The step of every counting sort: take the next free place for an item with this key."""
    at = np.uint64(cursor[np.uint32(key)])
    cursor[np.uint32(key)] = at + np.uint64(1)
    return at


def group_by(keys: Ints, size: int, key_starts: Ints | None = None) -> Groups:
    """The items that have each key, rising.

    Item i has the one key keys[i], or else all of keys[key_starts[i]:key_starts[i + 1]].
    """
    keys = np.ascontiguousarray(keys, np.int32)
    groups = Groups(starts_of(tally(keys, size)), np.empty(len(keys), np.int32))
    _place_items(keys, key_starts, groups.starts.copy(), groups.items)
    return groups


@kernel
def _place_items(keys: Ints, key_starts: Ints | None, cursor: Ints, items: Ints) -> None:
    """The test for None is settled when this is compiled."""
    if key_starts is None:
        for item in range(len(keys)):
            items[_advance(cursor, keys[item])] = item
    else:
        for item in range(len(key_starts) - 1):
            for k in range(np.uint64(key_starts[item]), np.uint64(key_starts[item + 1])):
                items[_advance(cursor, keys[k])] = item


def first_alike(row: Ints, column: Ints, size: int) -> Ints:
    """For each item, the first item with the same row and column."""
    starts, items = group_by(row, size)
    return _first_in_rows(starts, items, column.take(items))


@kernel
def _first_in_rows(starts: Ints, items: Ints, columns: Ints) -> Ints:
    """Marks that earlier rows left lie before this row's start, so none needs clearing."""
    first = np.arange(len(items), dtype=np.int32)
    seen_at = np.full(len(starts), -1, np.int32)
    for row in range(len(starts) - 1):
        for k in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            column = np.uint32(columns[k])
            if seen_at[column] >= starts[row]:
                first[items[k]] = items[seen_at[column]]
            else:
                seen_at[column] = k
    return first


def sorted_rows(row: Ints, column: Ints, size: int, executor: Executor) -> SortedRows:
    """Sorts by column, and then by row."""
    by_column = _regrouped(np.arange(len(row), dtype=np.int32), column, size, executor).items
    starts, items = _regrouped(by_column, gathered(row, by_column, executor), size, executor)
    return SortedRows(starts, gathered(column, items, executor), items)


def _regrouped(items: Ints, keys: Ints, size: int, executor: Executor) -> Groups:
    """Like group_by, but for items in a given order, which each group keeps, and on all threads.

    A thread has its own part of the items, and cursors that start after the earlier parts' items.
    """
    parts = _parts(len(keys), executor, most=1 + len(keys) // (size + 1))
    tallies = executor.each(lambda part: tally(keys[part], size), parts, len(keys))
    starts = starts_of(sum(tallies[1:], tallies[0]))
    cursors = list(accumulate(tallies[:-1], initial=starts[:-1].copy()))
    out = np.empty_like(items)
    executor.each(
        lambda i: _place(items[parts[i]], keys[parts[i]], cursors[i], out),
        list(range(len(parts))),
        len(keys),
    )
    return Groups(starts, out)


@kernel
def _place(items: Ints, keys: Ints, cursor: Ints, out: Ints) -> None:
    for k in range(len(keys)):
        out[_advance(cursor, keys[k])] = items[k]


def gathered(values: Any, index: Ints, executor: Executor) -> Any:
    """values[index]"""
    out = np.empty(len(index), values.dtype)
    executor.each(
        lambda at: _gather(values, index[at], out[at]), _parts(len(out), executor), len(out)
    )
    return out


def scattered(values: Any, permutation: Ints, executor: Executor) -> Any:
    """The inverse of gathered."""
    out = np.empty_like(values)
    executor.each(
        lambda at: _scatter(values[at], permutation[at], out), _parts(len(out), executor), len(out)
    )
    return out


def ordered_ends(position: Ints, u: Ints, v: Ints, executor: Executor) -> Ends:
    """Of the edges from position[u] to position[v]."""
    low, high = np.empty((2, len(u)), np.int32)
    executor.each(
        lambda at: _order(position, u[at], v[at], low[at], high[at]),
        _parts(len(u), executor),
        len(u),
    )
    return Ends(low, high)


def _parts(count: int, executor: Executor, most: int = 64) -> list[slice]:
    """A slice of range(count) for each thread that is worth waking."""
    threads = min(executor.threads, most) if count >= THREADED_WORK else 1
    return [slice(*part) for part in split_evenly(count, threads)]


@kernel
def _gather(values: Any, index: Ints, out: Any) -> None:
    for k in range(len(out)):
        out[k] = values[np.uint32(index[k])]


@kernel
def _scatter(values: Any, index: Ints, out: Any) -> None:
    for k in range(len(values)):
        out[np.uint32(index[k])] = values[k]


@kernel
def _order(position: Ints, u: Ints, v: Ints, low: Ints, high: Ints) -> None:
    for k in range(len(u)):
        a, b = position[np.uint32(u[k])], position[np.uint32(v[k])]
        low[k], high[k] = min(a, b), max(a, b)
