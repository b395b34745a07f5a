import json
import warnings
from itertools import combinations
from pathlib import Path

import brute
import igraph
import networkx
import numpy as np
import pytest

from motifsparse_cli import api
from motifsparse_cli.analysis import null_model
from motifsparse_cli.analysis.null_model import Significance, most_over_represented
from motifsparse_cli.analysis.rewiring import Rewiring
from motifsparse_cli.analysis.triad_census import MAN_CODES, triad_census
from motifsparse_cli.errors import InputError, LimitError
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import Executor
from motifsparse_cli.runtime import executor as executor_module


def edges_of(graph):
    return list(zip(graph.u.tolist(), graph.v.tolist(), strict=True))


@pytest.mark.parametrize("density", [0.02, 0.1, 0.4, 0.9])
def test_triads_equal_igraph_and_networkx(executor, density):
    graph = brute.random_graph(1, 40, density, directed=True)
    ours = {MAN_CODES[name]: count for name, count in triad_census(graph, executor).items()}
    assert ours.items() <= networkx.triadic_census(networkx.DiGraph(edges_of(graph))).items()
    theirs = igraph.Graph(edges_of(graph), directed=True).triad_census()
    assert ours == {code: theirs[code] for code in ours} and len(ours) == 13


def test_each_name_counts_its_own_motif(executor):
    graph = brute.random_graph(2, 12, 0.45, directed=True)
    expected = {x: len(brute.instances(graph, parse_motif(x), True)) for x in MAN_CODES}
    assert triad_census(graph, executor) == expected


def test_the_figures_are_those_of_the_random_graphs(executor):
    graph = brute.random_graph(4, 25, 0.15, directed=True)
    planner = Planner(executor)
    rows, mixing = null_model.against_random_graphs(graph, True, [], planner, 7, 12)
    rewiring = Rewiring(graph, True, 7)
    made = [rewiring.random_graph(k) for k in range(12)]
    assert mixing[:2] == (12 * rewiring.tries, sum(sum(x.swaps) for x in made))
    graphs = [graph, *(x.graph for x in made)]
    real, *random = (
        igraph.Graph(edges_of(x), directed=True).triad_census()["030T"] for x in graphs
    )
    mean, deviation = np.mean(random), np.std(random, ddof=1)
    p = (1 + sum(x >= real for x in random)) / 13
    assert rows[4][1:] == pytest.approx((real, mean, deviation, (real - mean) / deviation, p))


def write(edges):
    Path("g").write_text("".join(f"v{u} v{v}\n" for u, v in edges))


def test_two_way_links_alone_make_no_pattern_stand_out(cli):
    edges = edges_of(brute.random_graph(5, 60, 0.15))
    arcs = edges + [(v, u) for u, v in edges]
    write(arcs)
    command = "census", "g", "--directed", "--null", 30, "--report", "r.json"
    assert "No pattern is clearly" in cli(*command).err
    assert json.loads(Path("r.json").read_text())["null_model"] == "mutual"
    told = cli(*command, "--null-model", "degrees").err
    assert "Most over-represented" in told and "but not two-way links" in told
    graph = igraph.Graph(arcs, directed=True)
    assert api.census(graph, directed=True, null=5)[4].mean == 0
    assert api.census(graph, directed=True, null=5, null_model="degrees")[4].mean > 0


@pytest.mark.parametrize(
    ("edges", "is_mixed"),
    [
        (list(combinations(range(20), 2))[3:-3], False),
        ([(a, b) for a, b in combinations(range(20), 2) if a + b < 20], False),
        ([(a, (a + step) % 40) for a in range(40) for step in (1, 2, 3)], True),
    ],
    ids=["near-complete", "nested", "ring"],
)
def test_a_warning_where_the_graphs_do_not_mix(cli, edges, is_mixed):
    write(edges)
    doubt = "may not have mixed"
    command = "census", "g", "--null", 5, "--report", "r.json", "--report", "r.html"
    told = cli(*command).err
    facts = json.loads(Path("r.json").read_text())
    page = Path("r.html").read_text()
    swaps = "{succeeded:,} of {tried:,} swaps succeeded".format(**facts["swaps"])
    assert swaps in told and swaps in page and facts["mixed"] == is_mixed
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        api.census(igraph.Graph(edges), null=5)
    in_python = "".join(str(x.message) for x in caught if x.filename == __file__)
    for text in (told, page, cli(*command, "-q").err, in_python):
        assert text.count(doubt) == (not is_mixed)


