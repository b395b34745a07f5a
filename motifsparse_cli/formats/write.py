"""Writes a graph or hypergraph in the format that the output's ending names."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.delimited.fields import PADDING
from motifsparse_cli.formats.delimited.row_writer import Table
from motifsparse_cli.formats.graphs.edgelist import read_edgelist
from motifsparse_cli.formats.graphs.graphml import check_xml_safe, write_graphml
from motifsparse_cli.formats.graphs.matrix import write_matrix_market
from motifsparse_cli.formats.hypergraphs.hif import write_hif
from motifsparse_cli.formats.hypergraphs.hmetis import write_hmetis
from motifsparse_cli.formats.hypergraphs.hyperedge_list import write_hyperedge_list
from motifsparse_cli.formats.names import FORMATS
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.source import Source
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.words import quoted

WRITERS = {".mtx": write_matrix_market, ".graphml": write_graphml}
HYPERGRAPH_WRITERS = {".hgr": write_hmetis, ".json": write_hif, ".hif": write_hif}
ENDINGS = {
    "table": [".tsv", ".csv"],
    "graph": [".tsv", ".csv", *WRITERS],
    "verdict": [".txt", ".json"],
    "hyperedge table": [".tsv"],
    "hypergraph": [".tsv", *HYPERGRAPH_WRITERS],
}
_OTHERS = {".csv", ".net", ".html", ".png", ".svg", ".pdf", ".xlsx", ".parquet", ".zip", ".zst"}


def check_ending(output: Output, content: str) -> None:
    """Refuse a name that promises a format which will not be written."""
    promised, able = _OTHERS.union(*(form.endings for form in FORMATS.values())), ENDINGS[content]
    if output.ending in promised and output.ending not in able:
        raise InputError(f"cannot write {output.name} as {output.ending}; use {', '.join(able)}")


def check_labels(graph: Graph | Hypergraph, output: Output) -> None:
    """Refuse, before the computation, labels that the output's format cannot hold."""
    if isinstance(graph, Graph) and output.ending == ".graphml":
        check_xml_safe(graph)
    elif output.ending not in (".csv", ".mtx", *HYPERGRAPH_WRITERS) and not output.is_terminal:
        _check_tab_separable(graph.labels, ".csv" if isinstance(graph, Graph) else ".json")


def write_graph(graph: Graph | Hypergraph, output: Output) -> None:
    if isinstance(graph, Hypergraph):
        HYPERGRAPH_WRITERS.get(output.ending, write_hyperedge_list)(graph, output)
        return
    if output.ending in WRITERS:
        WRITERS[output.ending](graph, output)
        return
    if output.ending != ".csv" and not output.is_terminal:
        _check_reads_back(graph)
    table = Table(output, graph.labels, ["source", "target", "weight"])
    table.write(np.column_stack([graph.u, graph.v]), graph.w)


def _check_reads_back(graph: Graph) -> None:
    """Tab-separated labels are never altered, so rare ones could pass for comments or quoting."""
    odd = next((label for label in graph.labels if label.startswith(("#", "%", '"'))), None)
    if odd is None or not graph.m:
        return
    rows = [
        (graph.labels[u], graph.labels[v])
        for u, v in zip(graph.u.tolist(), graph.v.tolist(), strict=True)
    ]
    text = "".join(f"{u}\t{v}\t1\n" for u, v in rows).encode()
    with suppress(InputError):
        raw = read_edgelist(Source("", text), ReadOptions(), Remarks())
        if len(raw.u) == graph.m and set(raw.labels) == {label for row in rows for label in row}:
            return
    raise InputError(
        f"labels such as {quoted(odd)} would not read back from tab-separated text; "
        "write CSV instead, with -o FILE.csv"
    )


def _check_tab_separable(labels: Sequence[str], better: str) -> None:
    for label in labels:
        if label != label.strip(PADDING) or "\t" in label or "\n" in label or "\r" in label:
            raise InputError(
                f"the label {quoted(label)} holds a tab, a line end or an outer blank, which "
                f"tab-separated output cannot; write {better[1:].upper()} instead, "
                f"with -o FILE{better}"
            )
