"""Sparsifying and verifying, from graphs to findings: for the commands and for Python alike."""

from collections.abc import Sequence

from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.report.summary import foreign_parts
from motifsparse_cli.runtime import Ints
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.methods import problem_for, sparsify
from motifsparse_cli.sparsify.problem import Sparsified
from motifsparse_cli.verify.overlay import Overlay, check_overlay
from motifsparse_cli.verify.result import Size, Verification


def sparsify_graph(
    original: Graph | Hypergraph,
    motifs: list[Motif],
    method: str,
    goal: Goal,
    planner: Planner,
    seed: int,
) -> tuple[Graph | Hypergraph, Verification]:
    done = sparsify(problem_for(original, motifs, planner, seed), method, goal)
    return done.graph, verification_of(done, Size.of(original), method, goal, seed)


def verification_of(
    done: Sparsified, original: Size, method: str, goal: Goal, seed: int
) -> Verification:
    details = {"method": method, "seed": seed, "notes": done.notes, **done.details}
    small = done.graph
    return Verification(original, Size.of(small), done.results, small.labels, goal.epsilon, details)


def verify_overlay(
    overlay: Overlay,
    motifs: list[Motif],
    epsilon: float | None,
    planner: Planner,
    seed: int,
    given: Sequence[Ints] = (),
) -> Verification:
    union = overlay.union
    results = [
        check_overlay(overlay, motif, planner, seed, epsilon, given)
        for motif in ([None] if isinstance(union, Hypergraph) else motifs)
    ]
    details = {
        "seed": seed,
        "notes": foreign_parts(overlay),
        "foreign_edges": overlay.foreign_edges.m,
        "foreign_vertices": len(overlay.foreign_vertices),
    }
    before, after = (Size.of(union.subgraph(w > 0)) for w in (union.w, overlay.after))
    return Verification(before, after, results, union.labels, epsilon, details)
