"""Which of a graph's vertices and edges can take which place in a typed motif."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, lru_cache, reduce
from itertools import islice, product

import numpy as np

from motifsparse_cli.errors import LimitError
from motifsparse_cli.graph import Graph
from motifsparse_cli.graph.types import Kinds, untyped
from motifsparse_cli.motifs.pattern import Motif, Wanted
from motifsparse_cli.runtime import Ints, Mask, kernel

MOST_CASES = 100_000  # ways to give the places types, that are looked at one by one

Link = tuple[int, int, int]  # the classes of an edge's tail, of the edge, and of its head


class _Classes:
    """Of vertices or of edges. Those in one class are alike to every place."""

    def __init__(self, kinds: Kinds, wanted: tuple[frozenset[str | int] | None, ...]) -> None:
        fits = [[not x or not x.isdisjoint(kind.types) for x in wanted] for kind in kinds.kinds]
        classes = sorted(set(map(tuple, fits)))
        self.fits: Mask = np.array(classes).T  # [place, class]
        of_kinds = np.array([classes.index(tuple(x)) for x in fits], np.int32)
        self.of: Ints = of_kinds.take(kinds.codes)
        self.count = len(classes)

    @cached_property
    def shares(self) -> list[float]:
        return (np.bincount(self.of, minlength=self.count) / max(len(self.of), 1)).tolist()

    @property
    def allowed(self) -> tuple[frozenset[int], ...]:
        return tuple(frozenset(np.flatnonzero(row).tolist()) for row in self.fits)

    def table(self, classes: frozenset[str | int] | None) -> Mask:
        return np.array([x in (classes or ()) for x in range(self.count)])


class Places:
    def __init__(self, graph: Graph, motif: Motif, induced: bool) -> None:
        assert motif.wanted
        self._graph = graph
        self._induced = induced
        self.vertices = _Classes(graph.types.vertices or untyped(graph.n), motif.wanted.vertices)
        self.edges = _Classes(graph.types.edges or untyped(graph.m), motif.wanted.edges)
        # The same pattern, with classes in place of the types' names.
        self.pattern = replace(motif, wanted=Wanted(self.vertices.allowed, self.edges.allowed))

    @property
    def usable(self) -> Mask:
        """The edges that bear on an instance. Any between its vertices can spoil an induced one."""
        return self._scan[0]

    @property
    def is_clean(self) -> bool:
        """Whether every copy of the shape among the usable edges is an instance."""
        return _is_clean(self.pattern, frozenset(map(tuple, np.argwhere(self._scan[1]).tolist())))

    @cached_property
    def variants(self) -> list[Motif]:
        """Patterns whose instances are ours, each once. Their types are classes.

        Places that the shape's symmetries exchange get the same classes, or else none in common.
        """
        present = (
            frozenset(np.flatnonzero(x.shares).tolist()) for x in (self.vertices, self.edges)
        )
        return _variants(self.pattern, *present)

    def arcs(self, variant: Motif, k: int) -> tuple[Ints, Ints, Ints]:
        """The tails, heads and numbers of the edges that can be a variant's k-th."""
        assert variant.wanted
        graph = self._graph
        tails, heads, edges = graph.u, graph.v, np.arange(graph.m)
        if not graph.directed:
            tails, heads, edges = (
                np.append(tails, heads),
                np.append(heads, tails),
                np.tile(edges, 2),
            )
        fits = self.edges.table(variant.wanted.edges[k])[self.edges.of[edges]]
        for place, ends in zip(variant.edges[k], (tails, heads), strict=True):
            fits &= self.vertices.table(variant.wanted.vertices[place])[self.vertices.of[ends]]
        return tails[fits], heads[fits], edges[fits]

    def sides(self, pattern: Motif, a: int, b: int) -> Mask:
        """Whether two vertices can take the places a and b, by a code.

        Its digits are the classes of the two, and of the arcs there and back, or one more for none.
        """
        assert pattern.wanted
        of_arc = dict(zip(pattern.edges, pattern.wanted.edges, strict=True))
        factors = [self.vertices.table(pattern.wanted.vertices[x]) for x in (a, b)]
        for arc in (a, b), (b, a):
            if arc in of_arc:
                factors.append(np.append(self.edges.table(of_arc[arc]), False))
            else:
                may_be_there = not (self._induced and pattern.directed)
                factors.append(np.append(np.full(self.edges.count, may_be_there), True))
        return reduce(np.logical_and.outer, factors).ravel()

    def rarity(self, variant: Motif) -> list[float]:
        """For each of its vertices: how little of the graph suits it and its edges."""
        assert variant.wanted
        vertices, edges = (
            [sum(classes.shares[int(x)] for x in own or ()) for own in wanted]
            for classes, wanted in zip((self.vertices, self.edges), variant.wanted, strict=True)
        )
        return [
            -share * math.prod(x for x, ends in zip(edges, variant.edges, strict=True) if a in ends)
            for a, share in enumerate(vertices)
        ]

    @cached_property
    def _scan(self) -> tuple[Mask, Mask]:
        """The usable edges, and their links."""
        graph, vertices, edges = self._graph, self.vertices, self.edges
        is_usable = np.zeros((vertices.count, edges.count, vertices.count), bool)
        for k, (a, b) in enumerate(self.pattern.edges):
            is_usable |= vertices.fits[a, :, None, None] & edges.fits[k, :, None] & vertices.fits[b]
        if not graph.directed:
            is_usable |= is_usable.T
        if self._induced:
            has_place = np.asarray(vertices.fits.any(axis=0))
            is_usable[:] = has_place[:, None, None] & has_place
        occurs = np.zeros_like(is_usable)
        usable = _look_up(graph.u, graph.v, vertices.of, edges.of, is_usable, occurs)
        return usable, occurs & is_usable


