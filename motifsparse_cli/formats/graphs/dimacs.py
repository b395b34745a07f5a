"""DIMACS: `p KIND n m`, and then a line `e u v` for each edge, or `a u v w` for each arc."""

import re
from dataclasses import replace

from motifsparse_cli.formats.delimited.numbers import parse_weights
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import EdgeCollector, RawEdges
from motifsparse_cli.words import quoted

_PROBLEM = re.compile(r"p\s+(\w+)\s+(\d{1,12})\s+(\d{1,14})\s*")
_LINK = re.compile(
    r"(?:([ae])\s+)?([0-9]{1,12})\s+([0-9]{1,12})(?:\s+(\S+))?"
)  # PACE has no letter
_IGNORED = re.compile(r"c|[ndvx]\s|$")  # comments, and what is said of single vertices


def read_dimacs(source: Source) -> RawEdges:
    lines = ((line, text.strip()) for line, text in source.lines())
    content = ((line, text) for line, text in lines if not _IGNORED.match(text))
    top, text = next(content, (1, ""))
    if not (problem := _PROBLEM.fullmatch(text)):
        raise source.error("not DIMACS, whose first line after comments is like `p edge 5 7`", top)
    n, m = int(problem[2]), int(problem[3])
    edges = EdgeCollector(source)
    weights: list[str] = []
    letters = set()
    for line, text in content:
        if not (link := _LINK.fullmatch(text)):
            raise source.error(f"{quoted(text)} is not like `e 1 2` or `a 1 2 WEIGHT`", line)
        if not 1 <= int(link[2]) <= n or not 1 <= int(link[3]) <= n:
            raise source.error(f"a vertex is not one from 1 to {n:,}", line)
        if weights and bool(link[4]) != bool(weights[0]):
            raise source.error("some edges have a weight, and others none", line)
        letters.add(link[1])
        if len(letters) > 1:
            raise source.error("this line is of another kind than those before it", line)
        edges.add(str(int(link[2])), str(int(link[3])), line)
        weights.append(link[4])
    if m not in (len(weights), 2 * len(weights), len(weights) / 2):  # some count both directions
        raise source.error(f"the header promises {m:,} edges, but {len(weights):,} follow", top)
    if m == 2 * len(weights) > 0:
        source.warn(f"the header promises {m:,} edges, and only half as many follow")
    w = parse_weights(source, weights, edges.lines, decimal="plain") if any(weights) else None
    raw = edges.raw(w)
    return replace(raw, directed=raw.by_symmetry() if "a" in letters else False)
