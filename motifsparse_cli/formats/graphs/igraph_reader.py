"""What the formats that igraph parses share: GraphML, GML and Pajek.

Each file is handed over as directed, whatever it says, because igraph would otherwise reorder the
ends of its edges.
"""

import math
import os
import re
import tempfile
import warnings
from typing import IO, Any

import numpy as np

from motifsparse_cli.errors import option
from motifsparse_cli.formats.delimited.dialect import PADDING
from motifsparse_cli.formats.delimited.numbers import number_text
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.validation import RawEdges
from motifsparse_cli.runtime import Floats
from motifsparse_cli.words import quoted

MIXED = "it mixes directed and undirected edges; write each undirected one as two arcs"


def parse(source: Source, title: str, data: bytes) -> Any:
    """The igraph.Graph in this data. In lower case, the title is igraph's name for the format."""
    import igraph  # slow to load, and writing GraphML does without it

    with _scratch_file() as file, warnings.catch_warnings(action="ignore"):
        file.write(data + b"\n")
        file.seek(0)
        try:
            return igraph.Graph.Read(file, format=title.lower())
        except (igraph.InternalError, ValueError, NotImplementedError, OverflowError) as error:
            cause = re.sub(r"^Error at \S+ | -- .*$", "", " ".join(str(error).split()))
            raise source.error(f"not valid {title}: {cause}") from None


def _scratch_file() -> IO[bytes]:
    """igraph wants a real file. One in memory, where the system has those, needs no folder."""
    try:
        return open(os.memfd_create("graph"), "w+b")
    except AttributeError:
        return tempfile.TemporaryFile()


def values_of(sequence: Any, attribute: str) -> list[Any]:
    """An attribute of the vertices or edges, whatever its name's case; empty if there is none."""
    names = (name for name in sequence.attributes() if name.lower() == attribute.lower())
    return next((sequence[name] for name in names), [])


def edges_of(source: Source, graph: Any, namings: list[list[Any]], directed: bool) -> RawEdges:
    """The labels are the first of the namings that tells all vertices apart."""
    if not graph.ecount():
        return RawEdges.empty(source)
    offered = [list(map(_text, names)) for names in namings if names]
    labels = next((names for names in offered if len(set(names) - {""}) == graph.vcount()), None)
    if labels is None:
        raise source.error("its vertices' names are missing or repeated")
    if labels is not offered[0]:
        source.warn("some vertex labels are missing or repeated, so ids are used instead")
    u, v = np.array(graph.get_edgelist(), np.int32).T.copy()
    return RawEdges(source, labels, u, v, _weights(source, graph.es), directed=directed)


def _text(value: Any) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else number_text(value)
    return "" if value is None else str(value).strip(PADDING)


def _weights(source: Source, edges: Any) -> Floats | None:
    chosen = source.options.weight_name
    candidates = [chosen] if chosen else ["weight", "value"]
    key = next((key for key in candidates if values_of(edges, key)), None)
    if key is None and chosen:
        raise source.error(
            f"{option('columns')} names the attribute {quoted(chosen)}, which no edge has"
        )
    if key is None and (others := sorted(set(edges.attributes()) - {"id"})):
        source.note(f"ignored the edge attributes {quoted(', '.join(others))}")
    if key is None or source.options.unweighted:
        return None
    texts = list(map(_text, values_of(edges, key)))
    if "" in texts:
        raise source.error(
            f"edge {texts.index('') + 1:,} of the file has no {quoted(key)} (or a NaN), though "
            f"others do; {option('unweighted')} ignores them all"
        )
    try:
        return np.array(texts, float)
    except ValueError as error:
        raise source.error(f"the attribute {quoted(key)} is not a number: {error}") from None
