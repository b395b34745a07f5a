"""The types of a graph's vertices and edges."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from motifsparse_cli.runtime import Ints, Mask

PLUS, MINUS = "+", "-"
LEFT, RIGHT = "left", "right"


class TypeSet(NamedTuple):
    """All the types that one vertex or edge has."""

    names: tuple[str, ...] = ()  # from the user's column; only a repeated edge has several
    mark: str = ""  # an edge's sign, or a vertex's side

    @property
    def types(self) -> set[str]:
        return {*self.names, self.mark} - {""}


@dataclass(frozen=True, eq=False)
class Kinds:
    """Vertex or edge i is of kinds[codes[i]]."""

    kinds: list[TypeSet]
    codes: Ints
    column: str | None = None  # that the names are from

    @classmethod
    def of(cls, each: Iterable[TypeSet], column: str | None = None) -> "Kinds":
        numbers: dict[TypeSet, int] = {}
        codes = np.fromiter((numbers.setdefault(kind, len(numbers)) for kind in each), np.int32)
        return cls(list(numbers), codes, column)

    @property
    def has_marks(self) -> bool:
        return any(kind.mark for kind in self.kinds)

    def take(self, which: Mask | Ints) -> "Kinds":
        return replace(self, codes=self.codes[which])

    def marked(self, is_second: Mask, marks: tuple[str, str]) -> "Kinds":
        kinds = [kind._replace(mark=mark) for kind in self.kinds for mark in marks]
        return replace(self, kinds=kinds, codes=2 * self.codes + is_second)

    def has_mark(self, mark: str) -> Mask:
        return np.array([kind.mark == mark for kind in self.kinds], bool)[self.codes]

    def followed_by(self, other: "Kinds") -> "Kinds":
        both = Kinds.of([*self.kinds, *other.kinds])
        codes = np.append(self.codes, other.codes + len(self.kinds))
        return Kinds(both.kinds, both.codes[codes], self.column)


def untyped(count: int) -> Kinds:
    return Kinds([TypeSet()], np.zeros(count, np.int32))


class Types(NamedTuple):
    vertices: Kinds | None = None
    edges: Kinds | None = None

    def on_edges(self, which: Mask | Ints) -> "Types":
        return self._replace(edges=self.edges and self.edges.take(which))

    def on_vertices(self, which: Mask | Ints) -> "Types":
        return self._replace(vertices=self.vertices and self.vertices.take(which))

    def with_more_vertices(self, count: int) -> "Types":
        return self._replace(vertices=self.vertices and self.vertices.followed_by(untyped(count)))
