"""The table of formats. A new format is one module and one row here.

--help lists the formats and must not wait for NumPy, so a row only names its functions.
"""

import re
from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any, NamedTuple

OPENING = 1 << 16  # bytes in which a format must show
PLAIN = "edgelist"  # an edge or hyperedge a line: the format of a file that shows no other
# As `enumerate` writes it, or as a spreadsheet saves that again. The group is the separator.
INSTANCES_HEADER = rb'(?i)"?a"?([,;\t]) ?(?:"?[b-f]"?\1 ?){1,5}"?weight"?\1?\n'


class Format(NamedTuple):
    """A function is named `module:function`, below this package.

    reader(source)                returns RawEdges or RawHyperedges, for validation.py to check
    writer(graph, output, annex)  if the format is written
    check(graph, output, annex)   if it cannot hold every graph; raises before the computation
    unpacker(source, vertices)    for a binary table: returns it as delimited text, for any reader;
                                  `vertices` are the graph's, if it is a table beside one

    With `one_pass`, the reader instead takes an iterator of a file's blocks, and yields one result
    for each. Such a format can be streamed.
    """

    title: str
    reader: str
    endings: tuple[str, ...] = ()  # of the files that are read as this
    opening: bytes | None = None  # a pattern for their first bytes, which counts for more
    writer: str = ""
    output_endings: tuple[str, ...] = ()  # of the files that are written as this
    check: str = ""
    unpacker: str = ""
    one_pass: bool = False
    binary: bool = False  # the reader gets the bytes as they are, and not as UTF-8 text
    whole: bool = False  # it is written with whole numbers only


GRAPH_FORMATS = {
    PLAIN: Format(
        "edge list",
        reader="graphs.edgelist:read_edgelist",
        writer="graphs.edgelist:write_edgelist",
        output_endings=(".tsv", ".csv"),
        check="delimited.row_writer:check_tab_separable",
        one_pass=True,
    ),
    "mtx": Format(
        "Matrix Market",
        reader="graphs.matrix_market:read_matrix_market",
        endings=(".mtx", ".mm"),
        opening=rb"(?i)\s*%%?MatrixMarket +\w",
        writer="graphs.matrix_market:write_matrix_market",
        output_endings=(".mtx",),
    ),
    "metis": Format(
        "METIS",
        reader="graphs.metis:read_metis",
        endings=(".graph", ".metis"),
        opening=rb"%METIS graph\n",
        writer="graphs.metis:write_metis",
        output_endings=(".graph", ".metis"),
        check="graphs.metis:check_undirected",
        whole=True,
    ),
    "gexf": Format(
        "GEXF",
        reader="graphs.declared.gexf:read_gexf",
        endings=(".gexf",),
        opening=rb"(?s)(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)*+<gexf[\s>]",
        writer="graphs.declared.gexf:write_gexf",
        output_endings=(".gexf",),
        check="graphs.declared.markup:check_xml_text",
    ),
    "graphml": Format(
        "GraphML",
        reader="graphs.declared.graphml:read_graphml",
        endings=(".graphml",),
        opening=rb"\s*<(\?xml |graphml[ \n>]|!--[^\t]*?-->\s*<graphml)",
        writer="graphs.declared.graphml:write_graphml",
        output_endings=(".graphml",),
        check="graphs.declared.markup:check_xml_text",
    ),
    "gml": Format(
        "GML",
        reader="graphs.declared.gml:read_gml",
        endings=(".gml",),
        opening=rb"(?:(?:#|Creator |Version )[^\n]*\n|\s)*graph\s*\[\s",
    ),
    "pajek": Format(
        "Pajek",
        reader="graphs.declared.pajek:read_pajek",
        endings=(".paj",),
        opening=rb"(?i)(?:(?:%|\*network)[^\n]*\n|\*description[^\n]*\n(?:[^*\n][^\n]*\n|\n)*+|\s)*"
        rb"\*vertices +\d",
    ),
    "sif": Format("SIF", reader="graphs.sif:read_sif", endings=(".sif",)),
    "dimacs": Format(
        "DIMACS",
        reader="graphs.dimacs:read_dimacs",
        endings=(".dimacs", ".clq"),
        opening=rb"(?:\s++|c[^\n]*+)*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+"
        rb"\s*\n\s*(?:[acendvx]\s|\d+\s+\d)",
    ),
    "matrix": Format("adjacency matrix", reader="graphs.matrix:read_matrix"),
    "adjlist": Format(
        "adjacency lists", reader="graphs.adjlist:read_adjlist", endings=(".adjlist",)
    ),
    "parquet": Format(
        "Parquet",
        reader="graphs.edgelist:read_edgelist",
        endings=(".parquet",),
        opening=rb"PAR1\x15",
        writer="tables.parquet:write_parquet",
        output_endings=(".parquet",),
        check="tables.parquet:check_parquet",
        unpacker="tables.parquet:unpack_parquet",
    ),
    "xlsx": Format(
        "Excel workbook",
        reader="graphs.edgelist:read_edgelist",
        endings=(".xlsx", ".xlsm"),
        opening=rb"(?s)PK\x03\x04.*?xl/(?:workbook|worksheets|_rels|theme)",
        unpacker="tables.xlsx:unpack_xlsx",
    ),
    "npz": Format(
        "SciPy .npz",
        reader="graphs.npz:read_npz",
        endings=(".npz",),
        opening=rb"(?s)PK\x03\x04.{26}\w+\.npy",
        binary=True,
    ),
}
HYPERGRAPH_FORMATS = {
    PLAIN: Format(
        "hyperedge list",
        reader="hypergraphs.hyperedge_list:read_hyperedge_list",
        writer="hypergraphs.hyperedge_list:write_hyperedge_list",
        output_endings=(".tsv",),
        check="delimited.row_writer:check_tab_separable",
        one_pass=True,
    ),
    "hgr": Format(
        "hMETIS",
        reader="hypergraphs.hmetis:read_hmetis",
        endings=(".hgr",),
        opening=rb'%label 1 "|%motifsparse scale ',
        writer="hypergraphs.hmetis:write_hmetis",
        output_endings=(".hgr",),
        one_pass=True,
    ),
    "instances": Format(
        "list of instances",
        reader="hypergraphs.instances:read_instances",
        opening=INSTANCES_HEADER,
        one_pass=True,
    ),
    "incidence": Format("incidence pairs", reader="hypergraphs.incidence:read_incidence"),
    "hif": Format(
        "HIF",
        reader="hypergraphs.hif:read_hif",
        endings=(".json", ".hif"),
        opening=rb'\s*\{\s*"[^"\n]*"\s*:',
        writer="hypergraphs.hif:write_hif",
        output_endings=(".json", ".hif"),
    ),
}
FORMATS = GRAPH_FORMATS | HYPERGRAPH_FORMATS  # PLAIN is the only name in both


def recognise(data: bytes, ending: str) -> str:
    """The name of the first format whose opening fits, or else of the first with this ending."""
    for name, form in FORMATS.items():
        if form.opening and re.match(form.opening, data[:OPENING]):
            return name
    return next((name for name, form in FORMATS.items() if ending in form.endings), PLAIN)


def load(function: str) -> Callable[..., Any]:
    """A function that the table names."""
    return resolve_name(f"motifsparse_cli.formats.{function}")
