"""The primitive on a stored list of instances: the fastest when it is called many times."""

from collections.abc import Callable

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, Mask, renumbering
from motifsparse_cli.core.executor import Executor, lane_count, split_evenly
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.core.pairs import Pairs
from motifsparse_cli.motifs.instances import Instances
from motifsparse_cli.motifs.matched import Matched
from motifsparse_cli.motifs.matcher import Batch
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.rows import add_gradients, add_weights, pair_rows
from motifsparse_cli.motifs.triangles import Triangles


def bytes_per_instance(motif: Motif) -> int:
    return 4 * (len(motif.edges) + (0 if motif.is_clique else len(motif.vertex_pairs)))


class Stored(Instances):
    def __init__(
        self, graph: Graph, motif: Motif, run: Executor, edges: Ints, pair_ids: Ints, pairs: Pairs
    ) -> None:
        super().__init__(graph, motif, run)
        self._edges, self._pair_ids, self.pairs = edges, pair_ids, pairs
        self.work = edges.size + pair_ids.size

    @classmethod
    def collect(cls, source: Matched | Triangles, count: int) -> "Stored":
        motif, pairs = source.motif, source.pairs
        edges = np.empty((count, len(motif.edges)), np.int32)
        pair_ids = (
            edges if motif.is_clique else np.empty((count, len(motif.vertex_pairs)), np.int32)
        )
        if isinstance(source, Triangles):
            batches = (Batch(np.empty((0, 3), np.int32), rows) for rows in source.edge_rows())
        else:
            batches = (batch for batch in source.batches())
        filled = 0
        for batch in batches:
            rows = slice(filled, filled + len(batch.edges))
            edges[rows], filled = batch.edges, rows.stop
            if not motif.is_clique:
                pair_ids[rows] = pair_rows(batch, motif, pairs)
        return cls(source.graph, motif, source.run, edges, pair_ids, pairs)

    def narrowed(self, keep: Mask) -> "Stored":
        """The instances of the subgraph of the kept edges."""
        graph = self.graph.subgraph(keep)
        whole = np.empty(len(self._edges), np.bool_)
        _rows_within(self._edges, keep, whole)
        edges = _renumbered(self._edges, whole, keep)
        if self.motif.is_clique:
            return Stored(graph, self.motif, self.run, edges, edges, self.pairs.select(keep))
        shared = np.zeros(len(self.pairs), np.bool_)
        shared[self._pair_ids.compress(whole, axis=0)] = True
        pair_ids = _renumbered(self._pair_ids, whole, shared)
        return Stored(graph, self.motif, self.run, edges, pair_ids, self.pairs.select(shared))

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
        ranges = split_evenly(len(self._edges), lane_count(self.work, size))
        return self.run.accumulate(
            lambda rows, out: add(slice(*rows), out), ranges, size, self.work
        )


def _renumbered(rows: Ints, whole: Mask, keep: Mask) -> Ints:
    out = np.empty((np.count_nonzero(whole), rows.shape[1]), np.int32)
    _copy_rows(rows, whole, renumbering(keep), out)
    return out


@kernel
def _rows_within(rows: Ints, keep: Mask, whole: Mask) -> None:
    for row in range(len(rows)):
        kept = True
        for k in range(rows.shape[1]):
            kept &= keep[np.uint32(rows[row, k])]
        whole[row] = kept


@kernel
def _copy_rows(rows: Ints, whole: Mask, number: Ints, out: Ints) -> None:
    filled = 0
    for row in range(len(rows)):
        if whole[row]:
            for k in range(rows.shape[1]):
                out[filled, k] = number[np.uint32(rows[row, k])]
            filled += 1
