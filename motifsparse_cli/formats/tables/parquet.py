"""Parquet, by pyarrow.

A small file may hold vast columns. So the first rows show which columns are needed, and only those
are read, a batch at a time and within the budget.
"""

import re
from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli.errors import MotifsparseError
from motifsparse_cli.formats.attributes import BIPARTITE, WRITER, Annex
from motifsparse_cli.formats.bipartite import as_edge_list
from motifsparse_cli.formats.delimited.column_names import names_ends
from motifsparse_cli.formats.delimited.dialect import SAMPLE
from motifsparse_cli.formats.format_table import PLAIN
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.scale import SCALE_KEY, take_scale
from motifsparse_cli.formats.source import BLOCK, Source
from motifsparse_cli.formats.tables import DELIMITER, EXTRA, as_delimited, edge_layout
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.runtime.extras import require_extra
from motifsparse_cli.words import number_text, quoted

FEW_ROWS = 8  # in a batch of the first rows, whose size nothing has shown yet
LONG_CELL = 1024  # bytes; more of it says nothing of the layout
_SIDES_KEY = f"{WRITER} {BIPARTITE}"
_TYPES = {"string": "string", "long": "int64", "double": "float64", "boolean": "bool"}


class _Column(NamedTuple):
    name: str
    stored: str | None = None  # the field that is read; otherwise it is empty, or counts
    counts: range | None = None  # an index that pandas keeps in the metadata
    size: int = 0  # bytes, decompressed
    is_text: bool = False
    holds_labels: bool = False


def unpack_parquet(source: Source, vertices: Container[str] | None) -> Source:
    require_extra("pyarrow", EXTRA, f"{source.name}: Parquet")
    import pyarrow
    import pyarrow.parquet

    source = replace(source, options=replace(source.options, decimal=None))
    try:
        file = pyarrow.parquet.ParquetFile(
            pyarrow.BufferReader(source.data), page_checksum_verification=True
        )
        source.check_size(8 * file.metadata.num_rows)
        columns = _columns(source, file)
        sample, widths = _first_rows(source, file, columns)
        if vertices is None and file.metadata.num_rows:
            source, columns = _needed(source, columns, sample)
        text = _all_rows(source, file, columns, sum(widths[x.name] for x in columns))
    except MotifsparseError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, LookupError, TypeError) as error:
        raise source.error(f"not valid Parquet: {' '.join(str(error).split())}") from None
    metadata = file.schema_arrow.metadata or {}
    if _SIDES_KEY.encode() in metadata and source.options.bipartite is None:
        source = replace(source, options=replace(source.options, bipartite=True))
    if scale := metadata.get(SCALE_KEY.encode()):
        take_scale(source, scale.decode(errors="replace"))
    return as_delimited(source, text, True, {at for at, x in enumerate(columns) if x.is_text})


def _columns(source: Source, file: Any) -> list[_Column]:
    """With pandas' index in front, unless it only numbers the rows. Lists and such are empty."""
    import pyarrow

    sizes: dict[str, int] = {}
    for group in map(file.metadata.row_group, range(file.num_row_groups)):
        for chunk in map(group.column, range(group.num_columns)):
            name = chunk.path_in_schema
            sizes[name] = sizes.get(name, 0) + chunk.total_uncompressed_size
    columns = {}
    for field in file.schema_arrow:
        if field.name in columns:
            raise source.error(f"two columns are named {quoted(field.name)}")
        is_nested = pyarrow.types.is_nested(field.type)
        if is_nested and source.options.attributes:
            source.warn(
                f"the column {quoted(field.name)} holds lists or records, which are not kept"
            )
        is_text = bool(re.search("string|binary|uuid", str(field.type)))
        stored = None if is_nested else field.name
        columns[field.name] = _Column(field.name, stored, None, sizes.get(field.name, 0), is_text)

    levels = (file.schema_arrow.pandas_metadata or {}).get("index_columns", [])
    index = []
    for level in levels:
        if isinstance(level, dict):
            counts = range(level["start"], level["stop"], level["step"])
            if level["name"] is not None and len(counts) == file.metadata.num_rows:
                index.append(_Column(str(level["name"]), counts=counts))
        elif column := columns.pop(level, None):
            is_telling = (column.is_text or len(levels) > 1) and not names_ends(list(columns))
            if not level.startswith("__index_level_"):
                index.append(column)
            elif is_telling:
                index.append(column._replace(name=""))
    others = [x for x in columns.values() if not x.name.startswith("__index_level_")]
    return [x for x in index if x.name not in columns] + others


