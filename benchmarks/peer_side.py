"""The peers' side of the races in peers.py. It runs in the peers' own environment."""

from collections import deque
from itertools import combinations, product

import numpy as np
from side import Edges, pair_summary, serve

SHAPES = {
    "star4": "a-b,a-c,a-d",
    "path4": "a-b,b-c,c-d",
    "paw": "a-b,b-c,c-a,c-d",
    "cycle4": "a-b,b-c,c-d,d-a",
    "diamond": "a-b,b-c,c-d,d-a,a-c",
    "clique4": ",".join(map("-".join, combinations("abcd", 2))),
}


def triangle_edge_score(edges: Edges, threads: int):
    import networkit

    networkit.setNumberOfThreads(threads)
    graph = networkit.GraphFromCoo((edges.u.astype(np.uint64), edges.v.astype(np.uint64)), edges.n)
    graph.indexEdges()

    def in_order(scorer):
        ids = map(graph.edgeId, edges.u.tolist(), edges.v.tolist())
        return np.array(scorer.scores())[list(ids)]

    return networkit.sparsification.TriangleEdgeScore(graph).run, in_order


def motifcluster(edges: Edges, threads: int, names: str, method: str):
    from motifcluster.motifadjacency import build_motif_adjacency_matrix
    from scipy import sparse

    matrix = sparse.csr_matrix((np.ones(len(edges.u)), (edges.u, edges.v)), (edges.n, edges.n))
    matrix = matrix.toarray() if method == "dense" else matrix

    def summary(found):
        upper = sparse.triu(found, format="coo")
        return pair_summary(edges.n, upper.row, upper.col, upper.data)

    def each():
        for name, kind in product(names.split(","), ("func", "struc")):
            yield build_motif_adjacency_matrix(matrix, name, kind, "unweighted", method)

    return lambda: deque(each(), 0), lambda _: list(map(summary, each()))


def pivoter(edges: Edges, threads: int, name: str, backend: str):
    import pivoterpy

    size = int(name[-1])
    ends = list(zip(edges.u.tolist(), edges.v.tolist(), strict=True))
    graph = pivoterpy.from_edge_list(ends)

    def in_order(solver):
        counts = {frozenset(edge): by_size for edge, by_size in solver.edge_counts.items()}
        return [sum(counts[frozenset(edge)][size : size + 1]) for edge in ends]

    return lambda: pivoterpy.pivoter(graph, "edge", backend, threads, size, size), in_order


def graphblas(edges: Edges, threads: int, name: str):
    """Two sources that share S targets are in S(S - 1)/2 bifans; 4-cycles are the same."""
    import graphblas as gb

    gb.ss.config["nthreads"] = threads
    a = gb.Matrix.from_coo(edges.u, edges.v, 1.0, nrows=edges.n, ncols=edges.n)
    if name == "cycle4":
        a = a.ewise_add(a.T).new()

    def sharing(one, other):
        return gb.select.offdiag(one @ other).new()

    def opposite(shared):
        upper = gb.select.valuegt(gb.select.triu(shared).new(), 1).new()
        return (upper * (upper - 1).new() / 2).new()

    def pair_graph():
        shared = sharing(a, a.T)
        arcs = ((shared - 1).new() @ a).new(mask=a.S)
        out = opposite(shared)
        if name == "bifan":
            out(gb.binary.plus) << opposite(sharing(a.T, a))
            arcs = arcs.ewise_add(arcs.T).new()
        out(gb.binary.plus) << gb.select.triu(arcs)
        return out.wait()

    return pair_graph, lambda found: pair_summary(
        edges.n, *(x.astype(t) for x, t in zip(found.to_coo(), (int, int, float), strict=True))
    )


def as_igraph(edges: Edges):
    import igraph

    return igraph.Graph(edges.n, np.column_stack([edges.u, edges.v]))


def pattern(name: str):
    import igraph

    return igraph.Graph.TupleList(edge.split("-") for edge in SHAPES.get(name, name).split(","))


def cliques(edges: Edges, threads: int, name: str):
    graph, size = as_igraph(edges), pattern(name).vcount()
    return lambda: graph.cliques(size, size), len


def simple_cycles(edges: Edges, threads: int, name: str):
    graph, size = as_igraph(edges), pattern(name).vcount()
    return lambda: graph.simple_cycles(min=size, max=size), len


def vf2(edges: Edges, threads: int, name: str):
    graph, shape = as_igraph(edges), pattern(name)
    symmetries = shape.count_automorphisms()
    return lambda: graph.count_subisomorphisms_vf2(shape), lambda found: found // symmetries


def lad(edges: Edges, threads: int, name: str):
    graph, shape = as_igraph(edges), pattern(name)
    symmetries = shape.count_automorphisms()
    return lambda: graph.get_subisomorphisms_lad(shape), lambda found: len(found) // symmetries


def randesu(edges: Edges, threads: int, name: str | None = None):
    """Induced counts; with a pattern, its copies in each induced class are added up."""
    graph, shape = as_igraph(edges), pattern(name or "paw")

    def counts(found):
        if name is None:
            return [found[pattern(each).isoclass()] for each in SHAPES]
        classes = (graph.Isoclass(shape.vcount(), at) for at in range(len(found)))
        copies = [each.count_subisomorphisms_vf2(shape) for each in classes]
        return int(np.nan_to_num(found) @ copies) // shape.count_automorphisms()

    return lambda: graph.motifs_randesu(shape.vcount()), counts


def orca(edges: Edges, threads: int):
    from orbit_count._orca import motif_counts  # the public function would convert from NetworkX

    graph = "node", 4, edges.n, np.column_stack([edges.u, edges.v]).astype(int)
    # For each of SHAPES: one of its orbits, and how many vertices are in that.
    orbits, sizes = [7, 4, 9, 8, 12, 14], [1, 2, 1, 4, 2, 4]
    return lambda: motif_counts(*graph), lambda x: x.sum(axis=0)[orbits] // sizes


if __name__ == "__main__":
    jobs = triangle_edge_score, motifcluster, cliques, simple_cycles, vf2, lad, randesu, orca
    jobs += pivoter, graphblas
    serve({job.__name__: job for job in jobs}, warm_up=False)
