"""GraphML, GML and Pajek, read by igraph.

Each file is handed over as directed, whatever it says, because igraph would otherwise reorder the
ends of its edges.
"""

import math
import os
import re
import tempfile
import warnings
from typing import Any

import numpy as np

from motifsparse_cli.formats.delimited.fields import PADDING
from motifsparse_cli.formats.delimited.row_writer import number_text
from motifsparse_cli.formats.graphs.assemble import RawEdges
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.source import Source, check_size
from motifsparse_cli.runtime import Floats
from motifsparse_cli.words import quoted

_MIXED = "it mixes directed and undirected edges; write each undirected one as two arcs"


def read_graphml(source: Source, options: ReadOptions, remarks: Remarks) -> RawEdges:
    data = re.sub(rb"^\s*<\?xml[^>]*>", b"", source.data)  # it is UTF-8 by now, whatever it says
    if re.search(rb"<!ENTITY|<hyperedge\b", data) or len(re.findall(rb"<graph[\s>]", data)) > 1:
        raise source.error("entities, hyperedges and files of several graphs are not supported")
    default = rb"""edgedefault\s*=\s*["']undirected["']"""
    directed = not re.search(default, data)
    if re.search(
        rb"""<edge\b[^>]*\sdirected\s*=\s*["']""" + (b"false" if directed else b"true"), data
    ):
        raise source.error(_MIXED)
    data = _merge_keys(data)
    graph = _parse(source, "GraphML", re.sub(default, b'edgedefault="directed"', data, count=1))
    ids = _column(graph.vs, "id") or []
    # igraph itself writes the ids n0, n1, ... and keeps the labels in `name`.
    numbered = all(label == f"n{i}" for i, label in enumerate(ids))
    names = [
        _column(graph.vs, "name") if numbered else None,
        [x.replace("&#38;", "&") for x in ids],
    ]
    return _edges(source, graph, names, directed, options, remarks)


def _merge_keys(data: bytes) -> bytes:
    """NetworkX declares a name once for each type, such as int and float; igraph takes only one."""
    first: dict[tuple[bytes, ...], re.Match[bytes]] = {}
    for key in re.finditer(rb"<key\b[^>]*/>", data):
        said = dict(re.findall(rb'([\w.]+)="([^"]*)"', key[0]))
        kept = first.setdefault((said.get(b"for", b""), said.get(b"attr.name", key[0])), key)
        if kept is not key and (kept_id := re.search(rb'\bid=("[^"]*")', kept[0])):
            as_text = re.sub(rb'attr.type="\w+"', b'attr.type="string"', kept[0])
            data = data.replace(key[0], b"").replace(kept[0], as_text)
            data = data.replace(b'key="%s"' % said.get(b"id", b""), b"key=" + kept_id[1])
    return data


def read_gml(source: Source, options: ReadOptions, remarks: Remarks) -> RawEdges:
    flag = rb'("[^"]*")|\bdirected\s+(\d)'
    directed = any(value == b"1" for _, value in re.findall(flag, source.data))
    data = re.sub(flag, lambda match: match[1] or b"", source.data)
    graph = _parse(source, "GML", re.sub(rb"\bgraph\s*\[", rb"\g<0> directed 1 ", data, count=1))

    def decoded(text: Any) -> Any:  # igraph knows only the named entities
        if not isinstance(text, str):
            return text
        return (
            re.sub(r"&#(\d{1,7});", lambda m: chr(min(int(m[1]), 0x10FFFF)), text)
            .encode(errors="replace")
            .decode()
        )

    names = [_column(graph.vs, key) for key in ("label", "name", "id")]
    return _edges(
        source, graph, [x and list(map(decoded, x)) for x in names], directed, options, remarks
    )


