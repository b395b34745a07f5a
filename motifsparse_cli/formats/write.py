"""Writes a graph in the format that the output's ending names."""

import numpy as np

from motifsparse_cli.core.graph import Graph
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.table import Table


def write_graph(graph: Graph, output: Output) -> None:
    table = Table(output, graph.labels, ["source", "target", "weight"])
    table.write(np.column_stack([graph.u, graph.v]), graph.w)
