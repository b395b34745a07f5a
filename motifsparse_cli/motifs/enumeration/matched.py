"""The primitive for any motif, by running the matcher on every call."""

from functools import cached_property

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.motifs.enumeration.matcher import Batch, Matcher
from motifsparse_cli.motifs.enumeration.rows import add_gradients, add_weights, pair_rows
from motifsparse_cli.motifs.pair_set import PairSet
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances
from motifsparse_cli.runtime import Floats, Ints, Task, pair_keys

LOOKUP_COST = 25  # of finding a pair's number, in the executor's units of work


class Matched(Instances):
    @cached_property
    def work(self) -> float:  # type: ignore[override]
        return self.matcher.work

    @property
    def paired_work(self) -> float:
        return self.work + LOOKUP_COST * len(self.motif.vertex_pairs) * self.matcher.expected()

    def count(self) -> int:
        task = Task(_count, self._shared_matcher)
        return sum(self.executor.each(task, self.matcher.ranges, self.work))

    def pair_sums(self, w: Floats) -> Floats:
        return self.accumulate(len(self.pairs), _onto_pairs, self.motif, self._shared_pairs, w)

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        if g is None:
            return self.accumulate(len(w), _onto_edges, w)
        return self.accumulate(len(w), _gradient, self.motif, self._shared_pairs, w, g)

    def _find_pairs(self) -> Pairs:
        known = PairSet(self.name, self.executor.memory)
        task = Task(_pair_keys, self._shared_matcher, self.executor.memory)
        for keys in self.executor.map(task, self.matcher.ranges, self.work):
            known.add(keys)
        return Pairs.from_keys(self.graph.n, known.merged())


def _count(matcher: Matcher, first: int, stop: int) -> int:
    return matcher.count((first, stop))


def _pair_keys(matcher: Matcher, memory: int, first: int, stop: int) -> Ints:
    known = PairSet(matcher.motif.name, memory)
    n = len(matcher.adjacency.vertex)
    for batch in matcher.batches((first, stop)):
        for a, b in matcher.motif.vertex_pairs:
            keys = pair_keys(n, batch.vertices[:, a], batch.vertices[:, b])
            known.add(keys[np.diff(keys, prepend=-1) != 0])  # neighbouring rows mostly agree
    return known.merged()


def _onto_edges(w: Floats, batch: Batch, out: Floats) -> None:
    add_weights(batch.edges, w, batch.edges, out)


def _onto_pairs(motif: Motif, pairs: Pairs, w: Floats, batch: Batch, out: Floats) -> None:
    add_weights(batch.edges, w, pair_rows(batch, motif, pairs), out)


def _gradient(motif: Motif, pairs: Pairs, w: Floats, g: Floats, batch: Batch, out: Floats) -> None:
    add_gradients(batch.edges, w, pair_rows(batch, motif, pairs), g, out)
