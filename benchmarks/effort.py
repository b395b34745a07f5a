"""What --effort quick saves and costs: python benchmarks/effort.py [--seeds 3] [GRAPH ...]

Whole processes at the default ε, each quick run after the normal one. Figures are medians.
"""

import argparse
import json
import sys
from pathlib import Path
from statistics import median

from graphs import graph_path
from harness import WORK, heading, motifsparse, row

JOBS = [
    ("email-Enron", "triangle"),
    ("overlap1M", "triangle"),
    ("rmat18", "triangle"),
    ("email-Eu-core", "path4"),
    ("larva", "bifan"),
]


def both_efforts(path: Path, motif: str, seed: int) -> list[float]:
    """The seconds and the share kept, of the normal run and then of the quick one."""
    figures, verdicts = [], set()
    for effort in "normal", "quick":
        flags = "--motif", motif, "--effort", effort, "--seed", seed
        run = motifsparse("sparsify", path, *flags, "-o", WORK / "small.tsv", "--report", "-")
        report = json.loads(run.output)
        figures += [run.seconds, report["output"]["edges"] / report["input"]["edges"]]
        verdicts.add(report["verdict"])
    if len(verdicts) > 1:
        sys.exit(f"the verdicts differ: {path}, seed {seed}")
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*")
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    heading("graph", "motif", "normal, s", "kept", "quick, s", "kept")
    for name, motif in JOBS:
        if (not options.graphs or name in options.graphs) and (path := graph_path(name)):
            runs = [both_efforts(path, motif, seed) for seed in range(options.seeds)]
            slow, few, quick, more = map(median, zip(*runs, strict=True))
            row(name, motif, f"{slow:.1f}", f"{few:.1%}", f"{quick:.1f}", f"{more:.1%}")


if __name__ == "__main__":
    main()
