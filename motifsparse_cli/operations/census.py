"""Counts the six connected induced 4-vertex patterns, exactly or by sampling."""

import math
from dataclasses import dataclass

import numpy as np

from motifsparse_cli.analysis.census import exact_census
from motifsparse_cli.analysis.path_sampling import hoeffding_samples, sampled_census
from motifsparse_cli.errors import InputError, LimitError, option, options
from motifsparse_cli.graph import Graph
from motifsparse_cli.operations.defaults import DELTA, SAMPLES
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.runtime import Executor

MAX_SAMPLES = 10**11


@dataclass(frozen=True)
class PatternCounts:
    header: list[str]
    rows: list[tuple[object, ...]]  # one for each pattern
    samples: int | None = None  # of each sampler; None if the counts are exact
    confidence: float = 1.0  # the least probability that an interval holds its count


@dataclass(frozen=True)
class Census(Operation):
    exact: bool = False
    samples: int | None = None
    epsilon: float | None = None
    delta: float | None = None

    def check(self) -> None:
        given = [choice for choice in (self.exact, self.samples, self.epsilon) if choice]
        if len(given) > 1 or (self.exact and self.delta):
            raise InputError(
                f"give only one of {options('and', 'exact', 'samples', 'epsilon')} "
                f"with {option('delta')}"
            )
        if self._samples_needed() > MAX_SAMPLES:
            raise LimitError(
                f"that takes over {MAX_SAMPLES:.0e} samples; ask for less, or use {option('exact')}"
            )

    def _samples_needed(self) -> float:
        if self.epsilon:
            return hoeffding_samples(self.epsilon, self.delta or DELTA)
        return self.samples or SAMPLES

    def run(self, graph: Graph, executor: Executor) -> PatternCounts:
        executor.announce("Counting patterns")
        if self.exact:
            counts = exact_census(graph, self.planner(executor))
            return PatternCounts(["pattern", "count"], list(counts.items()))
        samples = int(self._samples_needed())
        delta = self.delta or DELTA
        found = sampled_census(graph, samples, delta, np.random.default_rng(self.seed), executor)
        rows: list[tuple[object, ...]] = [
            (name, round(count.value), math.floor(count.low), math.ceil(count.high))
            for name, count in found.items()
        ]
        return PatternCounts(["pattern", "count", "low", "high"], rows, samples, 1 - delta)
