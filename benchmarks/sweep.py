"""How the constants of the fit are chosen: move one at a time, and see what the error does.

    python benchmarks/sweep.py [--factors 0.7 1.4] [--seeds 2] [--graphs NAME ...] [CONSTANT ...]

Each row is one constant, such as `descent.PUSH`, at one value. It gives the spectral error at a
fixed size, the size at ε = 0.3 and the time, as geometric means over graphs and seeds, relative
to the present values.
A value is worth taking if it lowers one of the three and raises no other.
"""

import argparse
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from unittest.mock import patch

import numpy as np
from graphs import graph_path
from harness import heading, row

from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import Executor, limit_blas
from motifsparse_cli.sparsify.fitted.fit import Fitted
from motifsparse_cli.sparsify.problem import MotifProblem

KEEP = {"email-Eu-core": 0.5, "school": 0.3, "facebook": 0.5, "K500": 0.1, "blocks": 0.3}
DECAY_RATES = ("MOMENTUM", "MEMORY")  # scaled in their distance from 1
COMPILED = ("BLOCKS", "WIDTH", "WORD", "AHEAD")  # into kernels, so they cannot be moved here
MODULES = {
    name.rpartition(".")[2]: module
    for name, module in sys.modules.items()
    if name.startswith("motifsparse_cli.sparsify.fitted.")
}


def constants() -> dict[str, float]:
    """One that several modules import is listed under each, and moved in one at a time."""
    return {
        f"{place}.{name}": value
        for place, module in MODULES.items()
        for name, value in vars(module).items()
        if name.isupper() and isinstance(value, int | float) and name not in COMPILED
    }


@contextmanager
def moved(constant: str, factor: float) -> Iterator[float]:
    place, name = constant.split(".")
    old = constants()[constant]
    new = 1 - (1 - old) * factor if name in DECAY_RATES else old * factor
    with patch.object(MODULES[place], name, round(new) if isinstance(old, int) else new) as value:
        yield value


def figures(problems: dict[str, MotifProblem], seeds: int) -> np.ndarray:
    runs = []
    for name, problem in problems.items():
        size = int(KEEP.get(name, 0.3) * problem.graph.m)
        for seed in range(seeds):
            started = time.perf_counter()
            sized = Fitted(problem.reseeded(seed)).to_size(size)
            proved = Fitted(problem.reseeded(seed)).to_error(0.3) or problem
            seconds = time.perf_counter() - started
            runs.append([sized.results[0].spectral_bound, proved.graph.m, seconds])
    return np.exp(np.log(runs).mean(axis=0))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("constants", nargs="*", default=list(constants()))
    parser.add_argument("--factors", type=float, nargs="+", default=[0.7, 1.4])
    parser.add_argument("--graphs", nargs="+", default=list(KEEP))
    parser.add_argument("--motif", type=parse_motif, default="triangle")
    parser.add_argument("--seeds", type=int, default=2)
    options = parser.parse_args()
    problems = {}
    for name in options.graphs:
        if path := graph_path(name):
            graph = read_graph(str(path), ReadOptions(directed=options.motif.directed)).graph
            problems[name] = MotifProblem(graph, [options.motif], Planner(Executor()), 0)
    figures(problems, 1)  # loads the kernels, and factorises the originals
    present = figures(problems, options.seeds)
    heading("constant", "value", "error at a size", "size at an error", "time")
    for name in options.constants:
        for factor in options.factors:
            with moved(name, factor) as value:
                ratios = figures(problems, options.seeds) / present
            row(name, f"{value:.3g}", *(f"{ratio:.3f}" for ratio in ratios))


if __name__ == "__main__":
    with limit_blas():
        main()
