"""The primitive for any motif by matrix products, with no instance listed.

The motif's vertices are split into three groups. A node of a tripartite graph places one group;
two nodes that share no vertex are joined by the product of the motif's edges between them. Its
triangles are the motif's embeddings, so X * (Y @ Z) weighs them, a block of rows at a time.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, pair_keys, renumbering
from motifsparse_cli.core.errors import LimitError
from motifsparse_cli.core.executor import Executor
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.pairs import Pairs
from motifsparse_cli.motifs import blocks
from motifsparse_cli.motifs.blocks import Matrix
from motifsparse_cli.motifs.instances import Instances, PairSet, check_work
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.splits import Split, links, placements, plan
from motifsparse_cli.motifs.tripartite_product import BLOCK_BYTES, Part, Product, Squares

DENSE_BYTES, SPARSE_BYTES = 48, 80  # for an entry of Z or of the graph, with its temporary copies


class Tripartite(Instances):
    pipeline = "matmul"

    def __init__(self, graph: Graph, motif: Motif, run: Executor, induced: bool = False) -> None:
        super().__init__(graph, motif, run)
        self._induced, present = induced, graph.degrees() > 0
        self._vertex, self._local = np.flatnonzero(present).astype(np.int32), renumbering(present)
        self._n, self._arcs = len(self._vertex), graph.m * (1 if graph.directed else 2)
        self._plans = [
            plan(motif, on_pairs, self._n, self._arcs, run.memory / DENSE_BYTES / 2)
            for on_pairs in (False, True)
        ]
        self.work = sum(split.work for split in self._plans[0])

    @property
    def is_dense(self) -> bool:
        return all(split.dense for splits in self._plans for split in splits)

    def reserve(self, on_pairs: bool = False) -> None:
        """Refuse what cannot fit, before anything large is built."""
        size = max(self._bytes(split) for split in self._plans[on_pairs])
        self.run.require(size, f"--pipeline matmul for {self.motif.name}", "use enumeration")
        check_work(self)

    def count(self) -> int:
        sums = self.edge_sums(np.ones(self.graph.m))
        if sums.max(initial=0) * len(self.motif.automorphisms) >= 2**53:
            raise LimitError("too many instances for floating-point products to count exactly")
        return sum(sums.astype(np.int64).tolist()) // len(self.motif.edges)

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        return self._sum(False, w, g, self._edge_numbers, len(w))

    def pair_sums(self, w: Floats) -> Floats:
        if self.motif.is_clique:
            return self.edge_sums(w)
        return self._sum(True, w, None, self.pairs.find, len(self.pairs))

    def _matrix(self, edges: Graph | Pairs, values: Floats, dense: bool) -> Matrix:
        symmetric = isinstance(edges, Pairs) or not edges.directed
        return blocks.square(
            self._n, self._local[edges.u], self._local[edges.v], values, symmetric, dense
        )

    def _find_pairs(self) -> Pairs:
        known = PairSet(self)
        for u, v, _ in self._parts(True, np.ones(self.graph.m), None):
            known.add(pair_keys(self.graph.n, u, v))
        return Pairs.from_keys(self.graph.n, known.merged())

    @cached_property
    def _edge_table(self) -> Matrix:
        numbers = np.arange(self.graph.m, dtype=float)
        return self._matrix(self.graph, numbers, all(split.dense for split in self._plans[0]))

    def _edge_numbers(self, u: Ints, v: Ints) -> Ints:
        return blocks.at(self._edge_table, self._local[u], self._local[v]).astype(np.intp)

    def _sum(
        self,
        on_pairs: bool,
        w: Floats,
        g: Floats | None,
        find: Callable[[Ints, Ints], Ints],
        size: int,
    ) -> Floats:
        out = np.zeros(size)
        for u, v, values in self._parts(on_pairs, w, g):
            np.add.at(out, find(u, v), values)
        return out / len(self.motif.automorphisms)

    def _parts(self, on_pairs: bool, w: Floats, g: Floats | None) -> Iterator[Part]:
        """The embeddings' weights on each of their edges, or pairs."""
        self.reserve(on_pairs)
        for split in self._plans[on_pairs] if self.graph.m else ():
            graph, dense = self.graph, split.dense
            squares = Squares(
                self._matrix(graph, w, dense),
                self._matrix(graph, np.ones(graph.m), dense) if self._induced else None,
                None if g is None else self._matrix(self.pairs, g, dense),
            )
            task = Product(self.motif, split, squares)
            ranges = task.ranges(self.run.memory)
            for done, parts in enumerate(self.run.map(task.block, ranges, split.work)):
                self.run.report(done / len(ranges), split.work)
                yield from ((self._vertex[u], self._vertex[v], values) for u, v, values in parts)

    def _bytes(self, split: Split) -> float:
        sizes = [placements(self.motif, group, self._n, self._arcs) for group in split.groups]
        held = 40 * sum(sizes) + BLOCK_BYTES * max(sizes[1:])
        if split.dense:
            return held + DENSE_BYTES * max(sizes[1] * sizes[2], self._n**2)
        # Each factor of Z has an entry for each edge and each two placements at its ends.
        graph, degrees = self.graph, self.graph.degrees().astype(float)
        one, other = (
            degrees
            if len(group) == 2 and self.motif.adjacent(*group)
            else np.full(graph.n, size / max(self._n, 1))
            for group, size in zip(split.groups[1:], sizes[1:], strict=True)
        )
        linked = one[graph.u] @ other[graph.v] + one[graph.v] @ other[graph.u]
        size = linked if links(self.motif, *split.groups[1:]) else sizes[1] * sizes[2]
        return held + SPARSE_BYTES * (size + self._arcs)
