"""The primitive on a stored list of instances: the fastest when it is called many times."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.enumeration.matcher import Batch
from motifsparse_cli.motifs.enumeration.rows import add_gradients, add_weights, pair_rows
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances
from motifsparse_cli.motifs.triads.triangles import Triangles
from motifsparse_cli.runtime import (
    RANGE_WORK,
    Executor,
    Floats,
    Ints,
    Mask,
    Range,
    constant,
    kernel,
    lane_count,
    renumbering,
    split_evenly,
    starts_of,
)


def bytes_per_instance(motif: Motif) -> int:
    return 4 * (len(motif.edges) + (0 if motif.is_clique else len(motif.vertex_pairs)))


class Stored(Instances):
    def __init__(
        self,
        graph: Graph,
        motif: Motif,
        executor: Executor,
        edges: Ints,
        pair_ids: Ints,
        pairs: Pairs,
    ) -> None:
        super().__init__(graph, motif, executor)
        self._edges, self._pair_ids, self.pairs = edges, pair_ids, pairs
        self.work = edges.size + pair_ids.size

    @classmethod
    def collect(cls, source: Matched | Triangles, count: int) -> "Stored":
        motif, pairs = source.motif, source.pairs
        edges = np.empty((count, len(motif.edges)), np.int32)
        pair_ids = (
            edges if motif.is_clique else np.empty((count, len(motif.vertex_pairs)), np.int32)
        )
        batches: Iterator[Batch]
        if isinstance(source, Triangles):
            batches = (Batch(np.empty((0, 3), np.int32), rows) for rows in source.edge_rows())
        else:
            batches = source.batches()
        filled = 0
        for batch in batches:
            rows = slice(filled, filled + len(batch.edges))
            edges[rows], filled = batch.edges, rows.stop
            if not motif.is_clique:
                pair_ids[rows] = pair_rows(batch, motif, pairs)
        return cls(source.graph, motif, source.executor, edges, pair_ids, pairs)

    def narrowed(self, keep: Mask) -> "Stored":
        """The instances of the subgraph of the kept edges."""
        graph, ranges = self.graph.subgraph(keep), self._ranges(len(keep))
        whole, width = np.empty(len(self._edges), np.bool_), constant(self._edges.shape[1])
        mark = partial(_rows_within, self._edges, width, keep, whole)
        starts = starts_of(np.array(self.executor.each(lambda at: mark(*at), ranges, self.work)))

        def renumbered(rows: Ints, kept: Mask) -> Ints:
            out, width = np.empty((starts[-1], rows.shape[1]), np.int32), constant(rows.shape[1])
            copy = partial(_copy_rows, rows, width, whole, renumbering(kept), out)
            self.executor.each(
                lambda i: copy(starts[i], *ranges[i]), [*range(len(ranges))], self.work
            )
            return out

        edges = renumbered(self._edges, keep)
        if self.motif.is_clique:
            return Stored(graph, self.motif, self.executor, edges, edges, self.pairs.select(keep))
        shared = np.zeros(len(self.pairs), np.bool_)
        shared[self._pair_ids.compress(whole, axis=0)] = True
        pair_ids = renumbered(self._pair_ids, shared)
        return Stored(graph, self.motif, self.executor, edges, pair_ids, self.pairs.select(shared))

    def count(self) -> int:
        return len(self._edges)

    def pair_sums(self, w: Floats) -> Floats:
        edges, pair_ids = self._edges, self._pair_ids
        return self._sum(
            lambda at, out: add_weights(edges[at], w, pair_ids[at], out), len(self.pairs)
        )

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        edges, pair_ids = self._edges, self._pair_ids
        if g is None:
            return self._sum(lambda at, out: add_weights(edges[at], w, edges[at], out), len(w))
        return self._sum(lambda at, out: add_gradients(edges[at], w, pair_ids[at], g, out), len(w))

    def _sum(self, add: Callable[[slice, Floats], None], size: int) -> Floats:
        return self.executor.accumulate(
            lambda rows, out: add(slice(*rows), out), self._ranges(size), size, self.work
        )

    def _ranges(self, size: int) -> list[Range]:
        """Short ones, since rows of low-degree vertices cost several times as much as others."""
        many = self.work > RANGE_WORK
        return split_evenly(len(self._edges), lane_count(self.work, size) * (1 + 7 * many))


@kernel
def _rows_within(
    rows: Ints, width: tuple[int, ...], keep: Mask, whole: Mask, first: int, stop: int
) -> int:
    found = 0
    for row in range(np.uint64(first), np.uint64(stop)):
        kept = True
        for k in range(len(width)):
            kept &= keep[np.uint32(rows[row, k])]
        whole[row], found = kept, found + kept
    return found


@kernel
def _copy_rows(
    rows: Ints,
    width: tuple[int, ...],
    whole: Mask,
    number: Ints,
    out: Ints,
    filled: int,
    first: int,
    stop: int,
) -> None:
    for row in range(np.uint64(first), np.uint64(stop)):
        if whole[row]:
            for k in range(len(width)):
                out[np.uint64(filled), k] = number[np.uint32(rows[row, k])]
            filled += 1
