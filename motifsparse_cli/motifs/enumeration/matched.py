"""The primitive for any motif, by running the matcher on every call."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.motifs.enumeration.matcher import Batch, Matcher
from motifsparse_cli.motifs.enumeration.rows import add_gradients, add_weights, pair_rows
from motifsparse_cli.motifs.pair_set import PairSet
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances, check_work
from motifsparse_cli.runtime import Fixed, Floats, Ints, Task, pair_keys


class Matched(Instances):
    @cached_property
    def matcher(self) -> Matcher:
        return Matcher(self.graph, self.motif, self.executor, self.induced)

    @cached_property
    def work(self) -> float:  # type: ignore[override]
        return self.matcher.work

    def count(self) -> int:
        check_work(self)
        return sum(self.executor.each(Task(_count, self._matcher), self.matcher.ranges, self.work))

    def pair_sums(self, w: Floats) -> Floats:
        return self.accumulate(len(self.pairs), _onto_pairs, self.motif, self._pairs, w)

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        if g is None:
            return self.accumulate(len(w), _onto_edges, w)
        return self.accumulate(len(w), _gradient, self.motif, self._pairs, w, g)

    def accumulate(self, size: int, add: Callable[..., None], *arguments: Any) -> Floats:
        """The array that results when add(*arguments, batch, array) has seen every instance."""
        check_work(self)
        task = Task(_add_batches, self._matcher, add, *arguments, prepare=_bound)
        return self.executor.accumulate(task, self.matcher.ranges, size, self.work)

    def batches(self) -> Iterator[Batch]:
        """Every instance, found on all threads. For callers that will hold them all anyway."""
        check_work(self)
        ranges = self.matcher.ranges
        for some in self.executor.map(lambda at: list(self.matcher.batches(at)), ranges, self.work):
            yield from some

    def listing(self) -> Batch:
        """Every instance, in one batch."""
        widths = self.motif.size, len(self.motif.edges)
        nothing = Batch(*(np.empty((0, width), np.int32) for width in widths))
        return Batch(*map(np.concatenate, zip(nothing, *self.batches(), strict=True)))

    @cached_property
    def _matcher(self) -> Fixed[Matcher]:
        return Fixed(self.matcher)

    @cached_property
    def _pairs(self) -> Fixed[Pairs]:
        return Fixed(self.pairs)

    def _find_pairs(self) -> Pairs:
        check_work(self)
        known, task = (
            PairSet(self.name, self.executor.memory),
            Task(_keys, self._matcher, self.executor.memory),
        )
        for keys in self.executor.map(task, self.matcher.ranges, self.work):
            known.add(keys)
        return Pairs.from_keys(self.graph.n, known.merged())


def _count(matcher: Matcher, first: int, stop: int) -> int:
    return matcher.count((first, stop))


def _keys(matcher: Matcher, memory: int, first: int, stop: int) -> Ints:
    known, n = PairSet(matcher.motif.name, memory), len(matcher.adjacency.vertex)
    for batch in matcher.batches((first, stop)):
        for a, b in matcher.motif.vertex_pairs:
            keys = pair_keys(n, batch.vertices[:, a], batch.vertices[:, b])
            known.add(keys[np.diff(keys, prepend=-1) != 0])  # neighbouring rows mostly agree
    return known.merged()


def _bound(matcher: Matcher, add: Callable[..., None], *arguments: Any) -> tuple[Matcher, Any]:
    return matcher, partial(add, *arguments)


def _add_batches(
    matcher: Matcher, add: Callable[[Batch, Floats], None], first: int, stop: int, out: Floats
) -> None:
    for batch in matcher.batches((first, stop)):
        add(batch, out)


def _onto_edges(w: Floats, batch: Batch, out: Floats) -> None:
    add_weights(batch.edges, w, batch.edges, out)


def _onto_pairs(motif: Motif, pairs: Pairs, w: Floats, batch: Batch, out: Floats) -> None:
    add_weights(batch.edges, w, pair_rows(batch, motif, pairs), out)


def _gradient(motif: Motif, pairs: Pairs, w: Floats, g: Floats, batch: Batch, out: Floats) -> None:
    add_gradients(batch.edges, w, pair_rows(batch, motif, pairs), g, out)
