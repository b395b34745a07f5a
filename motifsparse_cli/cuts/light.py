"""The true cuts among the *light* vertices, which are those with the fewest instances.

A cut strays far beyond the spectrum only if few instances cross it, and its vertices share many of
them. In a large graph such sets are too many and too small for a sketch to tell from its noise. But
their instances can be listed, and a walk among them is so short that each vertex can start one.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from motifsparse_cli.cuts.sketch import side_by_side, with_remainders
from motifsparse_cli.cuts.tabu import SIGNS, Found, Tabu, Walk
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs.enumeration.matcher import Batch
from motifsparse_cli.motifs.enumeration.rows import instance_weights
from motifsparse_cli.motifs.sums import Listing, Sums
from motifsparse_cli.runtime import Floats, Ints, inverse_permutation, totals

VISITED = 8  # instances for each edge of the graph, at the light vertices together
CLOSE_SHARE = 0.03  # of their instances, that two close vertices share at least


class LightVertices:
    """`own` is the weight of the original's instances at each vertex.

    `shared` has the instances that hold two light vertices, or a close pair; `close_pairs` are
    those of which one vertex at least is light.
    """

    def __init__(self, instances: Sums, w: Floats, own: Floats) -> None:
        self._executor = instances.executor
        n, m = instances.graph.n, instances.graph.m
        counts = instances.degrees(np.ones(m)) / instances.pair_degree
        order = np.argsort(counts, kind="stable")
        ends = counts[order].cumsum().searchsorted(np.arange(1, 2 * VISITED + 1) * m / 2, "right")
        rank = inverse_permutation(order)
        self._is_light = (rank < ends[-1]) & (own > 0)
        around = instances.around(range(instances.arity + 1))
        nothing = Batch(*(np.empty((0, k), np.int32) for k in (instances.arity, instances.factors)))

        def listed(vertices: Ints) -> tuple[Ints, Ints, Ints]:
            """An instance is taken at its lightest vertex."""
            rows, edges = map(np.concatenate, zip(nothing, *around(vertices), strict=True))
            ranks = rank[rows]
            row, column = np.nonzero(ranks > ranks[:, :1])
            u, v = rows[row, 0], rows[row, column]
            _, first, pair = np.unique(u.astype(np.int64) * n + v, True, True)
            together = totals(pair, instance_weights(edges, w)[row], 0)
            is_close = together > CLOSE_SHARE * (own[u[first]] + own[v[first]])
            is_kept = (ranks < ends[-1]).sum(axis=1) > 1
            is_kept[row[is_close[pair]]] = True
            is_kept &= ranks.argmin(axis=1) == 0  # any other has a second light vertex
            return rows[is_kept], edges[is_kept], np.column_stack([u, v])[first[is_close]]

        parts = instances.executor.map(listed, np.split(order, ends)[:-1])
        rows, edges, self.close_pairs = map(np.concatenate, zip(*parts, strict=True))
        self.shared = Listing.of(n, Batch(rows, edges))
        self._original = self._among_light(self.sharing(w), own).merged()

    def sharing(self, w: Floats) -> Hypergraph:
        """Those of the `shared` instances that have weight under these edge weights."""
        weights = instance_weights(self.shared.edges, w)
        return self.shared.hypergraph.reweighted(weights).subgraph(weights > 0)

    def worst_sets(
        self, sharing: Hypergraph, own: Floats, walk: Walk, rng: np.random.Generator
    ) -> Iterator[Found]:
        """For a sparsifier with this weight at each vertex, and at least these shared instances.

        The furthest off come first.
        """
        vertices = np.flatnonzero(self._is_light)
        tabu = Tabu(side_by_side(self._original, self._among_light(sharing, own)))
        seed = int(rng.integers(1 << 31))

        def towards(sign: int) -> list[tuple[float, Ints]]:
            found = tabu.search(tabu.pairs(sign), sign, walk, np.inf, seed)
            return [(push - sign, x) for x, push in found]

        down, up = self._executor.each(towards, list(SIGNS), 500 * self._original.m)
        for error, x in sorted([*down, *up], key=lambda each: -each[0]):
            yield Found(vertices[x], error)

    def _among_light(self, sharing: Hypergraph, own: Floats) -> Hypergraph:
        """Vertex k is the k-th light one, and the last stands for all others."""
        size = int(self._is_light.sum())
        number = np.where(self._is_light, self._is_light.cumsum() - 1, size).astype(np.int32)
        return with_remainders(replace(sharing.renamed(number), n=size + 1), own[self._is_light])
