"""A sparsifier on which to search in place of its graph."""

from dataclasses import dataclass
from typing import Any

from motifsparse_cli.analysis.motif_cuts import MotifCuts
from motifsparse_cli.errors import InputError, option
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.operations.sparsify import Sparsify
from motifsparse_cli.operations.verify_cuts import VerifyCuts
from motifsparse_cli.runtime import Executor
from motifsparse_cli.verify.instance_overlay import InstanceOverlay
from motifsparse_cli.verify.result import ROUNDING, Verification
from motifsparse_cli.words import quoted


@dataclass(frozen=True, eq=False)
class Guide:
    graph: Graph | Hypergraph  # on the original's numbered vertices
    checks: list[Verification]  # one, or one for each motif
    is_own: bool = False  # it was made here

    @property
    def error_found(self) -> float:
        return max(check.error_found for check in self.checks)

    @property
    def bound(self) -> float | None:
        bounds = [check.bound for check in self.checks if check.bound is not None]
        return max(bounds) if len(bounds) == len(self.checks) else None


@dataclass(frozen=True)
class Searching(Operation):
    """An operation that can search on a sparsifier, and measures its answers on the original."""

    instances: bool = False  # the sparsifier is a hypergraph
    uses_sparsifier: bool = False

    def check(self) -> None:
        if self.instances and not self.uses_sparsifier:
            raise InputError(f"{option('instances')} says what kind of file {option('using')} is")
        if self.uses_sparsifier:
            self._check_instances(self.instances)

    def cuts_of(self, graph: Graph | Hypergraph, executor: Executor) -> MotifCuts:
        return MotifCuts(graph, self.motifs, self.induced, self.planner(executor))

    def verified(
        self, graph: Any, sparsifier: Any, executor: Executor, epsilon: float | None = None
    ) -> Guide:
        """With an ε, a proof of it is tried, which may tighten the bound."""
        verifier = VerifyCuts(**self.shared_choices, instances=self.instances, epsilon=epsilon)
        overlay = verifier.overlay(graph, sparsifier)
        if strangers := overlay.foreign_vertices:
            raise _refusal(f"the graph has no vertex {quoted(strangers[0])}")
        kept: Graph | Hypergraph
        if isinstance(overlay, InstanceOverlay):
            kept = overlay.hypergraph
            foreign = overlay.foreign_hyperedges(self.motifs[0], self.induced)
            kind = self.instance_noun
        else:
            if overlay.retyped:
                raise _refusal("some of its edges have another sign or type")
            kept = overlay.union.reweighted(overlay.after).subgraph(overlay.after > 0)
            foreign = overlay.foreign_edges
            kind = self.noun
        if foreign.m:
            example = ", ".join(quoted(overlay.labels[x]) for x in next(foreign.rows())[:6])
            raise _refusal(f"the graph has no {kind} on {example}")
        with executor.within("Verifying the sparsifier"):
            check = verifier.run(overlay, executor)
        if check.error_found >= 1 - ROUNDING:
            guess = f"Was it made for another {option('motif')}, or too small?"
            hint = next(iter(check.details["notes"]), guess)
            raise _refusal(f"it loses or doubles a cut of {check.worst.motif}. {hint}")
        return Guide(kept, [check])

    def own_guide(self, graph: Graph, executor: Executor) -> Guide:
        choices = self.shared_choices | {"directed": self.takes_arcs}
        with executor.within("Sparsifying first"):
            parts = [
                Sparsify(**choices | {"motif": [x.name]}, instances=True).run(graph, executor)
                for x in self.motifs
            ]
        kept = [part.graph for part in parts if isinstance(part.graph, Hypergraph)]
        return Guide(Hypergraph.joined(kept), [part.verification for part in parts], is_own=True)


def _refusal(cause: str) -> InputError:
    return InputError(f"what {option('using')} gives is not a sparsifier of this graph: {cause}")
