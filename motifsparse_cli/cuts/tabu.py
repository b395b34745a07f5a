"""Tabu search for vertex sets whose cut has an extreme ratio.

A bad set is a few heavy vertices with the light ones that hang on them. So a *step* moves one heavy
vertex, even at a loss, and then the light ones that gain by following. A move visits only the
hyperedges at its vertex, and a step looks only at the vertices that moves have reached.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.climbing import REMAINDER
from motifsparse_cli.cuts.weighed import Weighed
from motifsparse_cli.runtime import Floats, Ints, Mask, inlined, kernel
from motifsparse_cli.runtime.vectors import AHEAD, prefetch

SIGNS = (-1, 1)  # push the ratio down, and up
TENURE = 8  # a heavy vertex rests for up to so many steps after its move
COVERS = 3  # a start is passed over if so many walks have ended with each of its vertices
LOOKS = 4  # at vertices, that cost as much as a visit to a hyperedge


class Found(NamedTuple):
    vertices: Ints  # rising
    push: float  # the ratio, times the sign in which it was pushed


class Walk(NamedTuple):
    """From one start."""

    steps: int
    patience: int  # steps in a row without a rise
    rise: float  # the least in the ratio that counts
    heavy: tuple[float, float]  # from which share of the cut a degree is; drawn between these
    reach: float  # no vertex moves that has over so many times the start's largest degree


class _Rows(NamedTuple):
    starts: Ints
    members: Ints
    touch_starts: Ints
    touching: Ints
    w: Floats  # two columns, here and below: the original and the sparsifier
    degrees: Floats


class _State(NamedTuple):
    inside: Ints
    counts: Ints  # of each hyperedge's vertices inside
    gains: Floats  # what the cut gains if a vertex goes from outside to inside
    cut: Floats  # its two values, and the floor under which the first may be only rounding
    is_reached: Mask
    reached: Ints
    tallies: Ints  # how many are reached, and the effort so far
    rests_until: Ints


class Tabu:
    """The hypergraph's last vertex stays outside. Several threads may use it."""

    def __init__(self, weighed: Weighed) -> None:
        rows, after = weighed
        degrees = np.column_stack([rows.degrees(), rows.reweighted(after).degrees()])
        w = np.column_stack([rows.w, after])
        self._rows = _Rows(rows.starts, rows.members, *rows.incidence, w, degrees)

    def pairs(self, sign: int) -> list[Ints]:
        """Each vertex with its best partner, or alone if that is better; best first.

        A sign of 1 pushes the ratio up, and -1 down.
        """
        partners, pushes = _partners(self._rows, self._state(), float(sign))
        vertices = np.arange(len(partners))
        is_repeat = (partners < vertices) & (partners[partners] == vertices)
        order = np.argsort(-pushes, kind="stable")
        order = order[(pushes[order] > -np.inf) & ~is_repeat[order]]
        pairs = np.column_stack([order, partners[order]])
        sizes = 1 + (pairs[:, 0] != pairs[:, 1])
        return [pair[:size] for pair, size in zip(pairs, sizes.tolist(), strict=True)]

    def search(
        self, starts: Sequence[Ints], sign: int, walk: Walk, effort: float, seed: int
    ) -> list[Found]:
        """Walks from the starts in their order, for about so many visits to hyperedges."""
        bounds = np.cumsum([0, *map(len, starts)])
        members = np.concatenate([np.empty(0, np.int64), *starts])
        given = bounds, members, float(sign), walk, float(effort), seed
        sets, pushes = _search(self._rows, self._state(), *given)
        return ranked(list(map(Found, map(np.sort, sets), pushes)))

    def _state(self) -> _State:
        """Of the empty set."""
        rows = self._rows
        n = len(rows.degrees)
        return _State(
            inside=np.zeros(n, np.int8),
            counts=np.zeros(len(rows.w), np.int32),
            gains=rows.degrees.copy(),
            cut=np.zeros(3),
            is_reached=np.arange(n) == n - 1,
            reached=np.empty(n, np.uint32),
            tallies=np.zeros(2, np.int64),
            rests_until=np.zeros(n, np.int64),
        )


