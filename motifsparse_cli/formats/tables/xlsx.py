"""Excel workbooks, by openpyxl. One sheet is read."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Container, Iterator
from itertools import islice
from typing import Any

from motifsparse_cli.errors import MotifsparseError, option
from motifsparse_cli.formats.delimited.column_names import end_columns
from motifsparse_cli.formats.delimited.dialect import PADDING, SAMPLE, quote
from motifsparse_cli.formats.delimited.header import MAX_TITLE_ROWS
from motifsparse_cli.formats.source import BLOCK, Source
from motifsparse_cli.formats.tables import DELIMITER, EXTRA, as_delimited, edge_layout
from motifsparse_cli.runtime.extras import require_extra
from motifsparse_cli.words import number_text, quoted

EXACT_DIGITS = 15  # Excel turns any further ones into zeros
_SHEETS = "xl/worksheets/"
_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")

Cells = list[Any]  # None for an empty one
Places = dict[tuple[int, int], str]  # cells' names, such as C7, by row and column from 0


def unpack_xlsx(source: Source, vertices: Container[str] | None) -> Source:
    require_extra("openpyxl", EXTRA, f"{source.name}: an Excel workbook")
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.data))
        # Sheets are read row by row, and may be mostly the styles of empty cells.
        held = (x for x in archive.infolist() if not x.filename.startswith(_SHEETS))
        source.check_size(sum(entry.file_size for entry in held))
        with warnings.catch_warnings(record=True, action="always") as caught:
            sheet = _chosen_sheet(source, _book(source, data_only=True), vertices)
            uncomputed = _uncomputed(source, sheet) if _has_formulas(archive) else {}
            table = _as_table(source, sheet, uncomputed)
    except (MotifsparseError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook fails in many ways
        raise source.error(f"not a valid xlsx workbook: {' '.join(str(error).split())}") from None
    for warning in caught:
        source.warn(f"openpyxl says: {warning.message}")
    if uncomputed:
        _check_unused(table, uncomputed, vertices is None and not source.options.reads_attributes)
    return table


def _book(source: Source, data_only: bool) -> Any:
    import openpyxl

    return openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=data_only)


def _chosen_sheet(source: Source, book: Any, vertices: Container[str] | None) -> Any:
    """The user's; or of the visible ones, the first that shows what is sought, or the first."""
    sheets = book.worksheets
    titles = ", ".join(quoted(sheet.title) for sheet in sheets)
    if wanted := source.options.sheet:
        for sheet in sheets:
            if sheet.title.casefold() == wanted.casefold():
                source.note(f"sheet {quoted(sheet.title)}")
                return sheet
        raise source.error(f"it has no sheet {quoted(wanted)}, only {titles}")
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    filled = [sheet for sheet in visible if any(_rows(sheet))] or visible[:1]
    fitting = [sheet for sheet in filled if len(filled) == 1 or _fits(sheet, vertices)]
    sheet = (fitting or filled)[0]
    if len(sheets) > 1:
        source.note(f"sheet {quoted(sheet.title)}")
    if len(filled) > 1:
        choice = f"; {option('sheet')} chooses another" if vertices is None else ""
        source.warn(f"only the sheet {quoted(sheet.title)} was read, of {titles}{choice}")
    return sheet


def _fits(sheet: Any, vertices: Container[str] | None) -> bool:
    """Edges have a header that names their ends, or are a matrix. A table beside has vertices."""
    first = islice(filter(None, _rows(sheet)), SAMPLE)
    rows = [[_text(cell).strip('"') for cell in row] for row in first]
    is_matrix = len(rows) > 1 and rows[0][1:SAMPLE] == [row[0] for row in rows[1:]]
    has_edges = is_matrix or any(map(end_columns, rows[:MAX_TITLE_ROWS]))
    if vertices is None:
        return has_edges
    return not has_edges and any(text in vertices for row in rows for text in row)


