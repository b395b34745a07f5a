"""Reads a graph from a file of any format."""

from dataclasses import dataclass

from motifsparse_cli.core.graph import Graph
from motifsparse_cli.formats.assemble import assemble
from motifsparse_cli.formats.edgelist import read_edgelist
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.source import as_text, read_source


@dataclass(frozen=True, eq=False)
class Loaded:
    name: str
    graph: Graph
    remarks: Remarks


def read_graph(path: str, options: ReadOptions) -> Loaded:
    remarks = Remarks()
    source = as_text(read_source(path, options, remarks), options, remarks)
    raw = read_edgelist(source, options, remarks)
    return Loaded(source.name, assemble(source, raw, options, remarks), remarks)
