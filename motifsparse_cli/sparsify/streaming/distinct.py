"""Counts the distinct hyperedges of a stream in fixed memory, from their smallest hashes."""

import math

import numpy as np

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Ints, distinct

KEPT = 1 << 17
DEVIATIONS = 7  # so that at_least is too high with a probability under 1e-9


class DistinctCount:
    def __init__(self) -> None:
        self._smallest: Ints = np.empty(0, np.int64)

    def add(self, part: Hypergraph) -> None:
        hashes = (part.fingerprints() >> 1).astype(np.int64)
        if not self.is_exact:
            hashes = hashes[hashes < self._smallest[-1]]
        self._smallest = distinct(np.concatenate([self._smallest, hashes]))[:KEPT]

    @property
    def is_exact(self) -> bool:
        return len(self._smallest) < KEPT

    @property
    def estimate(self) -> int:
        if self.is_exact:
            return len(self._smallest)
        return round((KEPT - 1) * 2.0**63 / float(self._smallest[-1]))

    @property
    def at_least(self) -> int:
        doubt = 0 if self.is_exact else DEVIATIONS / KEPT**0.5
        return math.floor(self.estimate * (1 - doubt))
