"""Runs what the README and the manual show, and the experiments' pipeline."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from motifsparse_cli import __version__

ROOT = Path(__file__).parent.parent
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
# What such commands print depends on random choices, and through rounding on the machine.
BY_CHANCE = re.compile("sparsify|small|compare|partition|--null|census.csv")


@pytest.fixture
def shell(tmp_path, samples):
    (tmp_path / "sample_graphs").symlink_to(samples)
    (tmp_path / "graph.txt").write_bytes((samples / "directed.txt").read_bytes())
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    own = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")}

    def call(script, program=("bash", "-eo", "pipefail", "-c")):
        done = subprocess.run(
            [*program, script],
            cwd=tmp_path,
            env=own | {"PATH": path},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert done.returncode == 0, done.stdout
        return done.stdout

    return call


def wording(text):
    """Figures, and so the vertices that are named, may differ between machines."""
    text = re.sub(r"\b[a-d]\d+\b", "vertex", text)
    return re.sub(r"\d[\d.,]*(e\+\d+)?", "#", re.sub(r"vertices: .*", "", text)).split()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_examples_run(shell, tmp_path, page):
    """In order and in one folder. Blocks marked `shell` set up environments or clusters."""
    for kind, text in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text()):
        if kind != "shell":
            run_example(shell, tmp_path, kind, text)


def run_example(shell, tmp_path, kind, text):
    if kind == "console":
        for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n)*)", text):
            printed = re.sub("Compiling kernels.*\n", "", shell(command))
            compared = wording if BY_CHANCE.search(command) else str
            assert compared(printed) == compared(shown)
    elif kind == "python":
        shell(text, (sys.executable, "-W", "error", "-c"))
    elif kind == "make":
        (tmp_path / "Makefile").write_text(text)
        assert "motifsparse sparsify" in shell("make")
        shell("make --question")
    elif kind == "crontab":
        *settings, job = text.splitlines()
        assert all(re.match(r"\w+=", line) for line in settings)
        assert shell(job.split(maxsplit=5)[5].replace("cd data && ", "")) == ""
    else:
        assert kind == "sh"
        shell(text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text())
            assert anchor in [re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in titles]


def test_the_drawings_are_current(shell, tmp_path):
    shell(f"python {ROOT}/docs/drawings.py .")
    for name in ("example.svg", "motifs.svg"):
        assert (tmp_path / name).read_text() == (ROOT / "docs" / name).read_text()


def test_the_version_is_the_same_everywhere():
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text()
    released = re.findall(r"^## (\d\S*)$", (ROOT / "CHANGELOG.md").read_text(), re.MULTILINE)
    assert released[0] == __version__


def test_experiments_rebuild_only_what_changed(shell, tmp_path):
    make = f"make -j2 -f {ROOT}/experiments.mk DATA=. NAMES=graph COMPARE='--keep 0.5 --seeds 1'"

    def steps(more=""):
        return sorted(re.findall(r"motifsparse (\S+) ", shell(f"{make} {more}")))

    assert steps() == ["compare", "sparsify", "verify-cuts", "weigh"]
    assert "Verdict: proved" in (tmp_path / "out/experiments/graph.verified.txt").read_text()
    assert steps() == []
    assert steps("EPSILON=0.5") == ["sparsify", "verify-cuts"]
