"""The primitive for any motif by matrix products, with no instance listed.

The motif's vertices are split into three groups. A node of a tripartite graph places one group;
two nodes that share no vertex are joined by the product of the motif's edges between them. Its
triangles are the motif's embeddings, so X * (Y @ Z) weighs them, a block of rows at a time.
"""

from collections.abc import Callable
from itertools import chain

import numpy as np

from motifsparse_cli.errors import advice, option
from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.motifs.matmul.matrices import values_at
from motifsparse_cli.motifs.matmul.splits import (
    Split,
    choose_splits,
    edges_between,
    placement_count,
)
from motifsparse_cli.motifs.matmul.tripartite_product import BLOCK_BYTES, Host, Product
from motifsparse_cli.motifs.pair_set import PairSet
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances, check_work
from motifsparse_cli.motifs.typed.places import Places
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
)

DENSE_BYTES, SPARSE_BYTES = 48, 80  # for an entry of Z or of the graph, with its temporary copies


class Tripartite(Instances):
    pipeline = "matmul"

    def __init__(
        self, graph: Graph, motif: Motif, executor: Executor, induced: bool = False
    ) -> None:
        super().__init__(graph, motif, executor, induced)
        places = Places(graph, motif, induced) if motif.wanted else None
        variants = places.variants if places else [motif]
        self._hosts = [Fixed(Host(graph, x, induced, executor.memory, places)) for x in variants]
        self._n = graph.vertex_count()
        self._arcs = graph.m if graph.directed else 2 * graph.m
        dense_entries = executor.memory / DENSE_BYTES / 2
        self._plans = {
            on_pairs: [
                choose_splits(x, on_pairs, self._n, self._arcs, dense_entries) for x in variants
            ]
            for on_pairs in (False, True)
        }
        self.work = sum(split.work for split in chain(*self._plans[False]))
        self.is_dense = all(split.dense for split in chain(*self._plans[False], *self._plans[True]))

    def reserve(self, on_pairs: bool = False) -> None:
        """Refuse what cannot fit, before anything large is built."""
        size = max(map(self._bytes, chain(*self._plans[on_pairs])), default=0)
        purpose = advice(f"{option('pipeline', 'matmul')} for ") + self.motif.name
        self.executor.require(size, purpose, f"use {option('pipeline', 'enumeration')}")
        check_work(self)

    def count(self) -> int:
        return self._count_in_floats("products")

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        return self._sums(w, g, on_pairs=False)

    def pair_sums(self, w: Floats) -> Floats:
        return self._sums(w, None, on_pairs=not self.motif.is_clique)

    def _find_pairs(self) -> Pairs:
        known = PairSet(self.name, self.executor.memory)
        for host, splits in self._splits(on_pairs=True):
            for split in splits:
                task = Task(_pair_keys, host, split, np.ones(self.graph.m), prepare=_product)
                for keys in self.executor.map(task, _lanes(split, self._n**2 // 8), split.work):
                    known.add(keys)
        return Pairs.from_keys(self.graph.n, known.merged())

    def _sums(self, w: Floats, g: Floats | None, on_pairs: bool) -> Floats:
        pairs = self._shared_pairs if on_pairs or g is not None else None
        out = np.zeros(len(self.pairs) if on_pairs else len(w))
        for host, splits in self._splits(on_pairs):
            own = np.zeros(len(out))
            for split in splits:
                task = Task(_add_sums, host, split, w, pairs, g, prepare=_product)
                own += self.executor.accumulate(task, _lanes(split, len(out)), len(out), split.work)
            out += own / len(host.value.motif.automorphisms)
        return out

    def _splits(self, on_pairs: bool) -> list[tuple[Fixed[Host], list[Split]]]:
        """For each variant."""
        self.reserve(on_pairs)
        return list(zip(self._hosts, self._plans[on_pairs], strict=True)) if self.graph.m else []

    def _bytes(self, split: Split) -> float:
        """The placements, the blocks in progress, Z and the graph."""
        a, b, c = (placement_count(self.motif, x, self._n, self._arcs) for x in split.groups)
        held = 40 * (a + b + c) + BLOCK_BYTES * max(b, c)
        if self.motif.wanted:  # each of its edges has its own matrix, both ways
            held += self.factors * (16 * self._n**2 if split.dense else 32 * self._arcs)
        if split.dense:
            return held + DENSE_BYTES * max(b * c, self._n**2)
        if not edges_between(self.motif, *split.groups[1:]):
            return held + SPARSE_BYTES * (b * c + self._arcs)
        # Each factor of Z has an entry for each edge and each two placements at its ends.
        b_per_vertex, c_per_vertex = (
            self.graph.degrees().astype(float)
            if len(group) == 2 and self.motif.adjacent(*group)
            else np.full(self.graph.n, count / max(self._n, 1))
            for group, count in zip(split.groups[1:], (b, c), strict=True)
        )
        u, v = self.graph.u, self.graph.v
        z_entries = b_per_vertex[u] @ c_per_vertex[v] + b_per_vertex[v] @ c_per_vertex[u]
        return held + SPARSE_BYTES * (z_entries + self._arcs)


def _lanes(split: Split, size: int) -> list[Range]:
    """(i, count) stands for every count-th block from the i-th: only a product knows how many."""
    count = lane_count(split.work, size)
    return [(lane, count) for lane in range(count)]


def _product(
    host: Host, split: Split, w: Floats, pairs: Pairs | None = None, g: Floats | None = None
) -> tuple[Product, Callable[[Ints, Ints], Ints]]:
    """A task's arguments: the product, and how to number its results.

    They are numbered by edge, unless there are pairs and no g.
    """
    product = Product(host, split, w, None if g is None else host.matrix(g, split.dense, pairs))
    if pairs is not None and g is None:
        return product, lambda u, v: pairs.find(host.vertex[u], host.vertex[v])
    numbers = host.matrix(np.arange(len(w), dtype=float), split.dense)
    return product, lambda u, v: values_at(numbers, u, v).astype(np.intp)


def _add_sums(
    product: Product, number: Callable[[Ints, Ints], Ints], lane: int, lanes: int, out: Floats
) -> None:
    for u, v, values in product.sums(lane, lanes):
        apply_at(np.add, out, number(u, v), values)


def _pair_keys(product: Product, _: object, lane: int, lanes: int) -> Ints:
    host = product.host
    known = PairSet(host.motif.name, host.memory)
    for u, v, _ in product.sums(lane, lanes):
        known.add(pair_keys(host.edges.n, host.vertex[u], host.vertex[v]))
    return known.merged()
