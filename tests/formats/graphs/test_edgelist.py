"""Edge lists as people save them."""

import bz2
import gzip
import lzma
from pathlib import Path

import pytest
from formats.reading import outcome, refused
from hypothesis import given, settings
from hypothesis import strategies as st

EDGES = [("ann", "bo", 2.0), ("bo", "cai", 0.25), ("cai", "ann", 1500.5)]
PLAIN = "ann bo 2\nbo cai 0.25\ncai ann 1500.5\n"
CSV = PLAIN.replace(" ", ",")


SAME = [
    PLAIN.replace(" ", "\t"),
    PLAIN.replace(" ", "\t\t"),
    PLAIN.replace(" ", "|"),
    PLAIN.replace(" ", " , "),
    PLAIN.replace("\n", "\r"),
    PLAIN.replace("\n", "  # seen\r\n\r\n"),
    PLAIN.replace(".", ","),
    "ann bo 2,0\nbo cai 0,25\ncai ann 1.500,5",
    "ann bo\t2\n bo cai\t.25\ncai ann\t1.5005e3",
    "% made today\n#ann cai 7\n" + PLAIN + "\x1a",
    "sep=;\nFROM;TO;Weight (kg)\n" + PLAIN.replace(" ", ";").replace(".", ",") + ";;\n",
    "Our contacts\n\nSource Target Weight\n" + PLAIN,
    "A title,,\nperson,friend,calls\n" + CSV,
    "source,target,weight\n" + CSV[:9] + "source,target,weight\n" + CSV[9:],
    'weight,note,target,source\n2,"two\nlines",bo,ann\n0.25,,cai,bo\n"1,500.5",,ann,cai\n',
    ",0,1,2\n0,ann,bo,2\n1,bo,cai,0.25\n2,cai,ann,1500.5\n",
    '"from" "to" "weight"\n"1" "ann" "bo" 2\n"2" "bo" "cai" 0.25\n"3" "cai" "ann" 1500.5\n',
    '"ann"\t"bo"\t2\n"bo"\t"cai"\t0.25\n"cai"\t"ann"\t1500.5\n',
    "ann bo {'weight': 2, 'c': 'x'}\nbo cai {'weight': np.float64(0.25)}\n"
    "cai ann {'weight': 1500.5}",
    PLAIN.replace("\n", " 1262304000\n"),
    *(CSV.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")),
    *(module.compress(PLAIN.encode()) for module in (bz2, lzma)),
    gzip.compress(PLAIN.encode(), mtime=0),
]


@pytest.mark.parametrize("data", SAME, ids=range(len(SAME)))
def test_one_graph_in_many_forms(read, data):
    assert read(data) == EDGES


@pytest.mark.parametrize(
    ("data", "labels"),
    [
        ("7 07\n7.0 NA\n", ["7", "07", "7.0", "NA"]),
        (
            'New York,"Portland, OR"\n"say ""hi""",x\n',
            ["New York", "Portland, OR", 'say "hi"', "x"],
        ),
        ('a b\t"c"\nd,e\tf\n', ["a b", '"c"', "d,e", "f"]),
        ("#ml #ai\n#ai me\n", ["#ml", "#ai", "#ai", "me"]),
        ("source target\ntarget x\n", ["source", "target", "target", "x"]),
        ("s t\nt u\nu v\n", ["s", "t", "t", "u", "u", "v"]),
        ("u v\ni j\nfrom to\n", ["u", "v", "i", "j", "from", "to"]),
        ("My friends\n\nfrom to\na b\n", ["a", "b"]),
        ("Room 1,Room 2\nRoom 2,Room 3\n", ["Room 1", "Room 2", "Room 2", "Room 3"]),
        ("al\tRoom 2\nbo\tRoom 3\n", ["al", "Room 2", "bo", "Room 3"]),
        ("Li,J Wu,A 3\nWu,A Ng,B 1\n", ["Li,J", "Wu,A", "Wu,A", "Ng,B"]),
        ("alpha,beta\n1,2\n3,4\n", ["1", "2", "3", "4"]),
        ("São,Zürich\nx,y\n".encode("cp1252"), ["São", "Zürich", "x", "y"]),
    ],
)
def test_labels_are_text(read, data, labels):
    assert [label for edge in read(data) for label in edge[:2]] == labels


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "no edges"),
        ("a b 1\nc\nd e 1", "line 2: only 1 field"),
        ("a b 1\nb c\nd e 1", "line 2: the weight is missing"),
        ("a b\nb c 1\nd e", "line 2: 3 fields"),
        ("a b 1\nb c x\nd e 1", "line 2: the weight 'x' is not a number"),
        ("a b x\nb c 1\na e 1", "line 1: the weight 'x'"),
        ("a b 1\n\nb c -1", "line 3.*negative"),
        ("a b inf", "line 1.*infinite"),
        ("a b 1e-400", "line 1.*range"),
        ("a b 1e308\na b 1e308", "line 1.*infinity"),
        ("a\tb\t1,234\n", "line 1.*--decimal"),
        ("a b 1.5\nb c 2,5", "line 2.*--decimal"),
        ("from,to,weight\na,b,1,5\nb,c,2", "line 2: 4 fields"),
        ('a,b\n"c,d\ne,f', "line 2.*quote"),
        ("1 2 3 4 5\n", "line 1.*--columns"),
        ("from,to,calls,texts\na,b,1,2", "line 1.*--columns"),
        ("a b\nМосква c".encode("cp1251"), "line 2.*--encoding"),
        (gzip.compress(PLAIN.encode())[:-9], "truncated"),
        ("Target,Weight\na,2\nb,3", "line 1.*only one vertex"),
        ("a,b\n#N/A,c", "line 2.*spreadsheet"),
        ("(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}", "line 1.*bracket"),
        ('{"nodes":[{"id":1},{"id":2}],"links":[{"source":1,"target":2}]}', "only as HIF"),
        ("a a\nb b", "no edges in it but 2 loops"),
        ("a b 0", "no edges in it but 1 zero weight"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_line_and_cause(read, data, message):
    with refused(message):
        read(data)


def test_flags_settle_what_is_ambiguous(read):
    assert read("a\tb\t1,234", decimal="comma") == [("a", "b", 1.234)]
    assert read("a\tb\t1,234", decimal="point") == [("a", "b", 1234)]
    assert read("9 a b 4 x", columns="2,3,4") == [("a", "b", 4)]
    assert read("from,to,calls,texts\na,b,1,2", columns="to,from,Texts") == [("b", "a", 2)]
    assert read("me you\na b", header=True) == read("a b -1", unweighted=True) == [("a", "b", 1)]
    assert read("from to", header=False) == [("from", "to", 1)]
    assert read("a,b:c", delimiter=":") == [("a,b", "c", 1)]
    assert read("Москва c".encode("cp1251"), encoding="cp1251") == [("Москва", "c", 1)]


PIECES = [*'ab12 \t\t,,;\n\n\n\n"#%.-{}\r\0', "é", "1e3", "nan", "source", "target", "'weight': "]


@settings(max_examples=600)
@given(
    st.one_of(st.binary(max_size=40), st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
)
def test_any_bytes_give_a_graph_or_a_clear_error(read, data):
    result = outcome(read, data)
    if isinstance(result, str):
        assert "/g" in result
    else:
        assert all(u and v and u != v and 0 < w < float("inf") for u, v, w in result[0])


def test_the_shared_examples(cli, data):
    folder = Path(data).parent / "inputs"
    if not folder.is_dir():
        pytest.skip("no folder of examples")
    expected = cli("weigh", folder / "clean.txt").rows
    assert [row[2] for row in expected] == ["12", "12", "14", "2", "2", "0"]
    for path in folder.glob("same-*"):
        assert cli("weigh", path).rows == expected, path.name
    for path in folder.glob("labels-*"):
        rows = cli("weigh", path).rows
        assert all(x == "1" and u in path.read_text("cp1252") for u, _, x in rows), path.name
    for path in folder.glob("refuse-*"):
        code, out, err = cli("weigh", path)
        assert (code, out, err.count("\n")) == (2, "", 1) and path.name in err
        assert "line" not in path.name or f"line {path.stem[-1]}" in err
