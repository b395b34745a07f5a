"""Array types and the few array idioms that every layer uses."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]


def starts_of(counts: Ints | Mask) -> Ints:
    """Where each group begins when groups of these sizes lie end to end; the total comes last."""
    starts = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=starts[1:])
    return starts


def inverse_permutation(order: Ints) -> Ints:
    """The inverse of a permutation."""
    ranks = np.empty(len(order), np.int32)
    ranks[order] = np.arange(len(order), dtype=np.int32)
    return ranks


def renumbering(keep: Mask) -> Ints:
    """Each kept item's position among the kept ones."""
    return np.cumsum(keep, dtype=np.int32) - np.int32(1)


def pair_keys(n: int, u: Ints, v: Ints, ordered: bool = False) -> Ints:
    """One integer for each pair of vertices below n."""
    if not ordered:
        u, v = np.minimum(u, v), np.maximum(u, v)
    return u.astype(np.int64) * n + v


def totals(index: Ints, values: Floats, size: int) -> Floats:
    """The sum of the values at each index. Unlike np.bincount, it is float even when empty."""
    return np.bincount(index, values, size).astype(np.float64, copy=False)


def apply_at(operation: np.ufunc, out: Floats, index: Ints, values: Floats) -> None:
    """operation.at. The float64 of a cached kernel or a worker is a copy, and 18 times slower."""
    values = values.astype(np.float64, copy=False)
    operation.at(out.view(np.float64), index, values.view(np.float64))


def distinct(keys: Ints) -> Ints:
    """The distinct non-negative keys, rising. np.unique hashes them first, which is far slower."""
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) != 0]
