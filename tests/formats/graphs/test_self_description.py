"""What a file says about its direction, sides, labels and columns is what is read."""

import io
import json
import uuid
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from formats.reading import edges, refused

from motifsparse_cli import api


@pytest.mark.parametrize(
    "header",
    [
        "post,pre",
        "cited,citing",
        "CITED_PAPER,CITING_PAPER",
        "followee,follower",
        "following,follower",
        "Postsynaptic,Presynaptic",
        "bodyId_post,bodyId_pre",
        "target_gene,source_gene",
        "mentioned,mentioner",
        "importer,exporter",
        "target,mirna",
    ],
)
def test_a_header_turns_the_arcs(read, header):
    assert read(f"{header},n\nx,y,3\nz,y,1\n", directed=True) == edges("y-x=3 y-z")
    assert f"arcs from {header.split(',')[1]!r}" in read.said
    table = pd.DataFrame([["x", "y"], ["z", "y"]], columns=header.split(","))
    if header != "target,mirna":
        assert api.count(table, "a>b,a>c") == 1


@pytest.mark.parametrize("header", ["prey,predator", "post,user", "employee,employer"])
def test_other_headers_keep_their_order(read, header):
    assert read(f"{header},n\nx,y,3\nz,y,1\n", directed=True) == edges("x-y=3 z-y")


@pytest.mark.parametrize(
    "text",
    [
        "pre_root_id,post_root_id,neuropil,syn_count,nt_type\n7,8,AL,5,GABA\n",
        "post_pt_root_id,pre_pt_root_id,neuropil,syn_count,gaba_avg,ach_avg\n8,7,AL,5,0.1,0.8\n",
        "pre_supervoxel_id,pre_root_id,post_supervoxel_id,post_root_id,weight\n1,7,2,8,5\n",
        "type_pre,type_post,bodyId_pre,bodyId_post,roi,weight\nKC,PN,7,8,CA,5\n",
        ":START_ID(Body-ID),weight:int,:END_ID(Body-ID)\n7,5,8\n",
    ],
)
def test_connectomes_need_no_flag(read, text):
    assert read(text, directed=True) == edges("7-8=5")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("pupil,tutor,pre_score,post_score\na,b,1,2\nb,c,3,4\n", "cannot tell"),
        ("target,weight,colour\na,2,red\nb,1,blue\n", "only one vertex"),
        ("target,kind\na,road\nb,rail\n", "only one vertex"),
        ("5 5 6 7 7\n6 7 7 8 9\n", "sources are in one row"),
        ("Source,Target,Type\n" + "a,b,Directed\n" * 1100 + "b,c,Both\n", "line 1102.*'Both'"),
    ],
)
def test_what_is_not_an_edge_list_is_refused(read, text, cause):
    with refused(cause):
        read(text)


@pytest.mark.parametrize("copies", [1, 4000])  # the second takes the compiled reader
def test_each_row_says_whether_it_is_an_arc(read, copies):
    rows = "".join(f"a{i},b{i},Undirected,2\nb{i},c{i},Directed,3\n" for i in range(copies))
    found = read("Source,Target,Type,Weight\n" + rows, directed=True)
    assert found[:3] == edges("a0-b0=2 b0-a0=2 b0-c0=3") and len(found) == 3 * copies


def test_an_undirected_table_is_so_in_every_form(read, cli):
    table = pd.DataFrame({"Source": [*"aba"], "Target": [*"bcc"], "Type": "Undirected"})
    both_ways = edges("a-b b-a b-c c-b a-c c-a")
    assert read(table.to_parquet(), directed=True) == both_ways
    assert read("from,to,is_directed\na,b,0\nb,c,0\na,c,0\n", directed=True) == both_ways
    with pytest.warns(UserWarning, match="two opposite arcs"):
        assert api.count(table, "cycle3") == 2
    table.to_csv("gephi.csv", index=False)
    cli("weigh", "gephi.csv", "--motif", "ffl", "--attributes", "-o", "arcs.csv")
    assert list(pd.read_csv("arcs.csv").Type) == ["Directed"] * 6
    ours = "source,target,weight,original_weight,Type\na,b,1,1,Undirected\nb,a,2,1,Undirected\n"
    assert read(ours, directed=True) == edges("a-b b-a=2")


