"""Triangles by their signs, and the same with the signs shuffled over the fixed graph."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from motifsparse_cli.graph import Graph
from motifsparse_cli.graph.types import Kinds
from motifsparse_cli.motifs.pattern import Motif, parse_motif
from motifsparse_cli.motifs.planner import Planner

TRIANGLES = {
    signs: "a-[{}]b,b-[{}]c,a-[{}]c".format(*signs) for signs in ("+++", "++-", "+--", "---")
}
BALANCED = "+++", "+--"  # the product of their signs is positive (Heider)


def signed_counts(graph: Graph, motifs: Sequence[Motif], planner: Planner) -> dict[str, int]:
    """The four triangles, unless the graph is directed; and then these motifs, induced."""
    counts = {}
    for signs, pattern in {} if graph.directed else TRIANGLES.items():
        counts[signs] = planner.instances(graph, parse_motif(pattern), counting=True).count()
    for motif in motifs:
        counts[motif.name] = planner.instances(graph, motif, True, counting=True).count()
    return counts


def balanced_share(counts: Mapping[str, float]) -> float | None:
    total = sum(counts.get(signs, 0) for signs in TRIANGLES)
    return sum(counts[signs] for signs in BALANCED) / total if total else None


def shuffled(graph: Graph, rng: np.random.Generator) -> Graph:
    """Edges that also have a type exchange signs only within it."""
    kinds = graph.types.edges
    assert kinds
    group = Kinds.of(kind._replace(mark="") for kind in kinds.kinds).codes[kinds.codes]
    order = rng.permutation(graph.m)
    places = np.empty(graph.m, np.intp)
    places[np.argsort(group, kind="stable")] = order[np.argsort(group[order], kind="stable")]
    return replace(graph, types=graph.types.on_edges(places))
