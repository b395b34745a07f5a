"""What a release has promised. These lists and the files in released/ only ever grow."""

import inspect
import json
from pathlib import Path

import pytest

from motifsparse_cli import api
from motifsparse_cli.cli.main import commands
from motifsparse_cli.formats.hypergraphs import read_hypergraph
from motifsparse_cli.formats.options import ReadOptions

FILES = Path(__file__).parent / "released"
SHARED = """-o --output --pipeline --seed --threads --memory --scheduler --format --delimiter
    --columns --header --no-header --encoding --decimal --unweighted --duplicates -q --quiet -v
    --verbose"""
CUTS = "--motif --directed --hypergraph --epsilon --report --plot"
FLAGS = {
    "enumerate": "--motif --directed --induced --count --limit",
    "weigh": "--motif --directed --induced --pairs --measure --truth --report",
    "strength": "--motif --directed --hypergraph --induced --exact --per",
    "sparsify": f"{CUTS} --keep --edges --method --theory --threshold --stream",
    "verify-cuts": f"{CUTS} --require-proof --cuts --json",
    "census": "--exact --samples --epsilon --delta",
    "cluster": "--motif --directed --induced --method --clusters --threshold --truth --report",
    "compare": f"{CUTS} --method --keep --seeds",
}
ARGUMENTS = {
    "read": "path format delimiter columns header encoding decimal unweighted duplicates",
    "weigh": "graph motif induced pairs weights threads",
    "sparsify": "graph motif epsilon keep edges method seed weights threads",
    "verify": "original sparsifier motif epsilon seed weights threads",
}
KEYS = {
    "sparsify g": "seed epsilon verdict output notes motifs method unused_edges",
    "verify-cuts g g": "seed epsilon verdict output notes motifs foreign_edges foreign_vertices",
    "weigh g": "seed measure motif induced pipeline",
    "cluster g": "seed method motif induced conductances sizes unassigned",
    "compare g --method uniform --seeds 1": "motif epsilon runs",
}
FLAGS_1_1 = {
    "enumerate": "",
    "weigh": "--per --attributes",
    "strength": "",
    "sparsify": "--require-proof --integer --attributes",
    "verify-cuts": "--scale",
    "census": "--motif --directed --null --report --plot",
    "cluster": "--hypergraph --imbalance --epsilon",
    "compare": "",
}
ARGUMENTS_1_1 = {
    "read": "hypergraph bipartite",
    "instances": "graph motif induced limit weights threads progress",
    "count": "graph motif induced threads progress",
    "weigh": "per measure seed progress",
    "strength": "graph motif exact per induced hypergraph weights threads progress",
    "sparsify": "require_proof theory threshold hypergraph progress",
    "verify": "require_proof cuts hypergraph progress",
    "census": "graph motif null sides exact samples epsilon delta seed threads progress",
    "cluster": """graph motif method clusters imbalance epsilon threshold truth induced seed
        hypergraph weights threads progress""",
    "compare": "graph motif method keep seeds seed hypergraph weights threads progress",
}
KEYS |= {
    "sparsify g --effort quick": "verdict",
    "sparsify g --integer": "scale worst_degree",
    "census g --null 2": "seed directed samples random_graphs most_over_represented patterns",
    "cluster g --method partition": """motif induced cut total imbalance largest_allowed instances
        hyperedges epsilon refined sizes unassigned""",
}
MOTIF_KEYS = """motif pipeline instances error_found error_bound bound_kind failure_probability
    spectral_bound worst_cut cuts"""


@pytest.mark.parametrize("name", FLAGS)
def test_flags_stay(name):
    present = {flag for x in commands.commands[name].params for flag in x.opts + x.secondary_opts}
    assert present >= {*FLAGS[name].split(), *SHARED.split()}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_arguments_stay(name):
    present = set(inspect.signature(getattr(api, name)).parameters)
    assert present >= {*ARGUMENTS[name].split(), "directed", "memory"}


@pytest.mark.parametrize("command", KEYS)
def test_json_keys_stay(cli, samples, command):
    Path("g").write_bytes((samples / "tiny.txt").read_bytes())
    facts = json.loads(cli(*command.split(), "-o", "result", "--report", "-").out)
    assert set(facts) >= {"schema", "version", "input", *KEYS[command].split()}
    for motif in facts.get("motifs", []):
        assert set(motif) >= set(MOTIF_KEYS.split())
        assert set(motif["worst_cut"]) >= {"vertices", "original", "sparsifier", "error", "family"}


@pytest.mark.parametrize("path", sorted(FILES.glob("*/graph.*")), ids=lambda path: path.name)
def test_written_graphs_open_whole(path):
    graph = api.read(path)
    assert [({*graph.vs[e.tuple]["name"]}, e["weight"]) for e in graph.es] == [
        ({"Zoë", "=1+1"}, 0.1),
        ({"=1+1", 'a, "b"'}, 2.5e-7),
        ({'a, "b"', "Zoë"}, 3),
        ({"007", "Zoë"}, 1e22),
    ]


@pytest.mark.parametrize("path", sorted(FILES.glob("*/hypergraph.*")), ids=lambda path: path.name)
def test_written_hypergraphs_open_whole(path):
    found = read_hypergraph(str(path), ReadOptions()).graph
    rows = [{found.labels[x] for x in row} for row in found.rows()]
    assert (rows, found.w.tolist()) == ([{"Zoë", "007", "a, b"}, {"007", "7"}], [0.1, 3])


