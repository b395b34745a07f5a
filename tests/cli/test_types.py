import json
from collections import Counter
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import brute
import igraph
import networkx
import numpy as np
import pandas
import pytest

from motifsparse_cli import api
from motifsparse_cli.analysis.rewiring import Rewiring
from motifsparse_cli.analysis.signs import shuffled
from motifsparse_cli.motifs.pattern import parse_motif

FLAGS = "--signed", "--vertices", "v.csv"
LOOP = "a:sensor>b:inhibitor,b>[-]c:motor,a>c"


def saved(motif, n=12, density=0.9, seed=0):
    graph = brute.random_graph(seed, n, density, motif.directed, 0.3)
    graph = brute.with_types(graph, seed, "XXY", "+++-")
    rows = zip(graph.u.tolist(), graph.v.tolist(), graph.signed_w.tolist(), strict=True)
    Path("g").write_text("".join(f"{u} {v} {w}\n" for u, v, w in rows))
    kinds = graph.types.vertices
    names = (f"{x},{kinds.kinds[code].names[0]}\n" for x, code in enumerate(kinds.codes))
    Path("v.csv").write_text("id,kind\n" + "".join(names))
    return graph


def count(cli, *arguments):
    return int(cli("enumerate", *arguments, "--count").rows[0][0])


@pytest.mark.parametrize(
    "texts",
    [
        ["a:X-b,b-c,c-a"],
        ["a-[+]b,b-[+]c,a-[+]c", "a-[+]b,b-[-]c,a-[-]c"],
        ["a:X-b:X,b-c:Y"],
        ["a:X>b:X,b>[+]c,a>c"],
        ["a:X-b,b-c,c-d,d-a"],
        ["a-[+]b,b-[+]c,c-[+]d,d-[+]a", "a:X-b:Y"],
    ],
    ids=" ".join,
)
@pytest.mark.parametrize("pipeline", ["enumeration", "matmul"])
def test_a_proved_sparsifier_keeps_every_typed_cut(cli, texts, pipeline):
    motifs = list(map(parse_motif, texts))
    graph = saved(motifs[0])
    flags = *FLAGS, *(f"--motif={x}" for x in texts), "--epsilon=0.5", "--require-proof"
    number, after = brute.edge_numbers(graph), np.zeros(graph.m)
    ran = cli("sparsify", "g", *flags, "--pipeline", pipeline)
    for u, v, w in ran.rows:
        after[number[int(u), int(v)]] = float(w)
    assert 0 < np.count_nonzero(after) < graph.m and (after * graph.signed_w >= 0).all()
    Path("s").write_text(ran.out)
    checked = json.loads(cli("verify-cuts", "g", "s", *flags, "--json").out)
    for motif, result in zip(motifs, checked["motifs"], strict=True):
        error = brute.true_error(graph, motif, np.abs(after))
        assert result["error_found"] == pytest.approx(error) and error <= 0.5


@pytest.mark.parametrize("text", ["a:X-b,b-c,c-d,d-a", "a:X-b:X,b-c:X,c-d:X,d-a", "a:X-[-]b,b-c"])
def test_links_bound_typed_cuts_where_not_all_are_evaluated(cli, monkeypatch, text):
    monkeypatch.setattr("motifsparse_cli.verify.proofs.exhaustive.MAX_VERTICES", 2)
    motif = parse_motif(text)
    graph = saved(motif, 13)
    after = graph.w * np.random.default_rng(0).uniform(0.85, 1.15, graph.m)
    rows = zip(graph.u, graph.v, graph.reweighted(after).signed_w, strict=True)
    Path("s").write_text("".join(f"{u} {v} {w}\n" for u, v, w in rows))
    flags = *FLAGS, "--motif", text, "--epsilon=0.3", "--require-proof", "--json"
    (result,) = json.loads(cli("verify-cuts", "g", "s", *flags).out)["motifs"]
    error = brute.true_error(graph, motif, after)
    assert result["error_found"] - 1e-9 <= error <= result["error_bound"] < 3 * error


