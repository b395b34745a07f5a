import io

import pandas as pd
import pytest
from formats.reading import refused, said

from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.side_table import read_side_table
from motifsparse_cli.formats.truth import communities_in

LABELS = ["ann", "Bo Li", "7", "0"]
TABLE = pd.DataFrame({"id": LABELS, "team": ["x", "y", "x", None]})


def workbook():
    out = io.BytesIO()
    with pd.ExcelWriter(out) as writer:
        pd.DataFrame({"from": ["ann"], "to": ["7"]}).to_excel(writer, sheet_name="a", index=False)
        TABLE.to_excel(writer, sheet_name="b", index=False)
    return out.getvalue()


@pytest.fixture
def truth(tmp_path):
    def call(data, column=None, **options):
        (tmp_path / "t").write_bytes(data.encode() if isinstance(data, str) else data)
        table = read_side_table(str(tmp_path / "t"), LABELS, ReadOptions(**options))
        found = communities_in(table, len(LABELS), column).numbers.tolist()
        call.said = said(table.source.remarks)
        return found

    return call


@pytest.mark.parametrize(
    "data",
    [
        TABLE.to_csv(index=False),
        TABLE.to_csv(),
        TABLE.to_csv(index=False, header=False, sep="\t", na_rep="NA"),
        TABLE[["team", "id"]].to_csv(index=False, sep=";", na_rep="-"),
        TABLE.set_index("id").rename_axis(None).set_axis([0], axis=1).to_csv(),
        TABLE.to_csv(index=False).encode("utf-16"),
        TABLE.to_parquet(),
        workbook(),
        'Teams in May\n\n"x"\n"ann" 1\n"Bo Li" 2\n"7" 1\n"0" NA\n',
        "# id team\nzed\t1\nann\t1\nBo Li\t2\n7\t1\n",
        "ann\xa0,x,\nBo\xa0Li,y,\n7.0,x,\n0,,\n",
    ],
    ids=range(11),
)
def test_any_table_gives_the_communities(truth, data):
    assert truth(data) == [0, 1, 0, -1]


def test_a_further_column_must_be_chosen(truth):
    text = TABLE.assign(age=[1, 1, 2, 2]).to_csv(index=False)
    with refused("'id, team, age'.*--truth-column"):
        truth(text)
    assert truth(text, "Age") == truth(text, "3") == [0, 0, 1, 1]
    with refused("'size', which is none"):
        truth(text, "size")


def test_what_is_skipped_or_matched_is_said(truth):
    assert truth("ANN,x\nzed,y\n7,NA\n") == [0, -1, -1, -1]
    assert all(x in truth.said for x in ("'ANN' were matched", "skipped 1 row", "1 row with 'NA'"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ann x\n7\xa0y\n0 y\n", "line 2: 1 field"),
        ("ann x\n7 deep sea\n0 y\n", "line 2: 3 fields"),
        ("zed x\nyan y\n", "no row names a vertex"),
    ],
)
def test_a_row_is_never_dropped_unseen(truth, text, cause):
    with refused(cause):
        truth(text)
