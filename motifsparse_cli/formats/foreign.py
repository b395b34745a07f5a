"""Well-known formats that are not read: how each shows, and how to convert it."""

import os
import re
from typing import NamedTuple

from motifsparse_cli.formats.format_table import OPENING


class Foreign(NamedTuple):
    title: str
    remedy: str
    opening: bytes = b""  # a pattern for its first bytes
    name: str = ""  # and one for the end of its file's name, in lower case
    binary: bool = True  # then no option could make it readable


_GEPHI = "open it in Gephi, and export it as GraphML"
_TABLE = "load it in {}, and save its edges as CSV"
_COMMENTS = rb"(?:\s++|(?://|#)[^\n]*+|/\*(?s:.*?)\*/)*+"

FOREIGN = [
    Foreign("a spreadsheet of an older kind", "save it as xlsx or CSV", rb"\xd0\xcf\x11\xe0"),
    Foreign("an OpenDocument file", "save it as xlsx or CSV", rb"(?s)PK\x03\x04.{26}mimetype"),
    Foreign("a zip archive", "unpack it first", rb"PK\x03\x04"),
    Foreign("a tar archive", "unpack it first", rb"(?s).{257}ustar[\x00 ]"),
    Foreign("a 7z or RAR archive", "unpack it first", rb"7z\xbc\xaf|Rar!\x1a"),
    Foreign("zstd data", "pipe it in: zstd -dc FILE | motifsparse ... -", rb"\x28\xb5\x2f\xfd"),
    Foreign(
        "a MATLAB file",
        "save the matrix with scipy.io.mmwrite('g.mtx', scipy.io.loadmat(FILE)[NAME])",
        rb"MATLAB \d\.\d MAT-file",
    ),
    Foreign("an HDF5 file", _TABLE.format("h5py"), rb"\x89HDF"),
    Foreign("a NumPy array", "save it as text, with numpy.savetxt", rb"\x93NUMPY"),
    Foreign("a Python pickle", _TABLE.format("Python"), rb"\x80[\x02-\x05]"),
    Foreign("R's own data", _TABLE.format("R"), rb"RD[XA][23]\n|X\n\x00\x00\x00[\x02\x03]"),
    Foreign("an Arrow or Feather table", "save it as Parquet", rb"ARROW1|FEA1\x00"),
    Foreign("an SQLite database", _TABLE.format("sqlite3"), rb"SQLite format 3"),
    Foreign("graph-tool's own format", "save it there as GraphML", rb"\xe2\x9b\xbe gt"),
    Foreign("a PDF document or an image", "find the data behind it", rb"%PDF-\d|\x89PNG"),
    Foreign(
        "Graphviz DOT",
        "convert it with Graphviz's gv2gml",
        rb"(?i)" + _COMMENTS + rb'(?:strict\s+)?(?:di)?graph\b\s*(?:"[^"\n]*"|\w+)?\s*\{',
        r"\.(dot|gv)",
        binary=False,
    ),
    Foreign(
        "UCINET DL",
        "convert it with igraph.Graph.Read_DL(FILE).write_graphml('g.graphml')",
        rb"(?i)\s*dl[\s,]+(?:n[rcm]?\s*=|n\s+\d+\s*\n\s*[a-z]|format\s*=)",
        r"\.dl",
        binary=False,
    ),
    Foreign("GUESS's GDF", _GEPHI, rb"(?i)\s*nodedef>", r"\.gdf", binary=False),
    Foreign("Netdraw's VNA", _GEPHI, rb"(?i)\s*\*(?:node|tie) data", r"\.vna", binary=False),
    Foreign("Tulip's TLP", _GEPHI, rb'\s*\(tlp "', r"\.tlp", binary=False),
    Foreign("the Trivial Graph Format", _GEPHI, name=r"\.tgf", binary=False),
    Foreign(
        "Cytoscape's XGMML",
        "export it there as GraphML or SIF",
        rb"(?s)\s*<.{0,600}?<graph\b[^>]*XGMML",
        r"\.xgmml",
        binary=False,
    ),
    Foreign(
        "LEDA's format",
        "convert it with NetworkX's read_leda and write_graphml",
        _COMMENTS + rb"LEDA\.GRAPH",
        r"\.(gw|lgr|leda)",
        binary=False,
    ),
    Foreign(
        "graph6 or sparse6",
        "convert it with NetworkX's read_graph6 or read_sparse6, and write_edgelist",
        rb">>(?:graph6|sparse6|digraph6)<<",
        r"\.[gsd]6",
        binary=False,
    ),
    Foreign(
        "LGL",
        "convert it with igraph.Graph.Read_Lgl(FILE).write_ncol('g.txt')",
        name=r"\.lgl",
        binary=False,
    ),
    Foreign(
        "a Harwell-Boeing matrix",
        "convert it with scipy.io.mmwrite('g.mtx', scipy.io.hb_read(FILE))",
        name=r"\.(hb|rb|rua|rsa)",
        binary=False,
    ),
    Foreign(
        "a formula in DIMACS CNF",
        "write each clause's variables on a line, as a hypergraph",
        rb"(?:\s++|c[^\n]*+)*+p\s+w?cnf\s",
        binary=False,
    ),
    Foreign(
        "one of Benson's nverts and simplices files",
        "join the two, with a hyperedge on each line: "
        'awk \'NR==FNR {n[NR]=$1; next} {printf "%s%s", $1, (++k==n[e+1]) ? "\\n" : ","} '
        "k==n[e+1] {k=0; e++}' NAME-nverts.txt NAME-simplices.txt",
        name=r"(nverts|simplices)\.txt",
        binary=False,
    ),
]


def foreign_format(data: bytes, name: str, binary: bool) -> str | None:
    """What to say, if it is one of the binary or of the text formats."""
    name = re.sub(r"\.(gz|bz2|xz)$", "", os.path.basename(name).lower())
    for form in FOREIGN:
        shows = form.opening and re.match(form.opening, data[:OPENING])
        if form.binary == binary and (shows or form.name and re.search(f"{form.name}$", name)):
            return f"this is {form.title}, which is not read; {form.remedy}"
    return None
