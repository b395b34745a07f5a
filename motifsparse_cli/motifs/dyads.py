"""Dyads: the arcs between two vertices, seen from one of the two.

A dyad's kind is OUTWARD, INWARD or MUTUAL, and it weighs the product of those arcs. A motif of
three vertices is two or three dyads, so its kernels need not know about directions.
"""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Adjacency
from motifsparse_cli.motifs.pattern import INWARD, MUTUAL, OUTWARD, Motif
from motifsparse_cli.runtime import Floats, Ints, inlined, kernel


class Dyads(NamedTuple):
    """Dyads starts[k, a]:starts[k, a + 1] are those of the k-th kind from position a."""

    starts: Ints
    slots: Ints  # in the adjacency
    arcs: Ints  # two rows, of which the second is -1 where there is only one arc


def leg_kinds(motif: Motif) -> Ints:
    """The one or two kinds of dyad from a wedge's centre. An undirected edge weighs as one arc."""
    ends = next(pair for pair in motif.vertex_pairs if not motif.adjacent(*pair))
    (centre,) = {0, 1, 2}.difference(ends)
    kinds = {motif.dyad(centre, end) for end in ends} if motif.directed else {OUTWARD}
    return np.array(sorted(kinds))


@inlined
def dyad_at(outward: Ints, inward: Ints, slot: int | np.int64) -> int:
    """The kind at a slot of an adjacency, without a branch: directions are unpredictable."""
    return OUTWARD * int(outward[slot] >= 0) + INWARD * int(inward[slot] >= 0)


@inlined
def dyad_weight(w: Floats, outward: Ints, inward: Ints, slot: int, kind: int) -> float:
    leaving: float = w[outward[slot]] if kind & OUTWARD else 1.0
    entering: float = w[inward[slot]] if kind & INWARD else 1.0
    return leaving * entering


@inlined
def slot_between(starts: Ints, near: Ints, a: int, b: int) -> int:
    """From position a to b, or -1. A branch in the bisection would often be mispredicted."""
    low = np.uint64(starts[a])
    size = np.uint64(starts[a + 1]) - low
    while size > 1:
        half = size >> np.uint64(1)
        low += half * np.uint64(near[low + half] <= b)
        size -= half
    return int(np.int64(low)) if near[low] == b else -1


@kernel
def find_dyads(graph: Adjacency, kinds: Ints, exactly: bool) -> Dyads:
    """The dyads of each kind in turn; if `exactly`, those with no further arc."""
    row_starts, neighbours, outward, inward, _ = graph
    starts = np.empty((len(kinds), len(row_starts)), np.int64)
    slots = np.empty(len(kinds) * len(neighbours) + 1, np.int32)
    # Select the slots. Each is written, and kept only if it matches, which needs no branch.
    filled = np.uint64(0)
    for k, kind in enumerate(kinds):
        compared = MUTUAL if exactly else kind
        starts[k, 0] = filled
        for a in range(len(row_starts) - 1):
            for slot in range(np.uint64(row_starts[a]), np.uint64(row_starts[a + 1])):
                slots[filled] = slot
                filled += np.uint64(dyad_at(outward, inward, slot) & compared == kind)
            starts[k, a + 1] = filled
    # Look up their arcs.
    arcs = np.empty((2, np.int64(filled)), np.int32)
    for k, kind in enumerate(kinds):
        first_arc = outward if kind & OUTWARD else inward
        for dyad in range(np.uint64(starts[k, 0]), np.uint64(starts[k, -1])):
            arcs[0, dyad] = first_arc[np.uint32(slots[dyad])]
            arcs[1, dyad] = inward[np.uint32(slots[dyad])] if kind == MUTUAL else -1
    return Dyads(starts, slots[:filled], arcs)


@kernel
def dyad_weights(arcs: Ints, w: Floats) -> Floats:
    """The product of each dyad's arcs. The missing arc, -1, reads a leading 1 with no branch."""
    padded = np.append(1.0, w)
    out = np.empty(arcs.shape[1])
    for dyad in range(len(out)):
        out[dyad] = padded[np.uint32(arcs[0, dyad] + 1)] * padded[np.uint32(arcs[1, dyad] + 1)]
    return out


def onto_arcs(arcs: Ints, sums: Floats, m: int) -> Floats:
    """Credit each dyad's sum to its arcs."""
    return np.add(*(np.bincount(row + 1, sums, m + 1)[1:] for row in arcs), dtype=float)
