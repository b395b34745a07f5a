"""Spreads each hyperedge's weight over its vertex pairs, in balance (Chen, Khanna, Nagda).

Take edge strengths in the graph of all these weights. A hyperedge's κ is the strength of its
weakest pair, weighted or not. It is balanced when no pair that holds some of its weight is more
than GAMMA times as strong. Then the sum of w / κ is at most GAMMA * (n - 1), whatever the arity.
"""

import math
from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.strength.bisection import strengths
from motifsparse_cli.graph import Hypergraph, Pairs
from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.runtime import Executor, Floats, Ints, kernel, totals

GAMMA = 2.0
MARGIN = 1.5  # weight leaves pairs this much stronger than κ, so that a small shift undoes nothing
BOLD_ROUNDS = 8  # in which all unbalanced hyperedges move at once
MAX_ROUNDS = 300
CLASS_RATIO = 1000  # times the number of hyperedges or of vertex pairs


class Balance(NamedTuple):
    shares: Floats  # of its hyperedge's weight, for each slot of the Hyperedges
    kappa: Floats
    gamma: float  # as checked at the end: at most GAMMA, unless the rounds ran out


class BalancedStrengths(NamedTuple):
    kappa: Floats
    gamma: float  # the largest of any class's Balance


def balance(hyperedges: Hyperedges) -> Balance:
    """From even shares, move weight off each hyperedge's strong pairs until all are balanced."""
    firsts = hyperedges.starts[:-1]
    counts = np.diff(hyperedges.starts)
    w = np.repeat(hyperedges.graph.w, counts)
    shares = np.repeat(1 / counts, counts)
    for done in range(MAX_ROUNDS + 1):
        loads = totals(hyperedges.pair_ids, w * shares, len(hyperedges.pairs))
        strength = pair_strengths(hyperedges.pairs, loads, hyperedges.executor)[hyperedges.pair_ids]
        kappa = np.minimum.reduceat(strength, firsts)
        strongest = np.maximum.reduceat(np.where(shares > 0, strength, 0), firsts)
        moving = np.flatnonzero(strongest > GAMMA * kappa)
        if not len(moving) or done == MAX_ROUNDS:
            break
        hyperedges.executor.announce(f"Balancing: {len(moving):,} hyperedges to go")
        if done >= BOLD_ROUNDS:
            # Hyperedges that move together can chase each other round: the strongest go first.
            moving = moving[np.argsort(-strongest[moving], kind="stable")]
            moving = moving[: math.ceil(len(moving) / (2 + done % 3))]
        _move(hyperedges.starts, strength, kappa, moving, shares)
    return Balance(shares, kappa, float((strongest / kappa).max()))


def balanced_strengths(hypergraph: Hypergraph, executor: Executor) -> BalancedStrengths:
    """κ for weights of any range.

    Weights fall into classes. The even and the odd ones are taken apart, so a class is far lighter
    than the one before it, and is balanced with the components of the heavier ones contracted.
    """
    ratio = CLASS_RATIO * max(hypergraph.m, hypergraph.vertex_count() ** 2)
    logs = np.log(hypergraph.w)
    classes = ((logs.max() - logs) / math.log(ratio)).astype(np.int64)
    kappa = np.empty(hypergraph.m)
    gamma = 1.0
    for level in np.unique(classes):
        own = np.flatnonzero(classes == level)
        heavier = hypergraph.subgraph((classes < level) & (classes % 2 == level % 2))
        part, crossing = hypergraph.subgraph(own).contracted(heavier.components())
        # A cut that splits one of those components has a heavier hyperedge across it.
        kappa[own] = heavier.w.min(initial=np.inf)
        if part.m:
            found = balance(Hyperedges.of(part, executor))
            kappa[own[crossing]] = found.kappa
            gamma = max(gamma, found.gamma)
    return BalancedStrengths(kappa, gamma)


def pair_strengths(pairs: Pairs, w: Floats, executor: Executor) -> Floats:
    """Exact. A pair without weight has the strength of the best path's weakest edge."""
    loaded = pairs.select(w > 0)
    graph = Hypergraph.uniform(pairs.n, np.column_stack([loaded.u, loaded.v]), w[w > 0])
    known = strengths(graph, executor, exact=True)
    order = np.argsort(-known, kind="stable")
    return _bottlenecks(loaded.u[order], loaded.v[order], known[order], pairs.n, pairs.u, pairs.v)


@kernel
def _move(starts: Ints, strength: Floats, kappa: Floats, moving: Ints, shares: Floats) -> None:
    """Empty the strong pairs of these hyperedges, evenly into their weak ones."""
    for e in moving:
        own = shares[starts[e] : starts[e + 1]]
        strong = strength[starts[e] : starts[e + 1]] > MARGIN * kappa[e]
        portion = own[strong].sum() / np.count_nonzero(~strong)
        own[:] = np.where(strong, 0.0, own + portion)


@kernel
def _bottlenecks(u: Ints, v: Ints, falling: Floats, n: int, a: Ints, b: Ints) -> Floats:
    """For each (a, b), the weakest edge on the best path, or 0. Edges must come strongest first.

    Union by size with no path compression keeps the trees shallow, and their links weaken towards
    a root. So the answer is the last link on the way up to the common ancestor.
    """
    # Build the forest.
    parent = np.arange(n)
    size = np.ones(n, np.int64)
    link = np.zeros(n)  # the strength of the edge that gave a vertex its parent
    for e in range(len(u)):
        x, y = np.int64(u[e]), np.int64(v[e])
        while parent[x] != x or parent[y] != y:
            x, y = parent[x], parent[y]
        if x != y:
            x, y = (x, y) if size[x] < size[y] else (y, x)
            parent[x] = y
            link[x] = falling[e]
            size[y] += size[x]

    # Climb from both ends, always over the stronger link. Two roots have no path between them.
    out = np.zeros(len(a))
    for p in range(len(a)):
        x, y = np.int64(a[p]), np.int64(b[p])
        while x != y:
            x, y = (x, y) if link[x] >= link[y] else (y, x)
            out[p] = link[x]
            x = parent[x] if link[x] else y
    return out
