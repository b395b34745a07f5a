"""Few edges that keep every motif's hypergraph connected: the floor under any sparsifier's size.

The least number is hard to find, so this is greedy: first the instances that join the most
components for each new edge.
"""

from collections.abc import Iterator

import numpy as np

from motifsparse_cli.graph import find_root
from motifsparse_cli.motifs.sums import Listing, Sums
from motifsparse_cli.runtime import Ints, Mask, kernel
from motifsparse_cli.sparsify.problem import Problem


def largest_skeleton(problem: Problem) -> int:
    """Each instance of a skeleton joins two components or more."""
    return sum(each.candidates.factors * each.laplacian.rank for each in problem.references)


def skeleton(problem: Problem) -> Mask:
    chosen = np.zeros(problem.graph.m, bool)
    # Large motifs first: smaller ones can often ride on their edges.
    for reference in sorted(problem.references, key=lambda each: -each.candidates.factors):
        parent = np.arange(problem.graph.n, dtype=np.int32)
        apart = reference.laplacian.rank
        for (rows, edges), price in _offers(reference.candidates, bool(chosen.any())):
            apart -= _take(rows.starts, rows.members, edges, float(price), parent, chosen)
            if not apart:
                break
    return chosen


def _offers(instances: Sums, any_free: bool) -> Iterator[tuple[Listing, float]]:
    """All instances, again at each rising price in new edges a join."""
    joins = instances.arity - 1
    edges = instances.factors
    prices = {edges / joins, min(joins, edges), edges}
    if instances.is_linear:
        prices |= set(1 / np.geomspace(1, joins, 12).astype(int))
    for price in sorted(prices | {0} if any_free else prices):
        for listing in instances.listings():
            yield listing, price


@kernel
def _take(
    starts: Ints, members: Ints, edges: Ints, price: float, parent: Ints, chosen: Mask
) -> int:
    """Choose the instances that cost at most `price` new edges a join; return the joins made."""
    seen_in = np.full(len(parent), -1, np.int32)
    total = 0
    for row in range(len(edges)):
        vertices = members[starts[row] : starts[row + 1]]
        joins = -1
        for x in vertices:
            root = find_root(parent, x)
            if seen_in[root] != row:
                seen_in[root] = row
                joins += 1
        if joins and np.count_nonzero(~chosen[edges[row]]) <= price * joins + 1e-9:
            for x in vertices:
                parent[find_root(parent, x)] = root
            chosen[edges[row]] = True
            total += joins
    return total
