"""Other tools' answers to cut questions: cuts_side.py JOB IN.npz OUT.npz, run by cuts.py."""

import sys
import time

import numpy as np
from scipy import sparse


def social(n, u, v, starts):
    """At the depths of its paper; the package's own, 10 to 20, cover all of these graphs."""
    from chszlablib import Decomposition, Graph

    matrix = sparse.csr_array((np.ones(2 * len(u)), (np.append(u, v), np.append(v, u))), (n, n))
    graph = Graph.from_csr(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32))
    for start in starts.tolist():
        found = Decomposition.motif_cluster(graph, start, method="social", bfs_depths=[1, 2, 3])
        yield np.isin(np.arange(n), found.cluster_nodes)


def _whole(w, most):
    return np.rint(w * (most / w.sum())).astype(np.int64)


def by_scipy(n, u, v, w, ends):
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    rooms = np.tile(_whole(w, 2**30), 2).astype(np.int32)
    matrix = sparse.csr_array((rooms, (np.append(u, v), np.append(v, u))), (n, n))
    for source, sink in ends.tolist():
        left = (matrix - maximum_flow(matrix, source, sink).flow) > 0
        yield np.isin(np.arange(n), breadth_first_order(left, source)[0])


def by_igraph(n, u, v, w, ends):
    import igraph

    graph = igraph.Graph(n, np.column_stack([u, v]).tolist())
    for source, sink in ends.tolist():
        side = np.array(graph.maxflow(source, sink, w.tolist()).membership)
        yield side == side[source]


def by_ortools(n, u, v, w, ends):
    from ortools.graph.python.max_flow import SimpleMaxFlow

    flow = SimpleMaxFlow()
    flow.add_arcs_with_capacity(np.append(u, v), np.append(v, u), np.tile(_whole(w, 2**61), 2))
    for source, sink in ends.tolist():
        flow.solve(source, sink)
        yield np.isin(np.arange(n), flow.get_source_side_min_cut())


def by_pymaxflow(n, u, v, w, ends):
    import maxflow

    for source, sink in ends.tolist():
        graph = maxflow.Graph[float](n, len(u))
        nodes = graph.add_nodes(n)
        graph.add_edges(u, v, w, w)
        graph.add_tedge(source, 2 * w.sum(), 0)
        graph.add_tedge(sink, 0, 2 * w.sum())
        graph.maxflow()
        yield ~graph.get_grid_segments(nodes)


if __name__ == "__main__":
    job, given, result = sys.argv[1:]
    with np.load(given) as file:
        arrays = {name: file[name][()] for name in file}
    sides, times = [], [time.perf_counter()]
    for side in globals()[job](**arrays):
        sides.append(side)
        times.append(time.perf_counter())
    np.savez(result, sides=sides, seconds=np.median(np.diff(times)))
