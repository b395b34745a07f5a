"""What --require-proof costs in edges and time, beside the same run without it.

    python benchmarks/proofs.py [--seeds 3] [GRAPH ...]

Whole processes at the default ε. Times are medians over the seeds, and the other figures the worst.
"""

import argparse
import json
from pathlib import Path
from statistics import median

from graphs import graph_path
from harness import WORK, heading, motifsparse, row

RESULT = WORK / "proved.tsv"
JOBS = [
    ("school", "clique4"),
    ("email-Eu-core", "clique4"),
    ("high-school-groups", "hyper"),
    ("facebook", "clique4"),
    ("email-Eu-core", "cycle4"),
    ("larva", "bifan"),
]


def kind_of(motif: str) -> list[str]:
    return ["--hypergraph"] if motif == "hyper" else ["--motif", motif]


def is_confirmed(path: Path, motif: str) -> bool:
    """By verify-cuts, with another seed and without being told to try at any cost."""
    flags = *kind_of(motif), "--epsilon", 0.3, "--seed", 99, "--json"
    return (
        json.loads(motifsparse("verify-cuts", path, RESULT, *flags).output)["verdict"] == "proved"
    )


def sparsified(path: Path, motif: str, seed: int, *flags: str) -> dict[str, float]:
    files = "-o", RESULT, "--report", "-"
    run = motifsparse("sparsify", path, *kind_of(motif), "--seed", seed, *flags, *files)
    report = json.loads(run.output)
    (result,) = report["motifs"]
    return {
        "seconds": run.seconds,
        "kept": report["output"]["edges"] / report["input"]["edges"],
        "found": result["error_found"],
        "bound": result["error_bound"],
        "megabytes": run.megabytes,
    }


def measure(path: Path, motif: str, seeds: int) -> None:
    plain, proved = [], []
    confirmed = 0
    for seed in range(seeds):
        plain.append(sparsified(path, motif, seed))
        proved.append(sparsified(path, motif, seed, "--require-proof"))
        confirmed += is_confirmed(path, motif)
    base, seconds = (median(run["seconds"] for run in runs) for runs in (plain, proved))
    worst = {key: max(run[key] for run in proved) for key in proved[0]}
    sizes = f"{worst['kept']:.1%}", f"{max(run['kept'] for run in plain):.1%}"
    errors = f"{worst['found']:.3f}", f"{worst['bound']:.4f}"
    costs = f"{seconds:.1f}", f"{seconds / base:.1f}", f"{worst['megabytes']:.0f}"
    row(path.stem, motif, *sizes, *errors, *costs, f"{confirmed} of {seeds}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", default=[name for name, _ in JOBS])
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    if not graph_path("school"):
        return
    for motif in ("clique4", "cycle4"):  # compiles
        sparsified(graph_path("school"), motif, 0, "--require-proof")
    heading(
        "graph", "motif", "kept", "without", "found", "bound", "s", "multiple", "MB", "confirmed"
    )
    for name, motif in JOBS:
        if name in options.graphs:
            measure(graph_path(name), motif, options.seeds)


if __name__ == "__main__":
    main()
