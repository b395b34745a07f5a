"""Pajek networks: numbered vertices, then sections of links, as pairs, lists or a matrix."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from motifsparse_cli.formats.attributes import BIPARTITE
from motifsparse_cli.formats.graphs.declared.elements import Elements, Values, decoded
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.words import counted, quoted

_WORD = re.compile(r'"[^"]*"?|[^\s"]+')
_RELATION = re.compile(r"\s*(\d+):")  # before a single line
_SIZES = re.compile(r"(\d{1,12})(?:\s+(\d{1,12}))?\s*")
_LINKS = {"arcs", "edges", "arcslist", "edgeslist", "matrix", "links"}  # the last is Infomap's
_NOT_NETWORKS = {"partition", "vector", "permutation", "cluster", "hierarchy"}  # in a project file


class _Section(NamedTuple):
    name: str
    rest: str  # of its first line
    line: int
    rows: list[tuple[int, str]]


def read_pajek(source: Source) -> RawEdges:
    first, *others = _network(source)
    if not (sizes := _SIZES.fullmatch(first.rest)):
        raise source.error("not valid Pajek: *Vertices needs their number", first.line)
    n = int(sizes[1])
    source.check_size(100 * n)  # every vertex is made, listed or not
    found = Elements(source)
    for line, text in first.rows:
        number, label, *_ = [*_words(source, line, text), ""]
        found.add_vertex(_vertex(source, number, n, line), {"name": _unquoted(label)}, line)
    found.vertices = {
        vertex: {"name": found.vertices.get(vertex, {}).get("name") or vertex}
        for vertex in map(str, range(1, n + 1))
    }
    first_mode = int(sizes[2] or 0)
    if 0 < first_mode < n:
        for vertex, values in found.vertices.items():
            values[BIPARTITE] = "0" if int(vertex) <= first_mode else "1"
    relations = set()
    for section in others:
        is_arc = not section.name.startswith("edges")
        named = re.match(r":\s*(\d+)", section.rest)
        rows = []
        for line, text in section.rows:
            own = _RELATION.match(text) or named
            relations.add(own[1] if own else "")
            rows.append((line, _words(source, line, _RELATION.sub("", text, 1) if own else text)))
        read = {"matrix": _matrix, "arcslist": _lists, "edgeslist": _lists}.get(
            section.name, _pairs
        )
        for line, tail, head, values in read(source, section, rows, n, first_mode):
            found.add_edge(tail, head, is_arc, values, line)
    if len(relations) > 1:
        source.warn(f"its {len(relations)} relations were read as one graph")
    return found.edges(["name"], missing_weight="1")


def _network(source: Source) -> list[_Section]:
    """*Vertices, and the sections of links that belong to it."""
    network: list[_Section] = []
    is_other = False  # a partition or the like, which has a *Vertices of its own
    for section in _sections(source):
        if section.name == "description":
            continue
        if section.name == "network" or section.name in _NOT_NETWORKS:
            is_other = section.name != "network"
        elif section.name == "vertices" and not is_other and network:
            raise source.error("a second network begins here; give each a file", section.line)
        elif section.name in _LINKS and network or section.name == "vertices" and not is_other:
            network.append(section)
        elif section.name != "vertices":
            cause = f"not valid Pajek: {quoted('*' + section.name)} is not expected here"
            raise source.error(cause, section.line)
    if not network:
        raise source.error("not valid Pajek: it has no *Vertices")
    return network


def _sections(source: Source) -> list[_Section]:
    sections: list[_Section] = []
    for line, text in source.lines(limit=len(source.data)):
        text = text.strip()
        if heading := re.match(r"\*(\w*)\s*", text):
            sections.append(_Section(heading[1].lower(), text[heading.end() :], line, []))
        elif text and text[0] != "%":
            if not sections or sections[-1].name == "network":
                raise source.error("not valid Pajek: *Vertices must come first", line)
            sections[-1].rows.append((line, text))
    return sections


def _words(source: Source, line: int, text: str) -> list[str]:
    if '"' not in text:
        return text.split()
    if text.count('"') % 2:
        raise source.error("a quote is never closed", line)
    return _WORD.findall(text)


def _unquoted(word: str) -> str:
    return decoded(word.strip('"'))


def _vertex(source: Source, word: str, n: int, line: int) -> str:
    if not re.fullmatch(r"[0-9]{1,12}", word) or not 1 <= int(word) <= n:
        raise source.error(f"{quoted(word)} is not a vertex from 1 to {n:,}", line)
    return str(int(word))


_Rows = list[tuple[int, list[str]]]
_Links = Iterator[tuple[int, str, str, Values]]


def _pairs(source: Source, section: _Section, rows: _Rows, n: int, first_mode: int) -> _Links:
    """After the weight, if any, come drawing parameters such as `c Blue`, or times in brackets."""
    for line, words in rows:
        if len(words) < 2:
            raise source.error(f"only {counted(len(words), 'field')}, so a vertex is missing", line)
        tail, head = (_vertex(source, word, n, line) for word in words[:2])
        third = words[2] if len(words) > 2 else "none"
        is_weight = not re.match(r'[^\W\d]|["\[]', third) or re.match("(?i)nan|inf", third)
        yield line, tail, head, {"weight": third} if is_weight else {}


def _lists(source: Source, section: _Section, rows: _Rows, n: int, first_mode: int) -> _Links:
    for line, words in rows:
        vertices = [_vertex(source, word.removeprefix("-"), n, line) for word in words]
        yield from ((line, vertices[0], head, {}) for head in vertices[1:])


def _matrix(source: Source, section: _Section, rows: _Rows, n: int, first_mode: int) -> _Links:
    """In a network of two modes, the rows are the first mode's and the columns the second's."""
    entries = [(line, word) for line, words in rows for word in words]
    height, width = first_mode or n, n - first_mode
    if len(entries) != height * width:
        raise source.error(
            f"this matrix has {len(entries):,} entries, not {height:,} by {width:,}", section.line
        )
    for at, (line, word) in enumerate(entries):
        if not re.fullmatch(r"0+(\.0*)?", word):
            row, column = divmod(at, width)
            yield line, str(row + 1), str(first_mode + column + 1), {"weight": word}
