"""Checks a hypergraph against a graph's motif cuts, matching their vertices by label."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from motifsparse_cli.cuts.model import MAX_LISTED
from motifsparse_cli.errors import InputError, LimitError
from motifsparse_cli.graph import Graph, Hypergraph, laid_out
from motifsparse_cli.motifs.listing import motif_hypergraph
from motifsparse_cli.motifs.membership import are_instances
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.scaling import scale_exponent, scaled, unscale
from motifsparse_cli.motifs.typed.places import usable_part
from motifsparse_cli.runtime import Floats, Ints, inverse_permutation
from motifsparse_cli.verify.check import Check
from motifsparse_cli.verify.distortion import distortion_of
from motifsparse_cli.verify.overlay import (
    Overlay,
    check_overlay,
    has_room_for_links,
    joint_labels,
    plan_check,
)
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import ROUNDING, MotifResult, verdict


@dataclass(frozen=True, eq=False)
class InstanceOverlay:
    """Both on one list of vertices, on which the original's come first."""

    graph: Graph
    hypergraph: Hypergraph
    original_vertices: int

    @classmethod
    def of(cls, original: Graph, sparsifier: Hypergraph) -> "InstanceOverlay":
        labels, ids = joint_labels(original.labels, sparsifier.labels)
        renamed = replace(sparsifier, n=len(labels), members=ids[sparsifier.members], labels=labels)
        types = original.types.with_more_vertices(len(labels) - original.n)
        return cls(replace(original, labels=labels, types=types), renamed, original.n)

    @property
    def labels(self) -> Sequence[str]:
        return self.graph.labels

    @property
    def after(self) -> Floats:
        return self.hypergraph.w

    @property
    def foreign_vertices(self) -> Sequence[str]:
        return self.labels[self.original_vertices :]

    def foreign_hyperedges(self, motif: Motif, induced: bool) -> Hypergraph:
        return self.hypergraph.subgraph(~are_instances(self.hypergraph, self.graph, motif, induced))


def check_instances(
    overlay: InstanceOverlay,
    motif: Motif,
    induced: bool,
    planner: Planner,
    seed: int,
    epsilon: float | None = None,
    given: Sequence[Ints] = (),
    require_proof: bool = False,
) -> MotifResult:
    executor = planner.executor
    usable = overlay.graph.subgraph(usable_part(overlay.graph, motif, induced))
    graph, _, vertices = laid_out(usable, executor)
    graph, exponent = scaled(graph, [motif])
    position = inverse_permutation(vertices).astype(np.int32)
    after = unscale(overlay.after, -exponent * len(motif.edges))
    scale_exponent([], after, graph.w ** len(motif.edges))  # refuses too wide a range
    executor.announce(f"Weighing {motif.name} instances")
    instances = planner.for_spectra(graph, motif, [graph.w], require_proof, induced)
    plan_check(instances)
    reference = Reference(instances, graph.w, exponent, planner, np.random.default_rng(seed))
    if not reference.laplacian.rank:
        kind = "induced instance" if induced else "instance"
        raise InputError(f"the original has no {kind} of {motif.name}, so no cut can be compared")
    reference = reference.for_hyperedges(overlay.hypergraph.renamed(position).reweighted(after))
    check = Check(distortion_of(reference, after), epsilon if require_proof else None)
    result = check.result(epsilon, [position[x] for x in given]).renumbered(vertices)

    # In the list, a hyperedge cancels against its own instance, and stray ones are like any other.
    is_open = result.bound is None or (epsilon and has_room_for_links(result, epsilon))
    is_open = is_open or result.error_found < ROUNDING  # it may be the list itself
    is_affordable = require_proof or reference.count <= MAX_LISTED
    if is_open and is_affordable and verdict([result], epsilon) != "violated":
        with suppress(LimitError):  # the list may not fit, and the result stands without it
            whole = motif_hypergraph(overlay.graph, motif, executor, induced)
            both = Overlay.of(whole, overlay.hypergraph)
            other = check_overlay(both, None, planner, seed, epsilon, given, require_proof)
            return _closer(result, replace(other, motif=motif.name, instances=result.instances))
    return result


def _closer(*results: MotifResult) -> MotifResult:
    """The tightest bound, with the worst cut."""
    bounded = min(results, key=lambda x: math.inf if x.bound is None else x.bound)
    searched = max(results, key=lambda x: x.error_found)
    return replace(
        bounded,
        worst_cut=searched.worst_cut,
        given=searched.given,
        survey=searched.survey,
        exponent=searched.exponent,
    )