@pytest.mark.parametrize("induced", [[], ["--induced"]])
def test_kept_instances_have_the_types(cli, induced):
    motif = parse_motif("a:X-b,b-c,c-d,d-a,a-[+]c")
    graph = saved(motif, 13, 0.8)
    flags = *FLAGS, "--motif", motif.name, "--instances", "--require-proof", *induced
    rows = cli("sparsify", "g", *flags, "-o", "s.tsv").code, Path("s.tsv").read_text().split()
    assert rows[0] == 0 == cli("verify-cuts", "g", "s.tsv", *flags, "--epsilon=0.3").code
    sets = [list(map(int, x.split(","))) for x in rows[1][::2]]
    kept = replace(brute.hypergraph_of(sets, list(map(float, rows[1][1::2]))), n=13)
    whole = brute.motif_hypergraph(graph, motif, bool(induced))
    assert kept.m < whole.m and brute.error_between(whole, kept) <= 0.3


def test_the_other_commands_see_the_types(cli):
    motif = parse_motif("a:X-[-]b,b-c,c-a")
    graph = saved(motif, 9)
    found = brute.instances(graph, motif)
    flags = "g", *FLAGS, "--motif", motif.name
    sums = brute.edge_sums(found, graph.w)
    assert [float(row[2]) for row in cli("weigh", *flags).rows] == pytest.approx(sums)
    for pipeline in "enumeration", "matmul":
        rows = cli("strength", *flags, "--pipeline", pipeline).rows
        assert [float(row[2]) > 0 for row in rows] == (sums > 0).tolist()
    drawn = cli("enumerate", *flags, "--sample", 500).rows
    assert {frozenset(map(int, row[:3])) for row in drawn} == set(found.values())
    assert cli("census", *flags).rows[-1] == [motif.name, str(len(found))]
    ran = cli(
        "cut",
        *flags,
        "--from",
        graph.u[sums.argmax()],
        "--to",
        graph.v[sums.argmax()],
        "--report=r.json",
    )
    cut = json.loads(Path("r.json").read_text())["queries"][0]["cut"]
    assert cut == pytest.approx(brute.cut_value(found, graph.w, {int(x) for (x,) in ran.rows}))
    for method in "spectral", "leiden", "partition":
        rows = cli("cluster", *flags, "--method", method).rows
        assert {int(x) for x, k in rows if k != "-1"} == set().union(*found.values())
    assert len(cli("compare", *flags, "--keep", 0.6, "--seeds", 1).rows) == 4


@pytest.mark.parametrize("ending", ["tsv", "csv", "graphml", "gexf", "parquet"])
@pytest.mark.parametrize(
    ("header", "flags"),
    [
        ("pre post effect syn\n", "--edge-type effect"),
        ("", "--edge-type 3"),
        ("x y z n\n", "--edge-type 3 --columns x,y,n"),
    ],
)
def test_a_sparsifier_reads_back_with_its_types_and_signs(cli, ending, header, flags):
    rows = (
        f"{u} {v} {'pqp'[u * v % 3]} {-2 if (u + v) % 5 else 1}\n"
        for u, v in combinations(range(14), 2)
    )
    Path("g").write_text(header + "".join(rows))
    flags = *flags.split(), "--signed", "--motif", "a-[q]b,b-[-]c,a-c"
    assert cli("sparsify", "g", *flags, "-o", f"s.{ending}").code == 0
    ran = cli("verify-cuts", "g", f"s.{ending}", *flags, "--epsilon=0.3", "--require-proof")
    assert ran.code == 0 and "Not a subgraph" not in ran.out
    own = [x for x in flags if x not in ("--columns", "x,y,n")]
    assert 0 < count(cli, f"s.{ending}", *own) < count(cli, "g", *flags)


