"""The compiled reader, against the general one."""

import pytest
from formats.reading import outcome
from hypothesis import given, settings
from hypothesis import strategies as st

from motifsparse_cli.formats.delimited import row_reader

LABELS = ["1", "01", "2", "x", "a-long-label-1", "a-long-label-2", "#3", "'=x"]
WEIGHTS = [
    "1",
    "0",
    ".5",
    "2.",
    "0.1",
    "1e-3",
    "1e-999",
    "1_0",
    "-1",
    "0.30000000000000004",
    "x",
    "1,5",
]


@settings(max_examples=300)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(LABELS[:6] * 6 + LABELS),
            st.sampled_from(LABELS[:6]),
            st.one_of(
                st.sampled_from(WEIGHTS[:6] * 4 + WEIGHTS), st.decimals(0, 999, places=9).map(str)
            ),
        ),
        max_size=6,
    ),
    st.sampled_from([" ", "\t", ",", "  "]),
    st.sampled_from([2, 3]),
    st.sampled_from(["", "# note\n\n", "header"]),
)
def test_the_compiled_reader_agrees_with_the_general_one(read, rows, separator, width, top):
    top = separator.join(["from", "to", "weight"][:width]) + "\n" if top == "header" else top
    data = top + "\n".join(separator.join(row[:width]) for row in rows)
    general = outcome(read, data)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(row_reader, "PLAIN_SIZE", 0)
        assert outcome(read, data) == general


def test_a_large_plain_file_needs_only_the_compiled_reader(read, monkeypatch):
    rows = [(f"vertex-number-{i}", str(i + 1), 1 / (i + 1)) for i in range(20_000)]
    monkeypatch.delattr(row_reader, "_read_rows")
    assert read("".join(f"{u} {v} {w!r}\n" for u, v, w in rows)) == rows
