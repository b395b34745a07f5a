"""Collects the vertex pairs that share an instance, within the memory budget."""

import numpy as np

from motifsparse_cli.runtime import Ints, distinct, require_memory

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
