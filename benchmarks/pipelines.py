"""Times the two pipelines in memory, and the strengths: python benchmarks/pipelines.py"""

from functools import partial

import numpy as np
from graphs import graph_path
from harness import heading, motifsparse, row, seconds

from motifsparse_cli.graph.graph import Graph
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime.executor import Executor, limit_blas

EXECUTOR = Executor()


def random_graph(n: int, density: float, directed: bool = False) -> Graph:
    rng = np.random.default_rng(0)
    present = (rng.random((n, n)) < density) & ~np.eye(n, dtype=bool)
    u, v = np.array(np.nonzero(present if directed else np.triu(present)), np.int32)
    return Graph(list(map(str, range(n))), u, v, rng.random(len(u)) + 0.5, directed)


def weighing(graph: Graph, name: str, how: str) -> float:
    """From the edge list to the weights, set-up included."""
    make = (
        partial(Matched, executor=EXECUTOR)
        if how == "matcher"
        else Planner(EXECUTOR, how).instances
    )
    motif = parse_motif(name)
    with limit_blas():
        small = random_graph(30, 0.5, graph.directed)
        make(small, motif).edge_sums(small.w)  # loads the kernels
        return seconds(lambda: make(graph, motif).edge_sums(graph.w))


def against_blas() -> None:
    a, b = np.random.default_rng(0).random((2, 2000, 2000))
    ours, blas = weighing(random_graph(2000, 0.5), "triangle", "matmul"), seconds(lambda: a @ b)
    print(f"triangle, n = 2000: matmul {ours:.3f} s, one BLAS product {blas:.3f} s")
    for name in ("clique4", "cycle4"):
        times = (weighing(random_graph(300, 0.5), name, how) for how in ("matmul", "matcher"))
        print(name + ", n = 300: matmul {:.3f} s, general matcher {:.3f} s".format(*times))


def choices() -> None:
    heading("motif", "n", "density", "enumeration", "matmul", "auto", "auto / better")
    for name, n in (("triangle", 2000), ("ffl", 1000), ("clique4", 300), ("cycle4", 300)):
        for density in (0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.8):
            graph = random_graph(n, density, name == "ffl")
            times = [weighing(graph, name, how) for how in ("enumeration", "matmul", "auto")]
            cells = (f"{each:.4f}" for each in times)
            row(name, n, density, *cells, f"{times[2] / min(times[:2]):.2f}")


def strengths() -> None:
    for name, both in (("school", True), ("email-Eu-core", True), ("facebook", False)):
        if path := graph_path(name):
            runs = [motifsparse("strength", path, *flag) for flag in ([], ["--exact"])[: 1 + both]]
            line = f"{name}: estimates {runs[0].seconds:.1f} s"
            if both:
                low, exact = (np.loadtxt(run.output.splitlines(), usecols=2) for run in runs)
                ratio = np.median(low[exact > 0] / exact[exact > 0])
                line += f", exact {runs[1].seconds:.1f} s, median ratio over edges {ratio:.2f}"
            print(line)


if __name__ == "__main__":
    against_blas()
    choices()
    strengths()
