"""The census, and what sparsifying buys a clustering: python benchmarks/analysis.py"""

import time

import numpy as np
from graphs import graph_path
from harness import WORK, heading, motifsparse, seconds

from motifsparse_cli.analysis.census import exact_census
from motifsparse_cli.analysis.motif_cuts import MotifCuts
from motifsparse_cli.analysis.path_sampling import sampled_census
from motifsparse_cli.analysis.spectral import SpectralClusters
from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.graph.graph import Graph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.operations.defaults import SAMPLES
from motifsparse_cli.runtime.executor import Executor, limit_blas

PLANNER, TRIANGLE = Planner(Executor()), parse_motif("triangle")


def load(path: object) -> Graph:
    return read_graph(str(path), ReadOptions()).graph


def census() -> None:
    graph = load(path := graph_path("facebook"))
    truth, errors, times = exact_census(graph, PLANNER), [], []
    for seed in range(11):
        started = time.perf_counter()
        found = sampled_census(graph, SAMPLES, 0.05, np.random.default_rng(seed), PLANNER.executor)
        times.append(time.perf_counter() - started)
        errors += [abs(found[name].value / count - 1) for name, count in truth.items()]
    whole = np.median([motifsparse("census", path, "--exact").seconds for _ in range(5)])
    print(f"facebook: exact {whole:.1f} s, whole process; sampling {np.median(times):.2f} s")
    print(f"after loading, worst error over 11 seeds {max(errors):.2%}\n")


def two_clusters(graph: Graph) -> np.ndarray:
    return SpectralClusters(MotifCuts(graph, [TRIANGLE], False, PLANNER), 0).divide(2)


def clustering(name: str) -> None:
    graph = load(path := graph_path(name))
    judge = MotifCuts(graph, [TRIANGLE], False, PLANNER)
    before, after = judge.conductances(two_clusters(graph))[1], []
    for seed in range(3):
        made = motifsparse("sparsify", path, "--seed", seed, "-o", WORK / "small.tsv")
        small = load(WORK / "small.tsv")
        found = dict(zip(small.labels, two_clusters(small), strict=True))
        after.append(judge.conductances(np.array([found.get(x, -1) for x in graph.labels]))[1])
    times = [seconds(lambda one=one: two_clusters(one)) for one in (graph, small)]
    print(
        f"| {name} | {before:.4g} | {max(after):.4g} | {max(after) / before - 1:+.1%} "
        f"| {times[0]:.2f} | {times[1]:.2f} | {made.seconds:.0f} |",
        flush=True,
    )


if __name__ == "__main__":
    if not graph_path("facebook"):
        raise SystemExit("skipped: MOTIFSPARSE_DATA is not set")
    with limit_blas():
        census()
        heading("graph", "before", "after", "change", "s before", "s after", "s to sparsify")
        for each in ("email-Eu-core", "facebook", "congress"):
            clustering(each)
