"""Sparsifying for larger motifs and hyperedges, against the same graph's run for three vertices.

    python benchmarks/motifs.py [--seeds 3] [--checker SCRIPT] [GRAPH ...]

Whole processes at the default ε. Times are medians over the seeds, and the other figures the worst.
--checker is as in quality.py; it is run on the first seed, for the motifs that it knows.
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from statistics import median
from typing import NamedTuple

from graphs import graph_path, heavy_tailed
from harness import WORK, heading, motifsparse, row

MOTIFS = {
    "email-Eu-core": "clique4 cycle4 star4 path4 paw diamond cycle5 clique5",
    "larva": "bifan",
    "facebook": "wedge clique4 cycle4",
    "congress": "clique4",
}
HYPERGRAPH_VERTICES = 1000, 3000, 135_000
CHECKED = {("email-Eu-core", "clique4"), ("email-Eu-core", "cycle4"), ("facebook", "wedge")}


class Figures(NamedTuple):
    seconds: float
    kept: float
    found: float
    megabytes: float


def result_path(path: Path, motif: str, seed: int) -> Path:
    return WORK / f"{path.stem}-{motif}-{seed}.tsv"


def sparsified(path: Path, motif: str, seed: int) -> Figures:
    kind = ["--hypergraph"] if motif == "hyper" else ["--motif", motif]
    flags = *kind, "--seed", seed, "-o", result_path(path, motif, seed), "--report", "-"
    run = motifsparse("sparsify", path, *flags)
    report = json.loads(run.output)
    kept = report["output"]["edges"] / report["input"]["edges"]
    return Figures(run.seconds, kept, report["motifs"][0]["error_found"], run.megabytes)


def measure(path: Path, motif: str, seeds: int, checker: str | None) -> None:
    """Each run follows one for three vertices, since the machine's speed drifts."""
    base_graph = graph_path("facebook") if motif == "hyper" else path
    base_motif = "ffl" if motif == "bifan" else "triangle"
    bases, runs = [], []
    for seed in range(seeds):
        bases.append(sparsified(base_graph, base_motif, seed).seconds)
        runs.append(sparsified(path, motif, seed))
    times, *others = zip(*runs, strict=True)
    ours = Figures(median(times), *map(max, others))
    second = ""
    if checker and ((path.stem, motif) in CHECKED or motif == "hyper" and ours.kept < 1):
        command = [sys.executable, checker, path, result_path(path, motif, 0), "--motif", motif]
        second = f"{json.loads(subprocess.check_output(command))['found']:.3f}"
    seconds = ours.seconds, median(bases), ours.seconds / median(bases)
    figures = f"{ours.kept:.1%}", f"{ours.found:.3f}", second, f"{ours.megabytes:.0f}"
    row(path.stem, motif, *(f"{x:.1f}" for x in seconds), *figures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", default=[*MOTIFS, "hypergraphs"])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--checker")
    options = parser.parse_args()
    if not graph_path("facebook"):
        return
    jobs = [(graph_path(x), motif) for x in options.graphs for motif in MOTIFS.get(x, "").split()]
    if "hypergraphs" in options.graphs:
        jobs += [(heavy_tailed(n), "hyper") for n in HYPERGRAPH_VERTICES]
    for motif in ("ffl", "triangle", "wedge", "clique4", "cycle4", "diamond"):  # compiles
        sparsified(graph_path("email-Eu-core"), motif, 0)
    heading("graph", "motif", "s", "base s", "multiple", "kept", "found", "by the checker", "MB")
    for path, motif in jobs:
        measure(path, motif, options.seeds, options.checker)


if __name__ == "__main__":
    main()
