import json
from itertools import combinations
from pathlib import Path

import brute
import networkx
import numpy as np
import pytest

from motifsparse_cli import api
from motifsparse_cli.analysis import motif_cuts
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner


def clustered(cli, *arguments):
    ran = cli("cluster", *arguments, "--report", "r.json")
    return dict(ran.rows), json.loads(Path("r.json").read_text())


@pytest.mark.parametrize("listed", [0, 10**6])
@pytest.mark.parametrize("names", ["triangle", "wedge", "paw", "cycle4 edge"])
def test_every_cluster_has_its_true_conductance(executor, monkeypatch, names, listed):
    monkeypatch.setattr(motif_cuts, "MAX_LISTED", listed)
    graph = brute.random_graph(0, 10, 0.6)
    graph = graph.reweighted(graph.w * 16)
    motifs = list(map(parse_motif, names.split()))
    found = {e: x for motif in motifs for e, x in brute.instances(graph, motif).items()}
    clusters = np.array([0, 0, 0, 1, 1, -1, 2, 2, 0, 0])

    def conductance(side):
        volumes = [
            sum(brute.weight(e, graph.w) * len(x & part) for e, x in found.items())
            for part in (side, set(range(10)) - side)
        ]
        return brute.cut_value(found, graph.w, side) / min(volumes)

    cuts = motif_cuts.MotifCuts(graph, motifs, False, Planner(executor))
    expected = [conductance(set(np.flatnonzero(clusters == k).tolist())) for k in range(3)]
    assert cuts.conductances(clusters) == pytest.approx(expected)


@pytest.mark.parametrize("method", ["spectral", "leiden", "partition", "tectonic"])
def test_a_given_clustering_scores_as_when_it_was_found(cli, samples, method):
    flags = samples / "communities.txt", "--report", "-"
    found = json.loads(cli("cluster", *flags, "--method", method, "-o", "c.csv").out)
    scored = json.loads(cli("cluster", *flags, "--given", "c.csv", "-o", "d.csv").out)
    assert scored["conductances"] == pytest.approx(found["conductances"])
    assert len(found["conductances"]) == len(found["sizes"])
    assert Path("c.csv").read_text() == Path("d.csv").read_text()


def test_given_clusters_keep_their_names(cli, samples):
    Path("c").write_text("ash x\nbirch x\ncedar x\nfir y\noak y\nelm -1\n")
    rows, facts = clustered(cli, samples / "tiny.txt", "--given", "c")
    assert (facts["names"], facts["unassigned"], rows["elm"]) == (["x", "y"], 2, "-1")
    assert facts["conductances"] == pytest.approx([3 / 9, 3 / 6])


@pytest.mark.parametrize("kind", [[], ["--instances"]])
@pytest.mark.parametrize("method", ["spectral", "leiden", "partition"])
def test_clusters_from_a_sparsifier_are_scored_on_the_original(cli, samples, method, kind):
    graph = samples / "communities.txt"
    cli("sparsify", graph, *kind, "-o", "s.tsv")
    rows, facts = clustered(cli, graph, "--using", "s.tsv", *kind, "--method", method)
    scored = api.cluster(api.read(graph), given=rows)
    assert facts["conductances"] == pytest.approx(scored.facts["conductances"])
    assert facts["sparsifier"]["error_bound"] <= 0.3 and min(facts["conductances"]) < 0.1


def test_leiden_finds_planted_groups_and_more_at_a_higher_resolution():
    graph = networkx.planted_partition_graph(5, 20, 0.7, 0.05, seed=0)
    truth = {x: x // 20 for x in graph}
    assert api.cluster(graph, method="leiden", truth=truth).facts["truth"]["nmi"] == 1
    assert len(api.cluster(graph, method="leiden", resolution=10).facts["sizes"]) > 5


def test_the_largest_component_has_the_most_vertices(cli):
    light = [(f"a{u}", f"a{v}", 1) for u, v in networkx.barbell_graph(4, 0).edges]
    heavy = [(f"b{u}", f"b{v}", 9) for u, v in combinations(range(7), 2)]
    Path("g").write_text("".join(f"{u} {v} {w}\n" for u, v, w in light + heavy) + "z z 1\n")
    ran = cli("cluster", "g", "--motif=edge", "--largest-component", "--report=r.json")
    assert [x for _, x in ran.rows] == ["0"] * 4 + ["1"] * 4 + ["-1"] * 8
    assert "16 vertices" in ran.err
    assert json.loads(Path("r.json").read_text())["conductances"] == pytest.approx([1 / 13] * 2)


@pytest.mark.parametrize("ending", ["graphml", "gexf"])
def test_clusters_go_into_a_graph_file(cli, samples, ending):
    rows, _ = clustered(cli, samples / "tiny.txt")
    assert cli("cluster", samples / "tiny.txt", "-o", f"c.{ending}").code == 0
    graph = getattr(networkx, f"read_{ending}")(f"c.{ending}")
    assert dict(graph.nodes(data="cluster")) == {x: int(k) for x, k in rows.items()}
    assert graph.number_of_edges() == 10 and graph["oak"]["yew"]["weight"] == 4


def test_the_page_has_the_sweep_and_keeps_names_as_text(cli, samples):
    flags = samples / "tiny.txt", "--report", "c.html", "--plot", "c.svg"
    assert cli("cluster", *flags).code == 0 and "The sweep" in Path("c.html").read_text()
    Path("c").write_text("ash,<b>\nbirch,<b>\n")
    assert cli("cluster", *flags, "--given", "c").code == 0
    page = Path("c.html").read_text()
    assert "&lt;b&gt;" in page and "<b>" not in page and "The sweep" not in page


@pytest.mark.parametrize("flags", [[], ["--pairs"], ["--per=vertex"]])
def test_weights_of_several_motifs_add_up(cli, samples, flags):
    def weights(*names):
        rows = cli("weigh", samples / "tiny.txt", *flags, *(f"--motif={x}" for x in names)).rows
        return {frozenset(row[:-1]): float(row[-1]) for row in rows}

    one, other = weights("triangle"), weights("paw")
    expected = {key: one.get(key, 0) + other.get(key, 0) for key in one | other}
    assert weights("triangle", "paw") == pytest.approx(expected)


def test_a_report_names_its_input_and_options(cli, samples):
    _, facts = clustered(cli, samples / "tiny.txt", "--motif", "edge", "--seed", 3, "--threads", 1)
    assert (facts["command"], facts["file"]) == ("cluster", str(samples / "tiny.txt"))
    assert facts["options"].items() >= {"motif": ["edge"], "seed": 3, "clusters": None}.items()
    assert "threads" not in facts["options"]
