"""Finds a sparsifier's worst cut, and bounds the error of all its cuts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from motifsparse_cli.errors import InputError, option
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.runtime import Executor, Ints
from motifsparse_cli.verify.overlay import Overlay, check_overlay
from motifsparse_cli.verify.result import Size, Verification
from motifsparse_cli.words import SHOWN, quoted


@dataclass(frozen=True)
class VerifyCuts(Operation):
    epsilon: float | None = None
    require_proof: bool = False

    def check(self) -> None:
        if self.require_proof and self.epsilon is None:
            raise InputError(f"{option('require_proof')} needs {option('epsilon')}")

    def run(self, overlay: Overlay, executor: Executor, cuts: Sequence[Ints] = ()) -> Verification:
        """`cuts` are further vertex sets to measure, numbered as in the overlay of the graphs."""
        planner = self.planner(executor)
        results = [
            check_overlay(
                overlay, motif, planner, self.seed, self.epsilon, cuts, self.require_proof
            )
            for motif in ([None] if self.hypergraph else self.motifs)
        ]
        details = {
            "seed": self.seed,
            "notes": list(_foreign_parts(overlay)),
            "foreign_edges": overlay.foreign_edges.m,
            "foreign_vertices": len(overlay.foreign_vertices),
        }
        union = overlay.union
        before, after = (Size.of(union.subgraph(w > 0)) for w in (union.w, overlay.after))
        return Verification(before, after, results, union.labels, self.epsilon, details)

    def accepts(self, verification: Verification) -> bool:
        if self.require_proof:
            return verification.verdict == "proved"
        return verification.verdict != "violated"


def _foreign_parts(overlay: Overlay) -> Iterator[str]:
    """Notes on what only the sparsifier has."""
    if (edges := overlay.foreign_edges).m:
        example = " - ".join(quoted(overlay.union.labels[x]) for x in next(edges.rows())[:SHOWN])
        yield (
            f"Not a subgraph: the original lacks {edges.m:,} of the sparsifier's edges, "
            f"such as {example}"
        )
    if vertices := overlay.foreign_vertices:
        yield (
            f"Not a subgraph: the original lacks {len(vertices):,} of the sparsifier's vertices, "
            f"such as {quoted(vertices[0])}"
        )
