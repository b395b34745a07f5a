"""hMETIS hypergraphs: a header `m n [fmt]`, then a line of vertices from 1 for each hyperedge."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from motifsparse_cli.errors import option
from motifsparse_cli.formats.attributes import Annex
from motifsparse_cli.formats.delimited.numbers import is_whole, parse_vertex_weight, parse_weights
from motifsparse_cli.formats.label_comments import labels_in, numbered
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.scale import scale_comments
from motifsparse_cli.formats.source import MAX_HYPEREDGE_LINE, Source
from motifsparse_cli.formats.validation import MOST_LONE, Numbering, RawHyperedges
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.words import number_text, quoted

_HINT = f"; if this is a plain list of hyperedges, say {option('format', 'edgelist')}"
_HEADER = re.compile(r"\s*(\d{1,14})\s+(\d{1,12})(?:\s+0*([01]|1[01]))?\s*", re.ASCII)


class Header(NamedTuple):
    line: int
    m: int
    n: int
    weighted: bool  # each hyperedge's line starts with its weight
    following: int  # lines: the hyperedges, and perhaps a weight for each vertex


def parse_header(line: int, text: str) -> Header | None:
    if not (match := _HEADER.fullmatch(text)):
        return None
    m, n, fmt = map(int, match.groups("0"))
    return Header(line, m, n, weighted=fmt in (1, 11), following=m + n if fmt >= 10 else m)


def read_hmetis(blocks: Iterator[Source]) -> Iterator[RawHyperedges]:
    numbering = Numbering()
    names: dict[int, str] = {}
    header = None
    seen = 0  # lines below the header
    for source in blocks:
        raw = RawHyperedges(source, numbering)
        weights = []
        names = labels_in(source, names)
        for line, text in source.lines(MAX_HYPEREDGE_LINE):
            if not (fields := text.split()) or fields[0].startswith("%"):
                continue
            if header is None:
                if not (header := parse_header(line, text)):
                    raise source.error(f"not an hMETIS header (m n [fmt]){_HINT}", line)
                source.note("weighted" if header.weighted else "unweighted")
                continue
            seen += 1
            if seen <= header.m:
                weights.append(fields.pop(0) if header.weighted else "1")
                raw.add([_label(source, line, field, header.n, names) for field in fields], line)
            elif seen > header.following or len(fields) > 1:
                raise source.error(
                    f"more lines than the header's {header.m:,} hyperedges{_HINT}", line
                )
            else:
                vertex = _label(source, line, str(seen - header.m), header.n, names)
                source.remarks.vertex_weights[vertex] = parse_vertex_weight(source, fields[0], line)
        if header and seen == header.following:
            _add_lone_vertices(source, header, numbering, names)
        raw.w = parse_weights(source, weights, raw.lines, decimal="point")
        yield raw
    if header and seen < header.following:
        also = f" and {header.n:,} vertex weights" if header.following > header.m else ""
        raise source.error(
            f"the header promises {header.m:,} hyperedges{also}, but {seen:,} lines follow",
            header.line,
        )


def _add_lone_vertices(
    source: Source, header: Header, numbering: Numbering, names: dict[int, str]
) -> None:
    """The header counts those in no hyperedge too."""
    if source.remarks.vertex_weights:
        source.note("vertex weights")
    if header.n - len(numbering) <= MOST_LONE:
        numbering.include(names.values() or map(str, range(1, header.n + 1)))


def _label(source: Source, line: int, field: str, n: int, names: dict[int, str]) -> str:
    number = int(field) if is_whole(field) else 0
    if not 1 <= number <= n:
        raise source.error(f"{quoted(field)} is not a vertex from 1 to {n:,}{_HINT}", line)
    if names and number not in names:
        raise source.error(f"there is no %label comment for the vertex {number}", line)
    return names[number] if names else str(number)


def write_hmetis(hypergraph: Hypergraph, output: Output, annex: Annex) -> None:
    numbers, comments = numbered(hypergraph.labels)
    fmt = 1 if annex.vertex_weights is None else 11
    header = f"{hypergraph.m} {len(numbers)} {fmt}"
    output.write_lines([*scale_comments(annex.scale), *comments, header])
    texts = list(map(str, numbers))
    output.write_lines(
        " ".join([number_text(w), *(texts[vertex] for vertex in members)])
        for members, w in zip(hypergraph.rows(), hypergraph.w.tolist(), strict=True)
    )
    if annex.vertex_weights is not None:
        output.write_lines(map(str, annex.vertex_weights[np.argsort(numbers)].tolist()))
