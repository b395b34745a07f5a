"""Streams instances with their weights, in the input's units."""

from collections.abc import Iterator

import numpy as np

from motifsparse_cli.graph import Graph
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.scaling import unscale
from motifsparse_cli.motifs.sums import check_work
from motifsparse_cli.runtime import Executor, Floats, Ints


def weighted_instances(
    graph: Graph, motif: Motif, executor: Executor, induced: bool, limit: int | None
) -> Iterator[tuple[Ints, Floats]]:
    """Batches of (vertices, weights), `limit` instances at most."""
    source = Matched(graph, motif, executor, induced)
    if limit is None:
        check_work(source)
    # With fractions and exponents apart, only a product that no float can hold is refused.
    fractions, exponents = np.frexp(graph.w)
    for done, roots in enumerate(source.matcher.ranges):
        executor.report(done / len(source.matcher.ranges))
        for batch in source.matcher.batches(roots):
            vertices = batch.vertices[:limit]
            edges = batch.edges[:limit].T
            yield vertices, unscale(fractions[edges].prod(axis=0), exponents[edges].sum(axis=0))
            if limit is not None and (limit := limit - len(vertices)) == 0:
                return
