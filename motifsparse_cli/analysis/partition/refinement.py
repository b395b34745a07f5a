"""Measures a partition on a motif's true instances, and improves it there (Fiduccia, Mattheyses).

A vertex's *hold* on a part is the weight of its instances whose other vertices all lie in that
part. Moving it lowers the cut by its hold on the new part, less that on its own. A move visits
only the instances at the vertex, so no list of them all is kept.
"""

import numpy as np

from motifsparse_cli.graph import Graph
from motifsparse_cli.motifs.enumeration.rows import instance_weights
from motifsparse_cli.motifs.sums import Listing, Sums
from motifsparse_cli.runtime import Floats, Ints, Mask, kernel

FEW = 1_000_000  # instances, which are as quickly listed as summed
CANCELLING = 1e-6  # a cut under this share of the total is not found by subtracting
PATIENCE = 30  # moves in a row that reach no lower cut, after which they are taken back
MOVE_EFFORT = 2000  # of any move, in instances visited


def motif_cut(instances: Sums, w: Floats, parts: Ints) -> float:
    """A motif is connected, so an instance is uncut if all its edges are."""
    graph = instances.graph
    if isinstance(graph, Graph) and instances.size > FEW:
        inside = parts[graph.u] == parts[graph.v]
        total, uncut = (instances.edge_sums(x).sum() for x in (w, w * inside))
        if total - uncut > CANCELLING * total:
            return float(total - uncut) / instances.factors
    return sum(_tally(listing, w, parts, 0, np.empty((0, 0))) for listing in instances.listings())


class Refinement:
    """`parts` has -1 for a vertex in no instance. No part empties, and none's `loads` grow
    beyond `largest`.
    """

    def __init__(self, instances: Sums, w: Floats, parts: Ints, loads: Ints, largest: int) -> None:
        self.parts = parts.copy()
        self._w = w
        self._loads = loads
        self._sizes = np.bincount(parts[parts >= 0])
        self._room = largest - np.bincount(parts[parts >= 0], loads[parts >= 0]).astype(np.int64)
        self._around = instances.around(range(2, instances.arity + 1))
        self._holds = np.zeros((len(parts), len(self._sizes)))
        self._effort = 0
        self._cut = sum(_tally(x, w, parts, 1, self._holds) for x in instances.listings())

    def improve(self, effort: float) -> None:
        """Until a pass gains nothing, or about so many instances have been visited."""
        while self._effort < effort and self._pass(effort):
            pass

    def level(self) -> None:
        """Lighten the heaviest part, as long as a move can that adds nothing to the cut."""
        while True:
            own = self._room.argmin()
            members = np.flatnonzero((self.parts == own) & (self._loads > 0))
            holds = self._holds[members]
            is_lighter = self._room - self._loads[members, None] > self._room[own]
            moves = np.argwhere(is_lighter & (holds >= holds[:, [own]]))
            if not len(moves):
                return
            self._move(members[moves[0, 0]], moves[0, 1])

    def _pass(self, effort: float) -> bool:
        """Each vertex moves once at most, also at a loss, which a later move may make up for."""
        is_free = self.parts >= 0
        start = lowest = self._cut
        undo: list[tuple[int, int]] = []
        while len(undo) < PATIENCE and self._effort < effort:
            vertex, part = self._best_move(is_free)
            if vertex < 0:
                break
            is_free[vertex] = False
            undo.append((vertex, self.parts[vertex]))
            self._move(vertex, part)
            if self._cut < lowest * (1 - 1e-9):
                lowest = self._cut
                undo.clear()
        for vertex, part in reversed(undo):
            self._move(vertex, part)
        return lowest < start

    def _best_move(self, is_free: Mask) -> tuple[int, int]:
        self._effort += self._holds.size // 16
        return _best_move(self._holds, self.parts, is_free, self._sizes, self._loads, self._room)

    def _move(self, vertex: int, part: int) -> None:
        own = self.parts[vertex]
        for batch in self._around(np.array([vertex])):
            listing = Listing.of(len(self.parts), batch)
            self.parts[vertex] = own
            self._cut -= _tally(listing, self._w, self.parts, -1, self._holds)
            self.parts[vertex] = part
            self._cut += _tally(listing, self._w, self.parts, 1, self._holds)
            self._effort += len(batch.edges) + MOVE_EFFORT
        self.parts[vertex] = part
        self._sizes[own] -= 1
        self._sizes[part] += 1
        self._room[own] += self._loads[vertex]
        self._room[part] -= self._loads[vertex]


def _tally(listing: Listing, w: Floats, parts: Ints, sign: int, holds: Floats) -> float:
    """The weight of these instances that is cut. Their holds are added, with this sign."""
    rows = listing.hypergraph
    return _add_holds(
        rows.starts, rows.members, instance_weights(listing.edges, w), parts, sign, holds
    )


@kernel
def _add_holds(
    starts: Ints, members: Ints, w: Floats, parts: Ints, sign: int, holds: Floats
) -> float:
    cut = 0.0
    for e in range(len(w)):
        # Count the vertices in the first one's part, and in that of the first stranger.
        first = stranger = members[starts[e]]
        with_first = with_stranger = 0
        for k in range(starts[e], starts[e + 1]):
            if parts[members[k]] == parts[first]:
                with_first += 1
            elif stranger == first or parts[members[k]] == parts[stranger]:
                stranger = members[k]
                with_stranger += 1
        size = starts[e + 1] - starts[e]
        if with_first < size:
            cut += w[e]
        if sign and with_first == size:
            for k in range(starts[e], starts[e + 1]):
                holds[members[k], parts[first]] += sign * w[e]
        if sign and with_first == size - 1:
            holds[stranger, parts[first]] += sign * w[e]
        if sign and with_stranger == size - 1:
            holds[first, parts[stranger]] += sign * w[e]
    return cut


@kernel
def _best_move(
    holds: Floats, parts: Ints, is_free: Mask, sizes: Ints, loads: Ints, room: Ints
) -> tuple[int, int]:
    """The vertex and the part of the greatest gain, which may be negative; or -1."""
    best = -np.inf
    vertex = target = -1
    for x in range(len(parts)):
        if is_free[x] and sizes[parts[x]] > 1:
            for part in range(len(sizes)):
                gain = holds[x, part] - holds[x, parts[x]]
                if gain > best and part != parts[x] and loads[x] <= room[part]:
                    best, vertex, target = gain, x, part
    return vertex, target
