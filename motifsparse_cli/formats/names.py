"""The formats' names, and how a file is recognised. Light enough for --help to import."""

import re
from typing import NamedTuple


class Format(NamedTuple):
    title: str
    endings: tuple[str, ...] = ()
    opening: bytes | None = None  # a pattern for its first bytes


FORMATS = {
    "edgelist": Format("edge list"),
    "mtx": Format("Matrix Market", (".mtx", ".mm"), rb"(?i)\s*%%MatrixMarket +\w"),
    "metis": Format("METIS", (".graph", ".metis")),
    "graphml": Format(
        "GraphML", (".graphml",), rb"\s*<(\?xml |graphml[ \n>]|!--[^\t]*?-->\s*<graphml)"
    ),
    "gml": Format("GML", (".gml",), rb"(?:(?:#|Creator |Version )[^\n]*\n|\s)*graph\s*\[\s"),
    "pajek": Format("Pajek", (".paj",), rb"(?i)(?:(?:%|\*network)[^\n]*\n|\s)*\*vertices +\d"),
    "npz": Format("SciPy .npz", (".npz",), rb"(?s)PK\x03\x04.{26}\w+\.npy"),
    "hgr": Format("hMETIS", (".hgr",), rb'%label 1 "'),
    "hif": Format("HIF", (".json", ".hif"), rb'\s*\{\s*"[^"\n]*"\s*:'),
}


def recognise(data: bytes, ending: str) -> str:
    """What a file begins with counts for more than its name."""
    for name, form in FORMATS.items():
        if form.opening and re.match(form.opening, data[:4096]):
            return name
    return next((name for name, form in FORMATS.items() if ending in form.endings), "edgelist")
