"""Files as the field's tools write them: the right graph, or a message that leads to it."""

import io
import re
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from formats.reading import edges, outcome, refused
from hypothesis import given, settings
from hypothesis import strategies as st

from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph


def graphml(body, keys=""):
    return f'<graphml>{keys}<graph edgedefault="undirected">{body}</graph></graphml>'


def gexf(links, attributes=""):
    inner = '<nodes><node id="2" label="z"/></nodes>'
    nodes = f'<node id="0" label="x"/><node id="1" label="y">{inner}</node>'
    return f"<gexf>\n<graph>{attributes}<nodes>{nodes}</nodes><edges>{links}</edges></graph></gexf>"


NODES = '<node id="x"/><node id="y"/><node id="z"/>'
LINKS = '<edge source="x" target="y"><data key="k">+1.5</data></edge>'
LINKS += '<edge source="z" target="y">{}</edge>'
WEIGHED = NODES + LINKS.format('<data key="k">\n 4 </data>')
LONG = "864691135000000001", "864691135000000002"
NAMED = "".join(f'<node id="n{i}"><data key="k">{x}</data></node>' for i, x in enumerate(LONG))
BANNER = "%%MatrixMarket matrix coordinate real general\n"
VERTICES = '*Vertices 3\n1 "x" 0.1 0.2\n2 y\n\n3 "z"\n'

