"""Eight parts with a small motif cut, in four ways: python benchmarks/partition.py [CASE ...]

It needs mtkahypar and pymetis. Times are from the edge list to the parts. For the other two tools
they include writing their input with `enumerate` or `weigh`. A case is like email-Eu-core:cycle4.
"""

import json
import sys
import time
from pathlib import Path
from statistics import median
from unittest.mock import patch

import mtkahypar
import numpy as np
import pymetis
from graphs import graph_path
from harness import WORK, heading, motifsparse, row
from scipy import sparse

from motifsparse_cli.analysis.partition.parts import Partitioner
from motifsparse_cli.analysis.partition.refinement import motif_cut
from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import Executor
from motifsparse_cli.runtime.cores import available_cores
from motifsparse_cli.sparsify.goal import DEFAULT_EPSILON

PARTS, IMBALANCE, SEEDS = 8, 0.03, 5
CASES = [
    "email-Eu-core:clique4",
    "email-Eu-core:cycle4",
    "facebook:clique4",
    "larva:bifan",
    "gowalla:cycle4",
]
MOST_INSTANCES = 5_000_000  # that Mt-KaHyPar is given whole
LIBRARY = mtkahypar.initialize(available_cores())


def ours(path: Path, motif: str, seed: int) -> tuple[float, float, float, int]:
    flags = "--motif", motif, "--method", "partition", "--clusters", PARTS, "--seed", seed
    run = motifsparse("cluster", path, *flags, "-o", WORK / "parts.tsv", "--report", "-")
    report = json.loads(run.output)
    return report["cut"] / report["total"], run.seconds, run.megabytes, report["instances"]


def plain_sample(path: Path, name: str) -> list[float]:
    """The cuts that Mt-KaHyPar finds on our samples, with no refinement."""
    motif = parse_motif(name)
    graph = read_graph(str(path), ReadOptions(directed=motif.directed)).graph
    aims = PARTS, IMBALANCE, DEFAULT_EPSILON, Planner(Executor())
    with patch("motifsparse_cli.analysis.partition.parts.MOST_REFINED", 0):
        found = [Partitioner(motif, False, *aims, seed).run(graph) for seed in range(SEEDS)]
    return [x.cut / x.total for x in found]


def spread(cuts: list[float]) -> str:
    return f"{median(cuts):.2%} ({min(cuts):.2%} to {max(cuts):.2%})"


def on_whole_hypergraph(path: Path, motif: str) -> tuple[float, float]:
    started = time.perf_counter()
    motifsparse("enumerate", path, "--motif", motif, "-o", WORK / "whole.hgr")
    context = LIBRARY.context_from_preset(mtkahypar.PresetType.DETERMINISTIC)
    context.set_partitioning_parameters(PARTS, IMBALANCE, mtkahypar.Objective.CUT)
    context.logging = False
    hypergraph = LIBRARY.hypergraph_from_file(str(WORK / "whole.hgr"), context)
    cut = hypergraph.partition(context).cut()
    seconds = time.perf_counter() - started
    return cut / sum(map(hypergraph.edge_weight, hypergraph.edges())), seconds


def on_pair_graph(path: Path, name: str, pairs_fit: bool) -> tuple[float, float]:
    """The median cut over three seeds. Where the pairs are too many, the edges get the weights."""
    file = WORK / "pairs.graph"
    flags = ["--pairs"] if pairs_fit else []
    seconds = motifsparse("weigh", path, "--motif", name, *flags, "-o", file).seconds
    loaded = read_graph(str(file), ReadOptions())
    pairs, _ = loaded.graph.compacted()
    w = np.rint(pairs.w * loaded.remarks.scale).astype(int)
    matrix = sparse.csr_array((w, (pairs.u, pairs.v)), (pairs.n, pairs.n))
    matrix += matrix.T
    adjacency = pymetis.CSRAdjacency(matrix.indptr, matrix.indices)
    motif = parse_motif(name)
    graph = read_graph(str(path), ReadOptions(directed=motif.directed)).graph
    number = {label: i for i, label in enumerate(graph.labels)}
    instances = Planner(Executor()).for_edges(graph, motif, False)
    total = instances.edge_sums(graph.w).sum() / instances.factors
    cuts = []
    for seed in range(3):
        started = time.perf_counter()
        options = pymetis.Options(seed=seed, ufactor=round(1000 * IMBALANCE))
        found = pymetis.part_graph(
            PARTS, adjacency, eweights=matrix.data, options=options, recursive=False
        )
        seconds += (time.perf_counter() - started) / 3
        parts = np.full(graph.n, -1, np.int32)
        parts[[number[label] for label in pairs.labels]] = found.vertex_part
        cuts.append(motif_cut(instances, graph.w, parts) / total)
    return median(cuts), seconds


if __name__ == "__main__":
    print("A cut is a share of all instances' weight. Ours are of five seeds, METIS's of three.")
    heading(
        "graph", "motif", "our cut", "s", "MB", "unrefined", "Mt-KaHyPar's", "s", "METIS's", "s"
    )
    for name, motif in (case.split(":") for case in sys.argv[1:] or CASES):
        if path := graph_path(name):
            runs = [ours(path, motif, seed) for seed in range(SEEDS)]
            _, seconds, megabytes, instances = map(median, zip(*runs, strict=True))
            cells = [spread([run[0] for run in runs]), f"{seconds:.1f}", f"{megabytes:.0f}"]
            cells.append(spread(plain_sample(path, motif)))
            whole = on_whole_hypergraph(path, motif) if instances <= MOST_INSTANCES else None
            for other in (whole, on_pair_graph(path, motif, name != "gowalla")):
                cells += [f"{other[0]:.2%}", f"{other[1]:.1f}"] if other else ["not run", ""]
            row(name, f"`{motif}`", *cells)
