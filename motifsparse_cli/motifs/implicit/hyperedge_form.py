"""For a hypergraph. A clique pulls each of its vertices to their mean, which takes one pass."""

from dataclasses import dataclass

import numpy as np

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs.implicit import ImplicitLaplacian
from motifsparse_cli.runtime import Executor, Floats, Ints, inlined, kernel
from motifsparse_cli.runtime.vectors import WIDTH, aligned, dot, load, plus, store, times


@dataclass(frozen=True, eq=False)
class HyperedgeLaplacian(ImplicitLaplacian):
    graph: Hypergraph
    max_clique: int  # a larger hyperedge joins each vertex to those 1, 2, 4, ... places on
    share: Floats  # of a hyperedge's weight, on each of its pairs

    def degrees(self) -> Floats:
        return self.graph.degrees()

    def currents(self, x: Floats, executor: Executor) -> Floats:
        graph = self.graph
        out = aligned(x.shape, x.dtype)
        w = graph.w * self.share
        rises, own = np.empty((2, graph.arity, *x.shape[1:]), x.dtype)
        _add_currents(graph.starts, graph.members, self.max_clique, w, x, rises, own, out)
        return out

    def slopes(self, x: Floats, y: Floats, values: Floats, executor: Executor) -> Floats:
        graph = self.graph
        energies = _energies(graph.starts, graph.members, graph.arity, self.max_clique, x, y)
        return graph.w * (self.share * energies + graph.sizes * graph.means(values))


@inlined
def _unit_currents(ring: Ints, max_clique: int, x: Floats, rises: Floats, out: Floats) -> None:
    """At each of a hyperedge's vertices, if its pairs weigh 1.

    Potentials are taken from the first vertex's, so that a common level costs no precision.
    """
    size = len(ring)
    total = times(0, load(x, ring[0]))
    for i in range(size):
        store(rises, i, plus(load(x, ring[i]), -1, load(x, ring[0])))
        total = plus(total, 1, load(rises, i))
    for i in range(size):
        current = plus(times(size, load(rises, i)), -1, total)
        if size > max_clique:
            current = times(0, total)
            stride = 1
            while 2 * stride < size:
                ahead = i + stride if i + stride < size else i + stride - size
                behind = i - stride if i >= stride else i - stride + size
                others = plus(load(rises, ahead), 1, load(rises, behind))
                current = plus(plus(current, 2, load(rises, i)), -1, others)
                stride *= 2
        store(out, i, current)


@kernel
def _add_currents(
    starts: Ints,
    members: Ints,
    max_clique: int,
    w: Floats,
    x: Floats,
    rises: Floats,
    currents: Floats,
    out: Floats,
) -> None:
    """`rises` and `currents` are room for one hyperedge's rows."""
    for e in range(len(w)):
        ring = members[starts[e] : starts[e + 1]]
        _unit_currents(ring, max_clique, x, rises, currents)
        for i in range(len(ring)):
            store(out, ring[i], plus(load(out, ring[i]), w[e], load(currents, i)))


@kernel
def _energies(
    starts: Ints, members: Ints, arity: int, max_clique: int, x: Floats, y: Floats
) -> Floats:
    """x'Ly for each hyperedge alone, if its pairs weigh 1."""
    rises, currents = np.empty((arity, WIDTH), x.dtype), np.empty((arity, WIDTH), x.dtype)
    out = np.zeros(len(starts) - 1)
    for e in range(len(out)):
        ring = members[starts[e] : starts[e + 1]]
        _unit_currents(ring, max_clique, x, rises, currents)
        level = load(y, ring[0])
        energy = 0.0
        for i in range(len(ring)):
            energy += dot(load(currents, i), plus(load(y, ring[i]), -1, level))
        out[e] = energy
    return out
