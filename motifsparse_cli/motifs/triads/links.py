"""A motif of three vertices as links: what it asks of one pair, seen from one of the two.

A link's kind is a set of arcs: OUTWARD, INWARD or both. It weighs the product of those arcs. An
undirected edge is always OUTWARD.
"""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Adjacency
from motifsparse_cli.motifs.enumeration.plan import INWARD, OUTWARD
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Floats, Ints, kernel


def kind_of(motif: Motif, a: int, b: int) -> int:
    return OUTWARD * motif.has_arc(a, b) + INWARD * (motif.directed and motif.has_arc(b, a))


class Links(NamedTuple):
    """Links starts[k, a]:starts[k, a + 1] are those of the k-th kind from rank a."""

    starts: Ints
    slots: Ints
    arcs: Ints  # two rows, of which the second is -1 where there is only one arc


def links_of(graph: Adjacency, kinds: Ints, exactly: bool) -> Links:
    """The links of each kind in turn; if `exactly`, those with no further arc."""
    starts = np.empty((len(kinds), len(graph.starts)), np.int64)
    slots = np.empty(len(kinds) * len(graph.near) + 1, np.int32)
    return Links(starts, *_find_links(graph, kinds, exactly, starts, slots))


@kernel
def _find_links(
    graph: Adjacency, kinds: Ints, exactly: bool, starts: Ints, slots: Ints
) -> tuple[Ints, Ints]:
    (rows, _, outward, inward, _), filled = graph, np.uint64(0)
    for k, kind in enumerate(kinds):
        matters = OUTWARD + INWARD if exactly else kind
        starts[k, 0] = filled
        for a in range(len(rows) - 1):
            for slot in range(np.uint64(rows[a]), np.uint64(rows[a + 1])):
                held = OUTWARD * (outward[slot] >= 0) + INWARD * (inward[slot] >= 0)
                slots[filled] = slot
                filled += np.uint64(held & matters == kind)
            starts[k, a + 1] = filled
    arcs = np.empty((2, np.int64(filled)), np.int32)
    for k, kind in enumerate(kinds):
        side = outward if kind & OUTWARD else inward
        for link in range(np.uint64(starts[k, 0]), np.uint64(starts[k, -1])):
            at = np.uint32(slots[link])
            arcs[0, link], arcs[1, link] = side[at], inward[at] if kind == OUTWARD + INWARD else -1
    return slots[:filled], arcs


@kernel
def link_weights(arcs: Ints, w: Floats) -> Floats:
    padded, out = np.append(1.0, w), np.empty(arcs.shape[1])
    for link in range(len(out)):
        out[link] = padded[np.uint32(arcs[0, link] + 1)] * padded[np.uint32(arcs[1, link] + 1)]
    return out


def onto_arcs(arcs: Ints, sums: Floats, m: int) -> Floats:
    """Credit each link's sum to its arcs."""
    return np.add(*(np.bincount(row + 1, sums, m + 1)[1:] for row in arcs), dtype=float)
