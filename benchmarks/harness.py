"""What the benchmarks share: a work folder, timing, and tables. It needs no package."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import NamedTuple

WORK = Path(tempfile.gettempdir(), f"motifsparse-bench-{os.getuid()}")
WORK.mkdir(mode=0o700, exist_ok=True)


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def process(*command: object) -> Run:
    """Run it to its end; a failure ends the benchmark.

    This file is the go-between, since a child's peak memory starts from its parent's.
    """
    words = list(map(str, command))
    done = subprocess.run([sys.executable, __file__, *words], stdout=subprocess.PIPE, text=True)
    if done.returncode:
        sys.exit(f"failed: {' '.join(words)}")
    output, _, figures = done.stdout.rpartition("\n")
    return Run(*map(float, figures.split()), output)


def motifsparse(*arguments: object) -> Run:
    return process(sys.executable, "-m", "motifsparse_cli", *arguments, "-q")


def seconds(task: Callable[[], object], patience: float = 2) -> float:
    """The median of five runs, or as many as start within `patience` seconds; more if quick."""
    times: list[float] = []
    while sum(times) < (patience if len(times) < 5 else patience / 5):
        started = time.perf_counter()
        task()
        times.append(time.perf_counter() - started)
    return median(times)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*names: str) -> None:
    print()
    row(*names)
    print("|---" * len(names) + "|")


if __name__ == "__main__":
    started = time.perf_counter()
    code = subprocess.call(sys.argv[1:])
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"\n{time.perf_counter() - started} {peak}", end="")
    sys.exit(code)
