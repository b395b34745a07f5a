"""A problem whose hyperedges are a sample of a motif's instances: the *candidates*.

The fit thins them as it does any hyperedges, but towards the original's pair graph. The check is
against the original's cuts too, so the sample's own error counts for nothing.
"""

import copy
from dataclasses import replace

import numpy as np

from motifsparse_cli.errors import InputError, option
from motifsparse_cli.graph import Graph, Hypergraph, laid_out
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.samples import rates_for, sample_of
from motifsparse_cli.motifs.scaling import scaled
from motifsparse_cli.motifs.typed.places import usable_part
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.problem import LookAhead, Outcome, Problem
from motifsparse_cli.verify.result import MotifResult

BYTES_PER_PAIR = 100  # of a candidate, while it is drawn and fitted


class TooFewCandidates(Exception):
    """No weights on them meet the goal."""


class InstanceProblem(Problem):
    """Its `graph` is the original, until `with_candidates` draws some."""

    noun = "hyperedge"

    def __init__(
        self,
        original: Graph,
        motif: Motif,
        induced: bool,
        planner: Planner,
        seed: int,
        quick: bool,
        must_prove: bool,
        look_ahead: LookAhead,
    ) -> None:
        planner.executor.announce("Finding instances")
        usable = original.subgraph(usable_part(original, motif, induced))
        graph, _, self._vertices = laid_out(usable, planner.executor)
        self._labels = original.labels
        self.graph, exponent = scaled(graph, [motif])
        instances = planner.for_spectra(self.graph, motif, [self.graph.w], must_prove, induced)
        look_ahead([instances])
        super().__init__(planner, seed, quick, exponent, [instances])
        if not self.references[0].laplacian.rank:
            kind = "induced instance" if induced else "instance"
            raise InputError(
                f"the graph has no {kind} of {motif.name}, so there is no cut to preserve; "
                f"choose another {option('motif')}"
            )

    def with_candidates(self, draws: int) -> "InstanceProblem":
        (reference,) = self.references
        other = copy.copy(self)
        other.graph = other.hypergraph = self._drawn(draws)
        other.references = [reference.for_hyperedges(other.graph)]
        other.motif_edges = 1
        other._exponent *= reference.instances.factors
        return other

    def _drawn(self, draws: int) -> Hypergraph:
        """By the resistances of their edges, whose sum is within a small factor of their pairs'."""
        (reference,) = self.references
        instances, graph = reference.instances, self.graph
        assert isinstance(graph, Graph)
        self.executor.require(
            draws * instances.arity**2 // 2 * BYTES_PER_PAIR,
            f"choosing among {draws:,} instances",
            "ask for a smaller result",
        )
        self.executor.announce("Drawing instances")
        sums = reference.edge_sums
        resistances = reference.resistances.take(instances.pairs.find(graph.u, graph.v))
        sample = sample_of(instances, graph.w, rates_for(draws, resistances, sums), self.rng)
        # No reweighting repairs a cut that has no instance across it.
        while True:
            piece = sample.components()
            is_apart = (piece[graph.u] != piece[graph.v]) & (sums > 0)
            if not is_apart.any():
                return sample
            rates = np.divide(1, sums, out=np.zeros(graph.m), where=is_apart)
            sample = Hypergraph.joined([sample, sample_of(instances, graph.w, rates, self.rng)])

    def subgraph(self, w: Floats) -> Hypergraph:
        kept = super().subgraph(w)
        assert isinstance(kept, Hypergraph)
        return replace(kept.renamed(self._vertices), labels=self._labels)

    def unchanged(self, epsilon: float | None, reason: str) -> Outcome:
        raise TooFewCandidates

    def _renumbered(self, results: list[MotifResult]) -> list[MotifResult]:
        return [result.renumbered(self._vertices) for result in results]
