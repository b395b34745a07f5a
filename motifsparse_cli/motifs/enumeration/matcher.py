"""The general matcher: lists any motif's instances by backtracking, each exactly once.

A plan turns the motif into tables, so one compiled search serves all motifs. It keeps its stack
in arrays, so it stops when a batch is full and resumes where it was. Memory does not grow with the
number of instances.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli.graph import Adjacency, Graph, both_ways, first_from
from motifsparse_cli.motifs.dyads import dyad_at
from motifsparse_cli.motifs.pattern import INWARD, MUTUAL, OUTWARD, Motif
from motifsparse_cli.motifs.typed.places import Places
from motifsparse_cli.runtime import (
    Executor,
    Floats,
    Ints,
    Mask,
    Range,
    folded_in,
    inverse_permutation,
    kernel,
    reached,
    split,
)

BATCH = 1 << 14  # instances
COUNTED = 1 << 24  # instances between two reports of a count
PROBES = 1 << 16  # about how many random descents estimate the work
STEP_COST = 4  # in the executor's units of work


class Batch(NamedTuple):
    """One instance a row: its vertices and its edges, in the motif's order."""

    vertices: Ints
    edges: Ints


class Plan(NamedTuple):
    """The matcher places one motif vertex per level. Tables [j, i] concern an earlier level i."""

    column: Ints  # the motif vertex that level j places
    anchor: Ints  # the earlier level among whose neighbours level j looks
    required: Ints  # [j, i]: the motif's dyad, seen from i
    compared: Ints  # [j, i]: the arcs in which the graph's dyad must agree with that
    below: Mask  # [j, i]: level j must take a lower position than level i
    indexed: Mask  # whether a later level looks up this level's neighbours
    edges: Ints  # for each motif edge: (earlier level, later level, OUTWARD or INWARD)


class TypeTests(NamedTuple):
    """For one variant of a typed motif."""

    vertices: Mask  # [level, position]: whether it may be placed
    edge_classes: Ints  # by edge; the last is for the absent edge -1
    outward: Mask  # [j, i, class]: whether the edge from level i to level j may be of it
    inward: Mask  # likewise, back


class _Stack(NamedTuple):
    roots: Ints  # the positions to try at level 0
    placed: Ints  # the position at each level; -1 from the level being searched on
    cursor: Ints  # the next slot to try at each level; at level 0, the next of the roots
    end: Ints  # where each cursor stops
    slot_to: Ints  # [i, x]: 1 + the slot from level i's vertex to x, or 0


