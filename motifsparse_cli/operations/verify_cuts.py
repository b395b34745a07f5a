"""Finds a sparsifier's worst cut, and bounds the error of all its cuts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from motifsparse_cli.errors import InputError, advice, option
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.sums import check_pass
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.runtime import Executor, Floats, Ints
from motifsparse_cli.verify.instance_overlay import InstanceOverlay, check_instances
from motifsparse_cli.verify.overlay import Overlay, check_overlay
from motifsparse_cli.verify.result import MotifResult, Size, Verification, verdict
from motifsparse_cli.words import SHOWN, quoted


@dataclass(frozen=True)
class VerifyCuts(Operation):
    measures_cuts = True

    epsilon: float | None = None
    require_proof: bool = False
    instances: bool = False

    def check(self) -> None:
        self._check_instances(self.instances)
        if self.require_proof and self.epsilon is None:
            raise InputError(f"{option('require_proof')} needs {option('epsilon')}")

    def overlay(self, original: Any, sparsifier: Any) -> Overlay | InstanceOverlay:
        return (InstanceOverlay if self.instances else Overlay).of(original, sparsifier)

    def run(
        self, overlay: Overlay | InstanceOverlay, executor: Executor, cuts: Sequence[Ints] = ()
    ) -> Verification:
        """`cuts` are further vertex sets to measure, numbered as in the overlay of the graphs."""
        if isinstance(overlay, InstanceOverlay):
            return self._of_instances(overlay, executor, cuts)
        planner = self.planner(executor)
        union = overlay.union
        for motif in self.motifs[1:]:  # a refusal should not wait for the first motif's check
            if isinstance(union, Graph) and motif.size > 3:
                weights = [union.w, overlay.after]
                instances = planner.for_spectra(union, motif, weights, self.require_proof)
                check_pass(instances, instances.work)
        results = [
            check_overlay(
                overlay, motif, planner, self.seed, self.epsilon, cuts, self.require_proof
            )
            for motif in ([None] if self.hypergraph else self.motifs)
        ]
        details = {
            "seed": self.seed,
            "notes": [*_foreign_parts(overlay), *_forgotten_scale(overlay.after, results)],
            "foreign_edges": overlay.foreign_edges.m,
            "foreign_vertices": len(overlay.foreign_vertices),
        }
        before, after = (union.reweighted(w).subgraph(w > 0) for w in (union.w, overlay.after))
        graphs = (before, after) if isinstance(before, Graph) and isinstance(after, Graph) else None
        sizes = Size.of(before), Size.of(after)
        return Verification(*sizes, results, union.labels, self.epsilon, details, graphs)

    def _of_instances(
        self, overlay: InstanceOverlay, executor: Executor, cuts: Sequence[Ints]
    ) -> Verification:
        (motif,) = self.motifs
        manner = self.planner(executor), self.seed, self.epsilon, cuts, self.require_proof
        results = [check_instances(overlay, motif, self.induced, *manner)]
        foreign = overlay.foreign_hyperedges(motif, self.induced)
        notes = [
            *_no_instances(foreign, self.instance_noun),
            *_forgotten_scale(overlay.after, results),
        ]
        if vertices := overlay.foreign_vertices:
            notes.append(_foreign_vertices(vertices))
        is_violated = verdict(results, self.epsilon) == "violated"
        is_suspect = is_violated and not (self.induced or motif.is_clique)
        if is_suspect and overlay.hypergraph.m and not overlay.foreign_hyperedges(motif, True).m:
            notes.append(f"Every hyperedge is an induced instance; is {option('induced')} missing?")
        details = {
            "seed": self.seed,
            "kept": "instances",
            "induced": self.induced,
            "notes": notes,
            "foreign_edges": foreign.m,
            "foreign_vertices": len(overlay.foreign_vertices),
        }
        sizes = Size.of(overlay.graph), Size.of(overlay.hypergraph)
        return Verification(*sizes, results, overlay.labels, self.epsilon, details)

    def accepts(self, verification: Verification) -> bool:
        if self.require_proof:
            return verification.verdict == "proved"
        return verification.verdict != "violated"


def _forgotten_scale(after: Floats, results: list[MotifResult]) -> Iterator[str]:
    is_whole = after.any() and not (after % 1).any()
    ratios = [ratio for result in results for _, _, ratio in result.survey.points]
    if is_whole and (min(ratios, default=1) >= 2 or max(ratios, default=1) <= 0.5):
        remedy = f"; if the weights were scaled to whole numbers, give the {option('scale')}"
        yield f"Every cut measured is far off in the same direction{advice(remedy)}"


def _no_instances(foreign: Hypergraph, noun: str) -> Iterator[str]:
    if foreign.m:
        example = ", ".join(quoted(foreign.labels[x]) for x in next(foreign.rows())[:SHOWN])
        yield (
            f"Not all instances: the original has no {noun} on {foreign.m:,} of the sparsifier's "
            f"hyperedges, such as {example}"
        )


def _foreign_parts(overlay: Overlay) -> Iterator[str]:
    """Notes on what only the sparsifier has."""
    if (edges := overlay.foreign_edges).m:
        example = " - ".join(quoted(overlay.union.labels[x]) for x in next(edges.rows())[:SHOWN])
        yield (
            f"Not a subgraph: the original lacks {edges.m:,} of the sparsifier's edges, "
            f"such as {example}"
        )
    if overlay.retyped:
        yield "Not a subgraph: some of the sparsifier's edges have another sign or type"
    if vertices := overlay.foreign_vertices:
        yield _foreign_vertices(vertices)


def _foreign_vertices(vertices: Sequence[str]) -> str:
    return (
        f"Not a subgraph: the original lacks {len(vertices):,} of the sparsifier's vertices, "
        f"such as {quoted(vertices[0])}"
    )
