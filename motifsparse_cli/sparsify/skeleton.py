"""Few edges that keep every motif's hypergraph connected: the floor under any sparsifier's size.

The least number is hard to find, so this is greedy: first the instances that join the most
components for each new edge.
"""

from collections.abc import Iterator

import numpy as np

from motifsparse_cli.graph import Hypergraph, find_root
from motifsparse_cli.motifs.enumeration.matcher import Matcher
from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.motifs.sums import Instances, Sums
from motifsparse_cli.runtime import Ints, Mask, kernel
from motifsparse_cli.sparsify.problem import Problem


def largest_skeleton(problem: Problem) -> int:
    """Each instance of a skeleton joins two components or more."""
    return sum(each.instances.factors * each.laplacian.rank for each in problem.references)


def skeleton(problem: Problem) -> Mask:
    chosen = np.zeros(problem.graph.m, bool)
    # Large motifs first: smaller ones can often ride on their edges.
    for reference in sorted(problem.references, key=lambda each: -each.instances.factors):
        parent, apart = np.arange(problem.graph.n, dtype=np.int32), reference.laplacian.rank
        for rows, edges, price in _offers(reference.instances, bool(chosen.any())):
            apart -= _take(rows.starts, rows.members, edges, float(price), parent, chosen)
            if not apart:
                break
    return chosen


def _offers(instances: Sums, some_free: bool) -> Iterator[tuple[Hypergraph, Ints, float]]:
    """All instances with their edges, again at each rising price in new edges a join."""
    size, edges = instances.arity, instances.factors
    if isinstance(instances, Hyperedges):
        for joins in np.unique(np.geomspace(1, size - 1, 12).astype(int))[::-1]:
            yield instances.graph, np.arange(instances.graph.m, dtype=np.int32)[:, None], 1 / joins
        return
    assert isinstance(instances, Instances)
    matcher = Matcher(instances.graph, instances.motif, instances.executor)
    for price in sorted({0, edges / (size - 1), min(size - 1, edges), edges}):
        for batch in matcher.batches() if price or some_free else ():
            yield Hypergraph.uniform(0, batch.vertices, np.empty(0)), batch.edges, price


@kernel
def _take(
    starts: Ints, members: Ints, edges: Ints, price: float, parent: Ints, chosen: Mask
) -> int:
    """Choose the instances that cost at most `price` new edges a join; return the joins made."""
    seen_in, total = np.full(len(parent), -1, np.int32), 0
    for row in range(len(edges)):
        vertices, joins, new = members[starts[row] : starts[row + 1]], -1, 0
        for x in vertices:
            root = find_root(parent, x)
            joins, seen_in[root] = joins + (seen_in[root] != row), row
        for e in edges[row]:
            new += not chosen[e]
        if joins and new <= price * joins + 1e-9:
            for x in vertices:
                parent[find_root(parent, x)] = root
            for e in edges[row]:
                chosen[e] = True
            total += joins
    return total
