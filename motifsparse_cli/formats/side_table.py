"""Tables beside a graph, whose rows name its vertices.

They come in every form that an edge list does. But here the graph's labels are known, so they
settle the separator, the header and the column of vertices.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

from motifsparse_cli.errors import InputError, option
from motifsparse_cli.formats.bipartite import SIDES, needs_side, vertex_numbers
from motifsparse_cli.formats.delimited.column_names import matching
from motifsparse_cli.formats.delimited.dialect import (
    COMMENT_MARKS,
    DELIMITERS,
    SAMPLE,
    SPACES,
    Dialect,
    Row,
    delimiter_name,
    rows_of,
    sample_rows,
    unguard,
    usual_width,
)
from motifsparse_cli.formats.delimited.header import MAX_TITLE_ROWS
from motifsparse_cli.formats.delimited.lookalikes import column
from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import unpacked
from motifsparse_cli.formats.source import Source, as_text, read_source
from motifsparse_cli.formats.spellings import meaning
from motifsparse_cli.words import counted, quoted

_ID = re.compile("(vertex|node)?id|vertex|node")
_NAME = re.compile("(vertex|node)?(name|label)")


@dataclass(frozen=True)
class SideTable:
    source: Source
    names: list[str]  # of the columns; empty text where the file has none
    key: int  # the column of vertices
    rows: list[tuple[int, Row]]  # each after its vertex's number; rows for no vertex are left out

    def column(self, name: str, flag: str) -> int:
        """By its name, or its number from 1."""
        folded = [each.casefold() for each in self.names]
        if name.casefold() in folded:
            return folded.index(name.casefold())
        if name in map(str, range(1, len(self.names) + 1)):
            return int(name) - 1
        raise self.source.error(
            f"{option(flag)} names {quoted(name)}, which is none of the columns {self.listed}"
        )

    @property
    def listed(self) -> str:
        return quoted(", ".join(name or str(at) for at, name in enumerate(self.names, 1)), 80)


def read_beside(path: str, vertices: dict[str, int], graph_options: ReadOptions) -> Source:
    """As text. The graph's encoding serves for a file that does not show its own."""
    source = unpacked(read_source(path, ReadOptions(memory=graph_options.memory)), vertices)
    if source.data.startswith(b"<?xml"):
        raise source.error("this is XML, where a table is needed; save the vertices as CSV")
    is_utf8 = source.data.decode(errors="ignore").encode() == source.data
    if not is_utf8 and b"\0" not in source.data:
        source = replace(source, options=replace(source.options, encoding=graph_options.encoding))
    return as_text(source)


def read_side_table(path: str, labels: Sequence[str], graph_options: ReadOptions) -> SideTable:
    vertices = vertex_numbers(labels)
    source = read_beside(path, vertices, graph_options)
    dialect = likeliest_dialect(source, lambda rows: _named(rows, vertices))
    rows = table_rows(source, dialect)
    top, names = _header(source, rows, vertices)
    body = [row for row in rows if row.line > top and (not row.marked or row.fields[0] in vertices)]
    width = max(len(names), usual_width(body))
    while width > 2 and not any([*names[width - 1 : width], *column(body, width - 1)]):
        width -= 1  # a separator ends every line
    names = (names + [""] * width)[:width]
    key = _key(names, body, vertices)
    # Blanks cannot mark an empty last field, and R and spreadsheets may leave one out.
    for row in body:
        is_short = len(row.fields) < width and (len(row.fields) < 2 or dialect.delimiter == SPACES)
        if any(row.fields[width:]) or (is_short and not _is_lone_vertex(row, vertices)):
            fields = counted(len(row.fields), "field")
            raise source.error(f"{fields}, where the table has {width} columns", row.line)
    body = [row._replace(fields=(row.fields + [""] * width)[:width]) for row in body]
    return SideTable(source, names, key, _with_vertices(source, body, key, vertices))


def _is_lone_vertex(row: Row, vertices: dict[str, int]) -> bool:
    return len(row.fields) == 1 and row.fields[0] in vertices


def table_rows(source: Source, dialect: Dialect) -> list[Row]:
    return [
        row._replace(fields=list(map(unguard, row.fields))) if dialect.delimiter in ",;" else row
        for row in rows_of(source, dialect._replace(trims=False), source.lines())
    ]


