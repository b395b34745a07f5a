"""Exact counts of the six connected induced 4-vertex patterns, from formulas.

Copies as subgraphs come from degrees, triangles per edge, 4-cycles and 4-cliques. Each pattern
holds a fixed number of copies of the sparser ones, so the induced counts follow by subtraction.
"""

import math
from collections.abc import Callable

import numpy as np

from motifsparse_cli.core.arrays import Ints, totals
from motifsparse_cli.core.executor import split
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.jit import kernel
from motifsparse_cli.motifs.adjacency import both_ways
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.pipeline import Pipeline
from motifsparse_cli.motifs.similarity import Similarity

PATTERNS = ("star4", "path4", "paw", "cycle4", "diamond", "clique4")


def exact_census(graph: Graph, pipeline: Pipeline) -> dict[str, int]:
    edges = Similarity(graph, pipeline)
    triangles = edges.triangles.astype(np.int64)
    paths = _total((edges.at_u - 1) * (edges.at_v - 1)) - _total(triangles)
    paws = _total(triangles * (edges.at_u + edges.at_v - 4)) // 2
    clique = pipeline.instances(graph, parse_motif("clique4")).count()
    diamond = _sum_of(lambda t: math.comb(t, 2), triangles) - 6 * clique
    cycle = _four_cycles(graph, pipeline) - diamond - 3 * clique
    paw = paws - 4 * diamond - 12 * clique
    path = paths - 2 * paw - 4 * cycle - 6 * diamond - 12 * clique
    star = stars(graph) - paw - 2 * diamond - 4 * clique
    return dict(zip(PATTERNS, (star, path, paw, cycle, diamond, clique), strict=True))


def stars(graph: Graph) -> int:
    """As subgraphs."""
    return _sum_of(lambda degree: math.comb(degree, 3), graph.degrees())


def _sum_of(term: Callable[[int], int], values: Ints) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return sum(term(x) * count for x, count in zip(distinct.tolist(), counts.tolist(), strict=True))


def _total(values: Ints) -> int:
    """A sum that may pass 2^63."""
    return (int((values >> 32).sum()) << 32) + int((values & 0xFFFFFFFF).sum())


def _four_cycles(graph: Graph, pipeline: Pipeline) -> int:
    starts, near, *_ = both_ways(graph)
    degree = np.diff(starts)
    row = np.repeat(np.arange(graph.n), degree)
    costs = totals(row, 2.0 * degree[near] * (near < row), graph.n)
    counts = pipeline.run.each(
        lambda at: _close_wedges(starts, near, *at), split(costs), costs.sum()
    )
    return sum(counts)


@kernel
def _close_wedges(starts: Ints, near: Ints, first: int, stop: int) -> int:
    """Two wedges from a cycle's highest vertex to the same end make it (Chiba, Nishizeki)."""
    wedges, owner, found = np.zeros(len(starts), np.int64), np.full(len(starts), -1), 0
    for a in range(first, stop):
        for b in near[starts[a] : starts[a + 1]]:
            if b > a:
                break
            slot = starts[b]
            while near[slot] < a:
                c = np.uint32(near[slot])
                earlier = wedges[c] if owner[c] == a else 0
                found, wedges[c], owner[c], slot = found + earlier, earlier + 1, a, slot + 1
    return found
