import json
from itertools import combinations
from pathlib import Path

import brute
import networkx
import pandas
import pytest

from motifsparse_cli import api
from motifsparse_cli.motifs.pattern import parse_motifs


def save(graph, name="g"):
    rows = zip(graph.u.tolist(), graph.v.tolist(), graph.w.tolist(), strict=True)
    Path(name).write_text("".join(f"{u}\t{v}\t{w}\n" for u, v, w in rows))


def asked(cli, *arguments):
    ran = cli("cut", *arguments, "--report", "r.json")
    return ran.rows, json.loads(Path("r.json").read_text())


def least_cut(value, n, sources, sinks):
    free = [x for x in range(n) if x not in sources + sinks]
    return min(value({*sources, *x}) for k in range(len(free) + 1) for x in combinations(free, k))


@pytest.mark.parametrize(
    "choice",
    ["edge", "triangle", "wedge", "cycle4", "ffl", "bifan", "paw induced", "triangle cycle4 edge"],
)
@pytest.mark.parametrize("spread", [0.5, 12])
def test_a_minimum_cut_is_the_least_of_all(cli, choice, spread):
    names, induced = choice.removesuffix(" induced").split(), choice.endswith("induced")
    motifs = parse_motifs(names, False)
    graph = brute.random_graph(1, 9, 0.6, motifs[0].directed, spread)
    save(graph)
    found = [brute.instances(graph, motif, induced) for motif in motifs]

    def value(side):
        return sum(brute.cut_value(each, graph.w, side) for each in found)

    flags = [f"--motif={name}" for name in names] + ["--induced"] * induced
    rows, facts = asked(cli, "g", *flags, "--from", 0, "--from", 1, "--to", 7, "--to", 8)
    side = {int(x) for (x,) in rows}
    (answer,) = facts["queries"]
    assert side >= {0, 1} and not side & {7, 8} and answer["size"] == len(side)
    least = pytest.approx(least_cut(value, 9, [0, 1], [7, 8]), rel=1e-9, abs=0)
    assert value(side) == least and answer["cut"] == answer["lower_bound"] == least
    volumes = [
        sum(brute.weight(e, graph.w) * len(x & part) for own in found for e, x in own.items())
        for part in (side, set(range(9)) - side)
    ]
    assert answer["conductance"] == pytest.approx(value(side) / min(volumes))


def test_a_hypergraph_has_its_own_cuts(cli):
    Path("g").write_text("a,b,c,d,e\t5\nd,e,f\t1\ne,g\t0.25\nf,g,h,i\t3\n")
    rows, facts = asked(cli, "g", "--hypergraph", "--from", "a", "--to", "i")
    assert (rows, facts["queries"][0]["cut"]) == ([[x] for x in "abcde"], 1.25)


@pytest.mark.parametrize("group", "abcd")
def test_planted_groups_are_found_from_inside(cli, samples, group):
    rows, _ = asked(cli, samples / "communities.txt", "--around", f"{group}0")
    assert len(rows) == {"a": 100, "b": 70, "c": 50, "d": 30}[group]
    assert {x[0] for (x,) in rows} == {group}


@pytest.mark.parametrize("kind", [[], ["--instances"], ["--motif=clique4", "--instances"]])
def test_a_sparsifier_gives_an_interval_that_holds_the_optimum(cli, kind):
    graph = brute.random_graph(0, 26, 0.8, spread=0.5)
    save(graph)
    rows = [f"{k} {k} from\n{k} {k + 8} from\n{k} {25 - k} to\nc{k} {k} around\n" for k in range(6)]
    Path("q").write_text("".join(rows))
    assert cli("sparsify", "g", *kind, "-o", "s.tsv").code == 0
    motif = [x for x in kind if "motif" in x]
    _, exact = asked(cli, "g", "--queries", "q", *motif)
    rows, facts = asked(cli, "g", "--queries", "q", "--using", "s.tsv", *kind)
    assert facts["sparsifier"]["error_found"] > 0.05
    found = brute.instances(graph, parse_motifs(["clique4" if motif else "triangle"], False)[0])
    for answer, best in zip(facts["queries"], exact["queries"], strict=True):
        side = {int(x) for name, x in rows if name == answer["query"]}
        assert answer["cut"] == pytest.approx(brute.cut_value(found, graph.w, side))
        if best["lower_bound"]:
            assert 0.3 * best["cut"] < answer["lower_bound"] < best["cut"] <= answer["cut"] + 1e-6
        else:
            assert answer["lower_bound"] is None


def test_the_lower_bound_allows_for_a_sparsifier_that_is_too_heavy(cli):
    Path("g").write_text("a b 10\nb c 9\n")
    Path("s").write_text("a b 11\nb c 12\n")
    _, facts = asked(cli, "g", "--motif=edge", "--from=a", "--to=c", "--using=s")
    (answer,) = facts["queries"]
    assert (answer["cut"], answer["lower_bound"]) == (10, pytest.approx(11 * 9 / 12))


