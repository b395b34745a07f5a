"""NetworKit from file to file: networkit_files.py GRAPH THREADS JOB [OUTPUT [SHARE]].

The job `score` reads a graph and scores its triangles, `weigh` also writes the scores, and any
other names a sparsifier. The graph's labels are numbers from 0, with a space between them.
"""

import sys

import networkit
from networkit import sparsification

path, threads, job, *rest = sys.argv[1:]
networkit.setNumberOfThreads(int(threads))
graph = networkit.graphio.EdgeListReader(" ", 0).read(path)
graph.removeSelfLoops()
graph.indexEdges()
if job in ("score", "weigh"):
    scorer = sparsification.TriangleEdgeScore(graph).run()
    if job == "weigh":
        weighted = sparsification.EdgeScoreAsWeight(graph, scorer.scores(), False, 0, 1)
        graph = weighted.getWeightedGraph()
else:
    settings = (0.6, 5.0) if job == "ForestFireSparsifier" else ()  # its chance and burnt ratio
    graph = getattr(sparsification, job)(*settings).getSparsifiedGraphOfSize(graph, float(rest[1]))
if rest:
    networkit.graphio.EdgeListWriter("\t", 0).write(graph, rest[0])
