"""Edge lists: an edge a line, in columns. delimited/ works out which columns, and splits them."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np

from motifsparse_cli.errors import InputError, option
from motifsparse_cli.formats.attributes import BIPARTITE, EDGE_COLUMNS, Annex, Column
from motifsparse_cli.formats.bipartite import as_edge_list, with_sides
from motifsparse_cli.formats.delimited.column_names import may_name_two_kinds, names_two_kinds
from motifsparse_cli.formats.delimited.columns import Layout, find_layout
from motifsparse_cli.formats.delimited.row_reader import read_column, read_rows
from motifsparse_cli.formats.delimited.row_writer import Table, csv_text
from motifsparse_cli.formats.directions import with_direction_column
from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.graph import Graph
from motifsparse_cli.words import number_text, printable, quoted


def read_edgelist(blocks: Iterator[Source]) -> Iterator[RawEdges]:
    """The first block settles the layout. Each numbers its own labels."""
    first = next(blocks)
    konect = re.match(rb"% *(sym|asym|bip)\s", first.data)
    kind = konect[1] if konect else None
    if re.match(rb"% *\w+ +dynamic\s", first.data) and first.options.unweighted:
        first.warn("in a dynamic KONECT file -1 removes an edge, but all rows were read as edges")
    layout = find_layout(first)
    bipartite = first.options.bipartite
    if bipartite is None and (kind == b"bip" or layout.sides is not None):
        bipartite = True
    kinds = _KindCheck(layout) if bipartite is None else None
    rows = 0
    for source in chain([first], blocks):
        raw = read_rows(source, layout)
        rows += len(raw.u)
        if kinds:
            kinds.add(raw)
        raw = replace(raw, directed={b"sym": False, b"asym": True}.get(kind or b""))
        if bipartite:
            raw = with_sides(raw)
        if layout.direction is not None:
            raw = with_direction_column(raw, read_column(source, layout, layout.direction))
        yield raw
    if rows - 1 in layout.promised:  # in a stream, which could not count them first
        first.warn(
            "the first line was read as an edge, but it counts the edges that follow; "
            f"{option('header')} skips it"
        )


class _KindCheck:
    """Refuses a header that names two kinds of vertex, if an id stands in both columns."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._is_sure = bool(layout.names) and names_two_kinds(*layout.names)
        self._is_open = self._is_sure or bool(layout.names) and may_name_two_kinds(*layout.names)
        self._seen: tuple[set[str], set[str]] = set(), set()

    def add(self, raw: RawEdges) -> None:
        if not self._is_open:
            return
        for seen, ends in zip(self._seen, (raw.u, raw.v), strict=True):
            seen.update(raw.labels[end] for end in np.unique(ends).tolist())
        shared = self._seen[0] & self._seen[1]
        if not shared or not (self._is_sure or all(label.isdigit() for label in shared)):
            return
        first, second = map(quoted, self._layout.names)
        doubt = (
            f"{quoted(min(shared))} stands both under {first} and under {second}; say "
            f"{option('bipartite')} if those are two kinds of vertex, "
            f"or {option('no_bipartite')} if it is the same vertex"
        )
        if self._is_sure:
            raise raw.source.error(doubt, self._layout.top)
        raw.source.warn(doubt)
        self._is_open = False


def write_edgelist(graph: Graph, output: Output, annex: Annex) -> None:
    listed = as_edge_list(graph)
    marks = []
    if listed is not graph and output.ending == ".csv":  # other readers skip no comment
        marks = [Column(BIPARTITE, "boolean", ["true"] * graph.m)]
    graph = listed
    others = [*annex.table_columns(graph, *(mark.name for mark in marks)), *marks]
    if others:
        _write_with_attributes(graph, output, others)
        return
    if output.ending != ".csv" and not output.is_terminal:
        _check_reads_back(graph)
    Table(output, graph.labels, EDGE_COLUMNS).write(np.column_stack([graph.u, graph.v]), graph.w)


def _write_with_attributes(graph: Graph, output: Output, others: list[Column]) -> None:
    """With a header, also where tabs separate them."""
    is_csv = output.ending == ".csv"
    separator = "," if is_csv else "\t"
    text: Callable[[str], str] = csv_text if is_csv else printable if output.is_terminal else str
    labels = Column("", "string", list(graph.labels))
    cells = [map(text, labels.take(end).texts) for end in (graph.u, graph.v)]
    cells.append(map(number_text, graph.w.tolist()))
    cells += [map(text, column.texts) for column in others]
    header = [*EDGE_COLUMNS, *(text(column.name) for column in others)]
    output.write_lines(map(separator.join, chain([header], zip(*cells, strict=True))))


def _check_reads_back(graph: Graph) -> None:
    """Tab-separated labels are never altered, so rare ones could pass for comments or quoting."""
    odd = next((label for label in graph.labels if label.startswith(("#", "%", '"'))), None)
    if odd is None or not graph.m:
        return
    ends = zip(graph.u.tolist(), graph.v.tolist(), strict=True)
    rows = [(graph.labels[u], graph.labels[v]) for u, v in ends]
    text = "".join(f"{u}\t{v}\t1\n" for u, v in rows).encode()
    with suppress(InputError):
        (raw,) = read_edgelist(iter([Source("", text, ReadOptions(header=False))]))
        if len(raw.u) == graph.m and set(raw.labels) == set(chain.from_iterable(rows)):
            return
    raise InputError(
        f"labels such as {quoted(odd)} would not read back from tab-separated text; "
        "write CSV instead, with -o FILE.csv"
    )