@pytest.mark.parametrize("digits", [None, 4])
def test_a_matrix_that_is_symmetric_but_for_rounding_is_undirected(read, digits):
    true = np.abs(np.corrcoef(np.random.default_rng(0).random((12, 9))))
    saved = true + np.triu(np.full((12, 12), 3e-5 if digits else 1e-16))
    table = pd.DataFrame(saved, [*"abcdefghijkl"], [*"abcdefghijkl"])
    table = table.round(digits) if digits else table
    for text in table.to_csv(), table.stack().to_csv(header=False):
        assert [w for *_, w in read(text)] == pytest.approx(true[np.triu_indices(12, 1)], abs=1e-4)


def test_counts_and_unlike_weights_are_not_rounding(read):
    assert read(",x,y\nx,0,10000\ny,10001,0\n") == edges("x-y=20001")
    assert read(",x,y\nx,0,0.5\ny,0.505,0\n") == edges("x-y=1.005")


@pytest.mark.parametrize(
    "text",
    [
        '"","X7","a.b","c"\n"7",0,2,0\n"a b",2,0,1\n"c",0,1,0\n',
        ",,to,,\n,,7,a b,c\nold,7,0,2,0\n,a b,2,0,1\nnew,c,0,1,0\n",
        "group,,old,old,new\nname,,7,a b,c\ngroup,name,,,\n"
        "old,7,0,2,0\nold,a b,2,0,1\nnew,c,0,1,0\n",
    ],
)
@pytest.mark.parametrize("bipartite", [None, False])
def test_a_matrix_is_known_by_its_labels(read, text, bipartite):
    assert read(text, bipartite=bipartite) == [("7", "a b", 2), ("a b", "c", 1)]


def test_marks_and_codes_are_pointed_out_when_quiet(cli):
    for text, note in [
        ("a\t?\nb\t?\n", "'?' was read as one vertex"),
        ("a b 1\nb c 0\n", "dropped 1 row of weight 0"),
        ("from,to,paper\na,b,31000007\nb,c,9100022\n", "looks like reference numbers"),
        ("7.20576E+17,a\nb,a\n", "lost digits"),
    ]:
        Path("g").write_text(text)
        assert note in cli("weigh", "g", "--motif", "edge", "-q").err


@pytest.mark.parametrize("name", ["pmid", "PubMed ID", "study_id", "effect_code"])
def test_an_identifier_is_no_weight(read, name):
    assert read(f"source,target,{name}\na,b,31\nb,c,9\n") == edges("a-b b-c")
    assert read("source,target,paid\na,b,31\n") == edges("a-b=31")


def test_a_description_may_precede_pajeks_vertices(read):
    text = "*Network n\n*Description who knows\nwhom\n*Vertices 2\n1 x\n2 y\n*Edges\n1 2 3\n"
    assert read(text) == edges("x-y=3")


def test_a_two_mode_network_may_use_a_label_on_both_sides(read):
    text = "*Vertices 4 2\n1 a\n2 b\n3 a\n4 c\n*Edges\n1 3\n4 2\n"
    assert read(text) == [("left:a", "right:a", 1), ("right:c", "left:b", 1)]
    assert read(text + "1 2\n")[0] == ("1", "3", 1) and "stays within one" in read.said


@pytest.fixture
def two_sided(cli):
    graph = nx.bipartite.random_graph(9, 9, 0.5, seed=1)
    nx.write_graphml(graph, "nx.graphml")
    nx.write_gexf(graph, "nx.gexf")
    theirs = igraph.Graph.Bipartite([x >= 9 for x in graph], list(graph.edges))
    theirs.write_graphml("ig.graphml")
    theirs.write_pajek("ig.net")
    return graph


