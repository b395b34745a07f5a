"""Checks any two graphs against each other, matching their vertices by label."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from motifsparse_cli.errors import InputError, LimitError
from motifsparse_cli.forecast import MORE_CORES
from motifsparse_cli.graph import Graph, Hypergraph, Kind, as_hypergraph, laid_out
from motifsparse_cli.graph.types import Kinds, TypeSet, untyped
from motifsparse_cli.motifs.hyperedges import Hyperedges
from motifsparse_cli.motifs.listing import motif_hypergraph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.scaling import scale_exponent
from motifsparse_cli.motifs.sums import FEWER_INSTANCES, Sums
from motifsparse_cli.motifs.typed.places import usable_part
from motifsparse_cli.runtime import Floats, Ints, inverse_permutation, totals
from motifsparse_cli.verify.check import Check
from motifsparse_cli.verify.distortion import distortion_of
from motifsparse_cli.verify.reference import Reference
from motifsparse_cli.verify.result import MotifResult, verdict

LEAST_LOSS = 0.08  # that links add to the error of a thinned graph
PASSES = 3  # over the instances and their pairs, in a usual check


@dataclass(frozen=True, eq=False)
class Overlay:
    """Both graphs on one list of edges, where an absent edge weighs 0. The original comes first."""

    union: Graph | Hypergraph  # with the original's weights
    after: Floats
    original_vertices: int
    retyped: Graph | None = (
        None  # the sparsifier, if some edge's sign or type is not the original's
    )

    @classmethod
    def of(cls, original: Kind, sparsifier: Kind) -> "Overlay":
        labels, ids = joint_labels(original.labels, sparsifier.labels)
        w = np.concatenate([original.w, np.zeros(sparsifier.m)])
        both: Graph | Hypergraph
        if isinstance(original, Hypergraph):
            renamed = replace(sparsifier, n=len(labels), members=ids[sparsifier.members])
            both = replace(Hypergraph.joined([original, renamed]), w=w, labels=labels)
        else:
            u = np.concatenate([original.u, ids[sparsifier.u]])
            v = np.concatenate([original.v, ids[sparsifier.v]])
            types = original.types.with_more_vertices(len(labels) - original.n)
            if types.edges:
                stated = sparsifier.types.edges or untyped(sparsifier.m)
                types = types._replace(edges=types.edges.followed_by(stated))
            both = Graph(labels, u, v, w, original.directed, types)
        edge, first = both.repeats()
        after = totals(edge[original.m :], sparsifier.w, int(first.sum()))
        union = both.subgraph(first)
        retyped = None
        if isinstance(both, Graph) and isinstance(union, Graph) and union.types.edges:
            theirs = both.subgraph(np.arange(original.m, both.m)).reweighted(sparsifier.w)
            retyped = _if_retyped(theirs, union.types.edges.codes[edge[original.m :]])
        return cls(union, after, original.n, retyped)

    @property
    def labels(self) -> Sequence[str]:
        return self.union.labels

    @property
    def foreign_edges(self) -> Hypergraph:
        return as_hypergraph(self.union.subgraph(self.union.w == 0))

    @property
    def foreign_vertices(self) -> Sequence[str]:
        return self.union.labels[self.original_vertices :]


def _if_retyped(sparsifier: Graph, original_codes: Ints) -> Graph | None:
    """What an edge leaves unsaid, of its sign and its type, is the original's."""
    edges = sparsifier.types.edges
    assert edges
    pairs, codes = np.unique([edges.codes, original_codes], axis=1, return_inverse=True)
    stated, known = ([edges.kinds[code] for code in row] for row in pairs)
    kinds = [
        TypeSet(x.names or y.names, x.mark or y.mark) for x, y in zip(stated, known, strict=True)
    ]
    if kinds == known:
        return None
    return replace(sparsifier, types=sparsifier.types._replace(edges=Kinds(kinds, codes.ravel())))


def joint_labels(first: Sequence[str], second: Sequence[str]) -> tuple[list[str], Ints]:
    """The first and then the others, with each of the second's number among those."""
    number = {label: i for i, label in enumerate(first)}
    ids = np.array([number.setdefault(x, len(number)) for x in second], np.int32)
    return list(number), ids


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
    if isinstance(union, Graph) and motif and motif.wanted:
        if overlay.retyped and any(motif.wanted.edges):  # one list of edges cannot hold both types
            graphs = union.subgraph(union.w > 0), overlay.retyped
            lists = Overlay.of(*(motif_hypergraph(x, motif, planner.executor) for x in graphs))
            result = check_overlay(lists, None, planner, seed, epsilon, given, require_proof)
            return replace(result, motif=motif.name)
        usable = usable_part(union, motif, False)
        union, after = union.subgraph(usable), after[usable]
    if isinstance(union, Graph):
        union, places, vertices = laid_out(union, planner.executor)
        after = after.take(places)
    exponent = scale_exponent([motif] if motif else [], union.w, after)
    before, after = np.ldexp(union.w, -exponent), np.ldexp(after, -exponent)
    planner.executor.announce(
        f"Weighing {motif.name} instances" if motif else "Listing vertex pairs"
    )
    position = inverse_permutation(vertices)
    given = [position[x] for x in given]

    def checked(instances: Sums) -> MotifResult:
        plan_check(instances)
        reference = Reference(instances, before, exponent, planner, np.random.default_rng(seed))
        if not reference.laplacian.w.any() and not instances.pair_sums(after).any():
            raise InputError(
                f"neither graph has an instance of {instances.name}, so no cut can be compared"
            )
        check = Check(distortion_of(reference, after), epsilon if require_proof else None)
        return check.result(epsilon, given).renumbered(vertices)

    if isinstance(union, Hypergraph):
        return checked(Hyperedges.of(union, planner.executor))
    assert motif
    instances = planner.for_spectra(union, motif, [before, after], require_proof)
    result = checked(instances)
    # Links need the pair graph, so it is formed after all if they may settle the verdict.
    lacks_links = result.trusts_search and not instances.has_all_pairs
    if epsilon and lacks_links and has_room_for_links(result, epsilon):
        with suppress(LimitError):  # the pair graph may not fit, and the result stands without it
            return checked(planner.instances(union, motif))
    return result


def plan_check(instances: Sums) -> None:
    remedy = MORE_CORES if instances.is_linear else f"{FEWER_INSTANCES}, or {MORE_CORES}"
    instances.executor.forecast.plan(PASSES * instances.paired_work, remedy)


def has_room_for_links(result: MotifResult, epsilon: float) -> bool:
    """Whether the verdict is open, and the spectrum leaves enough of epsilon to settle it."""
    is_open = verdict([result], epsilon) == "undecided"
    return is_open and (result.spectral_bound or 0) + LEAST_LOSS <= epsilon
