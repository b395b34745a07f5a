"""Parquet and xlsx, as pandas, Arrow and spreadsheets write them."""

import io
import uuid
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyarrow
import pyarrow.parquet
import pytest
from formats.reading import edges, refused
from openpyxl.styles import Font

from motifsparse_cli.errors import LimitError


def parquet(columns, **options):
    out = io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.table(columns), out, **options)
    return out.getvalue()


def test_an_index_in_the_metadata_is_a_column(read):
    table = pd.DataFrame(
        {"target": [9, 5], "weight": [2, 3]}, pd.RangeIndex(5, 9, 2, name="source")
    )
    assert read(table.to_parquet()) == edges("5-9=2 7-5=3")
    with refused("only one vertex"):
        read(table.rename_axis(None).to_parquet())


def test_an_index_without_a_name_labels_a_matrix_but_no_edges(read):
    assert read(pd.DataFrame([[0, 2], [2, 0]], [*"xy"], [*"xy"]).to_parquet()) == edges("x-y=2")
    table = pd.DataFrame({"from": [*"ab"], "to": [*"bc"]}, [*"xy"])
    assert read(table.to_parquet(), columns="2,1") == edges("b-a c-b")


@pytest.mark.parametrize("attributes", [False, True])
def test_columns_of_any_type_may_stand_beside_the_edges(read, attributes):
    others = {
        "raw": [b"\xff\0", None],
        "guid": pyarrow.array([uuid.uuid4().bytes] * 2, pyarrow.uuid()),
        "took": pyarrow.array([1, 2], pyarrow.duration("s")),
        "empty": pyarrow.nulls(2),
    }
    data = parquet({**others, "to": [*"bc"], "weight": [2, 3], "from": [*"ab"]})
    assert read(data, attributes=attributes) == edges("a-b=2 b-c=3")
    assert read(data, attributes=attributes, columns="5,from") == edges("b-a c-b")


@pytest.mark.parametrize("use_dictionary", [False, True])
def test_an_unused_column_is_not_expanded(read, use_dictionary):
    ends = np.arange(3000)
    columns = {"source": ends, "essay": ["long " * 2000] * 3000, "target": ends + 1}
    data = parquet(columns, compression="zstd", use_dictionary=use_dictionary)
    assert len(read(data, memory=10**7)) == 3000
    with refused("too much for the budget", LimitError):
        read(data, memory=10**7, attributes=True)


def test_ids_as_floats(read):
    ids = [3 * 10**12, 3 * 10**12 + 1]
    assert read(parquet({"from": ids, "to": np.array(ids[::-1], float)}), directed=True) == edges(
        "{0}-{1} {1}-{0}".format(*ids)
    )
    assert "lost" not in read.said
    read(parquet({"from": [1, 2], "to": np.array([2**24 + 1, 1], np.float32)}))
    assert "ids over 2^24 have lost digits" in read.said
    with refused("line 3"):
        read(parquet({"from": [1, 2], "to": [2, np.nan]}))


def book_of(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book, *replacement):
    out, patched = io.BytesIO(), io.BytesIO()
    book.save(out)
    with zipfile.ZipFile(out) as old, zipfile.ZipFile(patched, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            data = old.read(name).replace(b"<v></v>", b"<v />").replace(b"<v/>", b"<v />")
            new.writestr(name, data.replace(*replacement) if replacement else data)
    return patched.getvalue()


def test_sheets(read):
    book = book_of(
        draft=[["from", "to"], ["x", "y"]],
        people=[["name", "age"], ["a", 30]],
        links=[["from", "to"], ["a", "b"]],
    )
    book["draft"].sheet_state = "hidden"
    book.active = 1
    assert read(saved(book)) == edges("a-b") and "--sheet chooses another" in read.said
    assert read(saved(book), sheet="Draft") == edges("x-y")
    with refused("no sheet 'lnks', only 'draft', 'people', 'links'"):
        read(saved(book), sheet="lnks")
    with refused("leave out --sheet"):
        read("a b\n", sheet="links")


def test_formulas_need_their_values(read):
    book = book_of(links=[["from", "to", "n"], ["a", "b", "=1+1"], ["b", "c", "=1+1"]])
    for data in saved(book), saved(book, b"<v />", b"<v>0</v>"):
        with refused("line 2: cell C2 is a formula"):
            read(data)
    assert read(saved(book, b"<v />", b"<v>2</v>")) == edges("a-b=2 b-c=2")
    assert read(saved(book), unweighted=True) == edges("a-b b-c")


def test_styled_empty_cells_are_no_data(read):
    book = book_of(blank=[], matrix=[[None, "x", "y"], ["x", None, 2], ["y", 2]])
    book["blank"]["B2"] = " "
    for row in range(2, 20_000):
        book["matrix"].cell(row, 9 + row % 3).font = Font(bold=True)
    assert read(saved(book), memory=10**6) == edges("x-y=2")
