"""Turns a motif into the tables that steer the matcher."""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Ints, Mask

OUTWARD, INWARD = 1, 2


class Plan(NamedTuple):
    """The matcher places one motif vertex per level. Tables [j, i] concern an earlier level i."""

    column: Ints  # the motif vertex that level j places
    anchor: Ints  # the earlier level among whose neighbours level j looks
    need: Ints  # [j, i]: the arcs (OUTWARD from i, INWARD to i) that must be present
    care: Ints  # [j, i]: the arcs that are compared with `need`
    below: Mask  # [j, i]: level j must take a lower rank than level i
    marks: Mask  # whether a later level looks up this level's neighbours
    links: Ints  # for each motif edge: (earlier level, later level, OUTWARD or INWARD)


def make_plan(motif: Motif, induced: bool) -> Plan:
    order = _matching_order(motif)
    size = motif.size
    need = np.zeros((size, size), np.int64)
    for i, j in motif.vertex_pairs:
        a, b = order[i], order[j]
        need[j, i] = OUTWARD * motif.has_arc(a, b) + INWARD * motif.has_arc(b, a)
    care = np.tril(np.full_like(need, OUTWARD + INWARD), -1) if induced else need
    anchor = np.array([0, *(np.flatnonzero(row)[-1] for row in need[1:])])
    looked_up = care > 0
    looked_up[np.arange(size), anchor] = False
    levels = [(order.index(a), order.index(b)) for a, b in motif.edges]
    links = np.array([(i, j, OUTWARD) if i < j else (j, i, INWARD) for i, j in levels])
    below = _break_symmetry(motif, order)
    return Plan(np.array(order), anchor, need, care, below, looked_up.sum(axis=0) > 0, links)


def _matching_order(motif: Motif) -> list[int]:
    """Next comes the vertex with most placed neighbours, so that dead ends show early."""
    order: list[int] = []

    def promise(a: int) -> tuple[int, int]:
        near = [b for b in range(motif.size) if motif.adjacent(a, b)]
        return len(set(near).intersection(order)), len(near)

    while len(order) < motif.size:
        order.append(max((a for a in range(motif.size) if a not in order), key=promise))
    return order


def _break_symmetry(motif: Motif, order: list[int]) -> Mask:
    """Ordering constraints that exactly one embedding of each instance meets (Grochow, Kellis).

    Each vertex outranks the rest of its orbit under the symmetries that fix the earlier ones.
    """
    below = np.zeros((motif.size, motif.size), bool)
    symmetries = motif.automorphisms
    for i, a in enumerate(order):
        for b in {image[a] for image in symmetries} - {a}:
            below[order.index(b), i] = True
        symmetries = [image for image in symmetries if image[a] == a]
    return below
