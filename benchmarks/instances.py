"""Sparsifiers that keep instances: python benchmarks/instances.py [--seeds 3] [GRAPH ...]

Whole processes, as multiples of the default run for that motif just before. The rival is a plain
sample of as many instances, which favours light vertices; its error is the worst cut found.
"""

import argparse
import json
from pathlib import Path
from statistics import median

import numpy as np
from graphs import graph_path
from harness import WORK, heading, motifsparse, row

from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.graph import as_hypergraph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.samples import rates_for, sample_of
from motifsparse_cli.runtime import Executor, limit_blas
from motifsparse_cli.verify.instance_overlay import InstanceOverlay, check_instances

PROOF = "--require-proof"
JOBS = [
    ("email-Eu-core", "clique4", []),
    ("email-Eu-core", "clique4", [PROOF]),
    ("email-Eu-core", "cycle4", [PROOF]),
    ("email-Eu-core", "cycle4", [PROOF, "--induced"]),
    ("email-Eu-core", "cycle4", [PROOF, "--induced", "--epsilon", "0.4"]),
    ("facebook", "clique4", [PROOF]),
    ("larva", "bifan", [PROOF]),
    ("larva", "bifan", [PROOF, "--epsilon", "0.4"]),
    ("congress", "clique4", []),
]
RIVALLED = 1e8  # instances; with more, measuring a sample takes as long as sparsifying


def sample_error(path: Path, name: str, induced: bool, size: int, seed: int) -> float:
    motif = parse_motif(name)
    graph = read_graph(str(path), ReadOptions(directed=motif.directed)).graph
    planner = Planner(Executor())
    instances = planner.for_edges(graph, motif, induced)
    sums = instances.edge_sums(graph.w)
    edges = as_hypergraph(graph)
    degrees = edges.reweighted(sums).degrees()
    biases = edges.means(np.divide(1, degrees, out=np.zeros(graph.n), where=degrees > 0))
    rng = np.random.default_rng(seed)
    draws = float(size)
    for _ in range(4):  # some draws repeat
        sample = sample_of(instances, graph.w, rates_for(draws, biases, sums), rng)
        draws *= size / sample.m
    overlay = InstanceOverlay(graph, sample, graph.n)
    return check_instances(overlay, motif, induced, planner, seed).error_found


def spread(values: list[float], form: str) -> str:
    return f"{median(values):{form}} ({min(values):{form}} to {max(values):{form}})"


def measure(path: Path, name: str, motif: str, flags: list[str], seeds: int, base: float) -> None:
    common = "--motif", motif, "--instances", *flags, "-o", WORK / "few.tsv", "--report", "-"
    runs = [motifsparse("sparsify", path, *common, "--seed", seed) for seed in range(seeds)]
    reports = [json.loads(run.output) for run in runs]
    assert PROOF not in flags or all(x["verdict"] == "proved" for x in reports)
    sizes = [x["output"]["edges"] for x in reports]
    count = reports[0]["motifs"][0]["instances"]["input"]
    rivals = [
        sample_error(path, motif, "--induced" in flags, size, seed)
        for seed, size in enumerate(sizes if count < RIVALLED else [])
    ]
    seconds = median(run.seconds for run in runs)
    row(
        *(name, motif, " ".join(flags), f"{count:,}", spread(sizes, ",.0f")),
        f"{median(sizes) / reports[0]['output']['vertices']:.1f}",
        *(f"{seconds:.1f}", f"{seconds / base:.1f}"),
        f"{max(run.megabytes for run in runs):.0f}",
        spread([x["motifs"][0]["error_found"] for x in reports], ".2f"),
        spread(rivals, ".2f") if rivals else "not run",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*")
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    sizes = "instances", "kept", "for each vertex"
    heading("graph", "motif", "flags", *sizes, "s", "multiple", "MB", "error found", "a sample's")
    bases: dict[tuple[str, str], float] = {}
    for name, motif, flags in JOBS:
        if (not options.graphs or name in options.graphs) and (path := graph_path(name)):
            if (name, motif) not in bases:
                run = motifsparse("sparsify", path, "--motif", motif, "-o", WORK / "small.tsv")
                bases[name, motif] = run.seconds
            measure(path, name, motif, flags, options.seeds, bases[name, motif])


if __name__ == "__main__":
    with limit_blas():
        main()
