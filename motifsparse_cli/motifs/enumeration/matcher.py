"""The general matcher: lists any motif's instances by backtracking, each exactly once.

The search keeps its stack in arrays, so it stops when a batch is full and resumes where it was.
Memory does not grow with the number of instances.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Adjacency, Graph, both_ways, first_from
from motifsparse_cli.motifs.enumeration.plan import INWARD, OUTWARD, Plan, make_plan
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Executor, Floats, Ints, Range, inlined, kernel, split

BATCH = 1 << 14
PROBES = 1 << 16
STEP_COST = 4  # in the executor's units of work


class Batch(NamedTuple):
    """One instance a row: its vertices and its edges, in the motif's order."""

    vertices: Ints
    edges: Ints


class _Stack(NamedTuple):
    level: Ints  # one number: the level being searched, or -1 at the end
    placed: Ints
    cursor: Ints  # the next slot to try at each level; at level 0, the next root
    end: Ints
    slot_of: Ints  # [i, x]: 1 + the slot from level i's vertex to x, or 0


class Matcher:
    def __init__(
        self, graph: Graph, motif: Motif, executor: Executor, induced: bool = False
    ) -> None:
        self.motif = motif
        self.adjacency = both_ways(graph, executor)
        self._plan = make_plan(motif, induced)
        steps, found = np.ones(graph.n), np.zeros(graph.n)
        repeats = max(2, min(64, PROBES // max(graph.n, 1)))
        _probe(self.adjacency, self._plan, repeats, steps, found)
        costs = STEP_COST * (steps + len(motif.edges) * found)
        self.ranges = split(costs)
        self.work = float(costs.sum())  # an estimate

    def batches(self, roots: Range | None = None) -> Iterator[Batch]:
        """The instances found from these roots, or from all."""
        size = self.motif.size
        stack = self._start(roots or (0, len(self.adjacency.vertex)))
        while stack.level[0] >= 0:
            vertices = np.empty((BATCH, size), np.int32)
            edges = np.empty((BATCH, len(self.motif.edges)), np.int32)
            filled = _search(self.adjacency, self._plan, stack, vertices, edges)
            if filled:
                yield Batch(vertices[:filled], edges[:filled])

    def count(self, roots: Range) -> int:
        nothing = np.empty((0, 0), np.int32)
        return _search(self.adjacency, self._plan, self._start(roots), nothing, nothing)

    def _start(self, roots: Range) -> _Stack:
        size, n = self.motif.size, len(self.adjacency.vertex)
        placed, cursor, end = np.full((3, size), -1, np.int64)
        cursor[0], end[0] = roots
        return _Stack(np.zeros(1, np.int64), placed, cursor, end, np.zeros((size, n), np.uint32))


@inlined
def _arcs_at(outward: Ints, inward: Ints, slot: int | np.int64) -> int:
    return OUTWARD * (outward[slot] >= 0) + INWARD * (inward[slot] >= 0)


@kernel
def _window(starts: Ints, near: Ints, plan: Plan, placed: Ints, level: int) -> tuple[int, int]:
    """The slots of the anchor's neighbours that the symmetry constraints allow at this level."""
    ceiling = len(starts)
    for i in range(level):
        if plan.below[level, i]:
            ceiling = min(ceiling, placed[i])
    anchor = placed[plan.anchor[level]]
    return starts[anchor], first_from(near, starts[anchor], starts[anchor + 1], ceiling)


@kernel
def _search(graph: Adjacency, plan: Plan, stack: _Stack, vertices: Ints, edges: Ints) -> int:
    """Fill the rows and return how many; given no rows, count to the end."""
    starts, near, outward, inward, vertex = graph
    column, anchor, need, care, _, marks, links = plan
    state, placed, cursor, end, slot_of = stack
    level, last, found = state[0], len(placed) - 1, 0
    while level >= 0:
        if marks[level] and placed[level] >= 0:
            for slot in range(starts[placed[level]], starts[placed[level] + 1]):
                slot_of[level, near[slot]] = 0
        placed[level] = -1
        source = anchor[level]
        while cursor[level] < end[level]:
            slot = cursor[level]
            cursor[level] = slot + 1
            x = np.uint32(near[slot] if level else slot)
            for i in range(level):
                if care[level, i]:
                    at = slot + 1 if i == source else np.int64(slot_of[i, x])
                    arcs = _arcs_at(outward, inward, at - 1) if at else 0
                    if arcs & care[level, i] != need[level, i]:
                        break
                if placed[i] == x:
                    break
            else:
                if level < last:
                    placed[level] = x
                    break
                if len(vertices):
                    for i in range(last):
                        vertices[found, column[i]] = vertex[placed[i]]
                    vertices[found, column[last]] = vertex[x]
                    for k in range(len(links)):
                        i, j = links[k, 0], links[k, 1]
                        y = np.int64(x) if j == last else placed[j]
                        at = cursor[j] if i == anchor[j] else np.int64(slot_of[i, y])
                        edges[found, k] = (
                            outward[at - 1] if links[k, 2] == OUTWARD else inward[at - 1]
                        )
                found += 1
                if found == len(vertices):
                    state[0] = level
                    return found
        if placed[level] < 0:
            level -= 1
            continue
        if marks[level]:
            for slot in range(starts[placed[level]], starts[placed[level] + 1]):
                slot_of[level, near[slot]] = slot + 1
        level += 1
        cursor[level], end[level] = _window(starts, near, plan, placed, level)
    state[0] = -1
    return found


@kernel
def _probe(graph: Adjacency, plan: Plan, repeats: int, steps: Floats, found: Floats) -> None:
    """Estimate each root's search steps and instances from random descents (Knuth)."""
    starts, near, outward, inward, _ = graph
    np.random.seed(0)
    placed = np.zeros(len(plan.column), np.int64)
    for trial in range(len(steps) * repeats):
        root = placed[0] = trial // repeats
        paths = 1.0 / repeats
        for level in range(1, len(placed)):
            if plan.marks[level - 1]:
                steps[root] += paths * (starts[placed[level - 1] + 1] - starts[placed[level - 1]])
            low, high = _window(starts, near, plan, placed, level)
            paths *= high - low
            if paths == 0:
                break
            steps[root] += paths
            x = placed[level] = near[low + int(np.random.random() * (high - low))]
            for i in range(level):
                stop = starts[placed[i] + 1]
                slot = first_from(near, starts[placed[i]], stop, np.int64(x))
                arcs = _arcs_at(outward, inward, slot) if slot < stop and near[slot] == x else 0
                if placed[i] == x or arcs & plan.care[level, i] != plan.need[level, i]:
                    paths = 0.0
        found[root] += paths
