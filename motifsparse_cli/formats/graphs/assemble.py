"""Makes a simple graph of the edges that a reader found. Every format is validated here."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.options import ReadOptions, Remarks, note_dropped
from motifsparse_cli.formats.source import Source
from motifsparse_cli.graph import Graph
from motifsparse_cli.runtime import Floats, Ints, Mask, apply_at, totals
from motifsparse_cli.words import counted, quoted


@dataclass(frozen=True, eq=False)
class RawEdges:
    labels: Sequence[str]
    u: Ints
    v: Ints
    w: Floats | None
    lines: Ints | None = None
    directed: bool | None = None  # what the file says of itself

    @classmethod
    def empty(cls) -> "RawEdges":
        return cls([], np.empty(0, np.int32), np.empty(0, np.int32), None)

    def error(self, source: Source, row: int, cause: str) -> InputError:
        ends = " - ".join(quoted(self.labels[end[row]]) for end in (self.u, self.v))
        line = None if self.lines is None else int(self.lines[row])
        return source.error(f"the edge {ends} {cause}", line)


def check_weights(w: Floats, error: Callable[[int, str], InputError]) -> None:
    for row in np.flatnonzero(~np.isfinite(w) | (w < 0))[:1]:
        kind = "negative" if w[row] < 0 else "NaN" if np.isnan(w[row]) else "infinite"
        cause = f"has the weight {w[row]:g}; weights cannot be {kind} (--unweighted ignores them)"
        raise error(row, cause)


def proper_edges(
    source: Source, raw: RawEdges, options: ReadOptions, dropped: Counter[str]
) -> tuple[Graph, Ints]:
    """(The rows that are neither loops nor weightless; which rows those are.) Repeats remain."""
    w = np.ones(len(raw.u)) if raw.w is None or options.unweighted else raw.w
    check_weights(w, partial(raw.error, source))
    loops = raw.u == raw.v
    zeros = (w == 0) & ~loops
    dropped.update({"loop": int(loops.sum()), "zero weight": int(zeros.sum())})
    graph = Graph(
        raw.labels,
        raw.u.astype(np.int32, copy=False),
        raw.v.astype(np.int32, copy=False),
        w,
        options.directed and raw.directed is not False,
    )
    rows = np.flatnonzero(~(loops | zeros))
    return graph.subgraph(rows) if len(rows) < graph.m else graph, rows


def assemble(source: Source, raw: RawEdges, options: ReadOptions, remarks: Remarks) -> Graph:
    weighted, dropped = raw.w is not None and not options.unweighted, Counter[str]()
    graph, rows = proper_edges(source, raw, options, dropped)
    note_dropped(dropped, remarks)
    edge, first = graph.repeats()
    if not first.all():
        if options.duplicates == "error":
            raise raw.error(source, rows[np.argmin(first)], "is repeated (see --duplicates)")
        graph = _merge(
            graph, edge, first, options.duplicates or ("" if weighted else "once"), remarks
        )
        for row in rows[first][np.isinf(graph.w)][:1]:
            raise raw.error(source, row, "has weights that add up to infinity")
    note_lookalikes(graph.labels, remarks)
    return _orient(graph, raw.directed, options.directed, remarks)


def note_lookalikes(labels: Sequence[str], remarks: Remarks) -> None:
    composed = Counter(unicodedata.normalize("NFC", x) for x in labels if not x.isascii())
    for label, count in composed.most_common(1):
        if count > 1:
            remarks.warnings.append(
                f"{quoted(label)} is spelled with different Unicode characters, which makes "
                f"{count} vertices of it"
            )


def merged_weights(edge: Ints, first: Mask, w: Floats, rule: str) -> tuple[Floats, str]:
    """(Each edge's weight from those of its rows, what was done to them.)"""
    merged = w[first]
    if rule in ("once", "first"):
        return merged, "merged" if rule == "once" else "kept the first weight of"
    if rule == "max":
        apply_at(np.maximum, merged, edge, w)
        return merged, "kept the largest weight of"
    return totals(edge, w, len(merged)), "added the weights of"


def _merge(graph: Graph, edge: Ints, first: Mask, rule: str, remarks: Remarks) -> Graph:
    merged, w = graph.subgraph(first), graph.w
    repeats = graph.m - merged.m
    if not rule and not graph.directed and _is_mirrored(graph, edge):
        remarks.facts.append("each edge is listed in both directions, and counts once")
        w, repeats = w * (graph.u < graph.v), graph.m // 2 - merged.m
    w, action = merged_weights(edge, first, w, rule)
    fact = f"{action} {counted(repeats, 'repeated edge')}"
    if rule:
        remarks.facts.append(fact)
    elif repeats:
        remarks.warnings.append(f"{fact}; --duplicates chooses another rule")
    return merged.reweighted(w)


def _is_mirrored(graph: Graph, edge: Ints) -> bool:
    forward = graph.u < graph.v
    if 2 * np.count_nonzero(forward) != graph.m:
        return False
    one, other = (np.sort(edge[side] + 1j * graph.w[side]) for side in (forward, ~forward))
    return np.array_equal(one, other)


def _orient(graph: Graph, declared: bool | None, wanted: bool, remarks: Remarks) -> Graph:
    if declared and not wanted:
        remarks.warnings.append(
            "the file is directed and was folded into an undirected graph; "
            "--directed or a directed motif keeps the arcs"
        )
    if not wanted or graph.directed:
        return graph
    remarks.warnings.append("the file is undirected, so each edge became two opposite arcs")
    u, v = np.column_stack([graph.u, graph.v]).ravel(), np.column_stack([graph.v, graph.u]).ravel()
    return Graph(graph.labels, u, v, np.repeat(graph.w, 2), directed=True)
