"""The cuts of all prefixes of a vertex order, in one pass and with no subtraction.

A hyperedge crosses the prefixes from its first vertex up to its last. That span is marked at its
two ends, on the level of the smallest aligned block that holds both. Running sums towards each
block's middle then cover it.
"""

import numpy as np

from motifsparse_cli.cuts.weighed import Weighed
from motifsparse_cli.runtime import Floats, Ints, Mask, inverse_permutation, kernel


def sweep(weighed: Weighed, potential: Floats, sign: int) -> Mask:
    """The threshold set of the potential with the highest (sign 1) or lowest (-1) ratio."""
    position = inverse_permutation(np.argsort(potential, kind="stable"))
    before, after = prefix_cuts(weighed, position).T
    score = np.divide(sign * after, before, out=np.full(len(before), -np.inf), where=before > 0)
    return position <= np.argmax(score)


def prefix_cuts(weighed: Weighed, position: Ints) -> Floats:
    """Row k is the cut of the vertices up to position k: (original, sparsifier)."""
    levels = max(1, len(position).bit_length())
    table = np.zeros((levels, 1 << levels, 2))
    edges = weighed.hypergraph
    _mark_spans(edges.starts, edges.members, edges.w, weighed.after, position, table)
    prefixes = np.zeros((1 << levels, 2))
    for level, marks in enumerate(table):
        halves, out = (array.reshape(-1, 2, 1 << level, 2) for array in (marks, prefixes))
        out[:, 0] += halves[:, 0].cumsum(axis=1)
        out[:, 1, :-1] += halves[:, 1, :0:-1].cumsum(axis=1)[:, ::-1]
    return prefixes


@kernel
def _mark_spans(
    starts: Ints, members: Ints, before: Floats, after: Floats, position: Ints, table: Floats
) -> None:
    """Every hyperedge must have two vertices or more, or its span has no level."""
    for e in range(len(before)):
        first, last = len(position), 0
        for k in range(starts[e], starts[e + 1]):
            first = min(first, position[members[k]])
            last = max(last, position[members[k]])
        level = len(table) - 1
        while not (first ^ last) >> level:
            level -= 1
        for end in (first, last):
            table[level, end, 0] += before[e]
            table[level, end, 1] += after[e]
