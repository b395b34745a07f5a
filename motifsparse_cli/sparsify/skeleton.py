"""Few edges that keep every motif's hypergraph connected: the floor under any sparsifier's size.

The least number is hard to find, so this is greedy: first the instances that join the most
components for each new edge.
"""

import numpy as np

from motifsparse_cli.core.arrays import Ints, Mask
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.core.pairs import find_root
from motifsparse_cli.motifs.matcher import Matcher
from motifsparse_cli.sparsify.problem import Problem


def largest_skeleton(problem: Problem) -> int:
    """Each instance of a skeleton joins two components or more."""
    return sum(len(each.motif.edges) * each.laplacian.rank for each in problem.references)


def skeleton(problem: Problem) -> Mask:
    chosen = np.zeros(problem.graph.m, bool)
    # Large motifs first: smaller ones can often ride on their edges.
    for reference in sorted(problem.references, key=lambda each: -len(each.motif.edges)):
        matcher, motif = Matcher(problem.graph, reference.motif), reference.motif
        parent, apart = np.arange(problem.graph.n, dtype=np.int32), reference.laplacian.rank
        edges = len(motif.edges)
        for price in sorted({0, edges / (motif.size - 1), min(motif.size - 1, edges), edges}):
            for batch in matcher.batches() if price or chosen.any() else ():
                apart -= _take(batch.vertices, batch.edges, float(price), parent, chosen)
                if not apart:
                    break
    return chosen


@kernel
def _take(vertices: Ints, edges: Ints, price: float, parent: Ints, chosen: Mask) -> int:
    """Choose the instances that cost at most `price` new edges a join; return the joins made."""
    roots, total = np.empty(vertices.shape[1], np.int64), 0
    for row in range(len(vertices)):
        joins, new = -1, 0
        for i in range(len(roots)):
            roots[i], fresh = find_root(parent, vertices[row, i]), True
            for j in range(i):
                fresh &= roots[j] != roots[i]
            joins += fresh
        for e in edges[row]:
            new += not chosen[e]
        if joins and new <= price * joins + 1e-9:
            for root in roots:
                parent[root] = roots[0]
            for e in edges[row]:
                chosen[e] = True
            total += joins
    return total
