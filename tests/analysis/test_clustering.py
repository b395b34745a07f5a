import json
from itertools import combinations
from pathlib import Path

import brute
import numpy as np
import pytest

from motifsparse_cli.analysis import motif_cuts
from motifsparse_cli.analysis.clustering import agreement
from motifsparse_cli.analysis.spectral import SpectralClusters
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner


@pytest.mark.parametrize("listed", [0, 10**6])
@pytest.mark.parametrize(
    ("name", "induced"),
    [(name, False) for name in ("edge", "triangle", "ffl", "cycle4", "clique4")]
    + [(name, True) for name in ("ffl", "M9", "paw")],
)
def test_the_sweep_is_the_best_prefix_on_true_instances(
    executor, monkeypatch, name, induced, listed
):
    monkeypatch.setattr(motif_cuts, "MAX_LISTED", listed)
    motif = parse_motif(name)
    graph = brute.random_graph(0, 10, 0.65 if induced else 0.9, motif.directed)
    found, pairs = brute.instances(graph, motif, induced), np.zeros((10, 10))
    for (u, v), weight in brute.pair_sums(found, graph.w).items():
        pairs[u, v] = pairs[v, u] = weight
    root = np.sqrt(pairs.sum(1))
    order = np.argsort(np.linalg.eigh(pairs / root / root[:, None])[1][:, -2] / root)

    def conductance(side):
        volumes = [
            sum(brute.weight(e, graph.w) * len(vertices & part) for e, vertices in found.items())
            for part in (side, set(range(10)) - side)
        ]
        return brute.cut_value(found, graph.w, side) / min(volumes)

    cuts = motif_cuts.MotifCuts(graph, [motif], induced, Planner(executor))
    clusters = SpectralClusters(cuts, 0).divide(2)
    best = min(conductance(set(order[:k].tolist())) for k in range(1, 10))
    assert conductance(set(np.flatnonzero(clusters).tolist())) == pytest.approx(best)
    assert cuts.conductances(clusters) == pytest.approx([best, best])


def test_planted_groups_are_found(cli, samples):
    Path("truth").write_text("".join(f"{g}{i} {g}\n" for g in "abcd" for i in range(100)))
    ran = cli(
        "cluster",
        samples / "communities.txt",
        "--clusters",
        4,
        "--truth",
        "truth",
        "--report",
        "r.json",
    )
    assert {(vertex[0], cluster) for vertex, cluster in ran.rows} == set(
        zip("abcd", "0123", strict=True)
    )
    assert json.loads(Path("r.json").read_text())["truth"] == pytest.approx(
        {"vertices": 250, "nmi": 1, "ari": 1}
    )


@pytest.mark.parametrize(
    "flags", ["", "--method tectonic --threshold 0.2", "--method jaccard --threshold 0.3"]
)
def test_vertices_in_no_instance_are_unassigned(cli, flags):
    edges = [*combinations("abcdef", 2), *combinations("vwxyz", 2), "av", "aw", "zq"]
    Path("g").write_text("".join(f"{u} {v}\n" for u, v in edges))
    expected = dict.fromkeys("abcdef", "0") | dict.fromkeys("vwxyz", "1") | {"q": "-1"}
    assert dict(cli("cluster", "g", *flags.split()).rows) == expected


def test_components(cli):
    edges = [*combinations("abcdefghij", 2), *combinations("klmnopqrs", 2), *combinations("xyz", 2)]
    Path("g").write_text("".join(f"{u} {v}\n" for u, v in edges))
    ran = cli("cluster", "g")
    assert [cluster for _, cluster in ran.rows] == ["0"] * 10 + ["1"] * 9 + ["2"] * 3
    assert "more clusters than asked for" in ran.err
    assert len({cluster for _, cluster in cli("cluster", "g", "--clusters", 19).rows}) == 20
    assert cli("cluster", "g", "--clusters", 20).code == 2


def test_agreement_on_a_case_worked_by_hand():
    scores = agreement(np.array([0, 0, 1, 1, -1, 1]), np.array([0, 0, 0, 1, 1, -1]))
    entropy = -(0.75 * np.log2(0.75) + 0.25 * np.log2(0.25))
    assert scores == pytest.approx(
        {"vertices": 4, "nmi": 2 * (entropy - 0.5) / (1 + entropy), "ari": 0}
    )


def test_induced_instances_leave_out_a_clique(cli):
    edges = [*combinations("abcd", 2), "vw", "wx", "xy", "yz"]
    Path("g").write_text("".join(f"{u} {v}\n" for u, v in edges))
    found = dict(cli("cluster", "g", "--motif", "wedge", "--induced", "--report", "r.json").rows)
    assert {vertex for vertex, cluster in found.items() if cluster == "-1"} == set("abcd")
    facts = json.loads(Path("r.json").read_text())
    assert (facts["motif"], facts["induced"], facts["input"]["edges"]) == ("wedge", True, 10)


def clique(name, size, weight=1):
    return [(f"{name}{a}", f"{name}{b}", weight) for a, b in combinations(range(size), 2)]


def attachment(heavy, light, weight=1):
    """One triangle, with two vertices in the light group."""
    return [(f"{heavy}0", f"{light}{k}", weight) for k in (1, 2)]


def groups_found(cli, edges, count):
    """Each cluster, as the names of the groups that it has vertices of."""
    Path("g").write_text("".join(f"{u} {v} {w}\n" for u, v, w in edges))
    found = {}
    for vertex, cluster in cli("cluster", "g", "--clusters", count).rows:
        found.setdefault(cluster, set()).add(vertex[0])
    return sorted("".join(sorted(names)) for names in found.values())


@pytest.mark.parametrize("light", [1, 0.1, 1e-6])
@pytest.mark.parametrize("is_attached", [False, True])
def test_light_groups_are_clusters(cli, light, is_attached):
    edges = clique("a", 7) + clique("b", 7, light) + is_attached * attachment("a", "b", light)
    assert groups_found(cli, edges, 2) == ["a", "b"]
    edges += clique("c", 6, light**2) + clique("d", 9, light)
    assert groups_found(cli, edges, 4) == ["a", "b", "c", "d"]


def test_a_light_component_counts_before_a_heavy_one_is_cut(cli):
    edges = clique("a", 7) + clique("b", 7) + attachment("a", "b") + clique("c", 7, 0.01)
    assert groups_found(cli, edges, 2) == ["ab", "c"]
    assert groups_found(cli, edges, 3) == ["a", "b", "c"]


@pytest.mark.parametrize("weight", [0.001, 1, 1000])
def test_stray_triangles_use_up_no_cluster(cli, weight):
    edges = clique("a", 12) + clique("b", 12) + attachment("a", "b")
    edges += clique("x", 3, weight) + clique("y", 3, weight)
    assert groups_found(cli, edges, 2) == ["a", "b", "x", "y"]


def test_small_groups_count_before_a_clique_is_cut(cli):
    edges = clique("a", 40) + clique("b", 5) + clique("c", 5) + attachment("b", "c")
    assert groups_found(cli, edges, 2) == ["a", "bc"]
    assert groups_found(cli, edges, 3) == ["a", "b", "c"]