def test_a_flipped_sign_is_a_violation(cli):
    Path("g").write_text("a b 1\nb c 1\na c -1\nc d 1\nb d -1\n")
    Path("s").write_text("a b 1\nb c 1\na c 1\nc d 1\nb d -1\n")
    flags = "--signed", "--motif", "a-[+]b,b-[+]c,a-[-]c"
    ran = cli("verify-cuts", "g", "s", *flags, "--epsilon=0.3")
    assert ran.code == 1 and "another sign or type" in ran.out
    assert "another sign or type" in cli("cut", "g", "--using=s", "--around=a", *flags).err


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", "a b -1,b c 2"),
        ("--duplicates=max", "a b -3,b c 2,c d 0.3"),
        ("--unweighted", "a b -1,b c 1"),
    ],
)
def test_repeats_of_both_signs_add_up(cli, flags, expected):
    Path("g").write_text("a b 2\nb a -3\nb c 2\nc d 0.1\nc d 0.2\nd c -0.3\nc d 0.3\nd c -0.3\n")
    ran = cli("sparsify", "g", "--signed", "--motif=edge", "--keep=1", *flags.split())
    assert ",".join(map(" ".join, ran.rows)) == expected
    assert "2 edges had rows of both signs" in ran.err


def test_a_repeat_of_another_type_gives_the_edge_both(cli):
    Path("g").write_text("from,to,kind\na,b,x\nb,c,y\nb,a,y\n")
    ran = cli("sparsify", "g", "--edge-type=kind", "--motif=a-[y]b", "--keep=1")
    assert ran.rows[1:] == [["a", "b", "1", "x|y"], ["b", "c", "1", "y"]]
    assert "1 edge with rows of different types" in ran.err
    Path("s").write_text(ran.out)
    assert count(cli, "s", "--edge-type=kind", "--motif=a-[x]b") == 1


def test_a_large_table_has_its_types_and_signs(cli):
    rows = [(k, k + 1, "=x" if k % 3 else "7", -1.5 if k % 2 else 2) for k in range(9000)]
    Path("g.csv").write_text("u,v,kind,w\n" + "".join(",".join(map(str, x)) + "\n" for x in rows))
    flags = "g.csv", "--signed", "--edge-type=kind", "--motif"
    assert (count(cli, *flags, 'a-["=x"]b'), count(cli, *flags, "a-[-]b")) == (6000, 4500)


def test_types_come_from_a_file_of_either_kind(cli, samples):
    flags = "--signed", "--motif", LOOP
    table = "--vertices", samples / "cells.txt"
    expected = count(cli, samples / "circuit.txt", *table, *flags)
    keep = "sparsify", samples / "circuit.txt", *table, *flags, "--keep=1"
    for name, more in {"s.graphml": [], "s.gexf": [], "s.csv": ["--attributes"]}.items():
        assert cli(*keep, *more, "-o", name).code == 0
        assert count(cli, name, "--vertex-type=type", *flags) == expected > 1000
    cells = pandas.read_csv(samples / "cells.txt", sep=" ")
    cells.to_parquet("v.parquet")
    cells.to_excel("v.xlsx", index=False)
    for name in "v.parquet", "v.xlsx":
        assert count(cli, samples / "circuit.txt", "--vertices", name, *flags) == expected

    ours = api.read(samples / "circuit.txt", directed=True, signed=True, vertices=table[1])
    edges = pandas.read_csv(samples / "circuit.txt", sep=" ", names=["source", "target", "weight"])
    for graph, types in [
        (ours, {"vertex_type": "type"}),
        (networkx.read_graphml("s.graphml"), {"vertex_type": "type"}),
        (pandas.read_csv("s.csv"), {"vertex_type": "type"}),
        (edges, {"vertices": cells}),
        (edges, {"vertices": cells.set_index("id")["type"]}),
        (edges, {"vertices": dict(cells.values)}),
    ]:
        assert api.count(graph, LOOP, signed=True, **types) == expected


