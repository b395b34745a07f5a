"""Reading files."""

import os
from typing import Any

from motifsparse_cli.api.arguments import choose, parsed, require
from motifsparse_cli.api.call import Call
from motifsparse_cli.formats.bipartite import Sided, has_sides, weights_of
from motifsparse_cli.formats.format_table import FORMATS
from motifsparse_cli.formats.in_memory import Hyperedges, to_igraph
from motifsparse_cli.formats.in_memory.given import VERTEX_WEIGHT
from motifsparse_cli.formats.options import DECIMALS, DUPLICATE_RULES, ReadOptions, parse_delimiter
from motifsparse_cli.formats.read import read_graph, read_hypergraph
from motifsparse_cli.units import DEFAULT_BUDGET


def read(
    path: str | os.PathLike[str],
    *,
    directed: bool = False,
    hypergraph: bool = False,
    format: str | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
    columns: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    unweighted: bool = False,
    duplicates: str | None = None,
    bipartite: bool | None = None,
    memory: str = DEFAULT_BUDGET,
) -> Any:
    """A graph or hypergraph from a file, read as the commands read it.

    Parameters
    ----------
    path : str or path
    directed, hypergraph, format, sheet, delimiter, columns, header, encoding, decimal,
    unweighted, duplicates, bipartite, memory
        As the commands' options of the same names. None leaves it to the file.

    Returns
    -------
    igraph.Graph, or Hyperedges for a hypergraph
        Labels are in the vertex attribute `name`, and weights, if there are any, in `weight`.
        In a bipartite graph the names are like `left:7`, and `type` is True on the right.
        METIS's vertex weights are in `vertex_weight`, and hMETIS's in `vertex_weights`.

    Examples
    --------
    >>> read("sample_graphs/tiny.txt").vs["name"][:3]
    ['ash', 'birch', 'cedar']
    """
    require(isinstance(path, str | os.PathLike), "path must name a file")
    require(isinstance(columns, str | None), "columns must be text, such as '1,2,3'")
    require(isinstance(encoding, str | None), "encoding must be a name")
    require(isinstance(sheet, str | None), "sheet must be a name")
    require(not (directed and hypergraph), "a hypergraph is never directed")
    choose("format", format, (None, *FORMATS))
    choose("decimal", decimal, (None, *DECIMALS))
    choose("duplicates", duplicates, (None, *DUPLICATE_RULES))
    call = Call(read, None, memory, False)
    options = ReadOptions(
        directed=directed,
        format=format,
        sheet=sheet,
        delimiter=None if delimiter is None else parsed("delimiter", parse_delimiter, delimiter),
        columns=columns,
        header=header,
        encoding=encoding,
        decimal=decimal,
        unweighted=unweighted,
        duplicates=duplicates,
        bipartite=bipartite,
        memory=call.executor.memory,
    )
    with call.running():
        loaded: Any = (read_hypergraph if hypergraph else read_graph)(os.fspath(path), options)
        call.warn_of(loaded.remarks, depth=1)
        labels = loaded.graph.labels
        if hypergraph:
            hyperedges = Hyperedges.of(loaded.graph, list(map(str, labels)))
            hyperedges.vertex_weights = loaded.remarks.vertex_weights or None
            return hyperedges
        graph = to_igraph(loaded.graph, {})
        graph.vs["name"] = list(map(str, labels))
        if (weights := weights_of(labels, loaded.remarks.vertex_weights)) is not None:
            graph.vs[VERTEX_WEIGHT] = weights.tolist()
        if has_sides(labels):
            graph.vs["type"] = [Sided(label).is_right for label in labels]
        if not loaded.weighted and (loaded.graph.w == 1).all():
            del graph.es["weight"]  # or folding opposite arcs would add them up
        return graph
