"""The gain from a second thread in weighing: python benchmarks/threads.py

One thread and two take turns in one process, so that both meet the same load from other users of
the machine. The control shows what the machine itself gains, on arithmetic that needs no memory.
"""

import sys
import time
from collections.abc import Callable

import numba
import numpy as np
from graphs import graph_path
from harness import heading, row
from our_side import anew

from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime.executor import Executor, limit_blas

TURNS = 21


@numba.njit(nogil=True)
def spin(steps: int) -> int:
    state = 1
    for i in range(steps):
        state = (state * 6364136223846793005 + i) ^ (state >> 7)
    return state


def race(name: str, work: Callable[[Executor], object]) -> None:
    runs = Executor(1), Executor(2)
    if not np.array_equal(*map(work, runs)):
        sys.exit("the thread count changed a result")
    times = np.empty((TURNS, 2))
    for turn, side in np.ndindex(times.shape):
        started = time.perf_counter()
        work(runs[side])
        times[turn, side] = time.perf_counter() - started
    low, middle, high = np.percentile(times[:, 0] / times[:, 1], [25, 50, 75])
    seconds = (f"{x:.3g}" for x in np.median(times, axis=0))
    row(name, *seconds, f"{middle:.2f}", f"{low:.2f} to {high:.2f}")


def weighing(name: str, motif: str) -> None:
    if path := graph_path(name):
        graph = read_graph(str(path), ReadOptions()).graph
        race(
            f"`{motif}` weights, {name}",
            lambda executor: (
                Planner(executor).instances(anew(graph), parse_motif(motif)).edge_sums(graph.w)
            ),
        )


if __name__ == "__main__":
    heading("work", "1 thread, s", "2 threads, s", "median ratio", "quartiles")
    with limit_blas():
        for name in ("rmat18", "mit8", "congress"):
            weighing(name, "triangle")
        weighing("mit8", "clique4")
        race("control", lambda executor: executor.each(spin, [2_000_000] * 32))
