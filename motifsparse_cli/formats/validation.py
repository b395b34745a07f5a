"""From the rows that a reader found to a simple graph or hypergraph.

Every format is validated here, so a reader passes on what the file says: loops, repeats and
negative weights too.
"""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, NamedTuple

import numpy as np

from motifsparse_cli.errors import InputError, advice, option
from motifsparse_cli.formats.attributes import (
    Attributes,
    Column,
    column_named,
    find_column,
    matching_edges,
)
from motifsparse_cli.formats.edge_types import (
    kinds_of_rows,
    signs_in,
    with_all_types,
    with_signs,
    without_cancelled,
)
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.spellings import doubtful_spellings
from motifsparse_cli.graph import Graph, Hypergraph, Kind
from motifsparse_cli.graph.types import Kinds, Types
from motifsparse_cli.runtime import Floats, Ints, Mask, apply_at, totals
from motifsparse_cli.words import counted, number_text, quoted

ROUNDING = 1e-3  # the share by which a weight's mirror image may differ, saved to four digits
MOST_LONE = 1_000_000  # vertices that only a header's count stands for; more are gaps in the ids

# What each rule for repeats does. `once` is not the user's to choose: it is for unweighted edges.
_ACTIONS = {
    "sum": "added the weights of",
    "max": "kept the largest weight of",
    "first": "kept the first weight of",
    "once": "merged",
}


class Cleaned(NamedTuple, Generic[Kind]):
    """The raw rows that can be cut and have weight. Repeats remain."""

    graph: Kind
    rows: Ints  # the raw row of each of its edges


@dataclass(frozen=True, eq=False)
class RawEdges:
    """Row i joins labels[u[i]] to labels[v[i]]."""

    source: Source
    labels: Sequence[str]
    u: Ints
    v: Ints
    w: Floats | None = None
    lines: Ints | None = None  # where each row stands in the file
    directed: bool | None = None  # what the file says of itself
    declares_vertices: bool = False  # so no two of them can share a label
    on_rows: Sequence[Column] = ()  # attributes, if they were asked for
    on_vertices: Sequence[Column] = ()

    @classmethod
    def empty(cls, source: Source) -> "RawEdges":
        return cls(source, [], np.empty(0, np.int32), np.empty(0, np.int32))

    def error(self, row: int, cause: str) -> InputError:
        ends = " - ".join(quoted(self.labels[end[row]]) for end in (self.u, self.v))
        line = None if self.lines is None else int(self.lines[row])
        return self.source.error(f"the edge {ends} {cause}", line)

    def by_symmetry(self) -> bool | None:
        """For `directed`: a symmetric matrix reads well either way, and any other is directed."""
        return True if len(unmirrored(self.u, self.v, self.w)) else None

    def cleaned(self) -> Cleaned[Graph]:
        w = _checked_weights(self, len(self.u))
        loops = self.u == self.v
        zeros = (w == 0) & ~loops
        self.source.remarks.dropped.update(
            {"loop": int(loops.sum()), "zero weight": int(zeros.sum())}
        )
        graph = Graph(
            self.labels,
            self.u.astype(np.int32, copy=False),
            self.v.astype(np.int32, copy=False),
            w,
            directed=self.source.options.directed and self.directed is not False,
            types=Types(edges=self._edge_kinds()),
        )
        rows = np.flatnonzero(~(loops | zeros))
        return Cleaned(graph.subgraph(rows) if len(rows) < graph.m else graph, rows)

    def _edge_kinds(self) -> Kinds | None:
        options = self.source.options
        name = options.edge_type
        if not name or (options.is_sparsifier and not find_column(self.on_rows, name)):
            return None
        return kinds_of_rows(column_named(self.on_rows, name, "edge_type", self.source))

    def _with_signs(self, signs: Floats) -> "RawEdges":
        """From the column of types, which then holds no more."""
        w = np.ones(len(signs)) if self.w is None else self.w
        if (clashes := (w < 0) & (signs > 0)).any():
            raise self.error(int(clashes.argmax()), "has a negative weight, but the sign +")
        source = replace(self.source, options=replace(self.source.options, edge_type=None))
        return replace(self, source=source, w=np.where(signs < 0, -np.abs(w), w))

    def assembled(self) -> Graph:
        kinds = self._edge_kinds() if self.source.options.signed else None
        signs = signs_in(kinds) if kinds else None
        raw = self if signs is None else self._with_signs(signs)
        graph = _simple(raw, raw.cleaned(), None if is_weighted(raw) else "once")
        if self.source.options.signed:
            graph = with_signs(
                self.source, graph, kinds.column if kinds and raw is not self else None
            )
        if self.directed and not self.source.options.directed:
            self.source.warn(
                "the input is directed and was folded into an undirected graph; "
                f"{option('directed')} or a directed motif keeps the arcs",
                is_doubt=False,
            )
        if graph.directed or not self.source.options.directed:
            return graph
        self.source.warn(
            "the input is undirected, so each edge became two opposite arcs", is_doubt=False
        )
        tails = np.column_stack([graph.u, graph.v]).ravel()
        heads = np.column_stack([graph.v, graph.u]).ravel()
        twice = graph.subgraph(np.arange(graph.m).repeat(2))
        return replace(twice, u=tails, v=heads, directed=True)

    def attributes(self, graph: Graph) -> Attributes:
        """Of the assembled graph. An edge that is repeated has those of its first row."""
        rows = np.flatnonzero(_checked_weights(self, len(self.u)))
        is_directed = self.directed is not False
        listed = Graph(self.labels, self.u, self.v, np.ones(len(self.u)), is_directed)
        first = rows[matching_edges(listed.subgraph(rows), graph)]
        is_kept = self.source.options.attributes and self.on_rows
        if is_kept and np.count_nonzero(self.u[rows] != self.v[rows]) > graph.m:
            self.source.warn("a repeated edge keeps the attributes of its first row", False)
        on_edges = [column.take(first) for column in self.on_rows]
        return Attributes(graph, on_edges, list(self.on_vertices))


