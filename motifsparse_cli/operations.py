"""Sparsifying and verifying, from graphs to findings: for the commands and for Python alike."""

from collections.abc import Sequence

from motifsparse_cli.core.arrays import Ints
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.hypergraph import Hypergraph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.pipeline import Pipeline
from motifsparse_cli.report.record import Findings, Size
from motifsparse_cli.report.summary import foreign_parts
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.methods import problem_for, sparsify
from motifsparse_cli.sparsify.problem import Sparsified
from motifsparse_cli.verify.overlay import Overlay, compare


def sparsify_graph(
    original: Graph | Hypergraph,
    motifs: list[Motif],
    method: str,
    goal: Goal,
    pipeline: Pipeline,
    seed: int,
) -> tuple[Graph | Hypergraph, Findings]:
    done = sparsify(problem_for(original, motifs, pipeline, seed), method, goal)
    return done.graph, findings_of(done, Size.of(original), method, goal, seed)


def findings_of(done: Sparsified, original: Size, method: str, goal: Goal, seed: int) -> Findings:
    details = {"method": method, "seed": seed, "notes": done.notes, **done.details}
    small = done.graph
    return Findings(original, Size.of(small), done.results, small.labels, goal.epsilon, details)


def verify_overlay(
    overlay: Overlay,
    motifs: list[Motif],
    epsilon: float | None,
    pipeline: Pipeline,
    seed: int,
    given: Sequence[Ints] = (),
) -> Findings:
    union = overlay.union
    results = [
        compare(overlay, motif, pipeline, seed, epsilon, given)
        for motif in ([None] if isinstance(union, Hypergraph) else motifs)
    ]
    details = {
        "seed": seed,
        "notes": foreign_parts(overlay),
        "foreign_edges": overlay.foreign_edges.m,
        "foreign_vertices": len(overlay.foreign_vertices),
    }
    before, after = (Size.of(union.subgraph(w > 0)) for w in (union.w, overlay.after))
    return Findings(before, after, results, union.labels, epsilon, details)
