"""The columns of an edge list that hold neither an end nor the weight."""

import ast
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from motifsparse_cli.formats.attributes import Column, Type
from motifsparse_cli.formats.delimited.columns import Layout
from motifsparse_cli.formats.delimited.dialect import Row, unguard
from motifsparse_cli.formats.directions import ARC
from motifsparse_cli.formats.source import Source
from motifsparse_cli.words import quoted

_NUMPY_SCALAR = re.compile(r"(?<=: )np\.\w+\(([^()]*)\)")  # as NumPy 2 prints one


def other_columns(source: Source, layout: Layout, rows: Sequence[Row]) -> list[Column]:
    if layout.key:
        return _from_dicts(source, layout, rows)
    columns = []
    for at in range(max((len(row.fields) for row in rows), default=0)):
        if at in (*layout.ends, layout.weight, layout.sides):
            continue
        texts = [row.fields[at] if at < len(row.fields) else "" for row in rows]
        if any(layout.words[at : at + 1]) or any(texts):
            columns.append(column_at(source, layout, at, texts))
    return columns


def column_at(source: Source, layout: Layout, at: int, texts: list[str]) -> Column:
    """One with no name is called by its number, as in `column4`."""
    name = layout.words[at] if at < len(layout.words) else ""
    if at == layout.direction and source.options.directed:  # as every row now is
        texts = [ARC] * len(texts)
    declared: Type | None = "string" if at in source.text_columns else None
    if layout.is_csv:
        plain = {text: unguard(text) for text in set(texts)}
        name, texts = unguard(name), [plain[text] for text in texts]
    if at == layout.types and source.options.edge_type == str(at + 1):
        name = ""  # so that the same number finds it in a file with other columns
    return Column.of(name or f"column{at + 1}", texts, declared)


def _from_dicts(source: Source, layout: Layout, rows: Sequence[Row]) -> list[Column]:
    records = [_parsed(source, row) for row in rows]
    weight = None if layout.weight is None else (layout.key or "").lower()
    columns = []
    for key in dict.fromkeys(key for record in records for key in record):
        if str(key).lower() != weight:
            values = [record.get(key) for record in records]
            texts = ["" if value is None else str(value) for value in values]
            is_text = any(isinstance(value, str) for value in values)
            columns.append(Column.of(str(key), texts, "string" if is_text else None))
    return columns


def _parsed(source: Source, row: Row) -> dict[Any, Any]:
    text = row.fields[2] if len(row.fields) > 2 else "{}"
    for parse in (json.loads, ast.literal_eval):
        with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            if isinstance(record := parse(_NUMPY_SCALAR.sub(r"\1", text)), dict):
                return record
    raise source.error(f"the attributes {quoted(text)} are not plain values", row.line)
