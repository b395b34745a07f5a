"""Parquet, by pyarrow."""

from dataclasses import replace
from typing import Any

from motifsparse_cli.errors import MotifsparseError
from motifsparse_cli.formats.bipartite import as_edge_list
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.source import Source
from motifsparse_cli.formats.tables import DELIMITER, EXTRA, as_delimited
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.runtime.extras import require_extra

WRITER = {"writer": "motifsparse"}


def unpack_parquet(source: Source) -> Source:
    require_extra("pyarrow", EXTRA, f"{source.name}: Parquet")
    import pyarrow
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(
            pyarrow.BufferReader(source.data), page_checksum_verification=True
        )
        source.check_size(8 * file.metadata.num_rows)
        table = file.read(use_threads=False)
        table.validate(full=True)
        text = _as_text(table)
    except MotifsparseError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, AttributeError, TypeError) as error:
        raise source.error(f"not valid Parquet: {' '.join(str(error).split())}") from None
    source = replace(source, options=replace(source.options, decimal=None))
    return as_delimited(source, text, header=True)


def _as_text(table: Any) -> bytes:
    """With pandas' index in front, if it has a name. Lists and the like are left empty."""
    import pyarrow
    import pyarrow.csv

    names, columns = [], []
    index = (table.schema.pandas_metadata or {}).get("index_columns", [])
    stored = zip(table.column_names, table.columns, strict=True)
    for name, column in sorted(stored, key=lambda item: item[0] not in index):
        if not name.startswith("__index_level_"):
            names.append(name)
            is_nested = pyarrow.types.is_nested(column.type)
            columns.append(pyarrow.nulls(len(column), pyarrow.string()) if is_nested else column)

    def written(quoting: str) -> bytes:
        out = pyarrow.BufferOutputStream()
        options = pyarrow.csv.WriteOptions(delimiter=DELIMITER, quoting_style=quoting)
        pyarrow.csv.write_csv(pyarrow.table(columns, names), out, options)
        return bytes(out.getvalue())

    try:  # quotes are slow to read
        text = written("none")
    except pyarrow.ArrowInvalid:  # some label needs quotes
        return written("needed")
    return written("needed") if b"#" in text or b"%" in text else text


def check_parquet(graph: Graph | Hypergraph, output: Output) -> None:
    require_extra("pyarrow", EXTRA, f"{output.name}: Parquet")


def write_parquet(graph: Graph, output: Output) -> None:
    import pyarrow
    import pyarrow.parquet

    graph = as_edge_list(graph)
    labels = pyarrow.array(list(map(str, graph.labels)), pyarrow.string())
    columns = {"source": labels.take(graph.u), "target": labels.take(graph.v), "weight": graph.w}
    out = pyarrow.BufferOutputStream()
    table = pyarrow.table(columns, metadata=WRITER)
    pyarrow.parquet.write_table(table, out, write_page_checksum=True)
    output.write(bytes(out.getvalue()))