READ = [
    (graphml(WEIGHED, '<key id="k" for="all" attr.name="weight"/>'), "x-y=1.5 z-y=4"),
    (graphml(WEIGHED, "<key id='k' attr.name='Weight' attr.type='string'/>"), "x-y=1.5 z-y=4"),
    (
        graphml(
            NODES + LINKS.format(""), '<key id="k" attr.name="weight"><default>7</default></key>'
        ),
        "x-y=1.5 z-y=7",
    ),
    (
        graphml(
            NAMED + '<edge source="n1" target="n0"/>',
            '<key id="k" attr.name="name" attr.type="long"/>',
        ),
        f"{LONG[1]}-{LONG[0]}",
    ),
    (
        graphml(
            NAMED + '<edge source="n0" target="n1"/>',
            '<key id="k" attr.name="id" attr.type="double"/>',
        ),
        "n0-n1",
    ),
    (
        graphml(
            '<edge source="&#233;&amp;" target="in"/><!-- <edge source="a" target="b"/> -->'
            '<node id="é&amp;"><data key="d"><y:node/></data><graph><node id="in"/></graph></node>'
        ),
        "é&-in",
    ),
    (
        gexf('<edge source="0" target="1" weight="2.5"/><edge source="2" target="0"/>'),
        "x-y=2.5 z-x",
    ),
    (
        gexf(
            '<edge source="0" target="2"><attvalues>'
            '<attvalue for="7" value="3"/></attvalues></edge>',
            '<attributes class="edge"><attribute id="7" title="Weight"/></attributes>',
        ),
        "x-z=3",
    ),
    (
        f"# directed 1\ngraph [ node [ id {LONG[0]}0 ] node [ id 3 ]\n"
        f"edge [ source +03 target {LONG[0]}0 value +1.5e1 graphics [ source 9 ] ] ]",
        f"3-{LONG[0]}0=15",
    ),
    (
        'graph [ node [ id 1 label "&#xE9;&eacute;&x" ] node [ id 2 label "] #" ]'
        " edge [ source 2 target 1 ] ]",
        [("] #", "éé&x", 1)],
    ),
    (VERTICES + "*Edges\n1 2 +1.5 c Blue\n\n% note\n2 3 w 9\n", "x-y=1.5 y-z"),
    (VERTICES + "*Edgeslist\n1 2 3\n*Edges\n3 2 5\n", "x-y x-z z-y=5"),
    (VERTICES + '*Arcs :1 "one"\n1 2 2\n*Edges :2 "two"\n2 3 3 [1-4]\n', "x-y=2 y-z=3"),
    (
        "*Vertices 3 1\n*Matrix\n2 3\n*Partition p\n*Vertices 3\n1\n2\n2\n",
        "left:1-right:2=2 left:1-right:3=3",
    ),
    (BANNER + "3 3 2\n1 2 +1.5\n% note\n\n3 2 2D1\n", "1-2=1.5 3-2=20"),
    (BANNER[1:] + "% 3 3 2\n3 3 1\n1 2 4\n", "1-2=4"),
    (BANNER + "%3 3 2\n3 2 5\n1 2 4\n", "3-2=5 1-2=4"),
    ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n2\n0\n0\n5\n0\n", "2-1=2 3-2=5"),
    ("c from a contest\np edge 4 2\nn 1 7\ne 1 2\nc\ne 4 2\n", "1-2 4-2"),
    ("p sp 3 4\na 1 2 7\na 2 1 7\na 2 3 1\na 3 2 1\n", "1-2=7 2-3"),
    ("p tw 3 2\n1 2\n2 3\n", "1-2 2-3"),
    ("7 pp 8\n8 pd 9 10\n11\n", "7-8 8-9 8-10"),
    (",x,y,z\nx,0,2,\ny,2,0,1\nz,,1,0\n", "x-y=2 y-z"),
    ('"x" "y" "z"\n"z" 0 3 0\n"y" 0 0 0\n"x" 0 2 0\n', "z-y=3 x-y=2"),
    ("name;x;y\nx;0;1,5\ny;1,5;0\n", "x-y=1.5"),
    (",0,1,2,3\n0,0,1,0,0\n1,1,0,0,0\n2,0,0,0,4\n3,0,0,4,0\n", "0-1 2-3=4"),
    ("9 2\n1 2\n8 2\n", "1-2 8-2"),
    ("3 2\nx y 4\ny z 5\n", "x-y=4 y-z=5"),
    ("3 3 2\n1 2\n3 2\n", "1-2 3-2"),
    ("3\n1 2\n3 2\n", "1-2 3-2"),
    ("0,1\nx,y\ny,z\n", "x-y y-z"),
    ("0,1,2\nx,y,3\ny,z,4\n", "x-y=3 y-z=4"),
    ("# time src dst\n5 1 2\n6 2 3\n", "1-2 2-3"),
    ('"one" "other" "n"\n"3" "x" "y" 2\n"8" "y" "z" 5\n', "x-y=2 y-z=5"),
    ('"X","from","to"\n1,"x","y"\n2,"y","z"\n3,"z","x"\n', "x-y y-z z-x"),
    ("x,y,weight\n1,2,3\n", "1-2=3"),
    ("user,group,n\nann,chess,3\nbo,chess,2\n", "ann-chess=3 bo-chess=2"),
    ("nr,source,target\n1,x,y\n2,y,z\n3,z,x\n", "x-y y-z z-x"),
    ("row,source,target\n1,10,20\n2,20,30\n", "10-20 20-30"),
    (",contact_time,day,id1,id2\n0,20,3,7,8\n1,40,4,8,9\n", "7-8 8-9"),
    ("# timestamp,user_a,user_b\n0,1,2\n0,2,3\n", "1-2 2-3"),
    ("Neuron 1,Neuron 2\nADAL,ADFL\nADAL,AIBR\n", "ADAL-ADFL ADAL-AIBR"),
    ("geneA geneB\ngeneC geneD\n", "geneA-geneB geneC-geneD"),
    ("4 3\n1 2\n2 3\n3 1\n2 1\n", "1-2 2-3 3-1"),
    ("author,paper\nann,p1\nbo,p1\n", "ann-p1 bo-p1"),
]
READ = [(text, edges(rows) if isinstance(rows, str) else rows) for text, rows in READ]


@pytest.mark.parametrize(("text", "rows"), READ, ids=range(len(READ)))
def test_what_is_certain_is_read(read, text, rows):
    assert read(text) == rows


