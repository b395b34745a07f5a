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
from motifsparse_cli.graph.pairs import Pairs
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime.executor import Executor
from motifsparse_cli.verify.overlay import Overlay, check_overlay

JOBS = [("email-Eu-core", 0.5), ("facebook", 0.5), ("school", 0.3)]
OURS = ["fitted", "rounds", "resistance", "uniform"]
THEIRS = ["LocalDegree", "LocalSimilarity", "SCAN", "ForestFire"]


def ours(path: Path, keep: float) -> list[float]:
    """The median of three seeds."""
    flags = "--method", *OURS, "--keep", keep, "-o", WORK / "runs.tsv", "--report", "-"
    runs = json.loads(motifsparse("compare", path, *flags).output)["runs"]
    return [median(x["error_found"] for x in runs if x["method"] == name) for name in OURS]


def theirs(python: str, path: Path, keep: float) -> list[float]:
    """They choose edges and do not reweight, so each result gets its best single factor."""
    graph, errors = read_graph(str(path), ReadOptions()).graph, []
    plain, small = WORK / "plain.txt", WORK / "small.txt"
    np.savetxt(plain, np.column_stack([graph.u, graph.v]), "%d")
    for name in THEIRS:
        script = Path(__file__).with_name("networkit_files.py")
        process(python, script, plain, 2, f"{name}Sparsifier", small, keep)
        edges = Pairs(graph.n, graph.u, graph.v).find(*np.loadtxt(small, np.int32).T)
        if abs(len(edges) / graph.m - keep) > 0.05:  # ties in their scores blur the size
            sys.exit(f"{name} kept {len(edges) / graph.m:.1%} of the edges")
        overlay = Overlay.of(graph, graph.subgraph(edges))
        survey = check_overlay(overlay, parse_motif("triangle"), Planner(Executor()), 0).survey
        ratios = [ratio for _, _, ratio in survey.points]
        errors.append((max(ratios) - min(ratios)) / (max(ratios) + min(ratios)))
    return errors


if __name__ == "__main__":
    heading("graph", "kept", *OURS, *THEIRS)
    for name, keep in JOBS:
        if path := graph_path(name):
            errors = *ours(path, keep), *theirs(sys.argv[1], path, keep)
            row(name, keep, *(f"{error:.3g}" for error in errors))
