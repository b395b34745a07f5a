"""The primitive for any motif, by running the matcher on every call."""

from collections.abc import Callable, Iterator

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, pair_keys
from motifsparse_cli.core.executor import Executor, Range
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.pairs import Pairs
from motifsparse_cli.motifs.instances import Instances, PairSet, check_work
from motifsparse_cli.motifs.matcher import Batch, Matcher
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.rows import add_gradients, add_weights, pair_rows


class Matched(Instances):
    def __init__(self, graph: Graph, motif: Motif, run: Executor, induced: bool = False) -> None:
        super().__init__(graph, motif, run)
        self.matcher = Matcher(graph, motif, induced)
        self.work = self.matcher.work

    def count(self) -> int:
        check_work(self)
        return sum(self.run.each(self.matcher.count, self.matcher.ranges, self.work))

    def pair_sums(self, w: Floats) -> Floats:
        pairs = self.pairs
        return self.accumulate(
            lambda batch, out: add_weights(
                batch.edges, w, pair_rows(batch, self.motif, pairs), out
            ),
            len(pairs),
        )

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        if g is None:
            return self.accumulate(
                lambda batch, out: add_weights(batch.edges, w, batch.edges, out), len(w)
            )
        pairs = self.pairs

        def add(batch: Batch, out: Floats) -> None:
            add_gradients(batch.edges, w, pair_rows(batch, self.motif, pairs), g, out)

        return self.accumulate(add, len(w))

    def accumulate(self, add: Callable[[Batch, Floats], object], size: int) -> Floats:
        """The array that results when add(batch, array) has seen every instance."""
        check_work(self)

        def task(roots: Range, out: Floats) -> None:
            for batch in self.matcher.batches(roots):
                add(batch, out)

        return self.run.accumulate(task, self.matcher.ranges, size, self.work)

    def batches(self) -> Iterator[Batch]:
        """Every instance, found on all threads. For callers that will hold them all anyway."""
        check_work(self)
        ranges = self.matcher.ranges
        for some in self.run.map(lambda at: list(self.matcher.batches(at)), ranges, self.work):
            yield from some

    def listing(self) -> Batch:
        """Every instance, in one batch."""
        widths = self.motif.size, len(self.motif.edges)
        nothing = Batch(*(np.empty((0, width), np.int32) for width in widths))
        return Batch(*map(np.concatenate, zip(nothing, *self.batches(), strict=True)))

    def _find_pairs(self) -> Pairs:
        check_work(self)
        known = PairSet(self)
        for keys in self.run.map(self._keys_from, self.matcher.ranges, self.work):
            known.add(keys)
        return Pairs.from_keys(self.graph.n, known.merged())

    def _keys_from(self, roots: Range) -> Ints:
        known = PairSet(self)
        for batch in self.matcher.batches(roots):
            for a, b in self.motif.vertex_pairs:
                keys = pair_keys(self.graph.n, batch.vertices[:, a], batch.vertices[:, b])
                known.add(keys[np.diff(keys, prepend=-1) != 0])  # neighbouring rows mostly agree
        return known.merged()