def ranked(found: list[Found]) -> list[Found]:
    """Each set once, best first."""
    distinct = {x.vertices.tobytes(): x for x in found}
    return sorted(distinct.values(), key=lambda x: -x.push)


@kernel
def _partners(rows: _Rows, state: _State, sign: float) -> tuple[Ints, Floats]:
    """A vertex that is best alone is its own partner."""
    inside, _, gains, cut, _, reached, tallies, _ = state
    partners = np.arange(len(inside) - 1)
    pushes = np.full(len(partners), -np.inf)
    for vertex in range(len(partners)):
        _move(rows, state, vertex)
        if cut[0] > 0:
            pushes[vertex] = sign * cut[1] / cut[0]
        for k in range(1, tallies[0]):
            below, above = _moved(cut, gains, inside, reached[k])
            if below > cut[2] and sign * above > pushes[vertex] * below:
                partners[vertex] = reached[k]
                pushes[vertex] = sign * above / below
        _clear(rows, state)
    return partners, pushes


@kernel
def _search(
    rows: _Rows,
    state: _State,
    bounds: Ints,
    members: Ints,
    sign: float,
    walk: Walk,
    effort: float,
    seed: int,
) -> tuple[list[Ints], list[float]]:
    np.random.seed(seed)
    covers = np.zeros(len(rows.degrees), np.int64)
    sets, pushes = [], []
    for k in range(len(bounds) - 1):
        if state.tallies[1] > effort:
            break
        is_new = False
        heaviest = 0.0
        for x in members[bounds[k] : bounds[k + 1]]:
            is_new |= covers[x] < COVERS
            heaviest = max(heaviest, rows.degrees[x, 0])
        if not is_new:
            continue
        for x in members[bounds[k] : bounds[k + 1]]:
            _move(rows, state, x)
        if state.cut[0] > state.cut[2]:
            ceiling = heaviest * walk.reach ** np.random.random()
            best, push = _walk(rows, state, sign, walk, ceiling, 2 * effort)
            for x in best:
                covers[x] += 1
            sets.append(best)
            pushes.append(push)
        _clear(rows, state)
    return sets, pushes


@kernel
def _walk(
    rows: _Rows, state: _State, sign: float, walk: Walk, ceiling: float, effort: float
) -> tuple[Ints, float]:
    """The best set on a walk from the present one, and its push."""
    cut = state.cut
    least, most = walk.heavy
    share = least * (most / least) ** np.random.random()
    best_set = _members(state)
    best = sign * cut[1] / cut[0]
    idle = 0
    for clock in range(walk.steps):
        # A start may be a light vertex short of its best, so the first step moves no heavy one.
        x = _cheapest(rows, state, sign, share * cut[0], ceiling, clock) if clock else -1
        if x >= 0:
            _move(rows, state, x)
            state.rests_until[x] = clock + 2 + np.random.randint(TENURE)
        _follow(rows, state, sign, min(share * cut[0], ceiling), walk.rise, clock)
        push = sign * cut[1] / cut[0]
        idle = 0 if push > best + walk.rise else idle + 1
        if push > best + REMAINDER:
            best_set = _members(state)
            best = push
        if idle > walk.patience or state.tallies[1] > effort:
            break
    return best_set, best


@inlined
def _moved(cut: Floats, gains: Floats, inside: Ints, x: int) -> tuple[float, float]:
    """The cut's two values if x moves."""
    step = 1 - 2 * inside[x]
    return cut[0] + step * gains[x, 0], cut[1] + step * gains[x, 1]


@kernel
def _cheapest(
    rows: _Rows, state: _State, sign: float, floor: float, ceiling: float, clock: int
) -> int:
    """Among the degrees between these two, the vertex that pushes most for its degree; or -1.

    The largest push would be a hub's, and the least loss the lightest vertex's.
    """
    inside, _, gains, cut, _, reached, tallies, rests_until = state
    degrees = rows.degrees
    ratio = cut[1] / cut[0]
    chosen = -1
    top = -np.inf
    for k in range(tallies[0]):
        x = reached[k]
        below, above = _moved(cut, gains, inside, x)
        gain = sign * (above - ratio * below)
        is_heavy = floor < degrees[x, 0] <= ceiling
        if is_heavy and gain > top * degrees[x, 0] and below > cut[2] and rests_until[x] <= clock:
            chosen = int(np.int64(x))
            top = gain / degrees[x, 0]
    tallies[1] += tallies[0] // LOOKS
    return chosen


