import json
import sys
from collections import Counter
from itertools import combinations
from pathlib import Path

import brute
import igraph
import numpy as np
import pytest

from motifsparse_cli.analysis.partition import refinement
from motifsparse_cli.analysis.partition.refinement import Refinement, motif_cut
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime.helpers import Helper

PARTITION = "--method", "partition"


def brute_cut(found, w, parts):
    return sum(brute.weight(e, w) for e, at in found.items() if len({parts[x] for x in at}) > 1)


def case(name, executor, seed=0):
    motif = parse_motif(name)
    graph = brute.random_graph(seed, 10, 0.6, motif.directed)
    return graph, Planner(executor).instances(graph, motif), brute.instances(graph, motif)


def write_cliques(sizes):
    """In a ring, each joined to the next by one triangle. A last vertex is in none."""
    edges = [
        (f"{g}.{a}", f"{g}.{b}") for g, n in enumerate(sizes) for a, b in combinations(range(n), 2)
    ]
    edges += [(f"{g}.0", f"{(g + 1) % len(sizes)}.{x}") for g in range(len(sizes)) for x in (1, 2)]
    Path("g").write_text("".join(f"v{a} v{b}\n" for a, b in edges) + "v0.0 loose\n")


@pytest.mark.parametrize("few", [0, refinement.FEW])
@pytest.mark.parametrize("name", ["triangle", "cycle4", "ffl"])
def test_the_cut_is_that_of_brute_force(executor, monkeypatch, name, few):
    monkeypatch.setattr(refinement, "FEW", few)
    graph, instances, found = case(name, executor)
    parts = np.arange(10, dtype=np.int32) // 4
    assert motif_cut(instances, graph.w, parts) == pytest.approx(brute_cut(found, graph.w, parts))


def test_a_light_cut_is_not_lost_in_a_subtraction(executor, monkeypatch):
    monkeypatch.setattr(refinement, "FEW", 0)
    graph = brute.graph_of([(0, 1), (1, 2), (0, 2), (2, 3), (1, 3)], [1, 1, 1, 1e-10, 1e-10])
    instances = Planner(executor).instances(graph, parse_motif("triangle"))
    cut = motif_cut(instances, graph.w, np.array([0, 0, 0, 1], np.int32))
    assert cut / 1e-20 == pytest.approx(1)


@pytest.mark.parametrize("name", ["edge", "triangle", "cycle4", "ffl"])
@pytest.mark.parametrize("seed", range(3))
def test_refinement_ends_where_no_allowed_move_helps(executor, name, seed):
    graph, instances, found = case(name, executor, seed)
    start = np.arange(10, dtype=np.int32) % 3
    refining = Refinement(instances, graph.w, start, np.ones(10, int), largest=5)
    refining.improve(np.inf)
    parts, sizes = refining.parts, np.bincount(refining.parts, minlength=3)
    cut = brute_cut(found, graph.w, parts)
    assert cut < brute_cut(found, graph.w, start) and 1 <= sizes.min() <= sizes.max() <= 5
    for vertex, part in np.ndindex(10, 3):
        if sizes[part] < 5 and sizes[parts[vertex]] > 1:
            moved = np.where(np.arange(10) == vertex, part, parts)
            assert brute_cut(found, graph.w, moved) >= cut * (1 - 1e-8)


def test_planted_parts_are_found(cli):
    write_cliques([6] * 4)
    ran = cli("cluster", "g", *PARTITION, "--clusters", 4, "--report", "r.json")
    parts = dict(ran.rows)
    assert parts.pop("loose") == "-1"
    assert len({(name[1], part) for name, part in parts.items()}) == len(set(parts.values())) == 4
    facts = json.loads(Path("r.json").read_text())
    assert (facts["cut"], facts["total"], facts["epsilon"]) == (4, 84, None)


@pytest.mark.parametrize(("imbalance", "sizes"), [(0, [8, 8, 8]), (0.5, [12, 6, 6])])
def test_imbalance_limits_the_parts(cli, imbalance, sizes):
    write_cliques([12, 6, 6])
    rows = cli("cluster", "g", *PARTITION, "--clusters", 3, "--imbalance", imbalance).rows
    assert [Counter(part for _, part in rows)[str(k)] for k in range(3)] == sizes