CONTACTS = "20 1336 1337\n40 1337 1080\n40 1336 1080\n80 1336 1337\n"
# The file, what its message says, the option that it names, and the graph with that option.
ADVISED = [
    (CONTACTS, "times", {"columns": "2,3"}, "1336-1337 1337-1080 1336-1080"),
    ("900\t1\t2\tA\tB\n900\t2\t3\tB\tB\n", "times", {"columns": "2,3"}, "1-2 2-3"),
    ("2020-01-02,x,y\n2020-01-01,y,z\n", "times", {"columns": "2,3"}, "x-y y-z"),
    ("1 2 0\n1 2 20\n2 3 40\n1 2 60\n", "times", {"unweighted": True}, "1-2 2-3"),
    ("x binds y\ny binds z\n", "interaction", {"format": "sif"}, "x-y y-z"),
    ("1 binds 2\n2 binds 3\n3 binds 1\n", "interaction", {"format": "sif"}, "1-2 2-3 3-1"),
    ("x y z\ny z\n", "adjacency lists", {"format": "adjlist"}, "x-y x-z y-z"),
    ("1 2 3\n2 3\n3\n", "adjacency lists", {"format": "adjlist"}, "1-2 1-3 2-3"),
    ("0 1 1\n1 0 0\n1 0 0\n", "matrix", {"format": "matrix"}, "1-2 1-3"),
    ("0,2,0,0\n2,0,0,0\n0,0,0,3\n0,0,3,0\n", "matrix", {"format": "matrix"}, "1-2=2 3-4=3"),
    ("x,y,z\n0,2,0\n2,0,1\n0,1,0\n", "matrix", {"format": "matrix"}, "x-y=2 y-z"),
    ("x 0 2 0\ny 2 0 1\nz 0 1 0\n", "matrix", {"format": "matrix"}, "x-y=2 y-z"),
    (
        ",p,q\nx,1,0\ny,2,3\n",
        "matrix",
        {"format": "matrix"},
        "left:x-right:p left:y-right:p=2 left:y-right:q=3",
    ),
    (
        "2 3 4\n1 1 5\n1 2 5\n2 2 5\n2 3 5\n",
        "no banner",
        {"format": "mtx"},
        "left:1-right:1=5 left:1-right:2=5 left:2-right:2=5 left:2-right:3=5",
    ),
    ("0,1\n5,7\n0,1\n", "pandas", {"header": True}, "5-7 0-1"),
    ("from,to\nr1,x,y\nr2,y,z\n", "one field short", {"columns": "2,3"}, "x-y y-z"),
    ("user|item|rating|timestamp\n7|7|4|1\n", "two kinds", {"bipartite": True}, "left:7-right:7=4"),
    (
        "shopId,aisleId\n1,2\n2,1\n",
        "two kinds",
        {"bipartite": True},
        "left:1-right:2 left:2-right:1",
    ),
    ("# author paper\n1 2\n2 3\n", "two kinds", {"bipartite": False}, "1-2 2-3"),
    ("ship,harbour\n1,2\n2,3\n", "two kinds", {"bipartite": False}, "1-2 2-3"),
    (
        "0,10,20\n1,20,30\n2,30,10\n3,30,40\n",
        "counts rows",
        {"columns": "2,3"},
        "10-20 20-30 30-10 30-40",
    ),
    ("x y 20010128\ny z 20010203\n", "times", {"unweighted": True}, "x-y y-z"),
    ("from,to,wave\nx,y,0\ny,z,1\n", "zeros drop edges", {"unweighted": True}, "x-y y-z"),
    ("1\t2,3\n2\t1,3\n3\t1\n", "neighbours", {"format": "adjlist"}, "1-2 1-3 2-3"),
    ("1: 2,3\n2: 3\n3:\n", "neighbours", {"format": "adjlist"}, "1-2 1-3 2-3"),
    (
        '"","V1","V2","V3"\n"1",0,2,0\n"2",2,0,1\n"3",0,1,0\n',
        "matrix",
        {"format": "matrix"},
        "1-2=2 2-3",
    ),
    ("1,0,2,0\n2,2,0,1\n3,0,1,0\n", "matrix", {"format": "matrix"}, "1-2=2 2-3"),
    ("userID\tartistID\n2\t2\n", "two kinds", {"bipartite": True}, "left:2-right:2"),
    ("uid:token,iid:token\n2,2\n", "two kinds", {"bipartite": True}, "left:2-right:2"),
    ("3 2\n1 2\n1 3\n", "counts", {"header": False}, "3-2 1-2 1-3"),
]


