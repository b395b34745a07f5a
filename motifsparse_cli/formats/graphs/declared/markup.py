"""XML, as GraphML and GEXF need it: element by element, with lines, and with no entities."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.output import CHUNK, Output
from motifsparse_cli.formats.source import BLOCK, Source
from motifsparse_cli.graph import Graph
from motifsparse_cli.words import quoted

_ENTITY = re.compile(rb"<!ENTITY|&(?!#|(?:amp|lt|gt|quot|apos);)\w+;")


@dataclass(slots=True)
class Element:
    name: str  # without a namespace's prefix
    attributes: dict[str, str]
    line: int
    parent: "Element | None"
    text: str = ""  # directly inside it
    values: dict[str, str] = field(default_factory=dict)  # for its children to fill

    def required(self, source: Source, attribute: str) -> str:
        if attribute not in self.attributes:
            raise source.error(f"this <{self.name}> has no {attribute}", self.line)
        return self.attributes[attribute]

    def within(self, name: str) -> "Element | None":
        """The nearest element of this name around it."""
        element = self.parent
        while element and element.name != name:
            element = element.parent
        return element


def closed_elements(source: Source, title: str) -> Iterator[Element]:
    """Each element when it ends, so after its children. In lower case, the title is the root."""
    if b"<!DOCTYPE" in source.data and _ENTITY.search(source.data):
        raise source.error("XML entities are not read; expand them first, with xmllint --noent")
    data = source.data.lstrip()
    blank_lines = source.data.count(b"\n", 0, len(source.data) - len(data))
    parser = expat.ParserCreate("utf-8")  # it is that by now, whatever it says
    parser.buffer_text = True
    stack: list[Element] = []
    closed: list[Element] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        line = parser.CurrentLineNumber + blank_lines
        if not stack and name != title.lower():
            raise source.error(f"not valid {title}: it begins with {quoted(f'<{name}>')}", line)
        stack.append(Element(name, attributes, line, stack[-1] if stack else None))

    def add_text(text: str) -> None:
        if stack[-1].text or not text.isspace():
            stack[-1].text += text

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: closed.append(stack.pop())
    parser.CharacterDataHandler = add_text
    for first in range(0, len(data) + 1, BLOCK):
        try:
            parser.Parse(data[first : first + BLOCK], first + BLOCK > len(data))
        except expat.ExpatError as error:
            cause = f"not valid {title}: {expat.ErrorString(error.code)}"
            raise source.error(cause, error.lineno + blank_lines) from None
        yield from closed
        closed.clear()


def check_xml_labels(graph: Graph, output: Output) -> None:
    for label in graph.labels:
        if re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", label):
            raise InputError(f"XML cannot hold the label {quoted(label)}; write CSV instead")


def quoted_ids(graph: Graph) -> list[str]:
    return [quoteattr(label) for label in graph.labels]


def quoted_edges(graph: Graph, ids: list[str]) -> Iterator[tuple[str, str, float]]:
    for first in range(0, graph.m, CHUNK):
        columns = (array[first : first + CHUNK].tolist() for array in (graph.u, graph.v, graph.w))
        yield from ((ids[u], ids[v], w) for u, v, w in zip(*columns, strict=True))
