"""Gives out a cone's roles, estimates its cost, and divides its roots into parts."""

import math
from collections.abc import Iterator

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.motifs.closed.cones.cone_cuts import add_cone_cuts
from motifsparse_cli.motifs.closed.cones.cone_sums import add_cone_sums
from motifsparse_cli.motifs.closed.cones.neighbourhoods import (
    Cone,
    list_cells,
)
from motifsparse_cli.motifs.closed.terms import Host, Part, Term, kinds_among
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Floats, Ints, starts_of, totals

CELLS = 1 << 18  # in a part, roughly
# For each two vertices of a neighbourhood, in a pass with slopes; and for each kind of dyad.
BYTES_PER_ENTRY, BYTES_PER_KIND = 96, 20

# In the executor's units of work.
ROOT_COST = 3000.0
MULTIPLY_COST = 0.03
ENTRY_COST = 4.0  # of building and using one entry of a matrix
CELL_COST = 10.0


def is_cone(motif: Motif) -> bool:
    return motif.size > 3 and max(_degrees(motif)) == motif.size - 1


def cone_terms(host: Host, motif: Motif, on_pairs: bool) -> list[Term]:
    return [_Products(host, motif, on_pairs)]


def _degrees(motif: Motif) -> list[int]:
    return [sum(motif.adjacent(a, b) for b in range(motif.size)) for a in range(motif.size)]


class _Products(Term):
    repeats = 1

    def __init__(self, host: Host, motif: Motif, on_pairs: bool) -> None:
        degrees = _degrees(motif)
        cast = tuple(sorted(range(motif.size), key=lambda a: -degrees[a]))
        # Each vertex of the core is the lowest of its orbit, under the symmetries that are left.
        above = np.zeros((motif.size, motif.size), bool)
        symmetries = motif.automorphisms
        for role, a in enumerate(cast[:-2]):
            above[role] = [b != a and any(image[a] == b for image in symmetries) for b in cast]
            symmetries = [image for image in symmetries if image[a] == a]
        has_cells = on_pairs and not motif.is_complete
        upward = bool(above[0, 1:].all())
        self._cone = Cone(kinds_among(motif, cast), above, len(symmetries) > 1, upward, has_cells)
        # The neighbourhoods' sizes, and at most how many cores each has.
        n = len(host.vertex)
        tails = np.repeat(np.arange(n), np.diff(host.row_starts))
        higher = totals(tails, (host.neighbours > tails).astype(float), n)
        sizes = 1 + (higher if upward else np.diff(host.row_starts))
        sizes = np.where(sizes < motif.size, 0.0, sizes)
        cores = np.prod([higher if x else sizes for x in above[0, 1:-2]], axis=0)
        cores /= math.factorial(motif.size - 3) if upward else 1
        products = MULTIPLY_COST * (1 if upward else 3) * cores * sizes**2
        entries = ENTRY_COST * sizes * (sizes + cores) + (CELL_COST * sizes**2 if has_cells else 0)
        self.costs = np.where(sizes > 0, ROOT_COST + products + entries, 1)
        matrices = (BYTES_PER_ENTRY + BYTES_PER_KIND * len(host.starts)) * sizes**2
        self.memory = float((matrices + 16 * motif.size * cores).max(initial=0))
        self._cell_starts = starts_of((sizes * (sizes - 1) // 2).astype(np.int64) * int(has_cells))

    def parts(self, host: Host, first: int, stop: int) -> Iterator[Part]:
        cells = self._cell_starts
        while first < stop:
            last = int(np.clip(cells.searchsorted(cells[first] + CELLS), first + 1, stop))
            yield _Roots(host, self._cone, first, last, cells[last] - cells[first])
            first = last


class _Roots(Part):
    def __init__(self, host: Host, cone: Cone, first: int, stop: int, cells: int) -> None:
        self._roots = host, cone, first, stop
        u, v = np.empty((2, cells), np.int32)
        if cells:
            list_cells(*self._roots, u, v)
        self.cells = Pairs(len(host.vertex), u, v)

    def add(self, w: Floats, g: Floats, g_on_cells: Floats, out: Floats) -> Floats:
        on_cells = np.zeros(len(self.cells))
        add_cone_sums(*self._roots, w, g, g_on_cells, out, on_cells)
        return on_cells

    def add_cuts(self, w: Floats, sides: Ints, out: Floats) -> None:
        add_cone_cuts(*self._roots, w, sides, out)
