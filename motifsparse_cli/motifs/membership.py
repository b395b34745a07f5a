"""Whether given vertex sets hold an instance of a motif."""

from itertools import permutations

import numpy as np

from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Mask


def are_instances(sets: Hypergraph, graph: Graph, motif: Motif, induced: bool) -> Mask:
    """Each set gets a code, with a bit for each arc; so does each way to place the motif."""
    size = motif.size
    fits = sets.sizes == size
    rows = sets.subgraph(fits).members.reshape(-1, size).astype(np.int64)
    u, v = graph.u.astype(np.int64), graph.v.astype(np.int64)
    arcs = u * graph.n + v if graph.directed else np.append(u * graph.n + v, v * graph.n + u)
    arcs = np.append(np.sort(arcs), graph.n**2)
    slots = list(permutations(range(size), 2))
    codes = np.zeros(len(rows), np.int64)
    for bit, (a, b) in enumerate(slots):
        wanted = rows[:, a] * graph.n + rows[:, b]
        codes |= (arcs[arcs.searchsorted(wanted)] == wanted).astype(np.int64) << bit
    placings = {
        sum(motif.has_arc(image[a], image[b]) << bit for bit, (a, b) in enumerate(slots))
        for image in permutations(range(size))
    }
    codes, code_of = np.unique(codes, return_inverse=True)
    holds = np.zeros(len(codes), bool)
    for placing in placings:
        holds |= (codes if induced else codes & placing) == placing
    fits[fits] = holds[code_of]
    return fits
