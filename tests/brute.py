"""Slow, obvious answers that share no code with the product."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import combinations, permutations

import numpy as np

from motifsparse_cli.graph.graph import Graph
from motifsparse_cli.graph.hypergraph import Hypergraph
from motifsparse_cli.graph.types import Kinds, Types, TypeSet


def graph_of(edges, weights=None, directed=False, n=None):
    u, v = np.array(edges, np.int32).reshape(-1, 2).T.copy()
    n = n or int(max(u.max(), v.max())) + 1
    w = np.ones(len(u)) if weights is None else np.array(weights, float)
    return Graph([str(i) for i in range(n)], u, v, w, directed)


def random_graph(seed, n, density, directed=False, spread=1.0):
    """Edges in random order and orientation, with log-normal weights."""
    rng = np.random.default_rng(seed)
    slots = permutations(range(n), 2) if directed else combinations(range(n), 2)
    edges = [e if directed or rng.random() < 0.5 else e[::-1] for e in slots]
    edges = [edges[i] for i in rng.permutation(len(edges)) if rng.random() < density]
    return graph_of(edges, rng.lognormal(0, spread, len(edges)), directed, n)


def edge_numbers(graph):
    number = {
        (a, b): e for e, (a, b) in enumerate(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
    }
    return number if graph.directed else number | {(b, a): e for (a, b), e in number.items()}


def instances(graph, motif, induced=False):
    """{edge numbers: vertices} of every instance, from all injective placements."""
    number, found = edge_numbers(graph), {}
    for image in permutations(range(graph.n), motif.size):
        if all((image[a], image[b]) in number for a, b in motif.edges):
            edges = frozenset(number[image[a], image[b]] for a, b in motif.edges)
            if motif.wanted and not has_types(graph, motif, image, number):
                continue
            if not induced or edges == {number[p] for p in permutations(image, 2) if p in number}:
                found[edges] = frozenset(image)
    return found


def has_types(graph, motif, image, number):
    own = image, [number[image[a], image[b]] for a, b in motif.edges]
    return all(
        not wanted
        or wanted & {*kinds.kinds[kinds.codes[x]].names, kinds.kinds[kinds.codes[x]].mark}
        for kinds, places, items in zip(graph.types, motif.wanted, own, strict=True)
        for wanted, x in zip(places, items, strict=True)
    )


def with_types(graph, seed, vertices="XXYZ ", signs="++-"):
    """Drawn from these letters, of which a blank is no type."""
    rng = np.random.default_rng(seed)
    names = (TypeSet(tuple(x.split())) for x in rng.choice(list(vertices), graph.n).tolist())
    marks = (TypeSet((), x) for x in rng.choice(list(signs), graph.m).tolist())
    return replace(graph, types=Types(Kinds.of(names, "type"), Kinds.of(marks)))


def with_sides(graph, is_right):
    sides = Kinds([TypeSet((), "left"), TypeSet((), "right")], np.array(is_right, np.int32))
    return replace(graph, types=Types(sides))


def weight(edges, w):
    return math.prod(w[e] for e in edges)


def edge_sums(found, w):
    sums = np.zeros(len(w))
    for edges in found:
        sums[list(edges)] += weight(edges, w)
    return sums


def pair_sums(found, w):
    sums = defaultdict(float)
    for edges, vertices in found.items():
        for pair in combinations(sorted(vertices), 2):
            sums[pair] += weight(edges, w)
    return dict(sums)


def as_dict(pairs, values):
    ends = zip(pairs.u.tolist(), pairs.v.tolist(), values, strict=True)
    return {(min(a, b), max(a, b)): x for a, b, x in ends if x}


def cut_value(found, w, side):
    return sum(
        weight(e, w) for e, vertices in found.items() if 0 < len(vertices & side) < len(vertices)
    )


def all_cuts(n, found, w):
    """The value of every cut that leaves vertex n - 1 outside."""
    sides, values = np.arange(1, 1 << (n - 1)), np.zeros((1 << (n - 1)) - 1)
    for edges, vertices in found.items():
        mask = sum(1 << x for x in vertices)
        values += weight(edges, w) * ((sides & mask != 0) & (sides & mask != mask))
    return values


def true_error(graph, motif, after):
    """The largest relative error over all cuts when the graph's edges weigh `after`."""
    found = instances(graph, motif)
    old, new = all_cuts(graph.n, found, graph.w), all_cuts(graph.n, found, after)
    if (new[old == 0] > 0).any():
        return math.inf
    return np.abs(new[old > 0] / old[old > 0] - 1).max(initial=0)


def hypergraph_of(rows, weights=None):
    members = np.array([x for row in rows for x in row], np.int32)
    w = np.ones(len(rows)) if weights is None else np.array(weights, float)
    n, starts = int(members.max()) + 1, np.cumsum([0, *map(len, rows)])
    return Hypergraph(n, starts, members, w, [str(i) for i in range(n)])


def random_hypergraph(seed, n, m, rank, spread=1.0):
    """Distinct hyperedges, on vertices of unequal popularity."""
    rng = np.random.default_rng(seed)
    liking = rng.random(n) ** 2 + 0.05
    drawn = (
        rng.choice(n, rng.integers(2, rank + 1), replace=False, p=liking / liking.sum())
        for _ in range(m)
    )
    rows = list({frozenset(row): row for row in drawn}.values())
    return hypergraph_of(rows, rng.lognormal(0, spread, len(rows)))


def hypergraph_cuts(hypergraph, w, sides=None):
    """The value of each cut, given as bit masks; by default of all cuts."""
    sides = np.arange(1, 2 ** (hypergraph.n - 1)) if sides is None else sides
    values = np.zeros(len(sides))
    for row, weight in zip(hypergraph.rows(), w, strict=True):
        whole = sum(1 << x for x in row)
        values += weight * ((sides & whole != 0) & (sides & whole != whole))
    return values


def worst_hypergraph_error(hypergraph, after):
    old, new = hypergraph_cuts(hypergraph, hypergraph.w), hypergraph_cuts(hypergraph, after)
    return np.abs(new[old > 0] / old[old > 0] - 1).max()


def motif_hypergraph(graph, motif, induced=False):
    weights = defaultdict(float)
    for edges, vertices in instances(graph, motif, induced).items():
        weights[tuple(sorted(vertices))] += weight(edges, graph.w)
    return replace(
        hypergraph_of(list(weights), list(weights.values())), n=graph.n, labels=graph.labels
    )


def error_between(original, sparsifier):
    """The worst over all cuts of two hypergraphs that number their vertices alike."""
    sides = np.arange(1, 2 ** (original.n - 1))
    old, new = (hypergraph_cuts(x, x.w, sides) for x in (original, sparsifier))
    assert not new[old == 0].any()
    return np.abs(new[old > 0] / old[old > 0] - 1).max()
