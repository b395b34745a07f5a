"""One hyperedge a line: its vertices, and after a tab perhaps its weight."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from motifsparse_cli.formats.blocks import MAX_HYPEREDGE_LINE
from motifsparse_cli.formats.delimited.fields import (
    COMMENT_MARKS,
    PADDING,
    SPACES,
    Dialect,
    delimiter_name,
    rows_of,
)
from motifsparse_cli.formats.delimited.numbers import is_number, parse_weights
from motifsparse_cli.formats.delimited.row_writer import CHUNK, number_text
from motifsparse_cli.formats.hypergraphs.hmetis import could_open_hmetis
from motifsparse_cli.formats.hypergraphs.hyperedge_doubts import (
    could_be_header,
    could_end_in_weights,
    doubt_about,
    weight_as_vertex,
)
from motifsparse_cli.formats.hypergraphs.raw_hyperedges import Numbering, RawHyperedges
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.source import Source
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Floats
from motifsparse_cli.words import printable, quoted

SAMPLE = 10_000  # lines
Lines = list[tuple[int, str]]

_HASHTAGS = re.compile(r"([#%])\w.*[,;\s]\1\w")
_NOT_PLAIN = re.compile(f'["#{PADDING}]')


@dataclass(frozen=True)
class _Shape:
    delimiter: str
    blanks_too: bool  # a line without the delimiter is split at blanks

    @classmethod
    def of(cls, sample: Lines, delimiter: str | None) -> "_Shape":
        if delimiter:
            return cls(delimiter, False)
        parts = [re.sub(r'"[^"]*"', "_", text).strip(PADDING).partition("\t") for _, text in sample]
        for mark in ",;":
            if heads := [head for head, _, _ in parts if mark in head]:
                labels = (label.strip() for head in heads for label in head.split(mark))
                return cls(mark, not any(" " in label for label in labels))
        weighted = any(" " in head.strip() and is_number(tail.strip()) for head, _, tail in parts)
        return cls("\t" if any(tab for _, tab, _ in parts) and not weighted else SPACES, False)

    def split(self, source: Source, line: int, text: str) -> tuple[list[str], str]:
        """(The labels, the weight's text or ''.)"""
        head, weight = text.strip(PADDING), ""
        if self.delimiter != "\t":
            head, _, weight = head.partition("\t")
        delimiter = SPACES if self.blanks_too and self.delimiter not in head else self.delimiter
        if _NOT_PLAIN.search(head.replace(delimiter, "")) or delimiter * 2 in head + delimiter:
            if head.count('"') % 2 and re.search(f'(^|{re.escape(delimiter)}) *"', head):
                raise source.error("a quote is never closed", line)
            rows = rows_of(source, Dialect(delimiter), iter([(line, head)]))
            labels = next((row.fields for row in rows), [])
        else:
            labels = head.split(delimiter)
        if "" in labels:
            raise source.error("a vertex label is empty", line)
        return labels, weight.strip(PADDING)


def read_hyperedge_list(
    blocks: Iterable[Source], options: ReadOptions, remarks: Remarks
) -> Iterator[RawHyperedges]:
    numbering, shape, skip = Numbering(), None, bool(options.header)
    opening, rows, stray = "", 0, options.delimiter is not None
    for source in blocks:
        lines = _content(source, remarks)
        if skip and (header := next(lines, None)):
            remarks.facts.append(f"skipped the header on line {header[0]}")
            skip = False
        sample = list(islice(lines, SAMPLE))
        if shape is None and sample:
            shape, opening = _Shape.of(sample, options.delimiter), sample[0][1]
            _describe(source, shape, sample, options, remarks)
        raw, weights = RawHyperedges(source, numbering), []
        for line, text in chain(sample, lines):
            assert shape
            labels, weight = shape.split(source, line, text)
            if weight and not options.unweighted and not is_number(weight):
                advice = "if tabs separate the vertices, say --delimiter tab"
                raise source.error(f"{quoted(weight)} after the tab is no weight; {advice}", line)
            if not stray and (stray := shape.delimiter in (SPACES, "\t") and _has_comma(text)):
                remarks.warnings.append(
                    f"the comma on line {line} was read as part of a label, since the first "
                    "lines have none; see --delimiter"
                )
            if labels:
                raw.add(labels, line)
                weights.append(weight or "1")
        if not options.unweighted:
            raw.w = parse_weights(source, weights, raw.lines, options.decimal, False, remarks)
        rows += len(weights)
        yield raw
    if not options.format and could_open_hmetis(opening, rows - 1):
        remarks.warnings.append(
            "the first line was read as a hyperedge; if it is an hMETIS header, say --format hgr"
        )


def _has_comma(text: str) -> bool:
    return "," in text.partition("\t")[0] and '"' not in text


def _content(source: Source, remarks: Remarks) -> Iterator[tuple[int, str]]:
    """The lines that are neither empty nor comments. Two hashtags make a line no comment."""
    warned = False
    for line, text in source.lines(MAX_HYPEREDGE_LINE):
        bare = text.lstrip(PADDING)
        if bare and not bare.startswith(COMMENT_MARKS):
            yield line, text
        elif _HASHTAGS.match(bare):
            if not any(fact.endswith("hashtags") for fact in remarks.facts):
                remarks.facts.append(f"line {line} is no comment, as it lists hashtags")
            yield line, text
        elif not warned and (warned := bool(re.match(r"[#%]\w+,\S", bare))):
            remarks.warnings.append(
                f"skipped line {line} and any like it as comments; a label that starts with "
                "# or % needs quotes"
            )


def _describe(
    source: Source, shape: _Shape, sample: Lines, options: ReadOptions, remarks: Remarks
) -> None:
    rows = [shape.split(source, line, text) for line, text in sample]
    name = delimiter_name(shape.delimiter)
    mixed = shape.blanks_too and any(
        len(labels) > 1 and shape.delimiter not in text
        for (labels, _), (_, text) in zip(rows, sample, strict=True)
    )
    remarks.facts.append(f"{name}{'- or space' * mixed}-separated")
    if options.unweighted:
        remarks.facts.append("weights ignored")
    elif any(weight for _, weight in rows):
        missing = not all(weight for _, weight in rows)
        remarks.facts.append("the number after a tab is the weight" + ", or else 1" * missing)
    else:
        remarks.facts.append("no weights: the last field is a vertex")
    if options.header is None and could_be_header(rows[0][0], [labels for labels, _ in rows[1:]]):
        remarks.warnings.append(
            f"line {sample[0][0]} was read as a hyperedge; if it is a title, say --header"
        )
        return
    for (labels, weight), (line, _) in zip(rows, sample, strict=True):
        if doubt := doubt_about(labels, bool(weight)):
            remarks.warnings.append(f"on line {line}, {doubt}")
            return
    if not any(weight for _, weight in rows) and could_end_in_weights([x for x, _ in rows]):
        remarks.warnings.append(f"on line {sample[0][0]}, {weight_as_vertex(rows[0][0][-1])}")


def write_hyperedge_list(hypergraph: Hypergraph, output: Output, *columns: Floats) -> None:
    """Each line has the weight, or else these columns."""
    labels = [_field(label) for label in hypergraph.labels]
    if output.is_terminal:
        labels = [printable(label) for label in labels]
    rows = zip(hypergraph.rows(), *(x.tolist() for x in columns or [hypergraph.w]), strict=True)
    while (some := list(islice(rows, CHUNK))) and not output.reader_left:
        lines = (
            "\t".join([",".join([labels[x] for x in members]), *map(number_text, numbers)])
            for members, *numbers in some
        )
        output.write(("\n".join(lines) + "\n").encode())


def _field(label: str) -> str:
    return '"' + label.replace('"', '""') + '"' if re.search(r'^[#%]|[",]', label) else label