def test_python_keeps_signs_and_types(samples):
    graph = api.read(samples / "circuit.txt", directed=True, signed=True)
    graph.es["kind"] = ["odd" if w % 2 else "even" for w in graph.es["weight"]]
    given = {"motif": "a>[odd]b,b>[-]c,a>c", "signed": True, "edge_type": "kind"}
    small = api.sparsify(graph, **given)
    assert min(small.es["weight"]) < 0 and small.ecount() < graph.ecount() / 2
    assert api.verify(graph, small, epsilon=0.3, **given).verdict == "proved"
    with pytest.raises(api.InputError, match="signed=True"):
        api.weigh(graph, "ffl")


def test_sides_are_types(cli):
    Path("g").write_text("1 1\n1 2\n1 3\n2 1\n")
    assert count(cli, "g", "--bipartite", "--motif=a:left-b,a-c") == 3
    assert api.count(api.read("g", bipartite=True), "a:right-b,a-c") == 1


def test_a_vertex_without_a_type_takes_only_an_open_place(cli):
    Path("g").write_text("a b\nb c\nc d\n")
    Path("v").write_text("id,t\na,X\nb,X\nc,NA\nz,X\n")
    ran = cli("enumerate", "g", "--vertices=v", "--motif=p:X-q")
    assert sorted(sorted(x[:2]) for x in ran.rows) == [["a", "b"], ["b", "c"]]
    assert "rows for 3 of 4 vertices" in ran.err


def test_a_partition_balances_a_column(cli):
    Path("g").write_text("".join(f"{k} {k + 1}\n" for k in range(5)))
    Path("v").write_text("id,size\n0,5\n" + "".join(f"{k},1\n" for k in range(1, 6)))
    flags = "--motif=edge", "--method=partition", "--vertices=v", "--vertex-weight=size"
    assert [k for _, k in cli("cluster", "g", *flags).rows] == ["1"] + ["0"] * 5
    table = pandas.read_csv("v")
    found = api.cluster(
        api.read("g"), "edge", method="partition", vertices=table, vertex_weight="size"
    )
    assert found.facts["part_weights"] == [5, 5]
    Path("v").write_text("id,size\n0,5\n1,0.5\n")
    assert "'1' has the weight '0.5'" in cli("cluster", "g", *flags).err


@pytest.mark.parametrize(
    ("table", "flags", "message"),
    [
        ("id,t\na,KC\nb,MBON\n", "--motif=a:MBNO-b", "the nearest: MBON"),
        ("id,t\na,DN-VNC\n", "--motif=a:DN-b", '"DN-VNC"'),
        ("id,t,s\na,KC,x\n", "--motif=a:KC-b", "add --vertex-type"),
        ("id,t\na,KC\n", "--vertex-type=kind", "none of 't'"),
        ("id,t\nx,KC\n", "", "no row names a vertex"),
        ("id,t\na,KC\nb,KC\na,PN\n", "", "line 4: 'a' is listed twice"),
        ("", "--motif=a:KC-b", "none are given"),
        ("", "--motif=a-[-]b", "add --signed"),
        ("", "--motif=a-[x]b --signed", "add --edge-type"),
        ("", "--vertex-type=t", "--vertices reads them"),
        ("", "--edge-type=t", "no such column"),
    ],
)
def test_mistakes_are_named(cli, table, flags, message):
    Path("g").write_text("a b 1\nb c 2\n")
    Path("v").write_text(table)
    ran = cli("enumerate", "g", *["--vertices=v"] * bool(table), *flags.split())
    assert ran.code == 2 and message in ran.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "without --signed"),
        ("--signed -o s.graph", "has no signs"),
        ("--signed --edge-type=k -o s.mtx", "has no types"),
        ("--signed --stream --motif=edge", "keeps no signs"),
        ("--signed --columns=1,2", "no weights to take signs from"),
    ],
)
def test_signs_and_types_are_never_lost(cli, flags, message):
    Path("g").write_text("u,v,weight,k\na,b,-1,x\n")
    ran = cli("sparsify", "g", *flags.split())
    assert ran.code == 2 and message in ran.err


