"""Counts of typed motifs of three vertices, by the passes that count untyped ones.

Each slot of an adjacency gets a bit for each side of the motif that its two vertices and their
arcs can be. Every other sum is the matcher's.
"""

from functools import cached_property
from itertools import permutations

import numpy as np

from motifsparse_cli.graph import Adjacency, Rows, both_ways, upward
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.triads.triangles import root_costs
from motifsparse_cli.motifs.typed.places import Places
from motifsparse_cli.runtime import Fixed, Ints, Mask, Task, kernel, split

PLACINGS = list(permutations(range(3)))  # the places of a triangle's vertices a < b < c


class TypedTriad(Matched):
    """A triangle, or a wedge that is not induced."""

    @cached_property
    def _places(self) -> Places:
        return Places(self.graph, self.motif, self.induced)

    @cached_property
    def _slots(self) -> tuple[Adjacency, Ints]:
        """With each slot's code, as Places.sides numbers them."""
        places = self._places
        adjacency = (upward if self.motif.is_complete else both_ways)(self.graph, self.executor)
        of_vertices = places.vertices.of.take(adjacency.vertex)
        of_edges = np.append(places.edges.of, np.int32(places.edges.count))
        counts = places.vertices.count, places.edges.count + 1
        return adjacency, _codes(adjacency, of_vertices, of_edges, *counts)

    def count(self) -> int:
        if self.motif.is_complete:
            return self._triangles()
        return sum(map(self._wedges, self._places.variants))

    def _triangles(self) -> int:
        adjacency, codes = self._slots
        pattern = self._places.pattern
        sides = {ends: self._places.sides(pattern, *ends) for ends in permutations(range(3), 2)}
        bits = [
            np.packbits([sides[x[i], x[j]] for x in PLACINGS], 0, "little")[0].take(codes)
            for i, j in ((0, 1), (1, 2), (0, 2))
        ]
        # Placings that a symmetry of the shape exchanges are one instance.
        symmetries = pattern.shape.automorphisms
        copies = [min(tuple(image[a] for a in x) for image in symmetries) for x in PLACINGS]
        counts = [len({x for k, x in enumerate(copies) if own >> k & 1}) for own in range(64)]
        task = Task(_count, Fixed(adjacency.rows), *bits, np.array(counts, np.uint8))
        costs = root_costs(adjacency.rows)
        return sum(self.executor.each(task, split(costs), float(costs.sum())))

    def _wedges(self, variant: Motif) -> int:
        adjacency, codes = self._slots
        ends = next(pair for pair in variant.vertex_pairs if not variant.adjacent(*pair))
        (centre,) = {0, 1, 2}.difference(ends)
        one, other = (self._places.sides(variant, centre, end) for end in ends)
        return _pairs_of_legs(adjacency.starts, codes, one, other) // len(variant.automorphisms)


@kernel
def _codes(graph: Adjacency, of_vertices: Ints, of_edges: Ints, vertices: int, edges: int) -> Ints:
    starts, near, outward, inward, _ = graph
    codes = np.empty(len(near), np.int32)
    for a in range(len(of_vertices)):
        for slot in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
            ends = of_vertices[a] * vertices + of_vertices[np.uint32(near[slot])]
            codes[slot] = (ends * edges + of_edges[outward[slot]]) * edges + of_edges[inward[slot]]
    return codes


@kernel
def _count(
    rows: Rows, as_ab: Ints, as_bc: Ints, as_ac: Ints, counts: Ints, first: int, stop: int
) -> int:
    """As in triads/triangles.py. A placing holds if all three slots have its bit."""
    starts, neighbours = rows
    in_row = np.zeros(len(starts), np.uint8)
    found = 0
    for a in range(first, stop):
        row = range(np.uint64(starts[a]), np.uint64(starts[a + 1]))
        for ac in row:
            in_row[neighbours[ac]] = as_ac[ac]
        for ab in row:
            b, own = neighbours[ab], as_ab[ab]
            for bc in range(np.uint64(starts[b]), np.uint64(starts[b + 1] if own else 0)):
                found += counts[own & as_bc[bc] & in_row[neighbours[bc]]]
        for ac in row:
            in_row[neighbours[ac]] = 0
    return found


@kernel
def _pairs_of_legs(starts: Ints, codes: Ints, is_one: Mask, is_other: Mask) -> int:
    """The ordered pairs of two slots in one row, of which each can be its leg."""
    found = 0
    for a in range(len(starts) - 1):
        ones = others = both = 0
        for code in codes[starts[a] : starts[a + 1]]:
            ones += is_one[code]
            others += is_other[code]
            both += is_one[code] & is_other[code]
        found += ones * others - both
    return found
