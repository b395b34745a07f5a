"""Exact counts of the six connected induced 4-vertex patterns, from formulas.

Copies as subgraphs come from degrees, triangles per edge, 4-cycles and 4-cliques. Each pattern
holds a fixed number of copies of the sparser ones, so the induced counts follow by subtraction.
"""

import math
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Graph
from motifsparse_cli.motifs.enumeration.cliques import Cliques
from motifsparse_cli.motifs.enumeration.four_cycles import Downward, close_wedges
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.similarity import Similarity, folded
from motifsparse_cli.runtime import Executor, Fixed, Ints, Task, scattered, split

PATTERNS = ("star4", "path4", "paw", "cycle4", "diamond", "clique4")


class _Parts(NamedTuple):
    degree_u: Ints  # for each edge, in any order: the degrees of its ends, and its triangles
    degree_v: Ints
    triangles: Ints
    cycles: int
    cliques: int


def exact_census(graph: Graph, planner: Planner) -> dict[str, int]:
    if planner.may_use_products(graph):
        parts = _by_motif(graph, planner)
    else:
        parts = _by_rows(graph, planner.executor)
    degree_u, degree_v, triangles, cycles, clique = parts
    # Plurals are copies as subgraphs; singulars are induced copies.
    paths = _total((degree_u - 1) * (degree_v - 1)) - _total(triangles)
    paws = _total(triangles * (degree_u + degree_v - 4)) // 2
    diamond = _total(triangles * (triangles - 1)) // 2 - 6 * clique
    cycle = cycles - diamond - 3 * clique
    paw = paws - 4 * diamond - 12 * clique
    path = paths - 2 * paw - 4 * cycle - 6 * diamond - 12 * clique
    star = stars(graph) - paw - 2 * diamond - 4 * clique
    return dict(zip(PATTERNS, (star, path, paw, cycle, diamond, clique), strict=True))


def exact_work(graph: Graph, executor: Executor) -> float:
    """An estimate, in the executor's units."""
    cliques = Cliques(folded(graph)[0], parse_motif("clique4"), executor)
    wedges = Downward.of(cliques.adjacency.rows).costs.sum()
    return float(cliques.counting_work + wedges)


def _by_motif(graph: Graph, planner: Planner) -> _Parts:
    """Each motif by itself, in whichever way the planner chooses."""
    edges = Similarity(graph, planner)
    cycles, cliques = (
        planner.instances(graph, parse_motif(name), counting=True).count()
        for name in ("cycle4", "clique4")
    )
    return _Parts(edges.degree_u, edges.degree_v, edges.triangles.astype(np.int64), cycles, cliques)


def _by_rows(graph: Graph, executor: Executor) -> _Parts:
    """Two passes, for cliques and for cycles, which count each edge's triangles as they go."""
    cliques = Cliques(graph, parse_motif("clique4"), executor)
    adjacency = cliques.adjacency
    downward = Downward.of(adjacency.rows)
    count, above = cliques.count_with_triangles()
    task = Task(close_wedges, Fixed(downward))
    costs = downward.costs
    cycles, below = zip(*executor.each(task, split(costs), costs.sum()), strict=True)
    triangles = above.astype(np.int64)
    triangles += scattered(np.concatenate(below), downward.upward_slot, executor)
    degrees = np.diff(downward.starts)
    degree_u = np.repeat(degrees, np.diff(adjacency.starts))
    return _Parts(degree_u, degrees.take(adjacency.near), triangles, sum(cycles), count)


def stars(graph: Graph) -> int:
    """As subgraphs."""
    counts = np.bincount(graph.degrees())
    degrees = np.flatnonzero(counts)
    pairs = zip(degrees.tolist(), counts[degrees].tolist(), strict=True)
    return sum(math.comb(degree, 3) * count for degree, count in pairs)


def _total(values: Ints) -> int:
    """A sum that may pass 2^63."""
    if len(values) * int(values.max(initial=0)) < 2**63:
        return int(values.sum())
    return (int((values >> 32).sum()) << 32) + int((values & 0xFFFFFFFF).sum())
