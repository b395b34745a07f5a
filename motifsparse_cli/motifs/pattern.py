"""Motifs: the named ones, and patterns written as `a-b,b-c` or `a>b,b>c`."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, permutations
from typing import NamedTuple

from motifsparse_cli.errors import InputError, LimitError, option

MAX_VERTICES = 6

# The kinds of dyad, as sets of bits: the arcs between two vertices, seen from one of them.
OUTWARD, INWARD, MUTUAL = 1, 2, 3

NAMED = {
    "edge": "a-b",
    "wedge": "a-b,b-c",
    "triangle": "a-b,b-c,c-a",
    "star4": "a-b,a-c,a-d",
    "path4": "a-b,b-c,c-d",
    "paw": "a-b,b-c,c-a,c-d",
    "cycle4": "a-b,b-c,c-d,d-a",
    "diamond": "a-b,b-c,c-d,d-a,a-c",
    "clique4": "a-b,a-c,a-d,b-c,b-d,c-d",
    "cycle5": "a-b,b-c,c-d,d-e,e-a",
    "clique5": "a-b,a-c,a-d,a-e,b-c,b-d,b-e,c-d,c-e,d-e",
    "ffl": "a>b,b>c,a>c",
    "cycle3": "a>b,b>c,c>a",
    "bifan": "a>c,a>d,b>c,b>d",
    # Numbered as by Benson, Gleich and Leskovec.
    "M1": "a>b,b>c,c>a",
    "M2": "a>b,b>a,b>c,c>a",
    "M3": "a>b,b>a,b>c,c>b,a>c",
    "M4": "a>b,b>a,b>c,c>b,a>c,c>a",
    "M5": "a>b,b>c,a>c",
    "M6": "a>b,a>c,b>c,c>b",
    "M7": "a>b,b>a,a>c,b>c",
    "M8": "a>b,a>c",
    "M9": "a>b,b>c",
    "M10": "a>c,b>c",
    "M11": "a>b,b>a,a>c",
    "M12": "a>b,b>a,c>a",
    "M13": "a>b,b>a,a>c,c>a",
}


_TYPE = r'(?:\w+|"(?:[^"]|"")+")'
_VERTEX = rf"\s*(\w+)\s*(?::\s*({_TYPE}(?:\s*\|\s*{_TYPE})*)\s*)?"
_EDGE_TYPE = rf"(?:{_TYPE}|[+-])"
_EDGE = re.compile(
    rf"{_VERTEX}([->])\s*(?:\[\s*({_EDGE_TYPE}(?:\s*\|\s*{_EDGE_TYPE})*)\s*\])?{_VERTEX}"
)


class Wanted(NamedTuple):
    """For each of a motif's vertices and edges, the types of which it needs one; or None."""

    vertices: tuple[frozenset[str | int] | None, ...]
    edges: tuple[frozenset[str | int] | None, ...]


@dataclass(frozen=True)
class Motif:
    """A connected pattern on the vertices 0 .. size - 1."""

    name: str
    size: int
    edges: tuple[tuple[int, int], ...]
    directed: bool
    wanted: Wanted | None = None

    @cached_property
    def shape(self) -> "Motif":
        """Without its types."""
        return replace(self, wanted=None) if self.wanted else self

    def moved(self, symmetry: tuple[int, ...]) -> Wanted:
        """The types, after a symmetry of the shape."""
        assert self.wanted
        of_edge = dict(zip(self.edges, self.wanted.edges, strict=True))
        if not self.directed:
            of_edge |= {(b, a): types for (a, b), types in of_edge.items()}
        vertices = tuple(self.wanted.vertices[a] for a in symmetry)
        return Wanted(vertices, tuple(of_edge[symmetry[a], symmetry[b]] for a, b in self.edges))

    def has_arc(self, a: int, b: int) -> bool:
        return (a, b) in self.edges or (not self.directed and (b, a) in self.edges)

    def adjacent(self, a: int, b: int) -> bool:
        return self.dyad(a, b) != 0

    def dyad(self, a: int, b: int) -> int:
        """The kind of dyad from a to b, or 0. An undirected edge is MUTUAL."""
        return (OUTWARD if self.has_arc(a, b) else 0) | (INWARD if self.has_arc(b, a) else 0)

    @property
    def vertex_pairs(self) -> list[tuple[int, int]]:
        return list(combinations(range(self.size), 2))

    @property
    def is_complete(self) -> bool:
        """Whether every two vertices are joined, in some direction."""
        return all(self.adjacent(a, b) for a, b in self.vertex_pairs)

    @property
    def is_clique(self) -> bool:
        return not self.directed and self.is_complete

    @property
    def is_regular(self) -> bool:
        """Whether every vertex has as many edges."""
        ends = [end for edge in self.edges for end in edge]
        return len({ends.count(a) for a in range(self.size)}) == 1

    @property
    def is_wedge(self) -> bool:
        return self.size == 3 and not self.is_complete

    @property
    def is_four_cycle(self) -> bool:
        return not self.directed and self.size == len(self.edges) == 4 and self.is_regular

    @property
    def most_edges_cut(self) -> int:
        """By any one cut; opposite arcs count as two."""
        sides = range(1 << self.size)
        return max(sum((side >> a ^ side >> b) & 1 for a, b in self.edges) for side in sides)

    def is_like(self, other: "Motif") -> bool:
        """Whether they differ only in how their vertices are numbered."""
        shapes = {(x.size, len(x.edges), x.directed) for x in (self, other)}
        return len(shapes) == 1 and any(
            all(other.has_arc(image[a], image[b]) for a, b in self.edges)
            for image in permutations(range(self.size))
        )

    @cached_property
    def automorphisms(self) -> list[tuple[int, ...]]:
        """The symmetries, which respect the types."""
        if self.wanted:
            return [x for x in self.shape.automorphisms if self.moved(x) == self.wanted]
        return [
            image
            for image in permutations(range(self.size))
            if all(self.has_arc(image[a], image[b]) for a, b in self.edges)
        ]

    @property
    def orbits(self) -> list[int]:
        """One vertex of each set that the symmetries exchange."""
        return sorted({min(image[a] for image in self.automorphisms) for a in range(self.size)})


