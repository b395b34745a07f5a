import pytest

from motifsparse_cli.errors import InputError, LimitError
from motifsparse_cli.motifs.pattern import parse_motif, parse_motifs


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("pentagon", "unknown motif"),
        ("a-b,", "not an edge"),
        ("a-b-c", "not an edge"),
        ("a-a", "loop"),
        ("a-b,b-a", "twice"),
        ("a-b,b>c", "mixes"),
        ("a-b,c-d", "not connected"),
    ],
)
def test_bad_patterns_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_motif(text)


def test_seven_vertices_pass_the_limit():
    with pytest.raises(LimitError, match="limit is 6"):
        parse_motif("a-b,b-c,c-d,d-e,e-f,f-g")


def test_edge_follows_the_direction_of_the_other_motifs():
    assert [motif.directed for motif in parse_motifs(["edge", "FFL", "ffl"], False)] == [True, True]
    with pytest.raises(InputError, match="triangle is undirected"):
        parse_motifs(["triangle"], True)
