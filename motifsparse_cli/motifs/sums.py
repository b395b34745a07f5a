"""The one primitive: sum over a motif's instances, onto vertex pairs or onto edges."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli.errors import LimitError, advice, option
from motifsparse_cli.forecast import MORE_CORES
from motifsparse_cli.graph import Adjacency, Graph, Hypergraph, Pairs, both_ways
from motifsparse_cli.graph.crossing import WORD, crossing_masks, totals_by_bit
from motifsparse_cli.motifs.enumeration.draws import draws
from motifsparse_cli.motifs.enumeration.matcher import Batch, Matcher
from motifsparse_cli.motifs.enumeration.rows import instance_weights
from motifsparse_cli.motifs.implicit import ImplicitLaplacian
from motifsparse_cli.motifs.implicit.motif_form import Layout, MotifLaplacian
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import (
    Executor,
    Fixed,
    Floats,
    Ints,
    Mask,
    Task,
    distinct,
    pair_keys,
    totals,
)

MAX_WORK = 2e13  # hours on one core
MOST_PRESENT = 0.75  # of the edges, for it to pay to prepare their subgraph
QUICK_PER_EDGE = 150  # with less work than this, a pass is quicker than preparing one
SLOPES = 3  # times the work, where a sum of g goes with each weight
FEWER_INSTANCES = "choose a smaller motif or remove the vertices of highest degree"

Chooser = Callable[[Graph, Motif, bool], "Sums"]  # the last is `induced`


class Listing(NamedTuple):
    """Instances as hyperedges, whose weights mean nothing, and a row of edges for each."""

    hypergraph: Hypergraph
    edges: Ints

    @classmethod
    def of(cls, n: int, batch: Batch) -> "Listing":
        return cls(Hypergraph.uniform(n, batch.vertices, np.ones(len(batch.edges))), batch.edges)


class Sums(ABC):
    """Sums over instances, whose weight w(I) is a product of edge weights that are given per call.

    Implementations add non-negative terms only (when g has no negative entry), so a result is
    accurate relative to its own size, and is zero exactly when no instance contributes.
    """

    pipeline: str = "enumeration"
    graph: Graph | Hypergraph
    executor: Executor
    name: str
    arity: int  # the most vertices in an instance
    factors: int  # the edges in one
    work: float  # the estimated cost of one call, in the executor's units
    pairs: Pairs  # every pair of vertices that shares an instance, and perhaps others
    has_all_pairs = True  # if not, the pairs only stand in for the pair graph: see pair_free.py
    pairs_are_edges = False  # the same ones, in the same order
    pair_degree: int  # an instance of weight 1 adds this to its vertices' degrees in the pair graph
    widening: Floats  # and at most this many times as much to a cut; one for all, or one each

    @property
    def pair_graph_is_exact(self) -> bool:
        """Up to three vertices, every cut of an instance has the same number of cut pairs."""
        return self.arity <= 3

    @property
    def paired_work(self) -> float:
        """For a forecast: the usual cost of a call that reads or writes values on the pairs."""
        return SLOPES * self.work

    @property
    def sizes(self) -> Ints:
        """The vertices of an instance; one number for all, or one each."""
        return np.array([self.arity])

    @property
    def implicit(self) -> Callable[[Floats], ImplicitLaplacian] | None:
        """From weights to the pair graph's Laplacian, where it pays to skip the pairs."""
        return None

    @property
    def product_size(self) -> int:
        """The pairs that a product with the pair graph's Laplacian visits, or their like."""
        return len(self.pairs)

    @property
    def is_linear(self) -> bool:
        """Whether each instance is one edge or hyperedge, so that sums are linear in w."""
        return self.factors == 1

    @abstractmethod
    def count(self) -> int:
        """The exact number of instances."""

    @cached_property
    def size(self) -> int:
        """The count, taken once."""
        return self.count()

    @property
    def terms(self) -> int:
        """The edges and pairs of all instances: how large the sums are, however they are taken."""
        return self.size * (self.factors + math.comb(self.arity, 2))

    def count_among(self, edges: Mask) -> int:
        """The number of instances that use these edges only."""
        return self.count_from(self.edge_sums(edges.astype(float)))

    def count_from(self, uses: Floats) -> int:
        """The count, from the edge sums of weights that are 0 or 1. It may pass 2^63."""
        high, low = np.divmod(uses.round(), 2**32)
        return (int(high.sum()) * 2**32 + int(low.astype(np.int64).sum())) // self.factors

    @abstractmethod
    def edge_sums(self, w: Floats, g: Floats | None = None) -> Floats:
        """For each edge, the sum over its instances I of w(I) * (sum of g on I's pairs).

        That is the gradient of g . pair_sums(w) in log w. Without g, it is the sum of w(I).
        """

    def pair_sums(self, w: Floats) -> Floats:
        """The pair graph: for each of `pairs`, the weight of the instances that hold both ends."""
        return self.edge_sums(w)  # overridden unless the pairs are the edges

    def degrees(self, w: Floats) -> Floats:
        """In the pair graph."""
        sums = self.pair_sums(w)  # first, since it may find the pairs too
        return self.pairs.degrees(sums)

    def pair_sums_of_few(self, w: Floats, choose: Chooser) -> Floats:
        """The same, where w may be 0 on many edges. There are then far fewer instances."""
        present = w > 0
        is_quick = self.pair_graph_is_exact and not (
            self.pairs_are_edges and self.work > QUICK_PER_EDGE * len(w)
        )
        if is_quick or self.is_linear or present.mean() > MOST_PRESENT:
            return self.pair_sums(w)
        few = self.narrowed(present, choose)
        sums = few.pair_sums(w[present])
        if self.pairs_are_edges and few.pairs_are_edges:
            return totals(np.flatnonzero(present), sums, len(w))
        pairs = few.pairs.select(sums > 0)
        return totals(self.pairs.find(pairs.u, pairs.v), sums[sums > 0], len(self.pairs))

    @abstractmethod
    def narrowed(self, keep: Mask, choose: Chooser) -> "Sums":
        """The sums in the subgraph of the kept edges. Those that must start afresh use `choose`."""

    @abstractmethod
    def listings(self) -> Iterator[Listing]:
        """Every instance, a few at a time."""

    @abstractmethod
    def around(self, sizes: range) -> Callable[[Ints], Iterator[Batch]]:
        """Lists the instances of these sizes at given vertices, once at each, with that one first.

        The rows of one vertex come together. Several threads may use the result.
        """

    @abstractmethod
    def draws(self, w: Floats, rates: Floats, rng: np.random.Generator) -> Listing:
        """Each instance I a Poisson number of times, of mean w(I) * (sum of its edges' rates).

        So an edge's rate times its edge sum is the mean number of draws that it causes.
        """

    @abstractmethod
    def listing_for_cuts(self, most: int) -> Listing | None:
        """All instances; None if they are over `most`, or if the pair graph serves as well."""

    def cut_weights(self, w: Floats, sides: Ints, count: int) -> Floats:
        """The weight across up to 64 cuts. Bit k of sides[vertex] is its side in the k-th."""
        raise NotImplementedError  # needed only where there may be no listing


