"""What the benchmarks share: where graphs are, and timing a whole process."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np

WORK = Path(tempfile.gettempdir(), f"motifsparse-bench-{os.getuid()}")


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def motifsparse(*arguments: object) -> Run:
    """Run the command; a failure ends the benchmark."""
    command = [sys.executable, "-m", "motifsparse_cli", *map(str, arguments), "-q"]
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"failed: {' '.join(command)}")
    return Run(time.perf_counter() - started, usage.ru_maxrss / 1024, output)


def seconds(task: Callable[[], object], patience: float = 2) -> float:
    """The median of five runs, or of as many as start within `patience` seconds."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < patience:
        started = time.perf_counter()
        task()
        times.append(time.perf_counter() - started)
    return float(np.median(times))


def graph_path(name: str) -> Path | None:
    """A generated graph, or a public one from MOTIFSPARSE_DATA; None if that is not set."""
    WORK.mkdir(mode=0o700, exist_ok=True)
    if name in GENERATED:
        path = WORK / f"{name}.txt"
        if not path.exists():
            np.savetxt(path, GENERATED[name](), fmt="%d")
        return path
    folder = os.environ.get("MOTIFSPARSE_DATA")
    return next(Path(folder).glob(f"{name}.*")) if folder else None


def communities(n: int = 100_000, size: int = 40, m: int = 1_000_000) -> np.ndarray:
    """Two overlapping partitions into groups, with each edge inside a group of one of them."""
    rng = np.random.default_rng(0)
    u = rng.integers(n, size=2 * m)
    sizes = np.where(rng.random(2 * m) < 0.8, size, size // 4)
    edges = np.column_stack([u, u // sizes * sizes + rng.integers(sizes)])
    edges[sizes < size] = rng.permutation(n)[edges[sizes < size]]
    edges = np.unique(np.sort(edges[edges[:, 0] != edges[:, 1]]), axis=0)
    return rng.permutation(edges)[:m]


def rmat(scale: int = 18, per_vertex: int = 16) -> np.ndarray:
    """Graph500's R-MAT rows, with their loops and repeats."""
    rng, rows = np.random.default_rng(0), per_vertex << scale
    edges = np.zeros((rows, 2), np.int64)
    for _ in range(scale):
        quadrant = rng.choice(4, rows, p=[0.57, 0.19, 0.19, 0.05])
        edges = 2 * edges + np.column_stack([quadrant >> 1, quadrant & 1])
    return edges


GENERATED = {
    "K500": lambda: np.array(list(combinations(range(500), 2))),
    "communities": communities,
    "rmat18": rmat,
}