def _rows(sheet: Any) -> Iterator[Cells]:
    """Without the empty cells at their ends."""
    for row in _stored_rows(sheet):
        cells = [None if _is_empty(cell.value) else cell for cell in row]
        while cells and cells[-1] is None:
            cells.pop()
        yield cells


def _stored_rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some writers state too small a range, which would cut the sheet
    return sheet.iter_rows()


def _is_empty(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip(PADDING))


def _has_formulas(archive: zipfile.ZipFile) -> bool:
    """Far quicker than parsing the sheets again."""
    for name in archive.namelist():
        if name.startswith(_SHEETS):
            with archive.open(name) as file:
                block = b""
                while more := file.read(BLOCK):
                    block = block[-16:] + more
                    if _FORMULA.search(block):
                        return True
    return False


def _uncomputed(source: Source, sheet: Any) -> Places:
    """Libraries store no value for a formula, or else 0 for every one."""
    written = _book(source, data_only=False)[sheet.title]
    rows = zip(_stored_rows(written), _stored_rows(sheet), strict=True)
    formulas = [
        value
        for row, values in rows
        for cell, value in zip(row, values, strict=True)
        if cell.data_type == "f"
    ]
    are_zeros = len(formulas) > 1 and all(cell.value == 0 for cell in formulas)
    return {
        (cell.row - 1, cell.column - 1): cell.coordinate
        for cell in formulas
        if are_zeros or (cell.value is None and cell.data_type != "str")
    }


def _check_unused(table: Source, uncomputed: Places, may_be_unused: bool) -> None:
    layout = edge_layout(table) if may_be_unused else None
    for (row, column), name in uncomputed.items():
        if layout is None or column in layout.used:
            raise table.error(
                f"cell {name} is a formula with no stored value; open the workbook in a "
                "spreadsheet program and save it, which computes its formulas",
                row + 1,
            )


def _as_table(source: Source, sheet: Any, uncomputed: Places) -> Source:
    """An uncomputed formula stands as a number, so that its column is taken for what it may be."""
    rows: list[list[str]] = []
    size = 0
    rounded = None
    texts: set[int] = set()  # the columns that have text below the first row
    kinds: dict[int, dict[bool, str]] = {}  # for each column: a cell with a date, and one without
    for line, row in enumerate(_rows(sheet)):
        for cell in filter(None, row):
            if line:
                is_date = isinstance(cell.value, datetime.date)
                kinds.setdefault(cell.column, {}).setdefault(is_date, cell.coordinate)
                if isinstance(cell.value, str):
                    texts.add(cell.column - 1)
            if isinstance(cell.value, int | float) and abs(cell.value) >= 10**EXACT_DIGITS:
                rounded = rounded or cell.coordinate
        rows.append(list(map(_text, row)))
        size += len(row) + sum(map(len, rows[-1]))
        source.check_size(size)
    for line, column in uncomputed:
        rows[line] += [""] * (column + 1 - len(rows[line]))
        rows[line][column] = "1"
    if rounded:
        source.warn(f"cell {rounded} is a number of over 15 digits, of which Excel loses the last")
    for found in kinds.values():
        if len(found) > 1:
            source.warn(f"cell {found[True]} is a date, unlike others; Excel makes dates of names")
    width = max(map(len, rows), default=0)
    source.check_size(width * sum(map(bool, rows)))
    lines = (DELIMITER.join(row + [""] * (width - len(row))) if row else "" for row in rows)
    text = "".join(line + "\n" for line in lines).encode(errors="replace")
    return as_delimited(source, text, source.options.header, texts)


def _text(cell: Any) -> str:
    if cell is None:
        return ""
    if isinstance(cell.value, float):
        is_id = cell.value.is_integer() and abs(cell.value) < 2**63  # as other cells may have it
        return str(int(cell.value)) if is_id else number_text(cell.value)
    # An error such as #N/A stays bare, so that it is refused as one.
    return str(cell.value) if cell.data_type == "e" else quote(str(cell.value), "|\n\r")
