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
    """Each item's position in the order."""
    position = np.empty(len(order), np.int32)
    position[order] = np.arange(len(order), dtype=np.int32)
    return position


def renumbering(keep: Mask) -> Ints:
    """Each kept item's position among the kept ones."""
    return np.cumsum(keep, dtype=np.int32) - np.int32(1)


def pair_keys(n: int, u: Ints, v: Ints) -> Ints:
    """One integer for each unordered pair of vertices below n."""
    return np.minimum(u, v).astype(np.int64) * n + np.maximum(u, v)


def totals(index: Ints, values: Floats, size: int) -> Floats:
    """The sum of the values at each index. Unlike np.bincount, it is float even when empty."""
    return np.bincount(index, values, size).astype(np.float64, copy=False)


def apply_at(operation: np.ufunc, out: Floats, index: Ints, values: Floats) -> None:
    """operation.at(out, index, values), for float64.

    An array from a cached kernel or a worker has an unpickled copy of that dtype, with which NumPy
    takes a path 18 times slower. The views restore the original.
    """
    values = values.astype(np.float64, copy=False)
    operation.at(out.view(np.float64), index, values.view(np.float64))


def distinct(keys: Ints) -> Ints:
    """The distinct non-negative keys, rising. np.unique hashes them first, which is far slower."""
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) != 0]
