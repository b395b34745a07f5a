"""The links of `cycle4` and `bifan`, at the cost of their wedges and not of their instances.

With the diagonals ab and cd, [an instance is cut] is also

    (y summed over its four sides)/4 + (y(ab) + y(cd))/2 - y(ab) y(cd)/2.

So only diagonals have links. That of ab joins every two of its wedges, with the product of their
weights. A cut of it is P(S) P(not S) - N(S) N(not S), where P and N add up the wedges' weights in
the graphs of positive and of negative sign. The points (P(S), N(S)) lie in a polygon, and such a
function is largest on its boundary.
"""

from functools import partial

import numpy as np

from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import (
    Executor,
    Floats,
    Ints,
    SortedRows,
    inlined,
    kernel,
    sorted_rows,
    split,
    totals,
)
from motifsparse_cli.verify.proofs.links.max_cut import DOUBLE

WORK_PER_WEDGE = 60


def has_twin_diagonals(motif: Motif) -> bool:
    """Whether it is `cycle4` or `bifan`, however written, and without types."""
    if motif.wanted:
        return False
    heads, tails = ({edge[end] for edge in motif.edges} for end in (0, 1))
    is_bifan = motif.directed and len(motif.edges) == 4 and len(heads) == len(tails) == 2
    return motif.is_four_cycle or (is_bifan and motif.size == 4)


class DiagonalLinks:
    def __init__(self, graph: Graph, pairs: Pairs, executor: Executor) -> None:
        self._pairs = pairs
        self._executor = executor
        u, v, edges = graph.u, graph.v, np.arange(graph.m, dtype=np.int32)
        if not graph.directed:
            u, v, edges = np.concatenate([u, v]), np.concatenate([v, u]), np.tile(edges, 2)
        self._ways = []  # rows that lead from a vertex to a wedge's middle, and on to its other end
        for tails, heads in [(u, v), (v, u)] if graph.directed else [(u, v)]:
            there = sorted_rows(tails, heads, graph.n, executor)
            back = sorted_rows(heads, tails, graph.n, executor)
            costs = WORK_PER_WEDGE * totals(tails, np.diff(back.starts)[heads] / 2, graph.n)
            there, back = (x._replace(items=edges[x.items]) for x in (there, back))
            self._ways.append((there, back, costs))
        self.work = float(sum(costs.sum() for *_, costs in self._ways))

    def losses(self, weights: Floats, mixes: Floats, signed_pairs: Floats) -> Floats:
        """For each mix: what the signed pair graph exceeds three times the terms above by."""
        diagonal = np.zeros_like(signed_pairs)
        for there, back, costs in self._ways:
            add = partial(_add_diagonals, there, back, self._pairs.rows, weights, mixes, diagonal)
            self._executor.each(add, split(costs), float(costs.sum()))
        return signed_pairs / 4 - diagonal * (3 / 4)


@kernel
def _add_diagonals(
    there: SortedRows,
    back: SortedRows,
    partners: SortedRows,
    weights: Floats,
    mixes: Floats,
    out: Floats,
    roots: tuple[int, int],
) -> None:
    """Add at each pair its signed weight as a diagonal, less the bound on its link's cuts."""
    n = len(there.starts) - 1
    cursor = np.zeros(n, np.int64)
    wedges = np.empty((2, 0))
    order = np.empty(n, np.int64)
    for a in range(roots[0], roots[1]):
        # Count the wedges to each later vertex; only the pairs' get room, and a positive cursor.
        slots = range(partners.starts[a], partners.starts[a + 1])
        _walk(there, back, weights, a, cursor, wedges, False)
        total = 0
        for slot in slots:
            count = -cursor[partners.columns[slot]]
            cursor[partners.columns[slot]] = total + 1
            total += count
        if total > wedges.shape[1]:
            wedges = np.empty((2, 2 * total))
        _walk(there, back, weights, a, cursor, wedges, True)
        first = 0
        for slot in slots:
            stop = cursor[partners.columns[slot]] - 1
            cursor[partners.columns[slot]] = 0
            if stop - first > 1:
                before, after = wedges[0][first:stop], wedges[1][first:stop]
                _add_link(before, after, mixes, order[: stop - first], out, partners.items[slot])
            first = stop


@kernel
def _walk(
    there: SortedRows,
    back: SortedRows,
    weights: Floats,
    a: int,
    cursor: Ints,
    wedges: Floats,
    entering: bool,
) -> None:
    """Over the wedges from a to later vertices: count them downward, or enter their weights."""
    for out in range(there.starts[a], there.starts[a + 1]):
        middle = there.columns[out]
        for on in range(back.starts[middle + 1] - 1, back.starts[middle] - 1, -1):
            b = back.columns[on]
            if b <= a:
                break
            if not entering:
                cursor[b] -= 1
            elif cursor[b] > 0:
                for k in range(2):
                    weight = weights[there.items[out], k] * weights[back.items[on], k]
                    wedges[k, cursor[b] - 1] = weight
                cursor[b] += 1
            else:
                cursor[b] = 0


@inlined
def _products(weights: Floats) -> float:
    """Of every two, with no subtraction."""
    total = running = 0.0
    for weight in weights:
        total += running * weight
        running += weight
    return total


@kernel
def _add_link(
    before: Floats, after: Floats, mixes: Floats, order: Ints, out: Floats, pair: int
) -> None:
    # The wedges that the sparsifier lacks are all alike in direction; the others go by theirs.
    kept = 0
    for i in range(len(before)):
        order[i] = i
        if after[i] > 0:
            order[kept], order[i] = i, order[kept]
            kept += 1
    if kept > 1:
        turns = before[order[:kept]] / after[order[:kept]]
        order[:kept] = order[:kept][np.argsort(turns)]
    old, new = _products(before), _products(after)
    for k in range(len(mixes)):
        x, y = mixes[k]
        free = max(x, 0) * old + max(y, 0) * new
        bound = min(free, _boundary_bound(before, after, x, y, order)) if free else 0.0
        out[k, pair] += x * old + y * new - bound


@kernel
def _boundary_bound(before: Floats, after: Floats, x: float, y: float, order: Ints) -> float:
    """The two sides of the polygon add the wedges in this order, and in its reverse.

    The heaviest wedge stays outside S, which loses no cut and makes the polygon smaller.
    """
    old_total = new_total = most = 0.0
    heaviest = 0
    for i in range(len(order)):
        old_total += before[i]
        new_total += after[i]
        heft = abs(x) * before[i] ** 2 + abs(y) * after[i] ** 2
        if heft > most:
            most, heaviest = heft, i
    most = old = new = 0.0
    for step in (1, -1):
        old = new = 0.0
        for i in order[::step]:
            if i == heaviest:
                continue
            # Along this edge the cut is value + slope t - bend t², for t from 0 to 1.
            value = x * old * (old_total - old) + y * new * (new_total - new)
            slope = x * before[i] * (old_total - 2 * old) + y * after[i] * (new_total - 2 * new)
            bend = x * before[i] ** 2 + y * after[i] ** 2
            rise = slope * (slope / bend) / 4 if 0 < slope < 2 * bend else slope - bend
            most = max(most, value + rise)
            old += before[i]
            new += after[i]
    rounding = 8 * (len(order) + 4) * DOUBLE
    return most + rounding * (abs(x) * old * old_total + abs(y) * new * new_total)