class Instances(Sums):
    """A motif's instances in a graph. However they are summed, the matcher can list them."""

    graph: Graph

    def __init__(
        self, graph: Graph, motif: Motif, executor: Executor, induced: bool = False
    ) -> None:
        assert graph.directed == motif.directed, "a kernel would write out of bounds"
        self.graph = graph
        self.motif = motif
        self.executor = executor
        self.induced = induced
        self.name = motif.name
        self.arity = motif.size
        self.factors = len(motif.edges)
        self.pairs_are_edges = motif.is_clique
        self.pair_degree = motif.size - 1
        self.widening = np.array([motif.size**2 // 4 / self.pair_degree])

    @cached_property
    def pairs(self) -> Pairs:  # type: ignore[override]
        graph = self.graph
        if not self.motif.is_complete:
            return self._find_pairs()
        if graph.directed:
            return Pairs.from_keys(graph.n, distinct(pair_keys(graph.n, graph.u, graph.v)))
        return Pairs(graph.n, graph.u, graph.v)

    @property
    def counting_work(self) -> float:
        """The estimated cost of count()."""
        return self.work

    def narrowed(self, keep: Mask, choose: Chooser) -> Sums:
        return choose(self.graph.subgraph(keep), self.motif, self.induced)

    @cached_property
    def implicit(self) -> Callable[[Floats], ImplicitLaplacian] | None:
        if self.has_all_pairs and (self.induced or self.motif.wanted or not self.motif.is_wedge):
            return None
        return partial(MotifLaplacian, self._layout, self.executor)

    @cached_property
    def _layout(self) -> Fixed[Layout]:
        return Fixed(Layout(self.graph, self.motif, self.executor))

    @cached_property
    def matcher(self) -> Matcher:
        return Matcher(self.graph, self.motif, self.executor, self.induced)

    def batches(self, finish: Callable[[Batch], Any] = lambda batch: batch) -> Iterator[Any]:
        """Every instance, found on all threads. For callers that will hold them all anyway."""
        matcher = self._shared_matcher.value
        found = self.executor.map(
            lambda roots: list(map(finish, matcher.batches(roots))), matcher.ranges, matcher.work
        )
        return (batch for batches in found for batch in batches)

    def listing(self) -> Batch:
        """Every instance, in one batch."""
        return self._joined(self.batches())

    def draws(self, w: Floats, rates: Floats, rng: np.random.Generator) -> Listing:
        if self.motif.wanted:  # a drawn shape might seldom have the types, so all are visited

            def drawn(batch: Batch) -> Batch:
                means = instance_weights(batch.edges, w) * rates[batch.edges].sum(axis=1)
                counts = rng.poisson(means)
                return Batch(*(rows.repeat(counts, axis=0) for rows in batch))

            batches = self._shared_matcher.value.batches()
            return Listing.of(self.graph.n, self._joined(map(drawn, batches)))
        kind = self._adjacency, self.motif, self.induced
        return Listing.of(self.graph.n, self._joined(draws(*kind, w, rates, rng, self.executor)))

    @cached_property
    def _adjacency(self) -> Adjacency:
        return both_ways(self.graph, self.executor, exactly=True)

    def _joined(self, batches: Iterator[Batch]) -> Batch:
        nothing = Batch(np.empty((0, self.arity), np.int32), np.empty((0, self.factors), np.int32))
        return Batch(*map(np.concatenate, zip(nothing, *batches, strict=True)))

    def listings(self) -> Iterator[Listing]:
        return (Listing.of(self.graph.n, batch) for batch in self.matcher.batches())

    def around(self, sizes: range) -> Callable[[Ints], Iterator[Batch]]:
        motif = self.motif
        roots = motif.shape.orbits if motif.size in sizes else []
        matchers = [Matcher(self.graph, motif, self.executor, self.induced, x) for x in roots]
        return lambda vertices: (batch for x in matchers for batch in x.around(vertices))

    def listing_for_cuts(self, most: int) -> Listing | None:
        if self.pair_graph_is_exact or self.size > most:
            return None
        return Listing.of(self.graph.n, self.listing())

    def cut_weights(self, w: Floats, sides: Ints, count: int) -> Floats:
        return self.accumulate(WORD, _across_cuts, w, sides)[:count]

    def accumulate(self, size: int, add: Callable[..., None], *arguments: Any) -> Floats:
        """The array that results when add(*arguments, batch, array) has seen every instance."""
        task = Task(_add_batches, self._shared_matcher, add, *arguments, prepare=_bind)
        return self.executor.accumulate(task, self.matcher.ranges, size, self.matcher.work)

    def _count_in_floats(self, means: str) -> int:
        """For a way of summing that may meet an instance once for each of its symmetries."""
        uses = self.edge_sums(np.ones(self.graph.m))
        if uses.max(initial=0) * len(self.motif.shape.automorphisms) >= 2**53:
            raise LimitError(f"too many instances for floating-point {means} to count exactly")
        return self.count_from(uses)

    @cached_property
    def _shared_pairs(self) -> Fixed[Pairs]:
        return Fixed(self.pairs)

    @cached_property
    def _shared_matcher(self) -> Fixed[Matcher]:
        """For a pass that visits every instance."""
        check_pass(self, self.matcher.work)
        return Fixed(self.matcher)

    def _find_pairs(self) -> Pairs:
        """The pairs of a motif that has non-adjacent vertices."""
        raise NotImplementedError


def check_work(instances: Instances, counting: bool = False) -> None:
    check_pass(instances, instances.counting_work if counting else instances.work)


def check_pass(instances: Sums, work: float) -> None:
    """Refuse a pass that would not end in any useful time, and plan it for a forecast."""
    if work > MAX_WORK:
        raise LimitError(
            f"visiting every {instances.name} instance would take an estimated {work:.0e} steps, "
            f"over the limit of {MAX_WORK:.0e}; {FEWER_INSTANCES}"
            + advice(f" (enumerate {option('limit')} lists a few)")
        )
    instances.executor.forecast.plan(work, f"{FEWER_INSTANCES}, or {MORE_CORES}")


def _across_cuts(w: Floats, sides: Ints, batch: Batch, out: Floats) -> None:
    part = Listing.of(len(sides), batch).hypergraph
    masks = crossing_masks(part.starts, part.members, sides)
    out += totals_by_bit(masks, instance_weights(batch.edges, w))


def _bind(matcher: Matcher, add: Callable[..., None], *arguments: Any) -> tuple[Matcher, Any]:
    return matcher, partial(add, *arguments)


def _add_batches(
    matcher: Matcher, add: Callable[[Batch, Floats], None], first: int, stop: int, out: Floats
) -> None:
    for batch in matcher.batches((first, stop)):
        add(batch, out)