class Numbering(dict[str, int]):
    """Numbers labels in order of appearance, over all blocks of a file."""

    def __init__(self) -> None:
        self.labels: list[str] = []

    def __missing__(self, label: str) -> int:
        self[label] = len(self.labels)
        self.labels.append(label)
        return self[label]

    def include(self, labels: Iterable[str]) -> None:
        for label in labels:
            if label not in self:
                self.__missing__(label)


class EdgeCollector:
    """For a reader that meets edges one by one, by their labels."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._numbering = Numbering()
        self._ends = array("i")
        self.lines = array("q")

    def add(self, tail: str, head: str, line: int) -> None:
        self._ends.extend((self._numbering[tail], self._numbering[head]))
        self.lines.append(line)

    def raw(self, w: Floats | None = None) -> RawEdges:
        u, v = np.array(self._ends, np.int32).reshape(-1, 2).T.copy()
        return RawEdges(self._source, self._numbering.labels, u, v, w, np.array(self.lines))


@dataclass(eq=False)
class RawHyperedges:
    """One block's rows. A reader adds them, and then sets the weights."""

    source: Source
    numbering: Numbering
    w: Floats | None = None
    starts: array = field(default_factory=lambda: array("q", [0]))
    members: array = field(default_factory=lambda: array("i"))
    lines: array = field(default_factory=lambda: array("q"))  # 0 where the format has none

    def add(self, labels: Iterable[str], line: int = 0) -> None:
        self.members.extend(map(self.numbering.__getitem__, labels))
        self.starts.append(len(self.members))
        self.lines.append(line)

    def error(self, row: int, cause: str) -> InputError:
        members = self.members[self.starts[row] : self.starts[row + 1]]
        names = ",".join(self.numbering.labels[vertex] for vertex in members)
        return self.source.error(f"the hyperedge {quoted(names)} {cause}", self.lines[row])

    def cleaned(self) -> Cleaned[Hypergraph]:
        listed = Hypergraph(
            len(self.numbering),
            np.array(self.starts, np.int64),
            np.array(self.members, np.int32),
            _checked_weights(self, len(self.lines)),
            self.numbering.labels,
        )
        proper, kept = listed.simplified()
        self.source.remarks.dropped.update(
            {
                "single-vertex hyperedge": listed.m - proper.m,
                "zero weight": int((proper.w == 0).sum()),
            }
        )
        return Cleaned(proper.subgraph(proper.w > 0), np.flatnonzero(kept)[proper.w > 0])

    def assembled(self) -> Hypergraph:
        return _simple(self, self.cleaned(), "sum")


def is_weighted(raw: RawEdges | RawHyperedges) -> bool:
    """Whether the file has weights, and they are wanted."""
    return raw.w is not None and not raw.source.options.unweighted


def _checked_weights(raw: RawEdges | RawHyperedges, rows: int) -> Floats:
    w = np.asarray(raw.w) if is_weighted(raw) else np.ones(rows)
    if (bad := ~np.isfinite(w) | ((w < 0) & (not raw.source.options.signed))).any():
        row = int(np.argmax(bad))
        kind = {"nan": "NaN", "inf": "infinite"}.get(f"{w[row]:g}", "negative")
        is_sign = kind == "negative" and isinstance(raw, RawEdges)
        raise raw.error(
            row,
            f"has the weight {w[row]:g}; weights cannot be {kind}"
            + advice(f" without {option('signed')}" if is_sign else "")
            + advice(f" ({option('unweighted')} ignores them)"),
        )
    source = raw.source
    scale = source.remarks.scale or source.options.scale
    if scale is None or not is_weighted(raw):
        return w
    if scale != 1:
        source.note(f"weights divided by the scale {number_text(scale)}")
    with np.errstate(over="ignore"):
        divided = w / scale
    if (lost := np.isinf(divided) | ((divided == 0) & (w != 0))).any():
        raise raw.error(int(lost.argmax()), "is beyond floating point once divided by the scale")
    return divided


