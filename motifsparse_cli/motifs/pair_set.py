"""Collects the vertex pairs that share an instance, within the memory budget."""

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.runtime import (
    Floats,
    Ints,
    distinct,
    first_alike,
    renumbering,
    require_memory,
    totals,
)

BYTES_PER_PAIR = 64  # its ends, its sorted index, and a few values


def reserve_pairs(motif: str, count: int, memory: int) -> None:
    purpose = f"the pair graph of {motif}, with {count:,} vertex pairs or more,"
    require_memory(count * BYTES_PER_PAIR, memory, purpose, "remove the vertices of highest degree")


class PairSet:
    """Distinct pair keys. Repeats are removed whenever the waiting keys outnumber the known."""

    def __init__(self, motif: str, memory: int) -> None:
        self._motif = motif
        self._memory = memory
        self._parts: list[Ints] = [np.empty(0, np.int64)]  # the known keys, then the waiting
        self._waiting = 0

    def add(self, keys: Ints) -> None:
        self._parts.append(keys)
        self._waiting += len(keys)
        if self._waiting > max(len(self._parts[0]), 1 << 18):
            self.merged()

    def merged(self) -> Ints:
        """All the keys so far, rising."""
        keys = distinct(np.concatenate(self._parts))
        reserve_pairs(self._motif, len(keys), self._memory)
        self._parts = [keys]
        self._waiting = 0
        return keys


class PairSums:
    """Like a PairSet, with the total of the values given for each pair, and in order of arrival."""

    def __init__(self, n: int, motif: str, memory: int) -> None:
        self._given = n, motif, memory
        self._parts: list[tuple[Ints, Ints, Floats]] = [(*np.empty((2, 0), np.int32), np.empty(0))]
        self._waiting = 0

    def emptied(self) -> "PairSums":
        return PairSums(*self._given)

    def add(self, pairs: Pairs, values: Floats) -> None:
        self._parts.append((pairs.u, pairs.v, values))
        self._waiting += len(values)
        known = len(self._parts[0][0])
        most = self._given[2] // BYTES_PER_PAIR  # the waiting ones take about as much to merge
        if self._waiting > max(min(known, most - known), min(1 << 22, most // 4)):
            self.merged()

    def joined(self) -> tuple[Pairs, Floats]:
        """A pair may be there more than once."""
        u, v, values = map(np.concatenate, zip(*self._parts, strict=True))
        return Pairs(self._given[0], u, v), values

    def merged(self) -> tuple[Pairs, Floats]:
        n, motif, memory = self._given
        pairs, values = self.joined()
        leader = first_alike(np.maximum(pairs.u, pairs.v), np.minimum(pairs.u, pairs.v), n)
        is_first = leader == np.arange(len(pairs))
        pairs = pairs.select(is_first)
        values = totals(renumbering(is_first).take(leader), values, len(pairs))
        reserve_pairs(motif, len(pairs), memory)
        self._parts = [(pairs.u, pairs.v, values)]
        self._waiting = 0
        return pairs, values
