"""Start-up, compiling and reading times: python benchmarks/latency.py (needs networkit)."""

import os
import tempfile
from pathlib import Path
from statistics import median

import networkit
from graphs import graph_path
from harness import heading, motifsparse, seconds

from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph

SAMPLES = Path(__file__).parent.parent / "sample_graphs"
COMMANDS = [
    ("weigh", "communities"),
    ("enumerate", "communities", "--count"),
    ("strength", "communities"),
    ("sparsify", "tiny"),
    ("sparsify", "directed", "--motif", "ffl"),
    ("sparsify", "communities"),
]


def commands() -> None:
    print(f"--help: {median(motifsparse('weigh', '--help').seconds for _ in range(5)):.2f} s")
    heading("command", "first run", "warm")
    for name, sample, *flags in COMMANDS:
        with tempfile.TemporaryDirectory() as os.environ["NUMBA_CACHE_DIR"]:
            times = [motifsparse(name, SAMPLES / f"{sample}.txt", *flags).seconds for _ in range(4)]
        command = " ".join([name, f"{sample}.txt", *flags])
        print(f"| `{command}` | {times[0]:.1f} s | {sorted(times[1:])[1]:.1f} s |", flush=True)
    del os.environ["NUMBA_CACHE_DIR"]


def reading() -> None:
    path = str(graph_path("rmat18"))
    edges = read_graph(path, ReadOptions()).graph.m
    ours = seconds(lambda: read_graph(path, ReadOptions()), patience=6)
    theirs = seconds(lambda: networkit.graphio.EdgeListReader(" ", 0).read(path), patience=6)
    print(f"\nReading {edges:,} edges: {ours:.2f} s; NetworKit {theirs:.2f} s")


if __name__ == "__main__":
    commands()
    reading()
