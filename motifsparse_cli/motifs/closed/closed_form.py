"""The primitive by a closed form: it runs the terms' parts, and numbers the pairs they find."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli.graph import Graph, Pairs, both_ways
from motifsparse_cli.motifs.closed.terms import Host, Part, Term
from motifsparse_cli.motifs.dyads import dyad_weights, find_dyads, onto_arcs
from motifsparse_cli.motifs.pair_set import PairSums
from motifsparse_cli.motifs.pattern import INWARD, MUTUAL, OUTWARD, Motif
from motifsparse_cli.motifs.sums import Instances, check_work
from motifsparse_cli.runtime import Executor, Fixed, Floats, Ints, Task, kernel, split, totals

NONE = np.empty(0)
Planning = Callable[[Host, Motif, bool], list[Term]]


class ClosedForm(Instances):
    """plan(host, motif, on_pairs) gives terms that reach every edge; or with on_pairs, every pair.

    The first term alone answers for the dyads.
    """

    _has_pairs = False

    def __init__(self, graph: Graph, motif: Motif, executor: Executor, plan: Planning) -> None:
        super().__init__(graph, motif, executor)
        adjacency = both_ways(graph, executor)
        kinds = [OUTWARD, INWARD, MUTUAL] if graph.directed else [OUTWARD]
        starts, slots, self._arcs = find_dyads(adjacency, np.array(kinds), False)
        ends = adjacency.rows[1].take(slots)
        self._host = Fixed(Host(starts, ends, *adjacency.rows, adjacency.vertex))
        self._for_edges, self._for_pairs = (
            [Fixed(term) for term in plan(self._host.value, motif, on_pairs)]
            for on_pairs in (False, True)
        )
        self.work = float(sum(term.value.costs.sum() for term in self._for_pairs))
        self.memory = max(term.value.memory for term in self._for_pairs)

    @property
    def counting_work(self) -> float:
        return float(self._for_edges[0].value.costs.sum())

    def store(self, memory: float) -> None:
        """Keep the parts, for hundreds of calls, if that pays and they fit."""
        if sum(term.value.stored_bytes for term in self._for_pairs) > memory:
            return
        self._for_pairs = [
            Fixed(_StoredTerm(x.value, self._host.value, self.executor)) for x in self._for_pairs
        ]
        self._for_edges = self._for_pairs[:1]

    def count(self) -> int:
        return self._count_in_floats("sums")

    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        check_work(self, counting=g is None)
        weights = self._on_dyads(w)
        if g is None:
            sums = self._sum(self._for_edges[0], _onto_dyads, len(weights), weights)
        else:
            g_on_dyads = np.append(g.take(self._pair_of_dyad), [0, 0])
            sums = np.zeros(len(weights))
            for term in self._for_pairs:
                given = weights, self._shared_pairs, g, g_on_dyads
                sums += self._sum(term, _gradient, len(weights), *given)
                g_on_dyads = np.zeros(len(weights))
        return onto_arcs(self._arcs, sums[:-2], len(w))

    def pair_sums(self, w: Floats) -> Floats:
        check_work(self)
        if self.pairs_are_edges:
            return self.edge_sums(w)
        if not self._has_pairs and w.all():
            return self._discover(w)
        weights = self._on_dyads(w)
        size = len(self.pairs)
        given = _onto_dyads_and_pairs, size + len(weights), weights, self._shared_pairs
        first, *others = (self._sum(term, *given) for term in self._for_pairs)
        on_edges = totals(self._pair_of_dyad, first[size:-2], size)
        return sum((sums[:size] for sums in [first, *others]), on_edges)

    def cut_weights(self, w: Floats, sides: Ints, count: int) -> Floats:
        check_work(self, counting=True)
        sides = sides.take(self._host.value.vertex)
        return self._sum(self._for_edges[0], _across_cuts, count, self._on_dyads(w), sides)

    def _on_dyads(self, w: Floats) -> Floats:
        return np.append(dyad_weights(self._arcs, w), [1, 0])

    def _sum(self, term: Fixed[Term], add: Callable[..., None], size: int, *given: Any) -> Floats:
        costs = term.value.costs
        task = Task(_add_parts, self._host, term, add, *given)
        executor = self.executor.fitting(term.value.memory)
        sums = executor.accumulate(task, split(costs), size, costs.sum())
        return sums / term.value.repeats

    def _find_pairs(self) -> Pairs:
        check_work(self)
        self._discover(np.ones(self.graph.m))
        return self.pairs

    def _discover(self, w: Floats) -> Floats:
        """The pair sums under positive weights, in a pass that finds the pairs too."""
        weights = self._on_dyads(w)
        found = PairSums(self.graph.n, self.name, self.executor.memory)
        for term in self._for_pairs:
            costs = term.value.costs
            task = Task(_discovered, self._host, term, weights, found.emptied())
            ranges = split(costs)
            on_dyads = np.zeros(len(weights))
            for part in self.executor.fitting(term.value.memory).map(task, ranges, costs.sum()):
                found.add(part.cells, part.on_cells / term.value.repeats)
                on_dyads += part.on_dyads
            if term is self._for_pairs[0]:
                found.add(self._dyad_ends, on_dyads[:-2] / term.value.repeats)
        self.pairs, sums = found.merged()
        self._has_pairs = True
        return sums

    @property
    def _dyad_ends(self) -> Pairs:
        arcs = self._arcs[0]
        return Pairs(self.graph.n, self.graph.u.take(arcs), self.graph.v.take(arcs))

    @cached_property
    def _pair_of_dyad(self) -> Ints:
        if self.pairs_are_edges:
            return self._arcs[0]
        return self.pairs.find(self._dyad_ends.u, self._dyad_ends.v)


class _StoredTerm(Term):
    def __init__(self, term: Term, host: Host, executor: Executor) -> None:
        self.costs = term.costs
        self.repeats = term.repeats
        ranges = split(self.costs)
        parts = executor.each(lambda at: list(term.parts(host, *at)), ranges, self.costs.sum())
        self._parts = dict(zip(ranges, parts, strict=True))

    def parts(self, host: Host, first: int, stop: int) -> Iterator[Part]:
        return iter(self._parts[first, stop])


def _add_parts(host: Host, term: Term, add: Callable[..., None], *arguments: Any) -> None:
    *given, first, stop, out = arguments
    for part in term.parts(host, first, stop):
        add(part, *given, out)


def _onto_dyads(part: Part, w: Floats, out: Floats) -> None:
    part.add(w, NONE, NONE, out)


def _onto_dyads_and_pairs(part: Part, w: Floats, pairs: Pairs, out: Floats) -> None:
    """`out` has the pairs, and then the dyads."""
    _add_where_found(part.pair_ids(pairs), part.add(w, NONE, NONE, out[len(pairs) :]), out)


def _gradient(
    part: Part, w: Floats, pairs: Pairs, g: Floats, g_on_dyads: Floats, out: Floats
) -> None:
    part.add(w, g_on_dyads, g.take(part.pair_ids(pairs)), out)


def _across_cuts(part: Part, w: Floats, sides: Ints, out: Floats) -> None:
    part.add_cuts(w, sides, out)


class _Discovery(NamedTuple):
    cells: Pairs
    on_cells: Floats
    on_dyads: Floats


def _discovered(
    host: Host, term: Term, w: Floats, empty: PairSums, first: int, stop: int
) -> _Discovery:
    found = empty.emptied()
    on_dyads = np.zeros(len(w))
    for part in term.parts(host, first, stop):
        sums = part.add(w, NONE, NONE, on_dyads)
        found.add(part.cells.select(sums > 0), sums[sums > 0])
    return _Discovery(*found.joined(), on_dyads)


@kernel
def _add_where_found(pair_ids: Ints, sums: Floats, out: Floats) -> None:
    for cell in range(len(sums)):
        if pair_ids[cell] >= 0:
            out[np.uint32(pair_ids[cell])] += sums[cell]
