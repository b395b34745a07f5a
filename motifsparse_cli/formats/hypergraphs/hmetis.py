"""hMETIS hypergraphs: a header `m n [fmt]`, then a line of vertices from 1 for each hyperedge."""

import re
from collections.abc import Iterable, Iterator

from motifsparse_cli.formats.blocks import MAX_HYPEREDGE_LINE
from motifsparse_cli.formats.delimited.numbers import parse_weights
from motifsparse_cli.formats.delimited.row_writer import number_text
from motifsparse_cli.formats.hypergraphs.raw_hyperedges import Numbering, RawHyperedges
from motifsparse_cli.formats.label_comments import label_comments, labels_in
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.source import Source
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.words import quoted

_ADVICE = "; if this is a plain list of hyperedges, say --format edgelist"
_HEADER = re.compile(r"\s*(\d{1,14})\s+(\d{1,12})(?:\s+0*([01]|1[01]))?\s*", re.ASCII)
_NUMBER = re.compile(r"[1-9][0-9]{0,8}")


def read_hmetis(
    blocks: Iterable[Source], options: ReadOptions, remarks: Remarks
) -> Iterator[RawHyperedges]:
    numbering, names, header, seen = Numbering(), dict[int, str](), None, 0
    for source in blocks:
        raw, weights = RawHyperedges(source, numbering), []
        names = labels_in(source, names)
        for line, text in source.lines(MAX_HYPEREDGE_LINE):
            if not (fields := text.split()) or fields[0].startswith("%"):
                continue
            if header is None:
                if not (header := _HEADER.fullmatch(text)):
                    raise source.error(f"not an hMETIS header (m n [fmt]){_ADVICE}", line)
                m, n, top = int(header[1]), int(header[2]), line
                weighs_vertices, weighted = divmod(int(header[3] or 0), 10)
                remarks.facts.append("weighted" if weighted else "unweighted")
                continue
            seen += 1
            if seen <= m:
                weights.append(fields.pop(0) if weighted else "1")
                raw.add((_label(source, line, field, n, names) for field in fields), line)
            elif seen > m + n * weighs_vertices or len(fields) > 1:
                raise source.error(f"more lines than the header's {m:,} hyperedges{_ADVICE}", line)
        if not options.unweighted:
            raw.w = parse_weights(source, weights, raw.lines, "point", False, remarks)
        yield raw
    if header and seen < m + n * weighs_vertices:
        promised = f"{m:,} hyperedges" + f" and {n:,} vertex weights" * weighs_vertices
        raise source.error(f"the header promises {promised}, but {seen:,} lines follow", top)


def could_open_hmetis(text: str, following: int) -> bool:
    """Whether this line is the header of a file with that many more lines."""
    header = _HEADER.fullmatch(text)
    if not header or not following:
        return False
    return following == int(header[1]) + int(header[2]) * (int(header[3] or 0) // 10)


def _label(source: Source, line: int, field: str, n: int, names: dict[int, str]) -> str:
    number = int(field) if field.isascii() and field.isdigit() and len(field) < 19 else 0
    if not 1 <= number <= n:
        raise source.error(f"{quoted(field)} is not a vertex from 1 to {n:,}{_ADVICE}", line)
    if names and number not in names:
        raise source.error(f"there is no %label comment for the vertex {number}", line)
    return names[number] if names else str(number)


def write_hmetis(hypergraph: Hypergraph, output: Output) -> None:
    """Labels that are vertex numbers already stay as they are."""
    numbers, lines = hypergraph.labels, []
    if not all(map(_NUMBER.fullmatch, numbers)):
        numbers, lines = [str(i + 1) for i in range(hypergraph.n)], label_comments(numbers)
    lines.append(f"{hypergraph.m} {max(map(int, numbers), default=0)} 1")
    for members, w in zip(hypergraph.rows(), hypergraph.w.tolist(), strict=True):
        lines.append(" ".join([number_text(w), *(numbers[x] for x in members)]))
    output.write(("\n".join(lines) + "\n").encode())
