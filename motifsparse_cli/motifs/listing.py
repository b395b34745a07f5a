"""Streams instances with their weights, in the input's units: all of them, or a sample."""

import math
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsparse_cli.errors import InputError, LimitError, option
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.scaling import scaled, unscale
from motifsparse_cli.motifs.sums import check_work
from motifsparse_cli.runtime import Executor, Floats, Ints, Progress

UNMERGED = 1 << 20  # instances that may wait, besides as many as are merged
BYTES_PER_NUMBER = 24  # with the copies that merging makes
DRAWN = 1 << 19  # instances that are drawn at a time
RISE = 16  # the most by which the rate of drawing grows, while it finds too few

Batches = Iterable[tuple[Ints, Floats]]  # of vertices and weights


class _Weights(NamedTuple):
    """With fractions and exponents apart, only a product that no float can hold is refused."""

    fractions: Floats
    exponents: Ints

    def of(self, edges: Ints) -> Floats:
        return unscale(self.fractions[edges.T].prod(axis=0), self.exponents[edges.T].sum(axis=0))


def weighted_instances(
    graph: Graph, motif: Motif, executor: Executor, induced: bool, limit: int | None
) -> Iterator[tuple[Ints, Floats]]:
    """Batches of (vertices, weights), `limit` instances at most."""
    source = Matched(graph, motif, executor, induced)
    if limit is None:
        check_work(source)
    weights = _Weights(*np.frexp(graph.w))
    matcher = source.matcher
    most = sys.maxsize if limit is None else limit
    listed = 0
    progress = Progress(matcher.ranges, lambda x: executor.report(max(x, listed / max(most, 1))))
    for roots in matcher.ranges:
        before = listed
        expected = matcher.expected(roots)
        for batch in matcher.batches(roots):
            vertices = batch.vertices[: most - listed]
            yield vertices, weights.of(batch.edges[: most - listed])
            listed += len(vertices)
            if listed == most:
                return
            progress.reach(roots, (listed - before) / expected)
        progress.reach(roots)


def drawn_instances(
    graph: Graph, motif: Motif, executor: Executor, induced: bool, count: int, seed: int
) -> Iterator[tuple[Ints, Floats]]:
    """Batches of so many independent draws, each in proportion to weight.

    The total weight may be too dear to sum, so the rate starts low and rises. It follows only how
    many were drawn, which says nothing of which.
    """
    if not any(weighted_instances(graph, motif, executor, induced, limit=1)):
        kind = "induced instance" if induced else "instance"
        raise InputError(f"the graph has no {kind} of {motif.name} to draw")
    weights = _Weights(*np.frexp(graph.w))
    graph = scaled(graph, [motif]).graph
    source = Matched(graph, motif, executor, induced)
    rng = np.random.default_rng(seed)
    most_trees = graph.m * float(graph.degrees().max()) ** (motif.size - 2)
    rate = 1 / most_trees / graph.w.max() ** source.factors
    left = count
    while left:
        executor.announce("Drawing instances", 1 - left / count)
        drawn, edges = source.draws(graph.w, np.full(graph.m, rate), rng)
        order = rng.permutation(drawn.m)[:left]
        if drawn.m:
            yield drawn.members.reshape(-1, motif.size)[order], weights.of(edges[order])
        left -= len(order)
        wanted = min(DRAWN, left + 4 * math.sqrt(left))
        rate *= min(RISE, wanted / drawn.m) if drawn.m else RISE


def motif_hypergraph(
    graph: Graph, motif: Motif, executor: Executor, induced: bool = False
) -> Hypergraph:
    """A hyperedge for each vertex set that has instances, with their total weight."""
    batches = weighted_instances(graph, motif, executor, induced, None)
    return merged_instances(graph, motif, batches, executor)


def merged_instances(
    graph: Graph, motif: Motif, batches: Batches, executor: Executor
) -> Hypergraph:
    parts = [Hypergraph.uniform(graph.n, np.empty((0, motif.size), np.int32), np.empty(0))]
    rows = 0
    for vertices, weights in batches:
        parts.append(Hypergraph.uniform(graph.n, vertices, weights))
        rows += len(weights)
        if rows > 2 * parts[0].m + UNMERGED:
            parts = [Hypergraph.joined(parts).merged()]
            rows = parts[0].m
            executor.require(
                rows * (motif.size + 4) * BYTES_PER_NUMBER,
                f"a motif hypergraph of {rows:,} hyperedges or more",
                f"keep fewer with sparsify {option('instances')}",
            )
    merged = Hypergraph.joined(parts).merged()
    if np.isinf(merged.w).any():
        raise LimitError("the instances on one vertex set weigh more than floating point can hold")
    return replace(merged, labels=graph.labels)
