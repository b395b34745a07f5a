"""Chooses how to sum over a motif's instances."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from motifsparse_cli.graph import Graph
from motifsparse_cli.motifs.closed.closed_form import ClosedForm
from motifsparse_cli.motifs.closed.cones.cone_term import cone_terms, is_cone
from motifsparse_cli.motifs.closed.roles import reaches_all_pairs
from motifsparse_cli.motifs.closed.running import running_terms
from motifsparse_cli.motifs.enumeration.cliques import Cliques
from motifsparse_cli.motifs.enumeration.four_cycles import FourCycles
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.enumeration.matcher import Batch
from motifsparse_cli.motifs.enumeration.stored import Stored, bytes_per_instance
from motifsparse_cli.motifs.implicit.motif_form import form_of
from motifsparse_cli.motifs.masked import Masked
from motifsparse_cli.motifs.matmul.dense_triangles import DenseTriangles, dense_bytes, dense_work
from motifsparse_cli.motifs.matmul.tripartite import Tripartite
from motifsparse_cli.motifs.pair_free import PairFree
from motifsparse_cli.motifs.pair_set import BYTES_PER_PAIR
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.sums import Instances
from motifsparse_cli.motifs.triads.directed_triangles import DirectedTriangles
from motifsparse_cli.motifs.triads.triangles import Triangles
from motifsparse_cli.motifs.triads.wedges import Wedges
from motifsparse_cli.motifs.typed.filtered import Filtered
from motifsparse_cli.motifs.typed.places import Places
from motifsparse_cli.motifs.typed.triads import TypedTriad
from motifsparse_cli.runtime import Executor, Floats

QUICK = 2e6  # less work than this is over before the alternative is planned
FEW_INSTANCES = 2e7  # less work than this does not pay for compiling a closed form
STORED_SHARE = 0.2  # of the memory budget; narrowing a list holds two copies
MANY_PAIRS = 1e7  # with fewer, the pair graph is worth having: it gives closer and surer bounds
MILD_WEIGHTS = 1e6  # the widest range at which sums without pairs keep enough precision


def _two_edge_paths(graph: Graph) -> float:
    """An estimate that takes all degrees to be equal; a path counts from both its ends."""
    return (2 * graph.m) ** 2 / max(graph.vertex_count(), 1)


def most_pairs(graph: Graph) -> float:
    """Of vertices that are one or two edges apart."""
    degrees = graph.degrees().astype(float)
    return min(graph.vertex_count() ** 2, float(degrees @ degrees)) / 2


def _are_mild(w: Floats) -> bool:
    return bool(w.max(initial=0) / MILD_WEIGHTS <= w[w > 0].min(initial=np.inf))


def _least_for_products(graph: Graph) -> float:
    return max(QUICK, dense_work(graph.vertex_count(), graph.m))


def _if_clean(
    choose: Callable[[Graph, Motif, bool], Instances], graph: Graph, motif: Motif, induced: bool
) -> Instances | None:
    """For a typed motif whose types only rule edges out. No other may reach an untyped kernel."""
    if not motif.wanted or not (places := Places(graph, motif, induced)).is_clean:
        return None
    usable = places.usable
    if usable.all():
        return choose(graph, motif.shape, induced)
    return Filtered(graph, motif, usable, choose(graph.subgraph(usable), motif.shape, induced))


@dataclass(frozen=True)
class Planner:
    executor: Executor
    pipeline: str = "auto"  # or "enumeration" or "matmul"

    def instances(
        self, graph: Graph, motif: Motif, induced: bool = False, counting: bool = False
    ) -> Instances:
        """The cheapest implementation that the pipeline allows: for a few calls, or for a count."""
        choose = partial(self.instances, counting=counting)
        if filtered := _if_clean(choose, graph, motif, induced):
            return filtered
        if self.pipeline == "matmul":
            products = self._by_products(graph, motif, induced)
            if isinstance(products, Tripartite):
                products.reserve()
            return products
        if motif.wanted and motif.size == 3 and (motif.is_complete or not induced):
            return TypedTriad(graph, motif, self.executor, induced)
        if motif.wanted:
            return Matched(graph, motif, self.executor, induced)
        # Edges and wedges have closed forms, though a dense directed pair graph suits products.
        closed = motif.is_wedge and not induced and (counting or not motif.directed)
        if self.pipeline == "enumeration" or motif.size == 2 or closed:
            return self._by_enumeration(graph, motif, induced, counting)

        def products_within(work: float) -> Instances | None:
            if work < _least_for_products(graph):
                return None
            products = self._by_products(graph, motif, induced)
            # A sparse product only repeats what listing does.
            dense = not isinstance(products, Tripartite) or products.is_dense
            return products if dense and products.work < work else None

        # Listing looks at the paths of two edges; where that settles it, it need not be prepared.
        paths = _two_edge_paths(graph)
        least = paths / 3 if motif.is_complete or motif.size == 3 else 2 * paths
        if (motif.size == 3 or not counting) and (clearly := products_within(least)):
            return clearly
        listing = self._by_enumeration(graph, motif, induced, counting)
        return products_within(listing.counting_work if counting else listing.work) or listing

    def for_edges(self, graph: Graph, motif: Motif, induced: bool) -> Instances:
        """The cheapest implementation of edge_sums without g."""
        return self.instances(graph, motif, induced, counting=motif.is_four_cycle)

    def for_spectra(
        self,
        graph: Graph,
        motif: Motif,
        weights: list[Floats],
        must_prove: bool = False,
        induced: bool = False,
    ) -> Instances:
        """For fitting and verifying under these weights. It skips a pair graph that is large.

        Beyond three vertices a proof needs the pairs, for their links.
        """
        if motif.wanted:
            places = Places(graph, motif, induced)
            motif = motif.shape if places.usable.all() and places.is_clean else motif
        if induced or motif.wanted or (must_prove and motif.size > 3):
            return self.instances(graph, motif, induced)
        most = min(MANY_PAIRS, self.executor.memory / BYTES_PER_PAIR)
        are_mild = all(map(_are_mild, weights))
        if self.pipeline != "matmul" and form_of(motif) and are_mild and most_pairs(graph) > most:
            return PairFree(graph, motif, self.executor, self.for_cuts)
        return self.instances(graph, motif)

    def may_use_products(self, graph: Graph) -> bool:
        """If not, a caller that counts several motifs can enumerate them in shared passes."""
        if self.pipeline != "auto":
            return self.pipeline == "matmul"
        return _two_edge_paths(graph) / 3 >= _least_for_products(graph)

    def reusable(self, graph: Graph, motif: Motif, induced: bool = False) -> Instances:
        """The cheapest implementation for hundreds of calls: a stored list, if it pays and fits."""
        if filtered := _if_clean(self.reusable, graph, motif, induced):
            return filtered
        direct = self.instances(graph, motif, induced)
        if isinstance(direct, Wedges):
            return Masked(direct)
        if self.pipeline == "matmul":
            return direct
        count = direct.size
        size = count * bytes_per_instance(motif)
        room = STORED_SHARE * self.executor.memory
        products_win = direct.pipeline == "matmul" and size / 2 > direct.work
        if isinstance(direct, ClosedForm) and (direct.terms > 1.5 * direct.work or size > room):
            direct.store(room)
            return Masked(direct)
        if products_win or size > room:
            return direct
        if isinstance(direct, Triangles):
            batches = (Batch(np.empty((0, 3), np.int32), rows) for rows in direct.edge_rows())
            return Stored.collect(direct, count, batches)
        listed = direct if direct.pipeline != "matmul" else Matched(graph, motif, self.executor)
        return Stored.collect(listed, count)

    def for_cuts(self, graph: Graph, motif: Motif, induced: bool) -> Instances:
        """The cheapest implementation of cut_weights."""
        if filtered := _if_clean(self.for_cuts, graph, motif, induced):
            return filtered
        return self._cheapest(Matched(graph, motif, self.executor, induced), counting=True)

    def _by_products(self, graph: Graph, motif: Motif, induced: bool) -> Instances:
        general = Tripartite(graph, motif, self.executor, induced)
        n = graph.vertex_count()
        quicker = general.is_dense or dense_work(n, graph.m) < general.work
        if (
            motif.is_clique
            and not motif.wanted
            and motif.size == 3
            and quicker
            and dense_bytes(n) <= self.executor.memory
        ):
            return DenseTriangles(graph, motif, self.executor)
        return general

    def _by_enumeration(
        self, graph: Graph, motif: Motif, induced: bool, counting: bool
    ) -> Instances:
        if motif.is_clique and motif.size == 3:
            return Triangles(graph, motif, self.executor)
        if motif.is_clique and motif.size > 3:
            cliques = Cliques(graph, motif, self.executor)
            return cliques if counting else self._cheapest(cliques, counting)
        if motif.is_wedge:
            return Wedges(graph, motif, self.executor, induced)
        if motif.size == 3:
            return DirectedTriangles(graph, motif, self.executor, induced)
        if motif.is_four_cycle and counting and not induced:
            return FourCycles(graph, motif, self.executor)
        return self._cheapest(Matched(graph, motif, self.executor, induced), counting)

    def _cheapest(self, listing: Instances, counting: bool) -> Instances:
        """That way of visiting every instance, or a closed form."""
        graph, motif = listing.graph, listing.motif
        if listing.work < FEW_INSTANCES or motif.wanted:
            return listing
        plans = {running_terms: reaches_all_pairs(motif), cone_terms: is_cone(motif)}
        usable = [plan for plan, applies in plans.items() if applies and not listing.induced]
        forms = [ClosedForm(graph, motif, self.executor, plan) for plan in usable]
        choices = [*(form for form in forms if form.memory <= self.executor.memory), listing]
        if len(choices) == 1:
            return listing
        return min(choices, key=lambda x: x.counting_work if counting else x.work)