@pytest.mark.parametrize(("text", "cause", "options", "rows"), ADVISED, ids=range(len(ADVISED)))
def test_advice_leads_to_the_right_graph(cli, read, text, cause, options, rows):
    Path("g").write_text(text)
    message = cli("weigh", "g", "--motif", "edge", "-q").err
    ((name, value),) = options.items()
    flag = {True: f"--{name}", False: f"--no-{name}"}.get(value, f"--{name} {value}")
    assert cause in message and flag in message
    assert read(text, **options) == edges(rows)
    assert cli("weigh", "g", "--motif", "edge", "-q", *flag.split()).err == ""


@pytest.mark.parametrize("rows", ["100-1=2 100-2=1 101-1=2", "4-5=4 1-2 1-3 2-3 3-4"])
def test_a_small_output_of_ours_opens_whatever_it_looks_like(read, rows):
    assert read("".join(f"{u}\t{v}\t{w:g}\n" for u, v, w in edges(rows))) == edges(rows)
    assert "looks like" in read.said


def test_header_loses_no_edge_behind_a_comment_mark(read):
    assert read("#left\tright\tn\nx\ty\t2\ny\tz\t3\n", header=True) == edges("x-y=2 y-z=3")
    assert read("#p\tq\tm\tn\nx\ty\t2\t3\n", columns="q,p,n") == edges("y-x=3")


@pytest.mark.parametrize(
    ("text", "one", "other"),
    [
        ("tp53 x\nTP53 y\n", "tp53", "TP53"),
        ("1e+05 2\n100000 3\n", "1e+05", "100000"),
        ("4 2\n4.0 3\n", "4", "4.0"),
        ("Zo\u00eb x\nZoe\u0308 y\n", "Zo\u00eb", "Zoe\u0308"),
    ],
)
def test_one_label_in_two_spellings_gets_a_note(read, text, one, other):
    assert [row[0] for row in read(text)] == [one, other]
    assert f"{one!r} and {other!r} are two vertices" in read.said


ORDINARY = [
    "0 1\n0 2\n1 2\n",
    "0,1\n0,2\n1,2\n",
    "1 2 3\n2 3 1\n3 1 2\n",
    "0 1 1\n0 2 1\n1 2 1\n",
    "10 1 2\n10 2 5\n20 2 2\n30 3 1\n",
    "ann film 5\nbo film 3\ncy film 5\n",
    "# FromNodeId\tToNodeId\n1\t2\n2\t3\n",
    "follower,followee\n1,2\n2,3\n",
    "user_id,friend_id\n1,2\n2,3\n",
    "id_1,id_2\n1,2\n2,3\n",
    "pre_root_id,post_root_id,syn_count\n1,2,5\n2,3,5\n",
    "gene_a,gene_b\n1,2\n2,3\n",
    "paper_id,reference_id\n1,2\n2,3\n",
    "citing,cited\n1,2\n2,3\n",
    "user,item\n1,20\n2,30\n",
]


@pytest.mark.parametrize("text", ORDINARY)
def test_ordinary_edge_lists_get_no_note(cli, text):
    Path("g").write_text(text)
    ran = cli("weigh", "g", "--motif", "edge")
    assert len(ran.rows) >= 2 and "Note" not in ran.err