def read_pajek(source: Source, options: ReadOptions, remarks: Remarks) -> RawEdges:
    if declared := re.search(rb"(?im)^\s*\*vertices\s+(\d{1,30})", source.data):
        check_size(source.name, 16 * int(declared[1]), options.memory)
    filled = re.findall(
        rb"(?im)^[ \t]*\*(arcs|edges|matrix)[^\n]*\n(?:\s|%[^\n]*\n)*\d", source.data
    )
    kinds = {kind.lower() == b"edges" for kind in filled}
    if len(kinds) > 1:
        raise source.error(_MIXED)
    graph = _parse(source, "Pajek", re.sub(rb"(?im)^([ \t]*)\*edges", rb"\1*Arcs", source.data))
    if "weight" in graph.es.attributes():  # one that is left out is 1
        graph.es["weight"] = [1 if math.isnan(w) else w for w in graph.es["weight"]]
    numbers = [str(i + 1) for i in range(graph.vcount())]
    given = _column(graph.vs, "name") or _column(graph.vs, "id") or numbers
    names = [name or number for name, number in zip(given, numbers, strict=True)]
    return _edges(source, graph, [names, numbers], True not in kinds, options, remarks)


def _parse(source: Source, kind: str, data: bytes) -> Any:
    import igraph

    # igraph wants a real file; one in memory needs no writable folder.
    memory = getattr(os, "memfd_create", None)
    with open(memory(kind), "w+b") if memory else tempfile.TemporaryFile() as file:
        file.write(data + b"\n")
        file.seek(0)
        try:
            with warnings.catch_warnings(action="ignore"):
                return getattr(igraph.Graph, f"Read_{kind}")(file)
        except (igraph.InternalError, ValueError, NotImplementedError, OverflowError) as error:
            cause = re.sub(r"^Error at \S+ | -- .*$", "", " ".join(str(error).split()))
            raise source.error(f"not valid {kind}: {cause}") from None


def _column(sequence: Any, key: str) -> list[Any] | None:
    name = next((name for name in sequence.attributes() if name.lower() == key.lower()), None)
    return None if name is None else sequence[name]


def _text(value: Any) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else number_text(value)
    return "" if value is None else str(value).strip(PADDING)


def _edges(
    source: Source,
    graph: Any,
    names: list[list[Any] | None],
    directed: bool,
    options: ReadOptions,
    remarks: Remarks,
) -> RawEdges:
    """Labels are the first of the lists of names that tells all vertices apart."""
    if not graph.ecount():
        return RawEdges.empty()
    offered = [list(map(_text, some)) for some in names if some]
    labels = next((some for some in offered if len(set(some) - {""}) == graph.vcount()), None)
    if labels is None:
        raise source.error("its vertices' names are missing or repeated")
    if labels is not offered[0]:
        remarks.warnings.append(
            "some vertex labels are missing or repeated, so ids are used instead"
        )
    u, v = np.array(graph.get_edgelist(), np.int32).T.copy()
    return RawEdges(labels, u, v, _weights(source, graph, options, remarks), None, directed)


def _weights(source: Source, graph: Any, options: ReadOptions, remarks: Remarks) -> Floats | None:
    chosen = [options.weight_name] if options.weight_name else []
    key = next((key for key in chosen or ["weight", "value"] if _column(graph.es, key)), None)
    if chosen and key is None:
        raise source.error(f"--columns names the attribute {quoted(chosen[0])}, which no edge has")
    if key is None or options.unweighted:
        if key is None and (others := sorted(set(graph.es.attributes()) - {"id"})):
            remarks.facts.append(f"ignored the edge attributes {quoted(', '.join(others))}")
        return None
    texts = list(map(_text, _column(graph.es, key) or []))
    if "" in texts:
        raise source.error(
            f"edge {texts.index('') + 1:,} of the file has no {quoted(key)} (or a NaN), though "
            "others do; --unweighted ignores them all"
        )
    try:
        return np.array(texts, float)
    except ValueError as error:
        raise source.error(f"the attribute {quoted(key)} is not a number: {error}") from None
