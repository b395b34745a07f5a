"""An edge's importance: the sum, over its instances, of weight divided by strength."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.strength.bisection import strengths
from motifsparse_cli.errors import option
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.enumeration.rows import instance_weights
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import Executor, Floats, Ints, apply_at


class EdgeStrengths(NamedTuple):
    """Both are 0 for an edge in no instance."""

    strength: Floats
    importance: Floats


class InstanceStrengths(NamedTuple):
    weight: Floats
    strength: Floats


@dataclass(frozen=True, eq=False)
class Listed:
    """The enumeration pipeline: strengths in the hypergraph of the listed instances."""

    n: int
    vertices: Ints  # a row for each instance
    edges: Ints  # likewise
    executor: Executor
    pipeline = "enumeration"

    def of_instances(self, w: Floats, exact: bool = False) -> InstanceStrengths:
        """Every instance must have weight."""
        hypergraph = Hypergraph.uniform(self.n, self.vertices, instance_weights(self.edges, w))
        return InstanceStrengths(hypergraph.w, strengths(hypergraph, self.executor, exact))

    def of_edges(self, w: Floats, exact: bool = False) -> EdgeStrengths:
        """An edge takes the least strength among its instances."""
        weights, strength = self.of_instances(w, exact)
        least = np.full(len(w), np.inf)
        importance = np.zeros(len(w))
        for column in self.edges.T:
            apply_at(np.minimum, least, column, strength)
            apply_at(np.add, importance, column, weights / strength)
        return EdgeStrengths(np.where(np.isinf(least), 0, least), importance)

    def surviving(self, w: Floats) -> "Listed":
        """Without the instances that have an edge of weight 0."""
        whole = instance_weights(self.edges, w) > 0
        return replace(self, vertices=self.vertices[whole], edges=self.edges[whole])


@dataclass(frozen=True, eq=False)
class Layered:
    """The matmul pipeline. It lists nothing, so connectivity stands in for strength.

    An edge's connectivity is a lower bound on the motif cuts that part its ends. It comes from the
    edge's estimated strength when edges weigh their instances' total: a single scan's bound is so
    low for the edges that it meets first that they would take up most of a sample. An instance
    takes the least among its edges, rounded down to a layer; layers double.
    """

    graph: Graph
    motif: Motif
    planner: Planner
    induced: bool
    pipeline = "matmul"

    def of_edges(self, w: Floats) -> EdgeStrengths:
        graph = self.graph
        instances = self.planner.instances(graph, self.motif, self.induced)
        sums = instances.edge_sums(w)
        used = sums > 0
        connectivity, importance = np.zeros((2, graph.m))
        if not used.any():
            return EdgeStrengths(connectivity, importance)
        weighed = Hypergraph.of_edges(graph.reweighted(sums).subgraph(used))
        # A cut of that graph counts an instance once for each of its edges that it cuts.
        connectivity[used] = strengths(weighed, self.planner.executor) / self.motif.most_edges_cut
        least = connectivity[used].min()
        layer = np.where(used, np.frexp(connectivity / least)[1] - 1, -1)
        layers = np.flatnonzero(np.bincount(layer[used]))

        # `sums` is over the instances in layer j or above; a layer's own are a difference.
        for j in layers:
            above = (
                instances.edge_sums(np.where(layer > j, w, 0))
                if j < layers[-1]
                else np.zeros(graph.m)
            )
            within = np.maximum(sums - above, 0)
            level = np.ldexp(least, j)
            # On a far heavier edge the difference is lost in rounding. Then count the instances by
            # their pairs in this layer: with no subtraction, though once for each such pair.
            if (lost := sums > 1e9 * np.maximum(within, level)).any():
                marked = np.zeros(len(instances.pairs) + 1)  # the last is for absent pairs
                marked[instances.pairs.find(graph.u[layer == j], graph.v[layer == j])] = 1
                counted = instances.edge_sums(np.where(layer >= j, w, 0), marked[:-1])
                within[lost] = np.minimum(counted, 2e-9 * sums)[lost]
            importance += within / level
            sums = above
        return EdgeStrengths(connectivity, importance)

    def surviving(self, _: Floats) -> "Layered":
        """There is no list to shorten."""
        return self


def importance_model(
    graph: Graph, motif: Motif, planner: Planner, induced: bool = False
) -> Listed | Layered:
    """Layers give a cruder quantity, so `auto` takes them only where a list would not fit."""
    executor = planner.executor
    layered = Layered(graph, motif, Planner(executor, "matmul"), induced)
    if planner.pipeline == "matmul":
        return layered
    count = planner.instances(graph, motif, induced).count()
    size = count * (64 + 32 * motif.size + 8 * len(motif.edges))
    if planner.pipeline == "auto" and size > executor.memory:
        return layered
    executor.require(
        size, f"listing {count:,} {motif.name} instances", f"use {option('pipeline', 'matmul')}"
    )
    return Listed(graph.n, *Matched(graph, motif, executor, induced).listing(), executor)
