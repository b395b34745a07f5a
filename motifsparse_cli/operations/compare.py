"""Runs methods by sizes by seeds on one problem, whose original is weighed and factorised once."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.operations.defaults import KEEPS, SEEDS
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.runtime import Executor
from motifsparse_cli.sparsify.goal import DEFAULT_EPSILON, Goal
from motifsparse_cli.sparsify.method_table import default_motif
from motifsparse_cli.sparsify.problem import Problem
from motifsparse_cli.sparsify.solve import TooSmall, check_goal, problem_for, sparsify
from motifsparse_cli.verify.result import Size


class Run(NamedTuple):
    """The figures are None if the method has no result at that size."""

    method: str
    keep: float
    seed: int
    edges: int | None = None
    error_found: float | None = None
    error_bound: float | None = None
    seconds: float | None = None  # verification included


@dataclass(frozen=True)
class Comparison:
    runs: list[Run]  # by method, then by size, then by seed
    motif: str
    original: Size
    epsilon: float  # the error that the runs are judged by


@dataclass(frozen=True)
class Compare(Operation):
    measures_cuts = True

    method: Sequence[str] = ()
    keep: Sequence[float] = ()
    seeds: int = SEEDS
    epsilon: float = DEFAULT_EPSILON

    @property
    def methods(self) -> list[str]:
        sampler = "balanced" if self.hypergraph else "resistance"
        return list(dict.fromkeys(self.method or ("fitted", sampler, "uniform")))

    def default_motif(self) -> str:
        return default_motif(self.methods)

    def check(self) -> None:
        for method in self.methods:
            check_goal(method, Goal(), self.hypergraph)

    def run(self, graph: Graph | Hypergraph, executor: Executor) -> Comparison:
        seeds = range(self.seed, self.seed + self.seeds)
        planned = list(product(self.methods, sorted(set(self.keep or KEEPS)), seeds))
        goals = [(method, Goal(keep=keep)) for method, keep, _ in planned]
        problem = problem_for(graph, self.motifs, self.planner(executor), self.seed, runs=goals)
        executor.announce("Factorising the original")
        problem.prepare()
        runs = []
        for number, (method, keep, seed) in enumerate(planned, start=1):
            with executor.within(f"Run {number} of {len(planned)}, {method} at {keep:g}"):
                runs.append(_timed_run(problem, method, keep, seed))
        return Comparison(runs, problem.references[0].instances.name, Size.of(graph), self.epsilon)


def _timed_run(problem: Problem, method: str, keep: float, seed: int) -> Run:
    started = time.perf_counter()
    try:
        done = sparsify(problem.reseeded(seed), method, Goal(keep=keep))
    except TooSmall:
        return Run(method, keep, seed)
    seconds = round(time.perf_counter() - started, 3)
    (result,) = done.results
    return Run(method, keep, seed, done.graph.m, result.error_found, result.bound, seconds)