def likeliest_dialect(source: Source, fit: Callable[[list[Row]], Any]) -> Dialect:
    """The one whose first rows fit best. Of equals, an edge list's."""
    given = source.options.delimiter
    samples = [sample_rows(source, given)]
    if not given:
        for delimiter in DELIMITERS:
            with suppress(InputError):  # a quote that only this delimiter leaves open
                samples.append(sample_rows(source, delimiter))
    dialect, _ = max(samples, key=lambda sample: fit(sample.rows))
    if not source.is_table:
        source.note(f"{delimiter_name(dialect.delimiter)}-separated")
    return dialect._replace(attributes=False)


def _named(rows: list[Row], vertices: dict[str, int]) -> tuple[int, int]:
    """How many vertices the first fields name, and how many rows name one anywhere."""
    split = [row.fields for row in rows if len(row.fields) > 1]
    first = {fields[0] for fields in split}.intersection(vertices)
    return len(first), sum(any(field in vertices for field in fields) for fields in split)


def _header(source: Source, rows: list[Row], vertices: dict[str, int]) -> tuple[int, list[str]]:
    """The line below which the rows begin, and the columns' names.

    Titles and a header come before the first vertex. So may rows for other vertices, which are
    no loss.
    """
    width = usual_width([row for row in rows[:SAMPLE] if not row.marked])
    above: list[Row] = []
    for row in rows[: MAX_TITLE_ROWS + sum(row.marked for row in rows[:SAMPLE])]:
        is_named = source.options.header and not above
        is_prose = row.marked and row.fields[0] not in vertices
        if row.fields[0] and not (is_named or is_prose) and any(x in vertices for x in row.fields):
            break
        above.append(row._replace(fields=_unmarked(row.fields)) if row.marked else row)
    fitting = [row for row in above if len(row.fields) in (width, width - 1)]
    named = [row for row in fitting if _is_key_named(row.fields)]
    unnamed = sorted((x for x in fitting if not x.marked), key=lambda x: -len(x.fields))
    header = next(iter(named or unnamed[:1]), None)
    if header and not named and meaning(header.fields[0]) in map(meaning, vertices):
        header = None  # a vertex, spelled differently
    if header is None:
        titles = takewhile(lambda row: row.marked or len(row.fields) != width, above)
        return max((row.line for row in titles), default=0), []
    return header.line, [""] * (width - len(header.fields)) + header.fields  # R's row names


def _unmarked(fields: list[str]) -> list[str]:
    first = fields[0].lstrip("".join(COMMENT_MARKS) + " ")
    return [first, *fields[1:]] if first else fields[1:]


def _is_key_named(names: list[str]) -> bool:
    return bool(matching(_ID, names) or matching(_NAME, names))


def _key(names: list[str], body: list[Row], vertices: dict[str, int]) -> int:
    """Of the columns that are named as such and the first, the one with the most vertices."""
    has_index = len(names) > 2 and not names[0] and any(names)
    likely = [*matching(_ID, names), *([1] if has_index else []), 0, *matching(_NAME, names)]
    return max(likely, key=lambda at: len(set(column(body, at)).intersection(vertices)))


def _with_vertices(
    source: Source, body: list[Row], key: int, vertices: dict[str, int]
) -> list[tuple[int, Row]]:
    """A vertex that has no row of its own takes one that is only spelled differently."""
    labels = set(column(body, key))
    covered = {vertices[label] for label in labels.intersection(vertices)}
    strangers = {meaning(label): label for label in sorted(labels.difference(vertices))}
    numbers = dict(vertices)
    for label, vertex in vertices.items() if strangers else ():
        if vertex not in covered and (other := strangers.pop(meaning(label), None)):
            numbers[other] = vertex
            if len(numbers) == len(vertices) + 1:
                source.warn(f"labels such as {quoted(other)} were matched, here to {quoted(label)}")
    rows = []
    for row in body:
        label = row.fields[key]
        if label in numbers:
            rows.append((numbers[label], row))
        elif SIDES[0] + label in vertices:
            raise source.error(needs_side(label), row.line)
    if not rows:
        raise source.error("no row names a vertex of the graph")
    if len(rows) < len(body):
        source.note(f"skipped {counted(len(body) - len(rows), 'row')} for no vertex of the graph")
    return rows
