import json
from itertools import combinations
from pathlib import Path

import brute
import numpy as np
import pytest

from motifsparse_cli.analysis.clustering import MotifClusters, agreement
from motifsparse_cli.cuts import model as cut_model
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
    monkeypatch.setattr(cut_model, "MAX_LISTED", listed)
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

    model = MotifClusters(graph, motif, Planner(executor), 0, induced)
    clusters = model.spectral(2)
    best = min(conductance(set(order[:k].tolist())) for k in range(1, 10))
    assert conductance(set(np.flatnonzero(clusters).tolist())) == pytest.approx(best)
    assert model.conductances(clusters, 2) == pytest.approx([best, best])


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