def test_no_part_is_empty_however_large_the_imbalance(cli):
    write_cliques([5, 5, 5])
    rows = cli("cluster", "g", *PARTITION, "--clusters", 6, "--imbalance", 10).rows
    assert {part for _, part in rows} == {"-1", *"012345"}


def test_a_sampled_partition_is_measured_on_the_original_and_repeats(cli, samples):
    command = "cluster", samples / "communities.txt", *PARTITION, "--clusters", 5
    ran = cli(*command, "--report", "r.json")
    assert cli(*command, "--threads", 1).out == ran.out
    graph = igraph.Graph.Read_Ncol(str(samples / "communities.txt"), directed=False)
    a = np.array(graph.get_adjacency(attribute="weight").data)
    parts = np.array([dict(ran.rows)[name] for name in graph.vs["name"]])
    total, uncut = (np.trace(x @ x @ x) / 6 for x in (a, a * (parts == parts[:, None])))
    facts = json.loads(Path("r.json").read_text())
    assert (facts["cut"], facts["total"]) == pytest.approx((total - uncut, total))
    assert facts["hyperedges"] < facts["instances"] / 20 and facts["refined"]
    assert max(facts["sizes"]) <= facts["largest_allowed"] == 51


def test_induced_instances_are_sampled_too(cli, monkeypatch):
    monkeypatch.setattr("motifsparse_cli.analysis.partition.parts.FEW_PINS", 0)
    graph = brute.random_graph(0, 16, 0.5)
    rows = zip(graph.u, graph.v, graph.w, strict=True)
    Path("g").write_text("".join(f"{u} {v} {w}\n" for u, v, w in rows))
    flags = "--motif", "path4", "--induced", "--epsilon", 0.6, "--report", "r.json"
    parts = {int(x): part for x, part in cli("cluster", "g", *PARTITION, *flags).rows}
    facts = json.loads(Path("r.json").read_text())
    found = brute.instances(graph, parse_motif("path4"), induced=True)
    assert facts["cut"] == pytest.approx(brute_cut(found, graph.w, parts))
    assert (facts["epsilon"], facts["hyperedges"] < len(found) / 2) == (0.6, True)


def test_a_hypergraph_is_partitioned(cli, samples):
    flags = "--hypergraph", *PARTITION, "--clusters", 4, "--report", "r.json"
    parts = dict(cli("cluster", samples / "groups.txt", *flags).rows)
    assert len({(name[0], part) for name, part in parts.items()}) == 4
    lines = (samples / "groups.txt").read_text().split()
    cut = sum(len({name[0] for name in line.split(",")}) > 1 for line in lines)
    assert json.loads(Path("r.json").read_text())["cut"] == cut


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--method partition --clusters 7", "more than the 6 vertices"),
        ("--method partition --motif clique5", "no instance of clique5"),
        ("--imbalance 0", "are for --method partition"),
        ("--hypergraph --method jaccard", "--hypergraph or --using"),
    ],
)
def test_refusals(cli, samples, flags, said):
    ran = cli("cluster", samples / "tiny.txt", *flags.split())
    assert ran.code == 2 and said in ran.err


def test_a_missing_extra_is_named(cli, samples, monkeypatch):
    monkeypatch.setitem(sys.modules, "mtkahypar", None)
    ran = cli("cluster", samples / "tiny.txt", *PARTITION)
    assert ran.code == 2 and "pip install '.[partition]'" in ran.err


@pytest.mark.parametrize(("sizes", "said"), [([3, 3, 0], "lower"), ([4, 1, 1], "raise")])
def test_parts_of_the_wrong_sizes_are_refused(cli, samples, monkeypatch, sizes, said):
    monkeypatch.setattr(Helper, "call", lambda *_: np.arange(3).repeat(sizes))
    flags = "--method", "partition", "--clusters", 3, "--imbalance", 0.5
    ran = cli("cluster", samples / "tiny.txt", *flags)
    assert ran.code == 3 and f"{said} --imbalance" in ran.err


def test_an_imbalance_that_may_be_a_percentage_gets_a_note(cli, samples):
    ran = cli("cluster", samples / "tiny.txt", "--method", "partition", "--imbalance", 5)
    assert ran.code == 0 and "5% is 0.05" in ran.err