@pytest.mark.parametrize("name", ["nx.graphml", "nx.gexf", "ig.graphml", "ig.net"])
def test_declared_sides_reach_the_null_model(cli, two_sided, name):
    def random_paws(*flags):
        return float(cli("census", name, "--null", 5, *flags).rows[2][2])

    assert random_paws() == 0 < random_paws("--no-bipartite")


def test_a_sparsifier_may_name_either_side_first(cli, two_sided):
    Path("other").write_text("".join(f"{v} {u}\n" for u, v in two_sided.edges))
    ran = cli("verify-cuts", "nx.graphml", "other", "--motif", "edge", "--json")
    assert json.loads(ran.out)["motifs"][0]["error_found"] == 0


def test_a_type_that_edges_do_not_cross_is_no_side(read):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 0, 1: 0, 2: 1}, "type")
    assert read("\n".join(nx.generate_graphml(graph))) == edges("0-1 1-2")


@pytest.mark.parametrize("ending", ["csv", "parquet", "graphml", "gexf", "mtx"])
@pytest.mark.parametrize("flags", [[], ["--attributes"]])
def test_our_bipartite_files_remember_their_sides(cli, ending, flags):
    Path("g").write_text("source,target,weight,bipartite\n1,1,2,no\n1,2,3,no\n2,1,4,no\n")
    flags = [] if ending == "mtx" else flags
    assert not cli("weigh", "g", "--bipartite", "--motif=edge", *flags, "-o", f"out.{ending}").rows
    graph = api.read(f"out.{ending}")
    assert sorted(graph.vs["name"]) == ["left:1", "left:2", "right:1", "right:2"]
    assert (sum(graph.vs["type"]), sorted(graph.es["weight"])) == (2, [2, 3, 4])
    if ending == "csv":
        assert pd.read_csv("out.csv")[["source", "target"]].values.tolist()[1] == [1, 2]
    if ending == "graphml":  # whose labels an edge list must not merge
        assert cli("weigh", "out.graphml", "--motif", "edge").rows[0][:2] == ["left:1", "right:1"]


def test_yeds_labels_are_read(read):
    def node(number, label):
        drawn = f"<y:ShapeNode><y:NodeLabel>{label}<y:LabelModel/></y:NodeLabel></y:ShapeNode>"
        return f'<node id="n{number}"><data key="d6">{drawn}</data></node>'

    body = node(0, "oak") + node(4, "yew") + '<edge source="n4" target="n0"/>'
    assert read(f'<graphml><graph edgedefault="undirected">{body}</graph></graphml>') == edges(
        "yew-oak"
    )


@pytest.mark.parametrize("flags", [[], ["--attributes"]])
def test_labels_survive_a_trip_through_igraph(cli, flags):
    graph = nx.complete_graph(["ash", "elm", "fir"])
    for name in "name", "id":
        nx.set_node_attributes(graph, {x: x.upper() for x in graph}, name)
    nx.write_graphml(graph, "g.graphml")
    cli("sparsify", "g.graphml", *flags, "-o", "small.graphml")
    igraph.Graph.Read_GraphML("small.graphml").write_graphml("back.graphml")
    assert cli("verify-cuts", "g.graphml", "back.graphml", "--epsilon", 0.3).code == 0


def test_attributes_keep_their_meaning(cli):
    Path("g.csv").write_text("source,target,weight,key,version,\na,b,1,k,1.10,x\nb,c,1,l,1.1,y\n")
    for ending in "gexf", "parquet":
        cli("weigh", "g.csv", "--motif", "edge", "--attributes", "-o", f"out.{ending}")
    edge = nx.read_gexf("out.gexf")["a"]["b"]
    assert (edge["input_key"], edge["version"], edge["column6"]) == ("k", "1.10", "x")
    assert list(pd.read_parquet("out.parquet").version) == ["1.10", "1.1"]


def test_ids_in_bytes_are_text(read):
    ids = [uuid.UUID(int=x).bytes for x in (1, 2)]
    out = io.BytesIO()
    pd.DataFrame({"source": [b"a", b"b"], "target": ids}).to_parquet(out)
    assert read(out.getvalue()) == [("a", ids[0].hex(), 1), ("b", ids[1].hex(), 1)]
