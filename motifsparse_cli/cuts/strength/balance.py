"""Spreads each hyperedge's weight over its vertex pairs, in balance (Chen, Khanna, Nagda).

Take edge strengths in the graph of all these weights. A hyperedge's κ is the strength of its
weakest pair, weighted or not. It is balanced when no pair that holds some of its weight is more
than GAMMA times as strong. Then the sum of w / κ is at most GAMMA * (n - 1), whatever the rank.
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
BOLD_ROUNDS, MAX_ROUNDS = 8, 300
CLASS_RATIO = 1000  # times the number of hyperedges or of vertex pairs


class Balance(NamedTuple):
    shares: Floats  # of its hyperedge's weight, for each slot of the Hyperedges
    kappa: Floats
    gamma: float  # as checked at the end: at most GAMMA, unless the rounds ran out


def balance(hyperedges: Hyperedges) -> Balance:
    firsts, counts = hyperedges.starts[:-1], np.diff(hyperedges.starts)
    w, shares = np.repeat(hyperedges.graph.w, counts), np.repeat(1 / counts, counts)
    for done in range(MAX_ROUNDS + 1):
        loads = totals(hyperedges.pair_ids, w * shares, len(hyperedges.pairs))
        strength = pair_strengths(hyperedges.pairs, loads, hyperedges.executor)[hyperedges.pair_ids]
        kappa = np.minimum.reduceat(strength, firsts)
        strongest = np.maximum.reduceat(strength * (shares > 0), firsts)
        moving = strongest > GAMMA * kappa
        if not moving.any() or done == MAX_ROUNDS:
            break
        hyperedges.executor.announce(f"Balancing: {np.count_nonzero(moving):,} hyperedges to go")
        if done >= BOLD_ROUNDS:
            # Hyperedges that move together can chase each other round: the strongest go first.
            waiting = np.flatnonzero(moving)
            waiting = waiting[np.argsort(-strongest[waiting], kind="stable")]
            moving[waiting[math.ceil(len(waiting) / (2 + done % 3)) :]] = False
        _move(hyperedges.starts, strength, kappa, np.flatnonzero(moving), shares)
    return Balance(shares, kappa, float((strongest / kappa).max()))


def balanced_strengths(hypergraph: Hypergraph, executor: Executor) -> tuple[Floats, float]:
    """(κ for weights of any range, the γ reached.)

    Weights fall into classes. The even and the odd ones are taken apart, so a class is far lighter
    than the one before it, and is balanced with the components of the heavier ones contracted.
    """
    ratio = CLASS_RATIO * max(hypergraph.m, hypergraph.vertex_count() ** 2)
    logs = np.log(hypergraph.w)
    classes = ((logs.max() - logs) / math.log(ratio)).astype(np.int64)
    kappa, gamma = np.empty(hypergraph.m), 1.0
    for level in np.unique(classes):
        own, heavier = (
            np.flatnonzero(classes == level),
            (classes < level) & (classes % 2 == level % 2),
        )
        part, crossing = hypergraph.subgraph(own).contracted(
            hypergraph.subgraph(heavier).components()
        )
        # A cut that splits one of those components has a heavier hyperedge across it.
        kappa[own] = hypergraph.w[heavier].min(initial=np.inf)
        if part.m:
            found = balance(Hyperedges.of(part, executor))
            kappa[own[crossing]], gamma = found.kappa, max(gamma, found.gamma)
    return kappa, gamma


def pair_strengths(pairs: Pairs, w: Floats, executor: Executor) -> Floats:
    """Exact. A pair without weight has the strength of the best path's weakest edge."""
    loaded = pairs.select(w > 0)
    graph = Hypergraph.uniform(pairs.n, np.column_stack([loaded.u, loaded.v]), w[w > 0])
    known = strengths(graph, executor, exact=True)
    order, out = np.argsort(-known, kind="stable"), np.zeros(len(pairs))
    _bottlenecks(loaded.u[order], loaded.v[order], known[order], pairs.n, pairs.u, pairs.v, out)
    return out


@kernel
def _move(starts: Ints, strength: Floats, kappa: Floats, moving: Ints, shares: Floats) -> None:
    """Empty the strong pairs, evenly into the weak ones."""
    for e in moving:
        freed, weak = 0.0, 0
        for slot in range(starts[e], starts[e + 1]):
            if strength[slot] > MARGIN * kappa[e]:
                freed, shares[slot] = freed + shares[slot], 0.0
            else:
                weak += 1
        for slot in range(starts[e], starts[e + 1]):
            if strength[slot] <= MARGIN * kappa[e]:
                shares[slot] += freed / weak


@kernel
def _bottlenecks(u: Ints, v: Ints, falling: Floats, n: int, a: Ints, b: Ints, out: Floats) -> None:
    """Union by size without shortcuts: the links are shallow, and weaken towards a root."""
    parent, size, link = np.arange(n), np.ones(n, np.int64), np.zeros(n)
    for e in range(len(u)):
        x, y = np.int64(u[e]), np.int64(v[e])
        while parent[x] != x or parent[y] != y:
            x, y = parent[x], parent[y]
        if x != y:
            x, y = (x, y) if size[x] < size[y] else (y, x)
            parent[x], link[x], size[y] = y, falling[e], size[x] + size[y]
    for p in range(len(a)):
        x, y = np.int64(a[p]), np.int64(b[p])
        while x != y:
            x, y = (x, y) if link[x] >= link[y] else (y, x)
            out[p], x = link[x], parent[x] if link[x] else y
