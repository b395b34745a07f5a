"""One side of a race, as a process of its own: SIDE.py JOB GRAPH.npz ANSWER.npy THREADS [MOTIF].

A job takes the graph in its tool's own form, untimed, and returns two functions: the work that is
timed, and one that turns its result into an array that the other side must match.
"""

import sys
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from harness import seconds


class Edges(NamedTuple):
    n: int
    u: np.ndarray
    v: np.ndarray


def serve(jobs: dict[str, Callable], warm_up: bool) -> None:
    name, graph, answer, threads, *rest = sys.argv[1:]
    with np.load(graph) as arrays:
        edges = Edges(int(arrays["n"]), arrays["u"], arrays["v"])
    work, as_array = jobs[name](edges, int(threads), *rest)
    last = [work() if warm_up else None]

    def once() -> None:
        last[0] = None  # or two results would count towards the peak memory
        last[0] = work()

    print(seconds(once, patience=3))
    np.save(answer, as_array(last[0]))


def pair_summary(n: int, u: np.ndarray, v: np.ndarray, w: np.ndarray) -> np.ndarray:
    """The pair graph times a random vector: small, and different if any entry is."""
    x = np.random.default_rng(0).random(n)
    return np.bincount(u, w * x[v], n) + np.bincount(v, w * x[u], n)
