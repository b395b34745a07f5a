"""Runs what the README and the manual show, and the experiments' pipeline."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# Blocks marked `shell` set up environments or clusters, which CI and the cluster tests cover.
BLOCKS = [
    pytest.param(kind, text, id=f"{page.stem}-{kind}-{at}")
    for page in PAGES
    for at, (kind, text) in enumerate(re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text()))
    if kind != "shell"
]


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
    """Figures, and so the vertices of a worst cut, may differ between machines."""
    return re.sub(r"\d[\d.,]*(e\+\d+)?", "#", re.sub(r"vertices: .*", "", text)).split()


@pytest.mark.parametrize(("kind", "text"), BLOCKS)
def test_examples_run(shell, tmp_path, kind, text):
    if kind == "console":
        for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n)*)", text):
            printed = re.sub("Compiling kernels.*\n", "", shell(command))
            assert wording(printed) == wording(shown)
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


def test_experiments_rebuild_only_what_changed(shell, tmp_path):
    make = f"make -j2 -f {ROOT}/experiments.mk DATA=. NAMES=graph COMPARE='--keep 0.5 --seeds 1'"

    def steps(more=""):
        return sorted(re.findall(r"motifsparse (\S+) ", shell(f"{make} {more}")))

    assert steps() == ["compare", "sparsify", "verify-cuts", "weigh"]
    assert "Verdict: proved" in (tmp_path / "out/experiments/graph.verified.txt").read_text()
    assert steps() == []
    assert steps("EPSILON=0.5") == ["sparsify", "verify-cuts"]
