"""This project's side of the races in peers.py. Preparing the graph for a motif is timed."""

from collections import deque
from dataclasses import replace
from itertools import product

import numpy as np
from side import Edges, pair_summary, serve

from motifsparse_cli.analysis.census import exact_census
from motifsparse_cli.graph.graph import Graph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime.executor import Executor, limit_blas


def prepared(edges: Edges, threads: int, directed: bool = False) -> tuple[Graph, Planner]:
    graph = Graph([""] * edges.n, edges.u, edges.v, np.ones(len(edges.u)), directed)
    return graph, Planner(Executor(threads))


def anew(graph: Graph) -> Graph:
    """Without the degrees that an earlier call left in it."""
    return replace(graph)


def weights(edges: Edges, threads: int, name: str = "triangle"):
    graph, planner = prepared(edges, threads)
    motif = parse_motif(name)
    return lambda: planner.instances(anew(graph), motif).edge_sums(graph.w), np.asarray


def pairs(edges: Edges, threads: int, names: str):
    graph, planner = prepared(edges, threads, True)

    def each():
        for name, induced in product(names.split(","), (False, True)):
            instances = planner.instances(anew(graph), parse_motif(name), induced)
            sums = instances.pair_sums(graph.w)
            yield instances.pairs.u, instances.pairs.v, sums

    return lambda: deque(each(), 0), lambda _: [pair_summary(edges.n, *found) for found in each()]


def pair_graph(edges: Edges, threads: int, name: str):
    motif = parse_motif(name)
    graph, planner = prepared(edges, threads, motif.directed)

    def find():
        instances = planner.instances(anew(graph), motif)
        sums = instances.pair_sums(graph.w)
        return instances.pairs.u, instances.pairs.v, sums

    return find, lambda found: pair_summary(edges.n, *found)


def count(edges: Edges, threads: int, name: str):
    graph, planner = prepared(edges, threads)
    motif = parse_motif(name)
    return lambda: planner.instances(anew(graph), motif, counting=True).count(), np.asarray


def census(edges: Edges, threads: int):
    graph, planner = prepared(edges, threads)
    return lambda: exact_census(anew(graph), planner), lambda found: list(found.values())


if __name__ == "__main__":
    with limit_blas():
        serve(
            {job.__name__: job for job in (weights, pairs, pair_graph, count, census)}, warm_up=True
        )
