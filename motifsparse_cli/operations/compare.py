"""Runs methods by sizes by seeds on one problem, whose original is weighed and factorised once."""

import time
from dataclasses import dataclass
from itertools import product

from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.methods import TooSmall, sparsify
from motifsparse_cli.sparsify.problem import Problem


@dataclass(frozen=True)
class Entry:
    """One run. The figures are None if the method has no result at that size."""

    method: str
    keep: float
    seed: int
    edges: int | None = None
    error_found: float | None = None
    error_bound: float | None = None
    seconds: float | None = None  # verification included


def contest(problem: Problem, methods: list[str], keeps: list[float], seeds: range) -> list[Entry]:
    problem.executor.announce("Factorising the original")
    (reference,) = problem.references
    # Computed now, so that no method is timed with them.
    _ = reference.laplacian.resistances, reference.prover, reference.model, reference.count
    runs, entries = list(product(methods, keeps, seeds)), []
    for done, (method, keep, seed) in enumerate(runs):
        started = time.perf_counter()
        try:
            with problem.executor.within(f"Run {done + 1} of {len(runs)}, {method} at {keep:g}"):
                made = sparsify(problem.reseeded(seed), method, Goal(keep=keep))
        except TooSmall:
            entries.append(Entry(method, keep, seed))
            continue
        (result,), seconds = made.results, time.perf_counter() - started
        figures = made.graph.m, result.error_found, result.bound, round(seconds, 3)
        entries.append(Entry(method, keep, seed, *figures))
    return entries