def _simple(raw: RawEdges | RawHyperedges, cleaned: Cleaned[Kind], rule: str | None) -> Kind:
    """The steps that need the whole file. The rule for repeats holds unless the user chose one."""
    conclude(raw.source, cleaned.graph.labels)
    return _merge_repeats(raw, cleaned, raw.source.options.duplicates or rule)


def conclude(source: Source, labels: Sequence[str]) -> None:
    """Say what was dropped and which labels are in doubt, once the whole file has been read."""
    dropped = source.remarks.dropped
    source.remarks.facts += [f"dropped {counted(n, what)}" for what, n in dropped.items() if n]
    if dropped["zero weight"]:
        source.warn(
            f"dropped {counted(dropped['zero weight'], 'row')} of weight 0, as zeros drop edges"
            + advice(f"; if those numbers are codes, {option('unweighted')} keeps every row")
        )
    for doubt in doubtful_spellings(labels):
        source.warn(doubt)


def _merge_repeats(raw: RawEdges | RawHyperedges, cleaned: Cleaned[Kind], rule: str | None) -> Kind:
    """With no rule, weights add up with a warning, unless each edge is listed from both ends."""
    graph, rows = cleaned
    edge_of, first = graph.repeats()
    if first.all():
        return graph
    if rule == "error":
        raise raw.error(
            rows[np.argmin(first)], "is repeated" + advice(f" (see {option('duplicates')})")
        )
    merged = graph.subgraph(first)
    repeats = graph.m - merged.m
    if rule is None and isinstance(graph, Graph) and _is_mirrored(graph, edge_of):
        raw.source.note("each edge is listed in both directions, and counts once")
        graph = graph.reweighted(np.where(graph.u < graph.v, graph.w, 0.0))
        repeats -= graph.m // 2

    if rule == "max":  # by magnitude; of equals, the positive one
        least = merged.w.copy()
        apply_at(np.minimum, least, edge_of, graph.w)
        apply_at(np.maximum, merged.w, edge_of, graph.w)
        np.copyto(merged.w, least, where=-least > merged.w)
    elif rule in ("sum", None):
        merged = merged.reweighted(totals(edge_of, graph.w, merged.m))
    if (overflows := np.isinf(merged.w)).any():
        raise raw.error(rows[first][np.argmax(overflows)], "has weights that add up to infinity")

    what = "repeated edge" if isinstance(graph, Graph) else "repeated hyperedge"
    fact = f"{_ACTIONS[rule or 'sum']} {counted(repeats, what)}"
    if rule:
        raw.source.note(fact)
    elif repeats:
        raw.source.warn(fact + advice(f"; {option('duplicates')} chooses another rule"))
    if isinstance(graph, Graph) and graph.types.edges and rule != "first":
        merged = with_all_types(raw.source, merged, graph.types.edges, edge_of)
    if isinstance(merged, Graph) and raw.source.options.signed:
        merged = without_cancelled(raw.source, merged, graph.w, edge_of)
    return merged


def _is_mirrored(graph: Graph, edge_of: Ints) -> bool:
    """Whether an undirected graph's rows pair up as (u, v, w) and (v, u, w)."""
    forward = graph.u < graph.v
    if graph.directed or 2 * np.count_nonzero(forward) != graph.m:
        return False
    keys = edge_of + 1j * graph.w  # complex numbers sort by edge, and then by weight
    there, back = np.sort(keys[forward]), np.sort(keys[~forward])
    return np.array_equal(there.real, back.real) and bool(_alike(there.imag, back.imag).all())


def _alike(one: Floats, other: Floats) -> Mask:
    """Equal but for rounding, as in a saved correlation matrix. Whole numbers are exact."""
    sizes = np.abs(one[np.isfinite(one)])  # a NaN has an error of its own
    if not len(sizes) or not (sizes % 1).any():
        return np.isclose(one, other, 0, 0, equal_nan=True)
    # A fixed number of decimals rounds small weights as coarsely as typical ones.
    return np.isclose(one, other, ROUNDING, ROUNDING * min(1, np.median(sizes)), equal_nan=True)


def unmirrored(u: Ints, v: Ints, w: Floats | None) -> Ints:
    """Entries at which the matrix and its transpose, both sorted, differ."""
    forward, backward = np.lexsort((v, u)), np.lexsort((u, v))
    differs = (u[forward] != v[backward]) | (v[forward] != u[backward])
    if w is not None:
        differs |= ~_alike(w[forward], w[backward])
    return forward[differs]