def named(motifs: list[Motif], conjunction: str = "and") -> str:
    return f" {conjunction} ".join(motif.name for motif in motifs)


def parse_motifs(texts: list[str], directed: bool) -> list[Motif]:
    """The distinct motifs of one run. They are all directed if any is, or if `directed` is set."""
    motifs = list(dict.fromkeys(parse_motif(text) for text in texts))
    if not directed and not any(motif.directed for motif in motifs):
        return motifs
    for motif in motifs:
        if not motif.directed and (motif.size > 2 or motif.wanted):
            raise InputError(
                f"the motif {motif.name} is undirected, but the graph is read as directed; name "
                "directed motifs only (ffl, cycle3, bifan, M1 to M13, 'a>b,b>c'), or undirected "
                f"ones without {option('directed')}"
            )
    return [replace(motif, directed=True) for motif in motifs]


def parse_motif(text: str) -> Motif:
    for name, pattern in NAMED.items():
        if text.strip().lower() == name.lower():
            return _parse_pattern(name, pattern)
    if not re.search("[->]", text):
        raise InputError(
            f"unknown motif {text!r}; name one of {', '.join(NAMED)}, "
            "or write a pattern such as a-b,b-c,c-a or 'a>b,b>c'"
        )
    return _parse_pattern(re.sub(r'("[^"]*")|\s+', r"\1", text), text)


def type_text(name: str) -> str:
    """As a pattern spells it."""
    return name if re.fullmatch(r"\w+|[+-]", name) else '"' + name.replace('"', '""') + '"'


def _types_in(text: str | None) -> frozenset[str | int] | None:
    names = re.findall(_EDGE_TYPE, text or "")
    return frozenset(x[1:-1].replace('""', '"') if x[0] == '"' else x for x in names) or None


def _parse_pattern(name: str, text: str) -> Motif:
    """Vertices are numbered in the order of their names, so `a` is the first column."""
    written = []
    of_vertex: dict[str, frozenset[str | int]] = {}
    of_edges = []
    for part in re.split(r',(?=(?:[^"]*"[^"]*")*[^"]*$)', text):  # at commas outside quotes
        match = _EDGE.fullmatch(part)
        if not match:
            form = "a-b or a>b"
            if re.search(r"[:\[]", part):
                form = "a:X-b or a>[+]b:Y; a type that is not a plain word goes in double quotes"
            raise InputError(f"motif {text!r}: {part.strip()!r} is not an edge like {form}")
        tail, tail_types, sign, edge_types, head, head_types = match.groups()
        if tail == head:
            raise InputError(f"motif {text!r}: {part.strip()} is a loop")
        for vertex, types in (tail, _types_in(tail_types)), (head, _types_in(head_types)):
            if types and of_vertex.setdefault(vertex, types) != types:
                raise InputError(f"motif {text!r} gives {vertex} two types; for either, write X|Y")
        written.append((tail, sign, head))
        of_edges.append(_types_in(edge_types))
    if len({sign for _, sign, _ in written}) > 1:
        raise InputError(f"motif {text!r} mixes - and >; write a two-way link as a>b,b>a")
    directed = written[0][1] == ">"
    names = sorted({end for a, _, b in written for end in (a, b)})
    if len(names) > MAX_VERTICES:
        raise LimitError(f"motif {text!r} has {len(names)} vertices; the limit is {MAX_VERTICES}")
    edges = tuple((names.index(a), names.index(b)) for a, _, b in written)
    if len({edge if directed else frozenset(edge) for edge in edges}) < len(edges):
        raise InputError(f"motif {text!r} names an edge twice")
    reached = {0}
    for _ in names:
        reached |= {end for edge in edges if reached.intersection(edge) for end in edge}
    if len(reached) < len(names):
        raise InputError(f"motif {text!r} is not connected")
    wanted = Wanted(tuple(map(of_vertex.get, names)), tuple(of_edges))
    return Motif(name, len(names), edges, directed, wanted if of_vertex or any(of_edges) else None)