def test_the_signed_census_and_its_shuffles(cli):
    graph = saved(parse_motif("triangle"), 14, 0.7)
    found = brute.instances(graph, parse_motif("triangle"))
    negative = graph.signed_w < 0
    counts = Counter(int(negative[list(edges)].sum()) for edges in found)
    ran = cli("census", "g", "--signed", "--null", 300, "--report", "r.json")
    assert [x[:2] for x in ran.rows] == [[("+++" + "-" * k)[-3:], str(counts[k])] for k in range(4)]
    facts = json.loads(Path("r.json").read_text())
    assert facts["balanced_share"] == pytest.approx((counts[0] + counts[2]) / len(found))
    plus = graph.m - negative.sum()
    chance = np.prod([(plus - k) / (graph.m - k) for k in range(3)])
    assert facts["patterns"][0]["mean"] == pytest.approx(chance * len(found), rel=0.03)
    assert (
        shuffled(graph, np.random.default_rng(0)).types.edges.has_mark("-").sum() == negative.sum()
    )


@pytest.mark.parametrize(("directed", "mutual"), [(False, True), (True, True), (True, False)])
def test_random_graphs_keep_the_types(directed, mutual):
    graph = brute.with_types(brute.random_graph(0, 40, 0.3, directed), 0, "XY")

    def stubs(each):
        ends = [(each.u, each.v, 0), (each.v, each.u, int(directed))]
        vertices, edges = (x.codes for x in each.types)
        return Counter(
            (x, way, sign, other)
            for own, far, way in ends
            for x, sign, other in zip(
                own.tolist(), edges.tolist(), vertices[far].tolist(), strict=True
            )
        )

    random = Rewiring(graph, mutual, 0).random_graph(0)
    assert stubs(random.graph) == stubs(graph) and random.unmoved < graph.m / 5


def test_a_typed_pattern_is_set_against_graphs_with_its_types(cli, samples):
    flags = "--unweighted", "--vertices", samples / "cells.txt", "--null", 5
    ran = cli(
        "census",
        samples / "circuit.txt",
        *flags,
        "--motif=a:sensor>b:relay,b>c:motor",
        "-o",
        "c.csv",
    )
    row = pandas.read_csv("c.csv").iloc[-1]
    assert ran.code == 0 and row["pattern"] == "a:sensor>b:relay,b>c:motor"
    assert row["mean"] == pytest.approx(row["count"], rel=0.05)


def test_types_that_differ_only_in_case_get_a_note(cli):
    Path("g").write_text("u,v,kind\na,b,up\nb,c,UP\n")
    ran = cli("enumerate", "g", "--edge-type=kind", "--motif=a-[up]b", "-q")
    assert len(ran.rows) == 1 and "'UP' and 'up' are two types" in ran.err


@pytest.mark.parametrize("header", ["", "source\ttarget\tweight\n"])
def test_a_sparsifiers_weights_are_never_taken_for_its_types(cli, header):
    Path("g").write_text("a b kin\nb c kin\nc a work\n")
    Path("s").write_text(header + "a\tb\t5\nb\tc\t5\nc\ta\t5\n")
    assert cli("verify-cuts", "g", "s", "--edge-type=3", "--epsilon=0.1").code == 1


