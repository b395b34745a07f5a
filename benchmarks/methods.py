"""Error at equal size, ours and NetworKit's: python benchmarks/methods.py PEERS_PYTHON"""

import json
import sys
from pathlib import Path
from statistics import median

import numpy as np
from graphs import graph_path
from harness import WORK, heading, motifsparse, process, row

from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph

JOBS = [("email-Eu-core", 0.5), ("facebook", 0.5), ("school", 0.3)]
OURS = ["fitted", "rounds", "resistance", "uniform"]
THEIRS = ["LocalDegree", "LocalSimilarity", "SCAN", "ForestFire"]


def ours(path: Path, keep: float) -> list[float]:
    """The median of three seeds."""
    flags = "--method", *OURS, "--keep", keep, "-o", WORK / "runs.tsv", "--report", "-"
    runs = json.loads(motifsparse("compare", path, *flags).output)["runs"]
    return [median(x["error_found"] for x in runs if x["method"] == name) for name in OURS]


def theirs(python: str, path: Path, keep: float) -> list[float]:
    """They choose edges and do not reweight, so the edges keep the input's weights."""
    graph, errors = read_graph(str(path), ReadOptions()).graph, []
    ends, weight = np.column_stack([graph.u, graph.v]), np.zeros((graph.n, graph.n))
    weight[graph.u, graph.v] = weight[graph.v, graph.u] = graph.w
    plain, whole, small = (WORK / f"{name}.txt" for name in ("plain", "whole", "small"))
    np.savetxt(plain, ends, "%d")
    np.savetxt(whole, np.column_stack([ends, graph.w]), "%.17g")
    for name in THEIRS:
        script = Path(__file__).with_name("networkit_files.py")
        process(python, script, plain, 2, f"{name}Sparsifier", small, keep)
        u, v = np.loadtxt(small, int).T
        np.savetxt(small, np.column_stack([u, v, weight[u, v]]), "%.17g")
        report = json.loads(motifsparse("verify-cuts", whole, small, "--json").output)
        errors.append(report["motifs"][0]["error_found"])
    return errors


if __name__ == "__main__":
    heading("graph", "kept", *OURS, *THEIRS)
    for name, keep in JOBS:
        if path := graph_path(name):
            errors = *ours(path, keep), *theirs(sys.argv[1], path, keep)
            row(name, keep, *(f"{error:.3g}" for error in errors))