def _first_rows(source: Source, file: Any, columns: list[_Column]) -> tuple[bytes, dict[str, int]]:
    """As text, with long cells cut short; and the longest cell of each column."""
    import pyarrow
    import pyarrow.compute

    rows = max(1, file.metadata.num_rows)
    widths = {column.name: 1 + column.size // rows for column in columns}
    short = [x if widths[x.name] < LONG_CELL else x._replace(stored=None) for x in columns]
    parts = [_header(columns)]
    for cells in islice(_batches(source, file, short, FEW_ROWS), SAMPLE // FEW_ROWS):
        for column, texts in zip(columns, cells, strict=True):
            longest = pyarrow.compute.max(pyarrow.compute.binary_length(texts)).as_py()
            widths[column.name] = max(widths[column.name], longest or 0)
        parts.append(_lines([pyarrow.compute.utf8_slice_codeunits(x, 0, LONG_CELL) for x in cells]))
    return b"".join(parts), widths


def _needed(source: Source, columns: list[_Column], sample: bytes) -> tuple[Source, list[_Column]]:
    """The columns that an edge list uses, and options that fit a table of those alone."""
    layout = edge_layout(as_delimited(source, sample, True, set()))
    if layout is None or max(layout.used) >= len(columns):
        return source, columns
    columns = [x._replace(holds_labels=at in layout.ends) for at, x in enumerate(columns)]
    options = source.options
    if options.reads_attributes:
        return source, columns
    kept = sorted(layout.used)
    if options.format != "incidence":
        options = replace(options, format=PLAIN)
    if options.columns:
        chosen = (at for at in (*layout.ends, layout.weight) if at is not None)
        options = replace(options, columns=",".join(str(kept.index(at) + 1) for at in chosen))
    return replace(source, options=options), [columns[at] for at in kept]


def _all_rows(source: Source, file: Any, columns: list[_Column], row_bytes: int) -> bytes:
    source.check_size(sum(column.size for column in columns))
    parts = [_header(columns)]
    size = 0
    for cells in _batches(source, file, columns, max(1, BLOCK // max(1, row_bytes))):
        size += sum(texts.nbytes for texts in cells)
        source.check_size(size)
        parts.append(_lines(cells))
    return b"".join(parts)


def _batches(source: Source, file: Any, columns: list[_Column], rows: int) -> Iterator[list[Any]]:
    """Of the columns' cells, as text."""
    import pyarrow

    stored = [column.stored for column in columns if column.stored is not None]
    done = 0
    for batch in file.iter_batches(rows, columns=stored, use_threads=False):
        batch.validate(full=True)
        cells = []
        for column in columns:
            if column.stored is not None:
                values = batch.column(column.stored)
            elif column.counts is not None:
                values = pyarrow.array(column.counts[done : done + batch.num_rows], "int64")
            else:
                values = pyarrow.nulls(batch.num_rows)
            cells.append(_texts(source, column, values))
        done += batch.num_rows
        yield cells


def _texts(source: Source, column: _Column, values: Any) -> Any:
    import pyarrow

    if pyarrow.types.is_dictionary(values.type):
        values = values.dictionary_decode()
    if column.holds_labels and pyarrow.types.is_floating(values.type):
        return _float_ids(source, column, values)
    if not re.search("binary|extension", str(values.type)):
        with suppress(pyarrow.ArrowNotImplementedError):
            return values.cast("string")
    return pyarrow.array(map(_text, values.to_pylist()), "string")


def _float_ids(source: Source, column: _Column, values: Any) -> Any:
    """pandas makes floats of a column of ids in which one is missing. They read as before."""
    import pyarrow
    import pyarrow.compute

    numbers = values.to_numpy(zero_copy_only=False)
    bits = np.finfo(numbers.dtype).nmant + 1
    if (np.abs(numbers) >= 2.0**bits).any():
        source.warn(
            f"the column {quoted(column.name)} holds floats, so its ids over 2^{bits} have lost "
            "digits, and some may have become one vertex; save them as text or as integers"
        )
    is_whole = (np.abs(numbers) < 2.0**63) & (numbers == np.trunc(numbers))
    whole = pyarrow.array(np.where(is_whole, numbers, 0).astype(np.int64)).cast("string")
    others = pyarrow.array(numbers, from_pandas=True).cast("string")  # NaN is then missing
    return pyarrow.compute.if_else(is_whole, whole, others)


def _text(value: object) -> str | None:
    """Bytes are text if they can be, and otherwise hexadecimal."""
    if not isinstance(value, bytes):
        return None if value is None else str(value)
    with suppress(UnicodeDecodeError):
        if (text := value.decode()).isprintable():
            return text
    return value.hex()


def _header(columns: list[_Column]) -> bytes:
    names = ('"' + column.name.replace('"', '""') + '"' for column in columns)
    return DELIMITER.join(names).encode() + b"\n"


def _lines(cells: list[Any]) -> bytes:
    import pyarrow
    import pyarrow.csv

    def written(quoting: str) -> bytes:
        out = pyarrow.BufferOutputStream()
        options = pyarrow.csv.WriteOptions(
            include_header=False, delimiter=DELIMITER, quoting_style=quoting
        )
        pyarrow.csv.write_csv(pyarrow.table(cells, [""] * len(cells)), out, options)
        return bytes(out.getvalue())

    try:  # quotes are slow to read
        text = written("none")
    except pyarrow.ArrowInvalid:  # some label needs quotes
        return written("needed")
    return written("needed") if b"#" in text or b"%" in text else text


def check_parquet(graph: Graph | Hypergraph, output: Output, annex: Annex) -> None:
    require_extra("pyarrow", EXTRA, f"{output.name}: Parquet")


def write_parquet(graph: Graph, output: Output, annex: Annex) -> None:
    import pyarrow
    import pyarrow.parquet

    metadata = {"writer": WRITER}
    if (listed := as_edge_list(graph)) is not graph:
        metadata[_SIDES_KEY] = "true"
        graph = listed
    labels = pyarrow.array(list(map(str, graph.labels)), pyarrow.string())
    columns = {"source": labels.take(graph.u), "target": labels.take(graph.v), "weight": graph.w}
    if annex.scale is not None:
        columns["weight"] = graph.w.astype("int64")
        metadata[SCALE_KEY] = number_text(annex.scale)
    for column in annex.table_columns(graph):
        columns[column.name] = pyarrow.array(column.values(), _TYPES[column.type])
    out = pyarrow.BufferOutputStream()
    table = pyarrow.table(columns, metadata=metadata)
    pyarrow.parquet.write_table(table, out, write_page_checksum=True)
    output.write(bytes(out.getvalue()))