@settings(max_examples=200)
@given(
    st.integers(0, 10**6), st.integers(8, 60), st.booleans(), st.booleans(), st.sampled_from(" ,\t")
)
def test_random_edge_lists_are_read_as_they_are(read, seed, n, weighted, ordered, separator):
    rng = np.random.default_rng(seed)
    pairs = list(nx.gnm_random_graph(n, 3 * n, seed).edges)
    pairs = pairs if ordered else rng.permutation(pairs).tolist()
    rows = [(str(u + 1), str(v + 1), int(rng.integers(1, 9)) if weighted else 1) for u, v in pairs]
    text = "".join(separator.join(map(str, row[: 2 + weighted])) + "\n" for row in rows)
    assert read(text) == rows and "--" not in read.said


def test_the_public_graphs_get_no_doubts(data):
    for path in data.iterdir():
        if not re.search("README|labels|cells|bills|groups|bitcoin", path.name):
            assert read_graph(str(path), ReadOptions(directed=True)).remarks.doubts == [], path.name


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (BANNER + "3 3 1\n1 2 1.5.7\n", "line 3.*'1.5.7'"),
        (BANNER + "3 3 1\n1 2 1e-400\n", "line 3.*range"),
        (BANNER + "3 3 1\n1.5 2 1\n", "line 3"),
        (BANNER + "3 3 1\n1 4 1\n", "line 3.*outside"),
        (BANNER + "3 3 1\n1 2 1\n2 3 1\n", "line 2.*too long"),
        (BANNER.replace("real", "pattern") + "3 3 1\n1 2 5\n", "line 3"),
        (
            graphml(
                NODES + LINKS.format('<data key="k">1,500</data>'),
                '<key id="k" attr.name="weight"/>',
            ),
            "'1,500'",
        ),
        (graphml(NODES + NODES), "declared twice"),
        ("<graphml>\n<graph/>\n<graph/></graphml>", "line 3.*second graph"),
        ('<?xml version="1.0"?>\n<svg/>', "line 2.*begins with '<svg>'"),
        (gexf('<edge source="0" target="9"/>'), "line 2.*'9' is not a vertex"),
        ("graph [ node [ id 1 ] ]\ngraph [ node [ id 1 ] ]", "line 2.*second graph"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 1 weight 1.5.7 ] ]", "line 3.*1.5.7"),
        ("graph [\nnode [ id 1 ]", "line 1.*never closed"),
        (VERTICES + "*Edges\n1 2 1.5.7\n", "line 7.*1.5.7"),
        (VERTICES + "*Edges\n1 2\n*Network two\n*Vertices 2\n", "line 9.*second network"),
        ("p edge 3 3\ne 1 2\n", "line 1.*promises 3"),
        (",x,y\nx,0,1\ny,1,0,4", "line 3"),
        ("/* mine */ strict digraph G {\n a -> b }", "Graphviz DOT.*gv2gml"),
        ("DL n=3\nformat = edgelist1\ndata:\n1 2\n", "UCINET DL"),
        (b"MATLAB 5.0 MAT-file" + bytes(200), "MATLAB.*loadmat"),
        ("nodedef>name VARCHAR\na\n", "GDF"),
        ("a b\nb c\n(2 rows)\n", "line 3.*count of rows"),
        ("1::7::5::978300760\n", "--delimiter :.*--bipartite"),
        ("p cnf 3 1\n1 -2 0\n", "CNF"),
        (bytes(range(250, -1, -1)), "binary file"),
    ],
    ids=lambda value: value[-24:] if isinstance(value, str) else "bytes",
)
def test_refusals(read, data, message):
    with refused(message):
        read(data)


def test_undirected_edges_among_arcs_become_two_arcs(read):
    text = VERTICES + "*Arcs\n1 2 2\n*Edges\n2 3 5\n"
    assert read(text, directed=True) == edges("x-y=2 y-z=5 z-y=5")