@pytest.mark.parametrize("name", FLAGS_1_1)
def test_flags_of_1_1_stay(name):
    present = {flag for x in commands.commands[name].params for flag in x.opts + x.secondary_opts}
    assert present >= {*FLAGS_1_1[name].split(), "--bipartite", "--no-bipartite"}


@pytest.mark.parametrize("name", ARGUMENTS_1_1)
def test_arguments_of_1_1_stay(name):
    present = set(inspect.signature(getattr(api, name)).parameters)
    assert present >= {*ARGUMENTS_1_1[name].split(), "directed", "memory"}


@pytest.mark.parametrize("path", sorted(FILES.glob("*/whole.*")), ids=lambda path: path.name)
def test_scaled_graphs_open_in_their_own_units(path):
    graph = api.read(path)
    found = {frozenset(graph.vs[e.tuple]["name"]): e["weight"] for e in graph.es}
    ends = {"Zoë", "=1+1"}, {"=1+1", "007"}, {"007", "Zoë"}
    assert found == dict(zip(map(frozenset, ends), (0.25, 1.5, 3), strict=True))


@pytest.mark.parametrize("path", sorted(FILES.glob("*/instances.*")), ids=lambda path: path.name)
def test_written_instances_open_as_a_hypergraph(path):
    assert api.read(path, hypergraph=True) == {frozenset({"Zoë", "=1+1", "007"}): 1.125}


def test_names_since_1_1_stay(cli, samples):
    def flags(name):
        return {flag for x in commands.commands[name].params for flag in x.opts}

    assert all("--sheet" in flags(name) for name in FLAGS)
    assert "--truth-column" in flags("weigh") & flags("cluster")
    assert "--null-model" in flags("census")
    assert "sheet" in inspect.signature(api.read).parameters
    assert "null_model" in inspect.signature(api.census).parameters
    for command, keys in {
        "census --null 2": {"null_model", "mixed", "swaps"},
        "cluster --method partition": {"part_weights"},
    }.items():
        ran = cli(*command.split(), samples / "tiny.txt", "-o", "result", "--report", "-")
        assert set(json.loads(ran.out)) >= keys


SHARED_1_2 = "--vertices --vertex-type --edge-type --signed --sheet --bipartite --no-bipartite"
FLAGS_1_2 = dict.fromkeys(FLAGS, "") | {
    "enumerate": "--sample",
    "sparsify": "--effort --instances --induced",
    "verify-cuts": "--instances --induced",
    "cluster": """--resolution --largest-component --using --instances --scale --given
        --vertex-weight --attributes --plot""",
    "cut": """--motif --directed --hypergraph --induced --from --to --around --queries --using
        --instances --scale --report""",
}
TYPED = "vertices vertex_type edge_type signed pipeline"
ARGUMENTS_1_2 = dict.fromkeys(ARGUMENTS_1_1, TYPED) | {
    "read": "signed edge_type vertices attributes",
    "write": "graph path directed hypergraph weights attributes",
    "count": f"{TYPED} weights",
    "census": f"{TYPED} weights",
    "instances": f"{TYPED} sample seed",
    "sparsify": f"{TYPED} instances induced integer effort",
    "verify": f"{TYPED} instances induced scale",
    "cluster": f"{TYPED} resolution largest_component using instances given vertex_weight",
    "cut": f"""{TYPED} graph motif from_ to around queries using instances induced seed directed
        hypergraph weights threads memory progress""",
}
KEYS_1_2 = {
    "cut --around ash": "motif induced sparsifier queries",
    "cluster --method leiden": "resolution conductances sparsifier",
    "census --signed": "balanced_share",
    "sparsify --instances": "kept induced",
}


@pytest.mark.parametrize("name", FLAGS_1_2)
def test_flags_of_1_2_stay(name):
    present = {flag for x in commands.commands[name].params for flag in x.opts + x.secondary_opts}
    assert present >= {*FLAGS_1_2[name].split(), *SHARED.split(), *SHARED_1_2.split()}


@pytest.mark.parametrize("name", ARGUMENTS_1_2)
def test_arguments_of_1_2_stay(name):
    assert set(inspect.signature(getattr(api, name)).parameters) >= {*ARGUMENTS_1_2[name].split()}


@pytest.mark.parametrize("command", KEYS_1_2)
def test_json_keys_of_1_2_stay(cli, samples, command):
    ran = cli(*command.split(), samples / "tiny.txt", "-o", "result", "--report", "-")
    facts = json.loads(ran.out)
    assert set(facts) >= {"command", "file", "options", "input", *KEYS_1_2[command].split()}
    for answer in facts.get("queries", []):
        assert set(answer) >= {"query", "size", "cut", "conductance", "lower_bound", "error"}


@pytest.mark.parametrize("path", sorted(FILES.glob("*/typed.*")), ids=lambda path: path.name)
def test_written_signs_and_types_open_whole(path):
    graph = api.read(path, signed=True, edge_type="kind")
    assert [({*graph.vs[e.tuple]["name"]}, e["weight"], e["kind"]) for e in graph.es] == [
        ({"Zoë", "=1+1"}, -0.25, "=x"),
        ({"=1+1", "007"}, 3, "07|y"),
        ({"007", "Zoë"}, -1e22, None),
    ]
