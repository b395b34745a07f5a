"""Graphs whose two columns, or whose matrix's rows and columns, are separate sets of vertices."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from motifsparse_cli.errors import InputError, option
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.graph import Graph, Kind
from motifsparse_cli.runtime import Floats, Ints
from motifsparse_cli.words import quoted

SIDES = "left:", "right:"
_SIDED = re.compile("|".join(f"{side}." for side in SIDES), re.DOTALL)


class Sided(str):
    """A vertex's side and its label, as in `left:7`. Only an edge list leaves the side out."""

    __slots__ = ()

    @property
    def label(self) -> str:
        return self.partition(":")[2]

    @property
    def is_right(self) -> bool:
        return self.startswith(SIDES[1])


class Spelled(Sided):
    """One whose file spelled its side out, unasked. Even an edge list then keeps that."""

    __slots__ = ()


def spell_sides(labels: Sequence[str]) -> bool:
    """As in a file of ours that names single vertices."""
    return bool(labels) and all(map(_SIDED.match, labels))


def has_sides(labels: Sequence[str]) -> bool:
    return bool(labels) and isinstance(labels[0], Sided)


def sides_of(labels: Sequence[str]) -> list[bool] | None:
    """Whether each vertex is on the right, if there are sides."""
    return [Sided(label).is_right for label in labels] if has_sides(labels) else None


def with_sides(raw: RawEdges) -> RawEdges:
    """The rows' first ends are on the left, and their second ends on the right."""
    if has_sides(raw.labels):
        return raw
    if spell_sides(raw.labels):
        return replace(raw, labels=list(map(Sided, raw.labels)))
    if raw.declares_vertices and len(both := np.intersect1d(raw.u, raw.v)):
        raise raw.source.error(
            f"{quoted(raw.labels[both[0]])} is at the first end of one edge and at the second of "
            f"another; this format tells its vertices apart, so leave out {option('bipartite')}"
        )
    # Vertices keep the order in which the rows name them.
    keys = np.column_stack([2 * raw.u.astype(np.int64), 2 * raw.v.astype(np.int64) + 1]).ravel()
    distinct, first, ends = np.unique(keys, return_index=True, return_inverse=True)
    order = np.argsort(first)
    labels = [Sided(SIDES[key % 2] + raw.labels[key // 2]) for key in distinct[order].tolist()]
    u, v = np.argsort(order)[ends].reshape(-1, 2).T.astype(np.int32, order="C")
    on_vertices = [column.take(distinct[order] // 2) for column in raw.on_vertices]
    return replace(raw, labels=labels, u=u, v=v, on_vertices=on_vertices)


def matrix_edges(
    source: Source,
    down: list[str],
    across: list[str],
    i: Ints,
    j: Ints,
    w: Floats | None,
    lines: Ints | None = None,
    is_square: bool = True,
    is_triangle: bool = False,
) -> RawEdges:
    """The entries (i, j) of a matrix with these labels. A triangle stands for a symmetric matrix.

    Rows and columns are the same vertices only if they are labelled alike.
    """
    number = {label: k for k, label in enumerate(down)}
    columns = np.array([number.setdefault(label, len(number)) for label in across], np.int32)
    raw = RawEdges(source, list(number), i, columns[j], w, lines)
    are_alike = is_square and len(number) == len(down) == len(across)
    if source.options.bipartite is False or (are_alike and not source.options.bipartite):
        return replace(raw, directed=False if is_triangle else raw.by_symmetry())
    if spell_sides(raw.labels):
        return with_sides(replace(raw, directed=False if is_triangle else None))
    if is_triangle:
        raise source.error(
            f"a symmetric matrix has one set of vertices; leave out {option('bipartite')}"
        )
    return with_sides(raw)


def as_edge_list(graph: Graph) -> Graph:
    """With bare labels and the left ends first, if every edge can be written so."""
    if not has_sides(graph.labels) or isinstance(graph.labels[0], Spelled):
        return graph
    labels = list(map(Sided, graph.labels))
    is_right = np.array([label.is_right for label in labels])
    turned = is_right[graph.u]
    if (turned == is_right[graph.v]).any() or (graph.directed and turned.any()):
        return graph
    u, v = np.where(turned, graph.v, graph.u), np.where(turned, graph.u, graph.v)
    return replace(graph, labels=[label.label for label in labels], u=u, v=v)


def shares_labels(labels: Sequence[str]) -> bool:
    """Whether some label is on both sides."""
    return has_sides(labels) and len({Sided(x).label for x in labels}) < len(labels)


def sided_like(graph: Kind, labels: Sequence[str]) -> Kind:
    """With the sides that its vertices have among these labels."""
    numbers = vertex_numbers(labels)
    return replace(graph, labels=[labels[numbers[x]] if x in numbers else x for x in graph.labels])


def vertex_numbers(labels: Sequence[str]) -> dict[str, int]:
    """For files that name single vertices. A label needs its side only if both sides have it."""
    numbers = {label: i for i, label in enumerate(labels)}
    bare: dict[str, int | None] = {}
    for label, i in numbers.items():
        if isinstance(label, Sided):
            bare[label.label] = None if label.label in bare else i
    return {label: i for label, i in bare.items() if i is not None} | numbers


def vertex_number(numbers: dict[str, int], label: str) -> int:
    """Given the vertex_numbers."""
    if label in numbers:
        return numbers[label]
    if SIDES[0] + label in numbers:
        raise InputError(needs_side(label))
    raise InputError(f"{quoted(label)} is not a vertex of the graph")


def weights_of(labels: Sequence[str], stated: dict[str, int]) -> Ints | None:
    """The vertex weights that a file stated, if any, perhaps before its labels had sides."""
    if not stated:
        return None
    return np.array([stated[x if x in stated else Sided(x).label] for x in labels], np.int64)


def needs_side(label: str) -> str:
    left, right = (quoted(side + label) for side in SIDES)
    return f"{quoted(label)} is a label on both sides; write {left} or {right}"