@kernel
def _look_up(u: Ints, v: Ints, of_vertices: Ints, of_edges: Ints, table: Mask, seen: Mask) -> Mask:
    """Each edge's entry in a table by link. It marks the links that it has seen."""
    found = np.empty(len(u), np.bool_)
    for e in range(len(u)):
        tail, head = of_vertices[np.uint32(u[e])], of_vertices[np.uint32(v[e])]
        link = np.uint32(tail), np.uint32(of_edges[e]), np.uint32(head)
        found[e] = table[link]
        seen[link] = True
    return found


@lru_cache(256)
def _is_clean(motif: Motif, links: frozenset[Link]) -> bool:
    assert motif.wanted
    placings = {motif.moved(symmetry) for symmetry in motif.shape.automorphisms}
    most = MOST_CASES // len(placings)
    cases = list(islice(_cases(motif, links), most))
    return len(cases) < most and all(
        any(all(map(_allows, (*x.vertices, *x.edges), case)) for x in placings) for case in cases
    )


def _allows(classes: frozenset[str | int] | None, one: int) -> bool:
    return one in (classes or ())


def _cases(motif: Motif, links: frozenset[Link]) -> Iterator[tuple[int, ...]]:
    """The classes that the vertices and then the edges of a copy of the shape can have."""
    between: dict[tuple[int, int], set[int]] = {}
    for tail, edge, head in links:
        between.setdefault((tail, head), set()).add(edge)
        if not motif.directed:
            between.setdefault((head, tail), set()).add(edge)
    classes = {end for ends in between for end in ends}

    def extended(placed: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        known = [(placed[a], placed[b]) for a, b in motif.edges if max(a, b) < len(placed)]
        if not all(ends in between for ends in known):
            return
        if len(placed) == motif.size:
            yield from (placed + edges for edges in product(*map(between.__getitem__, known)))
            return
        for one in classes:
            yield from extended((*placed, one))

    return extended(())


@lru_cache(256)
def _variants(motif: Motif, vertices: frozenset[int], edges: frozenset[int]) -> list[Motif]:
    assert motif.wanted
    placings = [motif.moved(symmetry) for symmetry in motif.shape.automorphisms]
    rivals = zip(*((*x.vertices, *x.edges) for x in placings), strict=True)
    presents = [vertices] * motif.size + [edges] * len(motif.edges)
    choices = [_atoms(own, present) for own, present in zip(rivals, presents, strict=True)]
    if math.prod(map(len, choices)) > MOST_CASES:
        raise LimitError(f"{motif.name} leaves too many types open; give more of its places one")
    seen: set[Wanted] = set()
    variants = []
    for choice in product(*choices):
        variant = replace(motif, wanted=Wanted(choice[: motif.size], choice[motif.size :]))
        if variant.wanted not in seen:
            seen.update(map(variant.moved, motif.shape.automorphisms))
            variants.append(variant)
    return variants


def _atoms(
    rivals: tuple[frozenset[str | int], ...], present: frozenset[int]
) -> list[frozenset[str | int]]:
    """The classes that the first place allows, in groups that none of the places tells apart."""
    groups: dict[tuple[bool, ...], list[int]] = {}
    for one in sorted(present & rivals[0]):
        groups.setdefault(tuple(one in own for own in rivals), []).append(one)
    return list(map(frozenset, groups.values()))


def usable_part(graph: Graph, motif: Motif | None, induced: bool) -> Mask:
    """All edges, unless the motif has types."""
    return (
        Places(graph, motif, induced).usable if motif and motif.wanted else np.ones(graph.m, bool)
    )
