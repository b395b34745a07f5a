"""Tables in binary files. Each becomes delimited text, so that one reader judges them all."""

from dataclasses import replace

from motifsparse_cli.formats.delimited.columns import Layout, find_layout
from motifsparse_cli.formats.delimited.lookalikes import OtherFormat
from motifsparse_cli.formats.options import Remarks
from motifsparse_cli.formats.source import Source, as_text

EXTRA = "tables"
DELIMITER = "|"  # in CSV, an apostrophe before a label may be a spreadsheet's guard


def as_delimited(source: Source, text: bytes, header: bool | None, texts: set[int]) -> Source:
    """Line k is the table's row k, unless a cell holds a line end.

    `texts` are the columns whose cells are text, even if they look like numbers.
    """
    source.check_size(len(text))
    options = replace(source.options, delimiter=DELIMITER, header=header, encoding=None)
    return replace(source, data=text, options=options, is_table=True, text_columns=frozenset(texts))


def edge_layout(table: Source) -> Layout | None:
    """As the table's reader will find it, or None if it is a matrix. Nothing is remarked."""
    named = table.options.format
    if named == "matrix":
        return None
    options = replace(table.options, format=None if named in ("parquet", "xlsx") else named)
    try:
        return find_layout(as_text(replace(table, options=options, remarks=Remarks())))
    except OtherFormat:
        return None
