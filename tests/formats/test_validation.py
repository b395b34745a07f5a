"""What is done to the rows of any format."""

from formats.reading import refused


def test_loops_zeros_and_repeats(read):
    assert read("a a 1\na b 0\nb c 2") == [("b", "c", 2)]
    assert "1 loop" in read.said and "1 zero weight" in read.said
    assert read("a b\nb a\na b") == [("a", "b", 1)]
    assert read("a b\nb a\na b", duplicates="sum") == [("a", "b", 3)]
    assert read("b a 2\nb c 3\nc b 3\na b 2") == [("b", "a", 2), ("b", "c", 3)]
    assert read("a b 2\nb a 2", directed=True) == [("a", "b", 2), ("b", "a", 2)]
    uneven = "a b 2\nb a 2\nb c 3\nc b 4"
    assert read(uneven) == [("a", "b", 4), ("b", "c", 7)]
    assert "--duplicates" in read.said
    assert [read(uneven, duplicates=rule)[1][2] for rule in ("max", "first")] == [4, 3]
    with refused("line 2.*repeated"):
        read(uneven, duplicates="error")


def test_lookalike_labels_stay_apart_with_a_warning(read):
    assert read("\xe9 e\u0301") == [("\xe9", "e\u0301", 1)]
    assert "Unicode" in read.said
