"""Whether given vertex sets hold an instance of a motif."""

from itertools import permutations

import numpy as np

from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.typed.places import Places
from motifsparse_cli.runtime import Ints, Mask


def are_instances(sets: Hypergraph, graph: Graph, motif: Motif, induced: bool) -> Mask:
    """Every way to place the motif is tried on all sets at once."""
    size = motif.size
    fits = sets.sizes == size
    rows = sets.subgraph(fits).members.reshape(-1, size).astype(np.int64)
    edge_at = _edges_within(rows, graph)
    vertex_fits, edge_fits = (
        np.ones((size, graph.n), bool),
        np.ones((len(motif.edges), graph.m), bool),
    )
    if motif.wanted:
        places = Places(graph, motif, induced)
        vertex_fits, edge_fits = (x.fits[:, x.of] for x in (places.vertices, places.edges))
    edge_fits = np.pad(edge_fits, ((0, 0), (0, 1)))  # for the absent edge -1
    holds = np.zeros(len(rows), bool)
    for image in permutations(range(size)):
        if any(tuple(image[a] for a in x) < image for x in motif.automorphisms):
            continue
        tests = [vertex_fits[a, rows[:, image[a]]] for a in range(size)]
        tests += [edge_fits[k, edge_at[image[a], image[b]]] for k, (a, b) in enumerate(motif.edges)]
        if induced:
            absent = (ends for ends in edge_at if not motif.has_arc(*ends))
            tests += [edge_at[image[a], image[b]] < 0 for a, b in absent]
        holds |= np.all(tests, axis=0)
    fits[fits] = holds
    return fits


def _edges_within(rows: Ints, graph: Graph) -> dict[tuple[int, int], Ints]:
    """For each two columns, the edge from the one's vertex to the other's in each row, or -1."""
    u, v = graph.u.astype(np.int64), graph.v.astype(np.int64)
    keys = u * graph.n + v if graph.directed else np.append(u * graph.n + v, v * graph.n + u)
    order = np.argsort(keys)
    keys, edges = np.append(keys[order], graph.n**2), np.append(order % max(graph.m, 1), -1)
    found = {}
    for a, b in permutations(range(rows.shape[1]), 2):
        wanted = rows[:, a] * graph.n + rows[:, b]
        at = keys.searchsorted(wanted)
        found[a, b] = np.where(keys[at] == wanted, edges[at], -1)
    return found
