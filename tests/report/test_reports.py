"""HTML reports and plots, against brute force and a real parser."""

import gzip
import hashlib
import json
import re
from html.parser import HTMLParser
from pathlib import Path

import brute
import numpy as np
import pytest

from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.report.figure import Axis
from motifsparse_cli.runtime import extras
from motifsparse_cli.verify.overlay import Overlay, check_overlay


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.texts = [], set(), []
        self.feed(Path(path).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, text):
        if text.strip() and self.tags[-1] not in ("style", "title"):
            self.texts.append(text)


def test_the_page_tells_what_the_json_does(cli, samples):
    data = gzip.compress((samples / "directed.txt").read_bytes())
    Path("g.gz").write_bytes(data)
    command = "sparsify", "g.gz", "--motif", "ffl", "--seed", 7, "--report"
    assert cli(*command, "r.html").rows == cli(*command, "r.json").rows
    page, facts = Page("r.html"), json.loads(Path("r.json").read_text())
    assert page.texts[0] == "Proved: every ffl cut is within 30% of the original."
    (motif,) = facts["motifs"]
    assert motif["instances"]["input"] == int(cli("enumerate", *command[1:4], "--count").out)
    for number in (facts["output"]["edges"], *motif["instances"].values()):
        assert f"{number:,}" in page.texts
    assert f"{100 * motif['error_found']:.3g}%" in page.texts
    assert "motifsparse sparsify g.gz --motif ffl --seed 7 --report r.html" in page.texts
    assert f"{hashlib.sha256(data).hexdigest()}  g.gz" in page.texts
    assert page.tags.count("circle") > 100
    assert not {"src", "href"} & page.attributes and "url(" not in Path("r.html").read_text()


def test_labels_and_file_names_stay_text(cli):
    label, name = "<script>alert(1)</script>", "<img src=x>.txt"
    Path(name).write_text(f"{label}\tb\nb\tc\nc\t{label}\n")
    Path("s.txt").write_text(f"{label}\tb\t3\nb\tc\t1\nc\t{label}\t1\n{label}\t<b>\t1\n")
    ran = cli(
        "verify-cuts", name, "s.txt", "--motif", "edge", "--epsilon", 0.1, "--report", "r.html"
    )
    page = Page("r.html")
    assert ran.code == 1 and page.texts[0].startswith("Violated: one edge cut has weight only")
    assert not {"script", "img", "b"} & set(page.tags)
    assert any(label in text for text in page.texts)


@pytest.mark.parametrize(
    ("flags", "opening"),
    [
        (["--keep", 0.5], r"Every hypergraph cut is within [\d.]+%; the worst found is off by"),
        (["--epsilon", 0.1], "Undecided: no hypergraph cut over 10% was found"),
        (["--stream", "--epsilon", 0.5, "--memory", "8M"], "(Undecided|Proved)"),
    ],
)
def test_other_verdicts(cli, samples, flags, opening):
    assert cli(
        "sparsify", samples / "groups.txt", "--hypergraph", *flags, "--report", "r.html"
    ).rows
    assert re.match(opening, Page("r.html").texts[0])


@pytest.mark.parametrize("name", ["triangle", "cycle4"])
def test_every_cut_shown_is_real(executor, name):
    motif, graph = parse_motif(name), brute.random_graph(3, 26, 0.35, spread=1)
    after = graph.w * np.random.default_rng(0).choice([0, 1.5, 1.5], graph.m)
    small = graph.reweighted(after).subgraph(after > 0)
    result = check_overlay(Overlay.of(graph, small), motif, Planner(executor), 0)
    listed = [brute.instances(one, motif) for one in (graph, small)]
    assert result.instances == tuple(map(len, listed))

    def cut(side, one, found):
        split = (
            edges for edges, vertices in found.items() if 0 < len(side & set(vertices)) < motif.size
        )
        return sum(one.w[list(edges)].prod() for edges in split) / 2.0**result.exponent

    for shown in result.survey.worst:
        side = set(shown.vertices.tolist())
        expected = cut(side, graph, listed[0]), cut(side, small, listed[1])
        assert (shown.original, shown.sparsifier) == pytest.approx(expected)
    degrees = np.array([cut({x}, graph, listed[0]) for x in range(graph.n)])
    for family, weight, ratio in result.survey.points:
        assert abs(ratio - 1) <= result.error_found
        assert family != "vertex" or np.isclose(degrees, weight).any()


@pytest.mark.parametrize(
    ("ending", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_plots_are_repeatable(cli, samples, ending, start):
    for name in "ab":
        assert cli("sparsify", samples / "tiny.txt", "--plot", f"{name}.{ending}").rows
    first, second = (Path(f"{name}.{ending}").read_bytes() for name in "ab")
    assert first.startswith(start) and first == second


def test_without_matplotlib_nothing_is_read(cli, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda _: None)
    ran = cli("sparsify", "absent.txt", "--plot", "x.png")
    assert (ran.code, "pip install" in ran.err, "[plot]" in ran.err) == (2, True, True)


@pytest.mark.parametrize("flags", [("--plot", "x.jpg"), ("--report", "x.pdf")])
def test_unknown_endings_are_refused(cli, flags):
    ran = cli("sparsify", "absent.txt", *flags)
    assert ran.code == 2 and "the name must end in" in ran.err


@pytest.mark.parametrize("values", [[0.0], [-400, 400], [0.31, 0.32], [-0.5, 1e6]])
def test_axes_hold_their_values_and_a_few_ticks(values):
    for axis in (Axis.of_powers("", values), Axis.of_shares("", values)):
        assert axis.low < min(values) and max(values) < axis.high
        assert 2 <= len(axis.ticks) <= 8


def test_every_report_that_is_named_is_written(cli, samples):
    flags = ["--report", "r.json", "--report", "r.html", "--plot", "p.svg", "--plot", "p.png"]
    assert cli("sparsify", samples / "tiny.txt", *flags).code == 0
    assert json.loads(Path("r.json").read_text())["verdict"] == "proved"
    assert "svg" in Page("r.html").tags and b"<svg" in Path("p.svg").read_bytes()
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")


def test_a_report_does_not_share_standard_output(cli, samples):
    ran = cli("sparsify", samples / "tiny.txt", "--report", "-")
    assert (ran.code, ran.out) == (2, "") and "two outputs" in ran.err
    ran = cli("sparsify", samples / "tiny.txt", "--report", "-", "-o", "small.tsv")
    assert json.loads(ran.out)["output"]["edges"] == len(Path("small.tsv").read_text().splitlines())
