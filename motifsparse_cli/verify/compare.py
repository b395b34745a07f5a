"""Checks any two graphs against each other, matching their vertices by label."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from motifsparse_cli.core.arrays import Floats, Ints, pair_keys
from motifsparse_cli.core.errors import InputError
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.pipeline import Pipeline
from motifsparse_cli.motifs.scaling import scale_exponent
from motifsparse_cli.verify.check import Check
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import MotifResult


@dataclass(frozen=True, eq=False)
class Overlay:
    """Both graphs on one list of edges, where an absent edge weighs 0. The original comes first."""

    union: Graph  # with the original's weights
    after: Floats
    original_vertices: int

    @classmethod
    def of(cls, original: Graph, sparsifier: Graph) -> "Overlay":
        number = {label: i for i, label in enumerate(original.labels)}
        ids = np.array([number.setdefault(x, len(number)) for x in sparsifier.labels], np.int32)
        u, v = ids[sparsifier.u], ids[sparsifier.v]
        known = pair_keys(len(number), original.u, original.v, original.directed)
        wanted = pair_keys(len(number), u, v, original.directed)
        _, here, there = np.intersect1d(known, wanted, assume_unique=True, return_indices=True)
        foreign = np.ones(sparsifier.m, bool)
        foreign[there] = False
        after = np.concatenate([np.zeros(original.m), sparsifier.w[foreign]])
        after[here] = sparsifier.w[there]
        union = Graph(
            list(number),
            np.concatenate([original.u, u[foreign]]),
            np.concatenate([original.v, v[foreign]]),
            np.concatenate([original.w, np.zeros(np.count_nonzero(foreign))]),
            original.directed,
        )
        return cls(union, after, original.n)

    @property
    def foreign_edges(self) -> Graph:
        return self.union.subgraph(self.union.w == 0)

    @property
    def foreign_vertices(self) -> Sequence[str]:
        return self.union.labels[self.original_vertices :]


def compare(
    overlay: Overlay,
    motif: Motif,
    pipeline: Pipeline,
    seed: int,
    epsilon: float | None = None,
    given: Sequence[Ints] = (),
) -> MotifResult:
    exponent = scale_exponent([motif], overlay.union.w, overlay.after)
    before, after = np.ldexp(overlay.union.w, -exponent), np.ldexp(overlay.after, -exponent)
    pipeline.run.announce(f"Weighing {motif.name} instances")
    instances = pipeline.instances(overlay.union, motif)
    reference = Reference(instances, before, exponent, np.random.default_rng(seed))
    if not reference.laplacian.w.any() and not instances.pair_sums(after).any():
        raise InputError(
            f"neither graph has an instance of {motif.name}, so no cut can be compared"
        )
    return Check(reference, after).result(epsilon, given)