@kernel
def _follow(
    rows: _Rows, state: _State, sign: float, ceiling: float, rise: float, clock: int
) -> None:
    """Move in turn each vertex up to this degree that pushes the ratio by `rise`."""
    inside, _, gains, cut, _, reached, tallies, rests_until = state
    wanted = sign * cut[1] / cut[0] + rise
    for k in range(tallies[0]):
        x = reached[k]
        below, above = _moved(cut, gains, inside, x)
        gains_enough = sign * above > wanted * below and below > cut[2]
        if gains_enough and rows.degrees[x, 0] <= ceiling and rests_until[x] <= clock:
            _move(rows, state, int(np.int64(x)))
            wanted = sign * cut[1] / cut[0] + rise
    tallies[1] += tallies[0] // LOOKS


@kernel
def _move(rows: _Rows, state: _State, vertex: int) -> None:
    """A hyperedge changes another vertex's gain if all its remaining ones are on one side."""
    starts, members, touch_starts, touching, w, _ = rows
    inside, counts, gains, cut, is_reached, reached, tallies, _ = state
    cut[0], cut[1] = _moved(cut, gains, inside, vertex)
    cut[2] = max(cut[2], REMAINDER * cut[0])
    own_gains = gains[vertex, 0], gains[vertex, 1]
    was_inside = np.int64(inside[vertex])
    step = 1 - 2 * was_inside
    count = tallies[0]
    if not is_reached[vertex]:
        is_reached[vertex] = True
        reached[count] = vertex
        count += 1
    last = touch_starts[vertex + 1] - 1
    effort = 0
    for k in range(touch_starts[vertex], last + 1):
        far = touching[np.uint64(min(k + AHEAD // 2, last))]
        prefetch(starts, far)
        prefetch(counts, far)
        prefetch(w, far)
        prefetch(members, starts[np.uint32(touching[np.uint64(min(k + AHEAD // 4, last))])])
        e = np.uint32(touching[np.uint64(k)])
        others = counts[e] - was_inside
        counts[e] += step
        first, stop = starts[e], starts[e + np.uint32(1)]
        remaining = stop - first - 2
        effort += 1
        if 1 < others < remaining:
            continue
        effort += remaining // LOOKS
        before, after = step * w[e, 0], step * w[e, 1]
        for j in range(np.uint64(first), np.uint64(stop)):
            x = np.uint32(members[j])
            held = others - inside[x]
            times = np.int64(held == 0) + np.int64(held == remaining)
            gains[x, 0] -= times * before
            gains[x, 1] -= times * after
            if not is_reached[x]:
                is_reached[x] = True
                reached[count] = x
                count += 1
    inside[vertex] += step
    gains[vertex, 0], gains[vertex, 1] = own_gains
    tallies[0] = count
    tallies[1] += effort + LOOKS


@kernel
def _members(state: _State) -> Ints:
    inside, reached = state.inside, state.reached
    members = np.empty(state.tallies[0], np.int64)
    count = 0
    for k in range(len(members)):
        members[count] = reached[k]
        count += inside[reached[k]]
    return members[:count].copy()


@kernel
def _clear(rows: _Rows, state: _State) -> None:
    """Back to the empty set."""
    _, _, touch_starts, touching, _, degrees = rows
    inside, counts, gains, cut, is_reached, reached, tallies, rests_until = state
    for k in range(tallies[0]):
        x = reached[k]
        if inside[x]:
            for j in range(touch_starts[x], touch_starts[x + 1]):
                counts[np.uint32(touching[j])] = 0
        inside[x] = rests_until[x] = 0
        is_reached[x] = False
        gains[x, 0], gains[x, 1] = degrees[x, 0], degrees[x, 1]
    cut[:] = 0
    tallies[0] = 0
