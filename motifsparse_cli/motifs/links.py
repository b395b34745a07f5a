"""A motif of three vertices as links: what it asks of one pair, seen from one of the two.

A link's kind is a set of arcs: OUTWARD, INWARD or both. It weighs the product of those arcs. An
undirected edge is always OUTWARD.
"""

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, Mask, starts_of
from motifsparse_cli.motifs.adjacency import Adjacency
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.plan import INWARD, OUTWARD


def kind_of(motif: Motif, a: int, b: int) -> int:
    return OUTWARD * motif.has_arc(a, b) + INWARD * (motif.directed and motif.has_arc(b, a))


def offers(graph: Adjacency, kind: int, exactly: bool) -> Mask:
    """The slots that hold a link of this kind and, if `exactly`, no further arc."""
    outward, inward = graph.outward >= 0, graph.inward >= 0
    if kind == OUTWARD + INWARD:
        return outward & inward
    wanted, other = (outward, inward) if kind == OUTWARD else (inward, outward)
    return wanted & ~other if exactly else wanted


def kept_starts(graph: Adjacency, keep: Mask) -> Ints:
    """The starts of the rows, were they cut down to these slots."""
    return starts_of(keep).take(graph.starts)


def arcs_of(graph: Adjacency, kind: int, slots: Ints) -> Ints:
    """Two rows: each link's arcs. The second is -1 where there is only one."""
    first = (graph.outward if kind & OUTWARD else graph.inward).take(slots)
    both = kind == OUTWARD + INWARD
    return np.stack([first, graph.inward.take(slots) if both else np.full_like(first, -1)])


def link_weights(arcs: Ints, w: Floats) -> Floats:
    padded = np.append(w, 1.0)
    return padded.take(arcs[0]) * padded.take(arcs[1])


def onto_arcs(arcs: Ints, sums: Floats, m: int) -> Floats:
    """Credit each link's sum to its arcs."""
    return np.add(*(np.bincount(row + 1, sums, m + 1)[1:] for row in arcs), dtype=float)
