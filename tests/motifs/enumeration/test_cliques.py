from itertools import combinations

import numpy as np
import pytest

from motifsparse_cli.graph.graph import Graph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner


@pytest.mark.parametrize("size", [4, 5, 6])
def test_cliques_among_more_than_64_neighbours(executor, size):
    """In a complete multipartite graph, a clique is one vertex from each of some parts."""
    parts = [30, 5, 22, 9, 28, 17, 31]
    part = np.random.default_rng(0).permutation(np.repeat(range(len(parts)), parts))
    u, v = np.argwhere(np.triu(part != part[:, None])).T.astype(np.int32, order="C")
    graph = Graph([""] * len(part), u, v, np.ones(len(u)))
    motif = parse_motif(",".join(map("-".join, combinations("abcdef"[:size], 2))))
    counted = Planner(executor, "enumeration").instances(graph, motif).count()
    assert counted == sum(np.prod(chosen) for chosen in combinations(parts, size))