def test_instances_that_do_not_fit_are_sparsified_first(cli, samples):
    flags = "--around", "c0", "--motif", "clique4", "--memory", "100M"
    ran = cli("cut", samples / "communities.txt", *flags)
    assert "sparsified first" in ran.err and sum(x[0] == "c" for (x,) in ran.rows) > 45
    assert len(ran.rows) < 55


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ash birch 1\nash pine 1\n", "no vertex 'pine'"),
        ("ash birch 1\nash oak 1\n", "no edge on 'ash', 'oak'"),
        ("ash birch 1\nbirch cedar 1\nash cedar 1\n", "loses or doubles a cut of triangle"),
    ],
)
@pytest.mark.parametrize("command", [["cut", "--around=ash"], ["cluster"]])
def test_what_is_no_sparsifier_is_refused(cli, samples, command, text, cause):
    Path("s").write_text(text)
    ran = cli(*command, samples / "tiny.txt", "--using", "s")
    assert ran.code == 2 and "not a sparsifier of this graph" in ran.err and cause in ran.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--around pine", "'pine' is not a vertex"),
        ("--from ash --to ash", "'ash' is on both sides"),
        ("--from ash --to yew", "'yew' is in no triangle"),
        ("--from ash", "give --from with --to"),
        ("--around ash --to oak", "give --from with --to"),
        ("--around ash --instances", "what kind of file --using"),
    ],
)
def test_a_bad_question_is_refused(cli, samples, flags, message):
    ran = cli("cut", samples / "tiny.txt", *flags.split(), "-o", "side")
    assert ran.code == 2 and message in ran.err and not Path("side").exists()


def test_bad_queries_do_not_stop_the_others(cli, samples):
    rows = "1,pine,around 2,ash,from 2,ash,to 3,yew,around 4,ash,from =5,fir,from =5,yew,from"
    Path("q.csv").write_text("query,vertex,role\n" + "\n".join([*rows.split(), "=5,ash,to"]))
    flags = "--queries", "q.csv", "-o", "a.csv", "--report", "-", "-q"
    ran = cli("cut", samples / "tiny.txt", *flags)
    assert ran.code == 0 and ran.err.count("No answer") == 4 and "q.csv, line 2" in ran.err
    assert [x["cut"] for x in json.loads(ran.out)["queries"]] == [None] * 4 + [3]
    assert Path("a.csv").read_text() == "query,vertex\n'=5,fir\n'=5,yew\n"


@pytest.mark.parametrize(
    "text",
    [
        "#1 ash from\n#1 oak to\n",
        "# made by hand\nRole;note;Vertex;Query\r\nFROM;;ash;#1\r\nto;x;oak;#1\r\n",
        '\ufeff"","query","vertex","role"\n"1","#1","ash","from"\n"2","#1","oak","to"\n',
        "#query\tvertex\trole\n#1\tash\tfrom\n# 1\telm\tfrom\n#1\toak\tto\n",
    ],
)
def test_queries_come_in_any_dialect(cli, samples, text):
    Path("q").write_text(text)
    assert cli("cut", samples / "tiny.txt", "--queries", "q").rows == [["#1", "ash"]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 ash from\n1 oak towards\n", "line 2: the role 'towards'"),
        ("1 ash from\n1 oak\n", "line 2: 2 fields"),
        ("1 ash from\n1 oak to 3\n", "line 2: 4 fields"),
        ("query,vertex,role\n", "no queries"),
        ("1 pine around\n", "no query can be answered"),
    ],
)
def test_a_bad_table_is_refused(cli, samples, text, message):
    Path("q").write_text(text)
    ran = cli("cut", samples / "tiny.txt", "--queries", "q")
    assert ran.code == 2 and message in ran.err


def test_threads_change_no_answer(cli, samples):
    Path("q").write_text("".join(f"{g}{k} {g}{k} around\n" for g in "abcd" for k in range(10)))
    flags = samples / "communities.txt", "--queries", "q", "--threads"
    assert asked(cli, *flags, 1) == asked(cli, *flags, 3)


def test_python_takes_any_vertex_and_a_table_of_queries():
    grid = networkx.grid_2d_graph(4, 4)
    answer = api.cut(grid, "edge", from_=(0, 0), to=[(3, 3), (2, 2)])
    assert answer == api.Answer(frozenset({(0, 0)}), 2, 1, 2, None)
    rows = [(1, (1, 1), "from"), (1, (0, 0), "to"), (2, "nowhere", "around")]
    with pytest.warns(UserWarning, match="'nowhere' is not a vertex"):
        found = api.cut(
            grid, "edge", queries=pandas.DataFrame(rows, columns=["query", "vertex", "role"])
        )
    assert (found[1].cut, found[2].cut, found.facts["queries"][0]["query"]) == (2, None, 1)
    with pytest.raises(api.InputError, match="not a vertex"):
        api.cut(grid, "edge", around="nowhere")


def test_python_searches_on_a_sparsifier_in_whole_numbers(samples, tmp_path):
    graph = api.read(samples / "communities.txt")
    small = api.sparsify(graph, integer=True)
    assert small["scale"] != 1 and all(w.is_integer() for w in small.es["weight"])
    answer = api.cut(graph, from_="d0", to="a0", using=small)
    assert answer.lower_bound < api.cut(graph, from_="d0", to="a0").cut <= answer.cut
    api.write(small, tmp_path / "small.graphml")
    assert api.verify(graph, api.read(tmp_path / "small.graphml"), epsilon=0.3).verdict == "proved"


def test_an_edge_beside_a_directed_motif_is_sparsified_as_an_arc(cli):
    save(brute.random_graph(0, 40, 0.5, directed=True))
    ran = cli("cut", "g", "--motif=edge", "--motif=bifan", "--from=0", "--to=1", "--memory=3M")
    assert ran.code == 0 and "sparsified first" in ran.err


def test_a_sparsifier_in_whole_numbers_needs_its_scale(cli, samples):
    ran = cli("sparsify", samples / "tiny.txt", "--integer", "-o", "s.tsv", "--report", "-")
    flags = "cut", samples / "tiny.txt", "--from=ash", "--to=oak", "--using=s.tsv"
    assert "give the --scale" in cli(*flags).err
    assert cli(*flags, "--scale", json.loads(ran.out)["scale"]).code == 0