@pytest.mark.parametrize("directed", [False, True])
def test_networkx_s_gexf_and_adjacency_lists(tmp_path, read, directed):
    graph = nx.relabel_nodes(nx.gnm_random_graph(20, 60, 0, directed), str)
    nx.write_adjlist(graph, tmp_path / "g")
    expected = [(u, v, 1) for u, v in graph.edges]
    assert read((tmp_path / "g").read_bytes(), format="adjlist", directed=directed) == expected
    nx.set_edge_attributes(graph, {edge: 1 + i / 7 for i, edge in enumerate(graph.edges)}, "weight")
    nx.write_gexf(graph, tmp_path / "g")
    assert read((tmp_path / "g").read_bytes(), directed=directed) == list(
        graph.edges(data="weight")
    )


TABLE = pd.DataFrame(
    {"to": ["a|b", "#c", "'=d"], "from": [int(LONG[0]), 2, 2], "weight": [0.1, 2.0, 3e-9]},
    index=[5, 3, 9],
)
TABLE_ROWS = [(LONG[0], "a|b", 0.1), ("2", "#c", 2), ("2", "'=d", 3e-9)]


def workbook(*sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def test_parquet(read):
    assert read(TABLE.assign(tags=[[1], [], [2]]).to_parquet()) == TABLE_ROWS
    assert read(pd.DataFrame([[0, 1], [1, 2]], columns=["0", "1"]).to_parquet()) == edges("0-1 1-2")
    counts = pd.DataFrame({"gene": ["x"], "partner": ["y"], "n": [3]}).set_index(
        ["gene", "partner"]
    )
    assert read(counts.to_parquet()) == edges("x-y=3")
    with refused("line 3.*weight is missing"):
        read(TABLE.assign(weight=[1, None, 2]).to_parquet())


def test_xlsx(read):
    rows = [["My contacts"], [], ["Source", "Target", "Weight"], ["a|b", 7, 0.1], ["#c", 7.0, 2]]
    assert read(workbook(rows)) == [("a|b", "7", 0.1), ("#c", "7", 2)]
    assert read(workbook([[None, "x", "y"], ["x", 0, 2], ["y", 2, 0]], rows)) == edges("x-y=2")
    assert "only the sheet 'Sheet1'" in read.said
    read(workbook([["from", "to"], ["SEPT1", 1e17], [pd.Timestamp(2020, 9, 2), "x"]]))
    assert "cell B2 is a number of over 15 digits" in read.said and "cell A3 is a date" in read.said
    with refused("line 2.*#N/A"):
        read(workbook([["a", "b"], ["#N/A", "b"]]))


def test_a_missing_extra_is_named(read, monkeypatch):
    monkeypatch.setattr("motifsparse_cli.runtime.extras.find_spec", lambda _: None)
    with refused(r"Parquet needs the extra `tables`"):
        read(TABLE.to_parquet())


VALID = [(text.encode(), {}) for text, _ in READ]
VALID += [(text.encode(), options) for text, _, options, _ in ADVISED]


@settings(max_examples=1500)
@given(
    st.sampled_from(VALID),
    st.floats(0, 1),
    st.integers(0, 6),
    st.text('0129-+., \t\n[]<>*e"#%:&;é', max_size=3),
)
def test_damaged_text_gives_a_graph_or_a_clear_error(read, case, where, cut, insert):
    data, options = case
    at = int(where * len(data))
    result = outcome(read, data[:at] + insert.encode() + data[at + cut :], **options)
    if isinstance(result, str):
        assert "/g" in result
    else:
        assert all(u and v and u != v and 0 < w < float("inf") for u, v, w in result[0])


@pytest.mark.parametrize("kind", ["parquet", "xlsx"])
def test_damaged_tables_give_a_graph_or_a_clear_error(read, kind):
    data = TABLE.to_parquet() if kind == "parquet" else workbook([["a", "b", 2], ["b", "c", 3]])
    for at in range(0, len(data), len(data) // 150):
        for damaged in data[:at], data[:at] + bytes([data[at] ^ 85]) + data[at + 1 :]:
            result = outcome(read, damaged)
            assert "/g" in result if isinstance(result, str) else result[0]
