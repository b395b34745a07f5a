"""Moves large arrays about on all threads. The result is the same however the work is split."""

from itertools import pairwise
from typing import Any

import numpy as np

from motifsparse_cli.runtime.arrays import Ints, starts_of
from motifsparse_cli.runtime.executor import THREADED_WORK, Executor, split_evenly
from motifsparse_cli.runtime.grouping import tally
from motifsparse_cli.runtime.kernels import kernel
from motifsparse_cli.runtime.task import Range


def gathered(values: Any, index: Ints, executor: Executor) -> Any:
    """values[index]"""
    out, parts = np.empty(len(index), values.dtype), _parts(len(index), executor)
    executor.each(lambda at: _gather(values, index, out, *at), parts, len(index))
    return out


def scattered(values: Any, permutation: Ints, executor: Executor) -> Any:
    """The inverse of gathered."""
    out, parts = np.empty_like(values), _parts(len(values), executor)
    executor.each(lambda at: _scatter(values, permutation, out, *at), parts, len(values))
    return out


def ordered_ends(rank: Ints, u: Ints, v: Ints, executor: Executor) -> tuple[Ints, Ints]:
    """(The lower, the higher) of rank[u] and rank[v]."""
    (low, high), parts = np.empty((2, len(u)), np.int32), _parts(len(u), executor)
    executor.each(lambda at: _order(rank, u, v, low, high, *at), parts, len(u))
    return low, high


def sorted_rows(row: Ints, column: Ints, size: int, executor: Executor) -> tuple[Ints, Ints, Ints]:
    """(starts, columns, items): like group_by on `row`, each row in rising order of `column`.

    Two counting sorts. In each, a thread has its own part of the items and its own cursors.
    """
    work, parts = len(row), _parts(len(row), executor, most=1 + len(row) // (size + 1))
    packed, (columns, items) = np.empty(len(row), np.int64), np.empty((2, len(row)), np.int32)
    ends, cursors = _cursors(executor.each(lambda at: tally(column[slice(*at)], size), parts, work))
    every = list(range(len(parts)))
    executor.each(lambda i: _by_column(row, column, cursors[i], packed, *parts[i]), every, work)
    parts = list(pairwise([*np.searchsorted(ends, [first for first, _ in parts]), size]))
    counts = executor.each(
        lambda at: _tally_rows(packed[ends[at[0]] : ends[at[1]]], size), parts, work
    )
    starts, cursors = _cursors(counts)
    executor.each(
        lambda i: _by_row(packed, ends, cursors[i], columns, items, *parts[i]), every, work
    )
    return starts, columns, items


def _parts(size: int, executor: Executor, most: int = 64) -> list[Range]:
    return split_evenly(size, min(executor.threads, most) if size >= THREADED_WORK else 1)


def _cursors(counts: list[Ints]) -> tuple[Ints, list[Ints]]:
    """(Where each key starts, where each part's items of each key do.)"""
    starts = starts_of(sum(counts[1:], counts[0]))
    cursors = [starts[:-1].copy()]
    for count in counts[:-1]:
        cursors.append(cursors[-1] + count)
    return starts, cursors


@kernel
def _gather(values: Any, index: Ints, out: Any, first: int, stop: int) -> None:
    for k in range(np.uint64(first), np.uint64(stop)):
        out[k] = values[np.uint32(index[k])]


@kernel
def _scatter(values: Any, index: Ints, out: Any, first: int, stop: int) -> None:
    for k in range(np.uint64(first), np.uint64(stop)):
        out[np.uint32(index[k])] = values[k]


@kernel
def _order(rank: Ints, u: Ints, v: Ints, low: Ints, high: Ints, first: int, stop: int) -> None:
    for k in range(np.uint64(first), np.uint64(stop)):
        a, b = rank[np.uint32(u[k])], rank[np.uint32(v[k])]
        low[k], high[k] = min(a, b), max(a, b)


@kernel
def _by_column(row: Ints, column: Ints, cursor: Ints, packed: Ints, first: int, stop: int) -> None:
    for item in range(np.uint64(first), np.uint64(stop)):
        key = np.uint32(column[item])
        at = np.uint64(cursor[key])
        packed[at], cursor[key] = np.int64(row[item]) << 32 | np.int64(item), at + np.uint64(1)


@kernel
def _tally_rows(packed: Ints, size: int) -> Ints:
    counts = np.zeros(size, np.int64)
    for both in packed:
        counts[np.uint32(both >> 32)] += 1
    return counts


@kernel
def _by_row(
    packed: Ints, ends: Ints, cursor: Ints, columns: Ints, items: Ints, first: int, stop: int
) -> None:
    for key in range(first, stop):
        for k in range(np.uint64(ends[key]), np.uint64(ends[key + 1])):
            row, item = np.uint32(packed[k] >> 32), packed[k] & 0xFFFFFFFF
            at = np.uint64(cursor[row])
            columns[at], items[at], cursor[row] = key, item, at + np.uint64(1)
