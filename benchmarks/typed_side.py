"""DotMotif's count and seconds: typed_side.py EDGES CELLS MOTIF, run by typed.py."""

import csv
import sys
import time

import networkx
from dotmotif import GrandIsoExecutor, Motif

edges, cells, text = sys.argv[1:]
graph = networkx.read_edgelist(edges, create_using=networkx.DiGraph, data=False)
graph.remove_edges_from(list(networkx.selfloop_edges(graph)))
with open(cells) as file:
    types = {row["id"]: row["celltype"] for row in csv.DictReader(file)}
networkx.set_node_attributes(graph, {x: types.get(x, "") for x in graph}, "celltype")
started = time.perf_counter()
found = GrandIsoExecutor(graph=graph).find(Motif(text))
print(len(found), time.perf_counter() - started)