class Matcher:
    """With a `root`, an instance is met once from each vertex that can take that motif vertex's
    place. Its row of vertices then starts with that one, and is in no set order.
    """

    def __init__(
        self,
        graph: Graph,
        motif: Motif,
        executor: Executor,
        induced: bool = False,
        root: int | None = None,
    ) -> None:
        self.motif = motif
        self._searches: Sequence[tuple[Plan, TypeTests | None]]
        if motif.wanted:
            self.adjacency, self._searches = _typed_searches(graph, motif, induced, root, executor)
        else:
            self.adjacency = both_ways(graph, executor)
            self._searches = [(_make_plan(motif, induced, () if root is None else (root,)), None)]
        if root is not None:
            columns = np.arange(motif.size)
            self._searches = [(plan._replace(column=columns), x) for plan, x in self._searches]
        steps = np.ones(graph.n)
        found = np.zeros(graph.n)
        repeats = max(2, min(64, PROBES // max(graph.n, 1)))
        for plan, tests in self._searches:
            _probe(self.adjacency, plan, tests, repeats, steps, found)
        costs = STEP_COST * (steps + len(motif.edges) * found)
        self.ranges = split(costs)
        self.work = float(costs.sum())  # an estimate
        self._found = found

    def expected(self, roots: Range | None = None) -> float:
        """About how many instances are found from these roots, or from all; at least 1."""
        return max(1.0, float(self._found[slice(*roots or (None,))].sum()))

    def batches(self, roots: Range | None = None) -> Iterator[Batch]:
        """The instances found from these roots, or from all."""
        roots = roots or (0, len(self.adjacency.vertex))
        expected = self.expected(roots)
        for done, batch in enumerate(self._batches(np.arange(*roots))):
            if done:
                reached(roots, done * BATCH / expected)
            yield batch

    def around(self, vertices: Ints) -> Iterator[Batch]:
        """The instances found from these vertices, in their order."""
        return self._batches(self._position[vertices].astype(np.int64))

    @cached_property
    def _position(self) -> Ints:
        return inverse_permutation(self.adjacency.vertex)

    def _batches(self, roots: Ints) -> Iterator[Batch]:
        for plan, tests in self._searches:
            stack = self._start(roots)
            filled = BATCH
            while filled == BATCH:
                vertices = np.empty((BATCH, self.motif.size), np.int32)
                edges = np.empty((BATCH, len(self.motif.edges)), np.int32)
                filled = _search(self.adjacency, plan, tests, stack, vertices, edges)
                if filled:
                    yield Batch(vertices[:filled], edges[:filled])

    def count(self, roots: Range) -> int:
        nothing = np.empty((COUNTED, 0), np.int32)
        total = 0
        for plan, tests in self._searches:
            stack = self._start(np.arange(*roots))
            found = COUNTED
            while found == COUNTED:
                found = _search(self.adjacency, plan, tests, stack, nothing, nothing)
                total += found
                if found == COUNTED:
                    reached(roots, total / self.expected(roots))
        return total

    def _start(self, roots: Ints) -> _Stack:
        placed, cursor, end = np.full((3, self.motif.size), -1, np.int64)
        cursor[0], end[0] = 0, len(roots)
        slot_to = np.zeros((self.motif.size, len(self.adjacency.vertex)), np.uint32)
        return _Stack(roots, placed, cursor, end, slot_to)


def _typed_searches(
    graph: Graph, motif: Motif, induced: bool, root: int | None, executor: Executor
) -> tuple[Adjacency, list[tuple[Plan, TypeTests]]]:
    """Among the usable edges, which keep their numbers. Each search starts at the rarest types."""
    places = Places(graph, motif, induced)
    usable = places.usable
    adjacency = both_ways(graph.subgraph(usable), executor)
    numbers = np.append(np.flatnonzero(usable), -1).astype(np.int32)
    outward, inward = numbers[adjacency.outward], numbers[adjacency.inward]
    edge_classes = np.append(places.edges.of, np.int32(0))
    vertex_classes = places.vertices.of.take(adjacency.vertex)
    searches = []
    for variant in places.variants:
        assert variant.wanted
        firsts: list[tuple[int, ...]] = [()]
        if root is not None:
            like_root = {symmetry[root] for symmetry in motif.shape.automorphisms}
            firsts = [(a,) for a in variant.orbits if a in like_root]
        for first in firsts:
            plan = _make_plan(variant, induced, first, places.rarity(variant))
            allowed = [places.vertices.table(variant.wanted.vertices[a]) for a in plan.column]
            arcs = np.ones((2, motif.size, motif.size, places.edges.count), bool)
            for (i, j, direction), classes in zip(plan.edges, variant.wanted.edges, strict=True):
                arcs[int(direction == INWARD), j, i] = places.edges.table(classes)
            vertices = np.array(allowed).take(vertex_classes, axis=1)
            searches.append((plan, TypeTests(vertices, edge_classes, *arcs)))
    return adjacency._replace(outward=outward, inward=inward), searches


def plan_from_earliest(motif: Motif, induced: bool, first: tuple[int, ...]) -> Plan:
    """For drawing, which starts at a vertex of low degree and so keeps to the earliest rows.

    An undirected edge is one arc here, so that its weight counts once.
    """
    plan = _make_plan(motif, induced, first)
    arcs = MUTUAL if motif.directed else OUTWARD
    anchor = (plan.required > 0).argmax(axis=1)
    return plan._replace(
        anchor=anchor, required=plan.required & arcs, compared=plan.compared & arcs
    )


def _make_plan(
    motif: Motif, induced: bool, first: tuple[int, ...], rarity: list[float] | None = None
) -> Plan:
    """The `first` motif vertices are placed first, and no symmetry that moves them is broken."""
    order = _matching_order(motif, first, rarity or [0] * motif.size)
    symmetries = [x for x in motif.automorphisms if all(x[a] == a for a in first)]
    required = np.tril([[motif.dyad(a, b) for a in order] for b in order], -1)
    compared = np.tril(np.full_like(required, MUTUAL), -1) if induced else required
    anchor = np.array([0, *(np.flatnonzero(row)[-1] for row in required[1:])])
    looked_up = compared > 0
    looked_up[np.arange(motif.size), anchor] = False
    levels = [(order.index(a), order.index(b)) for a, b in motif.edges]
    return Plan(
        column=np.array(order),
        anchor=anchor,
        required=required,
        compared=compared,
        below=_break_symmetry(symmetries, order),
        indexed=looked_up.sum(axis=0) > 0,
        edges=np.array([(i, j, OUTWARD) if i < j else (j, i, INWARD) for i, j in levels]),
    )


def _matching_order(motif: Motif, first: tuple[int, ...], rarity: list[float]) -> list[int]:
    """Next comes the vertex with most placed neighbours, so that dead ends show early."""
    vertices = range(motif.size)
    neighbours = [{b for b in vertices if motif.adjacent(a, b)} for a in vertices]
    order = list(first)
    while waiting := [a for a in vertices if a not in order]:
        merits = {
            a: (len(neighbours[a] & {*order}), rarity[a], len(neighbours[a])) for a in waiting
        }
        order.append(max(waiting, key=merits.__getitem__))
    return order


def _break_symmetry(symmetries: list[tuple[int, ...]], order: list[int]) -> Mask:
    """Ordering constraints that exactly one embedding of each instance meets (Grochow, Kellis).

    Each vertex lies above the rest of its orbit under the symmetries that fix the earlier ones.
    """
    below = np.zeros((len(order), len(order)), bool)
    for i, a in enumerate(order):
        for b in {image[a] for image in symmetries} - {a}:
            below[order.index(b), i] = True
        symmetries = [image for image in symmetries if image[a] == a]
    return below


@kernel
def candidates(starts: Ints, neighbours: Ints, plan: Plan, placed: Ints, level: int) -> Range:
    """The slots of the anchor's neighbours that the symmetry constraints allow at this level."""
    ceiling = len(starts)
    for i in range(level):
        if plan.below[level, i]:
            ceiling = min(ceiling, placed[i])
    anchor = placed[plan.anchor[level]]
    return starts[anchor], first_from(neighbours, starts[anchor], starts[anchor + 1], ceiling)


@folded_in
def _suits(tests: TypeTests, graph: Adjacency, j: int, i: int, slot: Any) -> bool:
    """Whether the arcs at the slot from level i to level j have the right types."""
    leaving = tests.edge_classes[graph.outward[slot]]
    entering = tests.edge_classes[graph.inward[slot]]
    return bool(tests.outward[j, i, np.uint32(leaving)] & tests.inward[j, i, np.uint32(entering)])


@kernel
def _search(
    graph: Adjacency,
    plan: Plan,
    tests: TypeTests | None,
    stack: _Stack,
    vertices: Ints,
    edges: Ints,
) -> int:
    """Fill the rows and return how many; rows of no width are only counted.

    It requires every neighbour of every vertex, rising. Symmetry then only cuts a row short, and
    a placed vertex's row is indexed, so that testing a candidate against it takes one look-up.
    """
    starts, neighbours, outward, inward, vertex = graph
    column, anchor, required, compared, _, indexed, motif_edges = plan
    roots, placed, cursor, end, slot_to = stack
    level = int(np.argmin(placed))  # the first with nothing placed
    last = len(placed) - 1
    found = 0
    while level >= 0:
        # Take back what this level had placed.
        if indexed[level] and placed[level] >= 0:
            slot_to[level][neighbours[starts[placed[level]] : starts[placed[level] + 1]]] = 0
        placed[level] = -1
        # Find the next candidate x that agrees with every earlier level.
        source = anchor[level]
        while cursor[level] < end[level]:
            slot = cursor[level]
            cursor[level] = slot + 1
            x = np.uint32(neighbours[slot] if level else roots[slot])
            if tests is not None and not tests.vertices[level, x]:
                continue
            for i in range(level):
                if compared[level, i]:
                    entry = slot + 1 if i == source else np.int64(slot_to[i, x])
                    dyad = dyad_at(outward, inward, entry - 1) if entry else 0
                    if dyad & compared[level, i] != required[level, i]:
                        break
                    if (
                        tests is not None
                        and entry
                        and not _suits(tests, graph, level, i, entry - 1)
                    ):
                        break
                if placed[i] == x:
                    break
            else:
                if level < last:
                    placed[level] = x
                    break
                # At the last level, x completes an instance.
                if vertices.shape[1]:
                    for i in range(last):
                        vertices[found, column[i]] = vertex[placed[i]]
                    vertices[found, column[last]] = vertex[x]
                    for k in range(len(motif_edges)):
                        i, j, direction = motif_edges[k, 0], motif_edges[k, 1], motif_edges[k, 2]
                        y = np.int64(x) if j == last else placed[j]
                        ij = (cursor[j] if i == anchor[j] else np.int64(slot_to[i, y])) - 1
                        edges[found, k] = outward[ij] if direction == OUTWARD else inward[ij]
                found += 1
                if found == len(vertices):
                    return found
        # Go up if there was none; or else index its row, and go down.
        if placed[level] < 0:
            level -= 1
            continue
        if indexed[level]:
            for slot in range(starts[placed[level]], starts[placed[level] + 1]):
                slot_to[level, neighbours[slot]] = slot + 1
        level += 1
        cursor[level], end[level] = candidates(starts, neighbours, plan, placed, level)
    return found


@kernel
def _probe(
    graph: Adjacency,
    plan: Plan,
    tests: TypeTests | None,
    repeats: int,
    steps: Floats,
    found: Floats,
) -> None:
    """Estimate each root's search steps and instances from random descents (Knuth).

    A descent takes one candidate at each level, which stands for as many paths as there were.
    """
    starts, neighbours, outward, inward, _ = graph
    np.random.seed(0)
    placed = np.zeros(len(plan.column), np.int64)
    for trial in range(len(steps) * repeats):
        root = placed[0] = trial // repeats
        paths = 1.0 / repeats
        if tests is not None and not tests.vertices[0, root]:
            continue
        for level in range(1, len(placed)):
            # Count what the search would do here.
            if plan.indexed[level - 1]:
                steps[root] += paths * (starts[placed[level - 1] + 1] - starts[placed[level - 1]])
            low, high = candidates(starts, neighbours, plan, placed, level)
            paths *= high - low
            if paths == 0:
                break
            steps[root] += paths
            # Draw a candidate, and test it by binary search.
            x = placed[level] = neighbours[low + int(np.random.random() * (high - low))]
            for i in range(level):
                stop = starts[placed[i] + 1]
                slot = first_from(neighbours, starts[placed[i]], stop, np.int64(x))
                adjacent = slot < stop and neighbours[slot] == x
                dyad = dyad_at(outward, inward, slot) if adjacent else 0
                if placed[i] == x or dyad & plan.compared[level, i] != plan.required[level, i]:
                    paths = 0.0
                if tests is not None and adjacent:
                    paths *= _suits(tests, graph, level, i, slot)
            if tests is not None:
                paths *= tests.vertices[level, x]
        found[root] += paths
