"""Plans sums by running totals: which of the motif's vertices takes which role.

A core is a root, a second vertex and, in a motif of five, a third. A term has cells only at its
root, so a motif may need several terms to reach its non-adjacent pairs. Of the pairs that its
symmetries exchange, one can stand for all.
"""

from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np

from motifsparse_cli.motifs.closed.terms import APART, Host, kinds_among
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Floats, Ints, totals

ROOT, SECOND, THIRD, X, Y = range(5)

# In the executor's units of work.
WEDGE_COST = 3.0  # of sorting one by its end
CORE_COST = 12.0
ENTRY_COST = 6.0  # of one candidate for a free vertex
HUB_BIAS = 3.0  # a core of three is met most often at hubs, whose buckets are the longest

Orbit = frozenset[frozenset[int]]


class Roles(NamedTuple):
    """A term, as its kernels take it."""

    kinds: Ints  # [i, j]: of the dyad from role i to role j
    anchors: Ints  # for each role, the one among whose neighbours it is sought; APART if unused
    has_third: bool
    twins: bool  # x and y have the same candidates
    lower: int  # the role that takes a lower position ...
    higher: int  # ... than this one, since a symmetry swaps them; the same role if none does
    shares: Floats  # for each role, how many pairs its pair with the root stands for


@cache
def castings(motif: Motif) -> list[tuple[int, ...]]:
    """The usable ways to give out the roles, less symmetric ones. A missing third is the root."""
    if motif.size not in (4, 5):
        return []
    found = []
    for order in permutations(range(motif.size)):
        cast = order if motif.size == 5 else (*order[:2], order[0], *order[2:])
        images = (tuple(symmetry[a] for a in cast) for symmetry in motif.automorphisms)
        if cast == min(images) and _anchors(motif, cast) is not None:
            found.append(cast)
    return found


def reaches_all_pairs(motif: Motif) -> bool:
    reached = {orbit for cast in castings(motif) for orbit in _orbits_at_root(motif, cast).values()}
    apart = (pair for pair in motif.vertex_pairs if not motif.adjacent(*pair))
    return bool(castings(motif)) and reached == {_orbit(motif, *pair) for pair in apart}


def plan_roles(host: Host, motif: Motif, on_pairs: bool) -> list[tuple[Roles, Floats]]:
    """Cheap terms, each with the cost of its roots: one, or enough to reach every pair once."""
    walks = _Walks(host)
    costs = {cast: walks.costs(_roles(motif, cast, set())) for cast in castings(motif)}
    reach = {cast: set(_orbits_at_root(motif, cast).values()) for cast in costs}
    waiting = set().union(*reach.values()) if on_pairs else set()
    chosen: list[tuple[Roles, Floats]] = []
    while waiting or not chosen:
        useful = [cast for cast in costs if reach[cast] & waiting or not waiting]
        best = min(useful, key=lambda cast: costs[cast].sum() / max(1, len(reach[cast] & waiting)))
        roles = _roles(motif, best, waiting)
        chosen.append((roles, walks.costs(roles)))
        waiting -= reach[best]
    return chosen


def _anchors(motif: Motif, cast: tuple[int, ...]) -> Ints | None:
    """None unless each role's candidates are one vertex's neighbours, or also the root's."""
    joined = kinds_among(motif, cast) != APART
    if motif.size == 4:
        joined[THIRD] = joined[:, THIRD] = False
    anchors = np.full(5, APART)
    for free in (X, Y):
        if joined[X, Y] or (joined[SECOND, free] and joined[THIRD, free]):
            return None
        anchors[free] = np.flatnonzero(joined[free])[-1]
    if joined[ROOT, SECOND]:
        anchors[SECOND] = ROOT
    for free in (Y, X):  # else it is the far end of a wedge through a free vertex
        if not joined[ROOT, SECOND] and joined[ROOT, free] and joined[SECOND, free]:
            anchors[SECOND] = free
    if joined[THIRD, :THIRD].any():
        anchors[THIRD] = np.flatnonzero(joined[THIRD, :THIRD])[-1]
    return None if APART in anchors[SECOND : motif.size - 2] else anchors


def _orbit(motif: Motif, a: int, b: int) -> Orbit:
    return frozenset(frozenset((image[a], image[b])) for image in motif.automorphisms)


def _orbits_at_root(motif: Motif, cast: tuple[int, ...]) -> dict[int, Orbit]:
    root = cast[ROOT]
    apart = (role for role, a in enumerate(cast) if a != root and not motif.adjacent(root, a))
    return {role: _orbit(motif, root, cast[role]) for role in apart}


def _roles(motif: Motif, cast: tuple[int, ...], wanted: set[Orbit]) -> Roles:
    kinds = kinds_among(motif, cast)
    if motif.size == 4:
        kinds[THIRD] = kinds[:, THIRD] = APART
    anchors = _anchors(motif, cast)
    assert anchors is not None
    orbits = {role: x for role, x in _orbits_at_root(motif, cast).items() if x in wanted}
    shares = np.zeros(5)
    for role, orbit in orbits.items():
        shares[role] = len(orbit) / list(orbits.values()).count(orbit)
    # A symmetry halves the work if it swaps two core vertices and keeps the reached pairs.
    reached = {frozenset((cast[ROOT], cast[role])) for role in orbits}
    swapped = [
        (i, j)
        for i, j in [(SECOND, ROOT), (THIRD, SECOND), (THIRD, ROOT)][: 1 if motif.size == 4 else 3]
        for image in motif.automorphisms
        if (image[cast[i]], image[cast[j]]) == (cast[j], cast[i])
        and {frozenset(image[a] for a in pair) for pair in reached} == reached
    ]
    lower, higher = swapped[0] if swapped else (ROOT, ROOT)
    twins = bool((kinds[:X, X] == kinds[:X, Y]).all())
    return Roles(kinds, anchors, motif.size == 5, twins, lower, higher, shares)


class _Walks:
    """Estimates costs from the numbers of short walks, whatever their directions."""

    def __init__(self, host: Host) -> None:
        self._degrees = np.diff(host.row_starts).astype(float)
        self._n = len(self._degrees)
        tails = np.repeat(np.arange(self._n), np.diff(host.row_starts))
        self._wedges = totals(tails, self._degrees[host.neighbours], self._n)
        self._paths = totals(tails, self._wedges[host.neighbours], self._n)

    def costs(self, roles: Roles) -> Floats:
        """For each root."""
        degrees, wedges = self._degrees, self._wedges
        # How many seconds there are, and how many neighbours each has.
        cores, onward = degrees, wedges
        if roles.anchors[SECOND] != ROOT:
            cores = np.minimum(wedges, self._n)
            onward = np.minimum(self._paths, degrees.sum())
        usual = onward / np.maximum(cores, 1)
        if roles.has_third:
            cores = cores * (degrees if roles.anchors[THIRD] == ROOT else usual)
            cores = HUB_BIAS * cores
        costs = CORE_COST * cores + 1
        for free in (X,) if roles.twins else (X, Y):
            candidates = degrees if roles.anchors[free] == ROOT else usual
            if roles.anchors[free] != ROOT and roles.kinds[ROOT, free] != APART:
                candidates = np.minimum(wedges / np.clip(wedges, 1, self._n), degrees)
                costs += WEDGE_COST * wedges
            costs += ENTRY_COST * cores * candidates
        return costs if roles.lower == roles.higher else costs / 2
