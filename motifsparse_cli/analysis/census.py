"""Exact counts of the six connected induced 4-vertex patterns, from formulas.

Copies as subgraphs come from degrees, triangles per edge, 4-cycles and 4-cliques. Each pattern
holds a fixed number of copies of the sparser ones, so the induced counts follow by subtraction.
"""

import math
from collections.abc import Callable

import numpy as np

from motifsparse_cli.core.arrays import Ints
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.pipeline import Pipeline
from motifsparse_cli.motifs.similarity import Similarity

PATTERNS = ("star4", "path4", "paw", "cycle4", "diamond", "clique4")


def exact_census(graph: Graph, pipeline: Pipeline) -> dict[str, int]:
    edges = Similarity(graph, pipeline)
    triangles = edges.triangles.astype(np.int64)
    paths = _total((edges.at_u - 1) * (edges.at_v - 1)) - _total(triangles)
    paws = _total(triangles * (edges.at_u + edges.at_v - 4)) // 2
    clique, cycles = (
        pipeline.instances(graph, parse_motif(name), counting=True).count()
        for name in ("clique4", "cycle4")
    )
    diamond = _sum_of(lambda t: math.comb(t, 2), triangles) - 6 * clique
    cycle = cycles - diamond - 3 * clique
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