def test_an_unknown_null_model_is_refused():
    with pytest.raises(InputError, match="null_model must be one of mutual, degrees"):
        api.census(igraph.Graph.Ring(5), null=5, null_model="degree")


def test_a_random_graph_must_fit_the_budget():
    graph = brute.random_graph(0, 30, 0.3, directed=True)
    planner = Planner(Executor(1, 10_000))
    with pytest.raises(LimitError, match="making a random graph"):
        null_model.against_random_graphs(graph, True, [], planner, 0, 2)


def test_a_rare_or_likely_pattern_does_not_stand_out():
    rare = Significance("rare", 2, 0.01, 0.1, 19.9, 0.01)
    likely = Significance("likely", 90, 10, 8, 10, 0.2)
    plain = Significance("plain", 40, 7, 11, 3, 0.01)
    absent = Significance("absent from the random graphs", 9, 0, 0, None, 0.01)
    skewed = Significance("under the mean", 4, 8, 40, -0.1, 0.04)
    assert most_over_represented([rare, likely, skewed], 99) is None
    assert most_over_represented([rare, likely, plain], 99) is plain
    assert most_over_represented([plain, absent], 99) is absent


def test_too_few_random_graphs_name_no_pattern(cli, samples):
    command = "census", samples / "directed.txt", "--directed", "--null"
    assert "takes --null 19 or more" in cli(*command, 18).err
    assert "Most over-represented" in cli(*command, 19).err


def test_processes_do_not_change_the_result(cli, samples, monkeypatch):
    monkeypatch.setattr(executor_module, "HELPER_WORK", 1)
    monkeypatch.setattr(null_model, "TASK_WORK", 1)
    command = "census", samples / "directed.txt", "--directed", "--null", 4
    assert cli(*command, "--threads", 2).rows == cli(*command, "--threads", 1).rows
    assert cli(*command, "--threads", 1).rows != cli(*command, "--threads", 1, "--seed", 1).rows


def test_the_published_feed_forward_loops(cli, data):
    flags = "--null", 200, "--motif", "bifan", "--report", "r.json", "--report", "r.html"
    ran = cli("census", data / "ecoli.txt", *flags, "--plot", "p.svg")
    rows = {name: figures for name, *figures in ran.rows}
    count, mean, deviation, z, p = map(float, rows["M5"])
    assert count == 40 and 6 < mean < 8.5 and 2.5 < deviation < 3.6 and z > 8
    assert p == pytest.approx(1 / 201, rel=1e-4)
    assert rows["bifan"][0] == "203" and "--motif ffl" in ran.err and "030T" in ran.err
    facts = json.loads(Path("r.json").read_text())
    assert facts["most_over_represented"] == "M5" and facts["patterns"][4]["man"] == "030T"
    assert "030T" in Path("r.html").read_text() and "bifan" in Path("p.svg").read_text()


def test_a_bipartite_graph_gets_no_triangle_by_chance(cli):
    Path("g").write_text("".join(f"{a} {(a * b) % 11}\n" for a in range(1, 11) for b in (1, 2, 5)))
    rows = cli("census", "g", "--bipartite", "--null", 10, "--motif", "triangle").rows
    assert rows[-1] == ["triangle", "0", "0", "0", "NA", "1"]


def test_the_exact_census_is_offered_only_where_it_is_quicker(cli, samples):
    graph = samples / "communities.txt"
    assert "--exact would be quicker" in cli("census", graph).err
    assert "--exact" not in cli("census", graph, "--samples", 10).err


@pytest.mark.parametrize(
    "flags",
    ["--plot p.png", "--null 5 --samples 9", "--directed --delta 0.1", "--null-model degrees"],
)
def test_refusals(cli, samples, flags):
    assert cli("census", samples / "tiny.txt", *flags.split()).code == 2
