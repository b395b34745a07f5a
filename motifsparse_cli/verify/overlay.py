"""Checks any two graphs against each other, matching their vertices by label."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from motifsparse_cli.errors import InputError
from motifsparse_cli.graph import Graph, Hypergraph, Kind, as_hypergraph, laid_out
from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.scaling import scale_exponent
from motifsparse_cli.motifs.sums import Sums
from motifsparse_cli.runtime import Floats, Ints, inverse_permutation, totals
from motifsparse_cli.verify.check import Check
from motifsparse_cli.verify.distortion import distortion_of
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import MotifResult


@dataclass(frozen=True, eq=False)
class Overlay:
    """Both graphs on one list of edges, where an absent edge weighs 0. The original comes first."""

    union: Graph | Hypergraph  # with the original's weights
    after: Floats
    original_vertices: int

    @classmethod
    def of(cls, original: Kind, sparsifier: Kind) -> "Overlay":
        number = {label: i for i, label in enumerate(original.labels)}
        ids = np.array([number.setdefault(x, len(number)) for x in sparsifier.labels], np.int32)
        w = np.concatenate([original.w, np.zeros(sparsifier.m)])
        both: Graph | Hypergraph
        if isinstance(original, Hypergraph):
            renamed = replace(sparsifier, n=len(number), members=ids[sparsifier.members])
            both = replace(Hypergraph.joined([original, renamed]), w=w, labels=list(number))
        else:
            u = np.concatenate([original.u, ids[sparsifier.u]])
            v = np.concatenate([original.v, ids[sparsifier.v]])
            both = Graph(list(number), u, v, w, original.directed)
        edge, first = both.repeats()
        after = totals(edge[original.m :], sparsifier.w, int(first.sum()))
        return cls(both.subgraph(first), after, original.n)

    @property
    def foreign_edges(self) -> Hypergraph:
        return as_hypergraph(self.union.subgraph(self.union.w == 0))

    @property
    def foreign_vertices(self) -> Sequence[str]:
        return self.union.labels[self.original_vertices :]


def check_overlay(
    overlay: Overlay,
    motif: Motif | None,
    planner: Planner,
    seed: int,
    epsilon: float | None = None,
    given: Sequence[Ints] = (),
    require_proof: bool = False,
) -> MotifResult:
    """A hypergraph has no motif."""
    union = overlay.union
    after = overlay.after
    vertices: Ints = np.arange(union.n)
    if isinstance(union, Graph):
        union, places, vertices = laid_out(union, planner.executor)
        after = after.take(places)
    exponent = scale_exponent([motif] if motif else [], union.w, after)
    before, after = np.ldexp(union.w, -exponent), np.ldexp(after, -exponent)
    planner.executor.announce(
        f"Weighing {motif.name} instances" if motif else "Listing vertex pairs"
    )
    instances: Sums
    if isinstance(union, Hypergraph):
        instances = Hyperedges.of(union, planner.executor)
    else:
        assert motif
        instances = planner.for_spectra(union, motif, [before, after], require_proof)
    reference = Reference(instances, before, exponent, planner, np.random.default_rng(seed))
    if not reference.laplacian.w.any() and not instances.pair_sums(after).any():
        raise InputError(
            f"neither graph has an instance of {instances.name}, so no cut can be compared"
        )
    position = inverse_permutation(vertices)
    check = Check(distortion_of(reference, after), epsilon if require_proof else None)
    result = check.result(epsilon, [position[x] for x in given])
    return result.renumbered(vertices)
