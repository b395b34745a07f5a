"""Motifs whose pairs far outnumber the edges.

    python benchmarks/large_motifs.py [--seeds 3] [GRAPH[:MOTIF] ...]

Whole processes at the default ε, as multiples of email-Enron's triangle run just before. Times are
medians over the seeds, and the other figures the worst. `verify-cuts` checks the first result.
"""

import argparse
import json
from pathlib import Path
from statistics import median

from graphs import graph_path
from harness import WORK, heading, motifsparse, row, seconds

from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.weights import edge_weights
from motifsparse_cli.runtime import Executor

JOBS = [
    ("email-Enron", "cycle4", "normal"),
    ("email-Enron", "diamond", "normal"),
    ("email-Enron", "paw", "normal"),
    ("email-Enron", "star4", "normal"),
    ("gowalla", "cycle4", "normal"),
    ("gowalla", "cycle4", "quick"),
    ("visits80k", "cycle4", "normal"),
    ("visits800k", "cycle4", "normal"),
]


def weighing_and_counting(path: Path) -> tuple[float, float]:
    """The seconds of each for 4-cycles, in memory."""
    graph = read_graph(str(path), ReadOptions()).graph
    motif = parse_motif("cycle4")
    planner = Planner(Executor())
    weighing = seconds(lambda: edge_weights(planner.for_edges(graph, motif, False)))
    return weighing, seconds(lambda: planner.instances(graph, motif, counting=True).count())


def measure(name: str, motif: str, effort: str, seeds: int) -> None:
    path, base_path = graph_path(name), graph_path("email-Enron")
    assert path
    runs, multiples = [], []
    for seed in reversed(range(seeds)):
        base = motifsparse("sparsify", base_path, "-o", WORK / "base.tsv")
        flags = "--motif", motif, "--effort", effort, "--seed", seed, "--report", "-"
        runs.append(motifsparse("sparsify", path, *flags, "-o", WORK / "small.tsv"))
        multiples.append(runs[-1].seconds / base.seconds)
    reports = [json.loads(run.output) for run in runs]
    kept = max(x["output"]["edges"] / x["input"]["edges"] for x in reports)
    flags = "--motif", motif, "--seed", 99, "--json"
    check = motifsparse("verify-cuts", path, WORK / "small.tsv", *flags)
    checked = json.loads(check.output)["motifs"][0]
    row(
        *(name, motif, effort),
        f"{median(run.seconds for run in runs):.0f}",
        f"{median(multiples):.1f}",
        f"{kept:.1%}",
        f"{max(run.megabytes for run in runs):.0f}",
        *(f"{checked[key]:.3f}" for key in ("error_found", "error_bound")),
        f"{check.seconds:.0f}",
        f"{check.megabytes:.0f}",
    )


def is_chosen(job: tuple[str, str, str], choices: list[str]) -> bool:
    return job[0] in choices or f"{job[0]}:{job[1]}" in choices


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*")
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    if not graph_path("email-Enron"):
        return
    jobs = [job for job in JOBS if not options.graphs or is_chosen(job, options.graphs)]
    for motif in {
        "triangle",
        *(job[1] for job in jobs),
    }:  # compiles; the budget rules out the pairs
        flags = "--motif", motif, "--memory", "25M", "-o", WORK / "small.tsv"
        motifsparse("sparsify", graph_path("email-Eu-core"), *flags)
    heading("graph", "motif", "effort", "s", "multiple", "kept", "MB", "found", "bound", "s", "MB")
    for job in jobs:
        measure(*job, options.seeds)
    heading("graph", "weighing, s", "counting, s")
    for name in dict.fromkeys(job[0] for job in jobs):
        if path := graph_path(name):
            row(name, *(f"{x:.3f}" for x in weighing_and_counting(path)))


if __name__ == "__main__":
    main()
