"""Streams instances with their weights, in the input's units."""

import sys
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from motifsparse_cli.errors import LimitError
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.scaling import unscale
from motifsparse_cli.motifs.sums import check_work
from motifsparse_cli.runtime import Executor, Floats, Ints, Progress

UNMERGED = 1 << 20  # instances that may wait, besides as many as are merged
BYTES_PER_NUMBER = 24  # with the copies that merging makes


def weighted_instances(
    graph: Graph, motif: Motif, executor: Executor, induced: bool, limit: int | None
) -> Iterator[tuple[Ints, Floats]]:
    """Batches of (vertices, weights), `limit` instances at most."""
    source = Matched(graph, motif, executor, induced)
    if limit is None:
        check_work(source)
    # With fractions and exponents apart, only a product that no float can hold is refused.
    fractions, exponents = np.frexp(graph.w)
    matcher = source.matcher
    most = sys.maxsize if limit is None else limit
    listed = 0
    progress = Progress(matcher.ranges, lambda x: executor.report(max(x, listed / max(most, 1))))
    for roots in matcher.ranges:
        before = listed
        expected = matcher.expected(roots)
        for batch in matcher.batches(roots):
            vertices = batch.vertices[: most - listed]
            edges = batch.edges[: most - listed].T
            yield vertices, unscale(fractions[edges].prod(axis=0), exponents[edges].sum(axis=0))
            listed += len(vertices)
            if listed == most:
                return
            progress.reach(roots, (listed - before) / expected)
        progress.reach(roots)


def motif_hypergraph(
    graph: Graph, motif: Motif, executor: Executor, induced: bool = False, limit: int | None = None
) -> Hypergraph:
    """A hyperedge for each vertex set that has instances, with their total weight."""
    parts = [Hypergraph.uniform(graph.n, np.empty((0, motif.size), np.int32), np.empty(0))]
    rows = 0
    for vertices, weights in weighted_instances(graph, motif, executor, induced, limit):
        parts.append(Hypergraph.uniform(graph.n, vertices, weights))
        rows += len(weights)
        if rows > 2 * parts[0].m + UNMERGED:
            parts = [Hypergraph.joined(parts).merged()]
            rows = parts[0].m
            executor.require(
                rows * (motif.size + 4) * BYTES_PER_NUMBER,
                f"a motif hypergraph of {rows:,} hyperedges or more",
                "" if induced else "sparsify the graph first",
            )
    merged = Hypergraph.joined(parts).merged()
    if np.isinf(merged.w).any():
        raise LimitError("the instances on one vertex set weigh more than floating point can hold")
    return replace(merged, labels=graph.labels)