@pytest.mark.parametrize("rows", [100, 9000])
def test_the_exact_name_of_a_column_wins_at_any_size(cli, rows):
    lines = (f"{k},{k + 1},y,{'xy'[k >= 10]},y\n" for k in range(rows))
    Path("g").write_text("source,target,Kind,kind,input_kind\n" + "".join(lines))
    assert count(cli, "g", "--edge-type=kind", "--motif=a-[x]b") == 10


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("source,target,weight,k\na,b,1,x\nb,c,1,y\nc,a,1,y\nd,e,1,y\ne,f,1,y\nd,f,1,y\n", 1),
        ("a b 1\nb c 1\nc a 1\nd e 1\ne f 1\nd f -1\n", 0),
    ],
)
def test_an_edge_has_the_types_that_it_states_or_else_the_originals(cli, text, code):
    rows = "a,b,1,x|y b,c,1,y c,a,1,y d,e,1,y e,f,1,y d,f,1,y"
    Path("g").write_text("\n".join(["source,target,weight,k", *rows.split()]))
    Path("s").write_text(text)
    flags = "--signed", "--edge-type=k", "--motif=a-[y]b,b-[y]c,c-[y]a", "--epsilon=0.1"
    ran = cli("verify-cuts", "g", "s", *flags)
    assert ran.code == code and "another sign or type" in ran.out


@pytest.mark.filterwarnings("ignore:1 edge with rows of different types")
def test_python_returns_all_types_of_a_repeated_edge():
    table = pandas.DataFrame({"source": [1, 2, 2], "target": [2, 1, 3], "k": ["x", "y", "y"]})
    multigraph = networkx.from_pandas_edgelist(
        table, edge_attr="k", create_using=networkx.MultiGraph
    )
    given = {"motif": "a-[y]b", "edge_type": "k"}
    for graph in table, multigraph, igraph.Graph.from_networkx(multigraph):
        assert api.count(api.sparsify(graph, keep=1, **given), **given) == 2


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight,sign\na,b,2,+\nb,c,3,-\na,c,1,+\n",
        "source,target,weight,sign\na,b,2,1\nb,c,-3,-1\na,c,1,\n",
        "source,target,sign\na,b,+\nb,c,-\na,c,+\n",
    ],
)
def test_signs_may_have_a_column_of_their_own(cli, text):
    Path("g").write_text(text)
    flags = "--signed", "--edge-type=sign"
    assert [x for _, x in cli("census", "g", *flags).rows] == ["0", "1", "0", "0"]
    flags += ("--motif=a-[-]b,b-c,a-c",)
    assert cli("sparsify", "g", *flags, "-o", "s.tsv").code == 0
    assert count(cli, "s.tsv", *flags) == 1
    assert cli("verify-cuts", "g", "s.tsv", *flags, "--epsilon=0.01").code == 0


@pytest.mark.parametrize(
    ("rows", "flags", "code", "message"),
    [
        ("a,b,1,-\n", "", 0, "no edge is negative"),
        ("a,b,-1,+\n", "--edge-type=sign", 2, "line 2: the edge 'a' - 'b' has a negative weight"),
        ("a,b,1,-\nb,c,1,dual\n", "--edge-type=sign", 2, "mixes signs with other types"),
    ],
)
def test_a_column_of_signs_is_never_passed_over_in_silence(cli, rows, flags, code, message):
    Path("g").write_text("source,target,weight,sign\n" + rows)
    ran = cli("census", "g", "--signed", "-q", *flags.split())
    assert ran.code == code and message in ran.err


@pytest.mark.parametrize(
    ("motif", "note"),
    [
        ("KC-PN", "write a:KC"),
        ("a:PN-x,a-b", 'write "PN-x"'),
        ('a:"PN-x"-b:KC', ""),
        ("KC:KC-b", ""),
    ],
)
def test_a_type_in_the_wrong_place_gets_a_note(cli, motif, note):
    Path("g").write_text("a b\nb c\n")
    Path("v").write_text("id,t\na,KC\nb,PN\nc,PN-x\n")
    ran = cli("enumerate", "g", "--vertices=v", "--motif", motif, "-q")
    assert ran.code == 0 and note in ran.err and bool(ran.err) == bool(note)
