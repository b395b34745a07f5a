"""The primitive for any motif by matrix products, with no instance listed.

The motif's vertices are split into three groups. A node of a tripartite graph places one group;
two nodes that share no vertex are joined by the product of the motif's edges between them. Its
triangles are the motif's embeddings, so X * (Y @ Z) weighs them, a block of rows at a time.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from motifsparse_cli.errors import LimitError
from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.motifs.matmul import matrices as blocks
from motifsparse_cli.motifs.matmul.matrices import Matrix
from motifsparse_cli.motifs.matmul.splits import Split, links, placements, plan
from motifsparse_cli.motifs.matmul.tripartite_product import BLOCK_BYTES, Product, Squares
from motifsparse_cli.motifs.pair_set import PairSet
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances, check_work
from motifsparse_cli.runtime import (
    Executor,
    Fixed,
    Floats,
    Ints,
    Range,
    Task,
    apply_at,
    lane_count,
    pair_keys,
    renumbering,
)

DENSE_BYTES, SPARSE_BYTES = 48, 80  # for an entry of Z or of the graph, with its temporary copies


class Host:
    """The graph on the vertices that have an edge: all that a product needs but the weights."""

    def __init__(self, graph: Graph, motif: Motif, induced: bool, memory: int) -> None:
        present = graph.degrees() > 0
        self.motif, self.induced, self.memory = motif, induced, memory
        self.vertex, self.local = np.flatnonzero(present).astype(np.int32), renumbering(present)
        self.n, self.edges = len(self.vertex), Pairs(graph.n, graph.u, graph.v)
        self.directed = graph.directed

    def matrix(self, values: Floats, dense: bool, pairs: Pairs | None = None) -> Matrix:
        """With these values on the edges, or on the pairs."""
        symmetric, ends = (
            pairs is not None or not self.directed,
            self.edges if pairs is None else pairs,
        )
        u, v = self.local[ends.u], self.local[ends.v]
        return blocks.square(self.n, u, v, values, symmetric, dense)


class Tripartite(Instances):
    pipeline = "matmul"

    def __init__(
        self, graph: Graph, motif: Motif, executor: Executor, induced: bool = False
    ) -> None:
        super().__init__(graph, motif, executor, induced)
        self._host = Fixed(Host(graph, motif, induced, executor.memory))
        self._n, self._arcs = self._host.value.n, graph.m * (1 if graph.directed else 2)
        self._plans = [
            plan(motif, on_pairs, self._n, self._arcs, executor.memory / DENSE_BYTES / 2)
            for on_pairs in (False, True)
        ]
        self.work = sum(split.work for split in self._plans[0])

    @property
    def is_dense(self) -> bool:
        return all(split.dense for splits in self._plans for split in splits)

    def reserve(self, on_pairs: bool = False) -> None:
        """Refuse what cannot fit, before anything large is built."""
        size = max(self._bytes(split) for split in self._plans[on_pairs])
        self.executor.require(size, f"--pipeline matmul for {self.motif.name}", "use enumeration")
        check_work(self)

    def count(self) -> int:
        sums = self.edge_sums(np.ones(self.graph.m))
        if sums.max(initial=0) * len(self.motif.automorphisms) >= 2**53:
            raise LimitError("too many instances for floating-point products to count exactly")
        return sum(sums.astype(np.int64).tolist()) // len(self.motif.edges)

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        return self._sum(False, w, g, len(w))

    def pair_sums(self, w: Floats) -> Floats:
        if self.motif.is_clique:
            return self.edge_sums(w)
        return self._sum(True, w, None, len(self.pairs))

    @cached_property
    def _pairs(self) -> Fixed[Pairs]:
        return Fixed(self.pairs)

    def _find_pairs(self) -> Pairs:
        known = PairSet(self.name, self.executor.memory)
        for split in self._splits(True):
            given = self._host, split, np.ones(self.graph.m), None, None
            lanes = _lanes(lane_count(split.work, self._n**2 // 8))
            for keys in self.executor.map(Task(_keys, *given, prepare=_product), lanes, split.work):
                known.add(keys)
        return Pairs.from_keys(self.graph.n, known.merged())

    def _sum(self, on_pairs: bool, w: Floats, g: Floats | None, size: int) -> Floats:
        out, pairs = np.zeros(size), self._pairs if on_pairs or g is not None else None
        for split in self._splits(on_pairs):
            task = Task(_add, self._host, split, w, pairs, g, prepare=_product)
            out += self.executor.accumulate(
                task, _lanes(lane_count(split.work, size)), size, split.work
            )
        return out / len(self.motif.automorphisms)

    def _splits(self, on_pairs: bool) -> list[Split]:
        self.reserve(on_pairs)
        return self._plans[on_pairs] if self.graph.m else []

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


def _lanes(count: int) -> list[Range]:
    """(i, count) stands for every count-th block from the i-th: only a product knows how many."""
    return [(lane, count) for lane in range(count)]


def _product(
    host: Host, split: Split, w: Floats, pairs: Pairs | None, g: Floats | None
) -> tuple[Host, Product, Callable[[Ints, Ints], Ints]]:
    """With the way to number its results: by edge, unless it has pairs and no g."""
    squares = Squares(
        host.matrix(w, split.dense),
        host.matrix(np.ones(len(w)), split.dense) if host.induced else None,
        None if g is None else host.matrix(g, split.dense, pairs),
    )
    product = Product(host.motif, split, squares)
    if pairs is not None and g is None:
        return host, product, lambda u, v: pairs.find(host.vertex[u], host.vertex[v])
    numbers = host.matrix(np.arange(len(w), dtype=float), split.dense)
    return host, product, lambda u, v: blocks.at(numbers, u, v).astype(np.intp)


def _add(
    host: Host, product: Product, find: Callable[..., Ints], lane: int, lanes: int, out: Floats
) -> None:
    for rows in product.ranges(host.memory)[lane::lanes]:
        for u, v, values in product.block(rows):
            apply_at(np.add, out, find(u, v), values)


def _keys(host: Host, product: Product, _: object, lane: int, lanes: int) -> Ints:
    known = PairSet(host.motif.name, host.memory)
    for rows in product.ranges(host.memory)[lane::lanes]:
        for u, v, _ in product.block(rows):
            known.add(pair_keys(host.edges.n, host.vertex[u], host.vertex[v]))
    return known.merged()
