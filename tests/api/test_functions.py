"""The functions against the commands, and their docstrings."""

import doctest
import inspect
import re
from collections import Counter

import brute
import igraph
import networkx
import pytest

from motifsparse_cli import api
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner

FUNCTIONS = [x for x in map(vars(api).get, api.__all__) if inspect.isfunction(x)]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_a_docstring_has_every_parameter_and_a_true_example(function, samples, monkeypatch):
    monkeypatch.chdir(samples.parent)
    parameters = re.search(r"(?s)Parameters\n(.*)Returns\n", function.__doc__)[1]
    assert {*inspect.signature(function).parameters} <= {*re.findall(r"\w+", parameters)}
    (example,) = doctest.DocTestFinder().find(function, globs=dict(vars(api)))
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed


def test_running_out_of_memory_is_a_limit_error(monkeypatch):
    monkeypatch.setattr(Planner, "instances", lambda *_, **__: bytearray(1 << 62))
    with pytest.raises(api.LimitError, match="ran out of memory; a lower memory="):
        api.count(igraph.Graph.Full(4))


@pytest.mark.parametrize("name", ["edge", "wedge", "cycle4", "clique4", "ffl", "M7"])
@pytest.mark.parametrize("induced", [False, True])
def test_instances_and_vertex_weights_are_those_of_brute_force(name, induced):
    motif = parse_motif(name)
    ours = brute.random_graph(5, 9, 0.65, motif.directed)
    graph = igraph.Graph(9, list(zip(ours.u, ours.v, strict=True)), motif.directed)
    graph.es["weight"] = ours.w
    found = brute.instances(ours, motif, induced)
    expected = Counter()
    for edges, vertices in found.items():
        expected.update(dict.fromkeys(vertices, brute.weight(edges, ours.w)))
    listed = Counter()
    for vertices, weight in api.instances(graph, name, induced=induced):
        listed.update(dict.fromkeys(vertices, weight))
    assert found and api.count(graph, name, induced=induced) == len(found)
    assert listed == pytest.approx(expected)
    weighed = api.weigh(graph, name, induced=induced, per="vertex")
    assert weighed == pytest.approx({x: expected[x] for x in range(9)})


@pytest.mark.parametrize(
    ("command", "call"),
    [
        ("weigh --per vertex", lambda graph: api.weigh(graph, per="vertex").items()),
        ("strength --exact", lambda graph: api.strength(graph, exact=True)),
        ("strength --per instance", lambda graph: api.strength(graph, per="instance")),
        ("census --samples 50 --seed 2", lambda graph: api.census(graph, samples=50, seed=2)),
        ("census --null 5", lambda graph: api.census(graph, null=5)),
        ("cluster", lambda graph: api.cluster(graph).items()),
        ("cluster --method partition", lambda x: api.cluster(x, method="partition").items()),
    ],
)
def test_a_function_gives_what_its_command_does(cli, samples, command, call):
    def value(text):
        if text[0].isalpha():
            return None if text == "NA" else text
        return pytest.approx(float(text), rel=1e-4)

    rows = cli(*command.split(), samples / "tiny.txt").rows
    found = call(api.read(samples / "tiny.txt"))
    expected = [tuple(map(value, row)) for row in rows]
    assert list(map(tuple, found)) == expected


def test_the_null_model_keeps_sides():
    graph = networkx.davis_southern_women_graph()
    assert api.census(graph, "triangle", null=5)[-1].mean == 0
    bare = networkx.Graph(graph.edges)
    assert api.census(bare, "triangle", null=5)[-1].mean > 0
    assert api.census(bare, "triangle", null=5, sides=graph.graph["top"])[-1].mean == 0


def test_clusters_are_judged_against_the_truth():
    graph = networkx.karate_club_graph()
    found = api.cluster(graph, "edge", truth=dict(graph.nodes(data="club")))
    agreement = igraph.compare_communities(
        list(found.values()), [int(x == "Officer") for _, x in graph.nodes(data="club")], "nmi"
    )
    assert found.facts["truth"]["nmi"] == pytest.approx(agreement) and agreement > 0.7


def test_progress_is_shown_only_on_request(capfd):
    graph = igraph.Graph.Full(12)
    stages = []
    api.sparsify(graph, keep=0.6, progress=lambda stage, fraction: stages.append(stage))
    assert any(stage.startswith("Thinning") for stage in stages) and capfd.readouterr() == ("", "")
    api.sparsify(graph, keep=0.6, progress=True)
    assert "Thinning" in capfd.readouterr().err


@pytest.mark.parametrize(
    ("function", "options", "said"),
    [
        (api.instances, {"limit": -1}, "limit must"),
        (api.count, {"motif": ["edge", "wedge"]}, "takes one motif"),
        (api.weigh, {"per": "node"}, "per must be one of edge, vertex"),
        (api.weigh, {"per": "vertex", "pairs": True}, "per='vertex' takes no pairs=True"),
        (api.strength, {"hypergraph": True}, "a list of vertex sets"),
        (api.census, {"null": 1}, "null must"),
        (api.census, {"null": 10**7 + 1}, "null must be a whole number from 2 to 10,000,000"),
        (api.compare, {"seeds": 1001}, "seeds must be a whole number from 1 to 1,000"),
        (api.count, {"threads": 1025}, "threads must"),
        (api.census, {"null": 5, "sides": [99]}, "sides must"),
        (api.cluster, {"imbalance": 0.1}, "are for method='partition'"),
        (api.cluster, {"truth": [0, 1]}, "truth must"),
        (api.cluster, {"seed": None}, "seed must"),
        (api.compare, {"keep": [0.5, 7]}, "keep must"),
        (api.sparsify, {"progress": "yes"}, "progress must"),
        (api.count, {"induced": "no"}, "induced must be True or False"),
    ],
)
def test_a_wrong_argument_is_named(function, options, said):
    with pytest.raises(api.InputError, match=said):
        function(igraph.Graph.Full(5), **options)
