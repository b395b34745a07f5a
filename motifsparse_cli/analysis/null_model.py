"""Sets a graph's pattern counts against those of random graphs with its degrees (Milo et al.)."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsparse_cli.analysis.census import exact_census, exact_work
from motifsparse_cli.analysis.rewiring import BYTES_PER_EDGE, Rewiring
from motifsparse_cli.analysis.signs import shuffled, signed_counts
from motifsparse_cli.analysis.triad_census import triad_census
from motifsparse_cli.graph import Graph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import Executor, Fixed, Task, limit_blas, split_evenly

TRY_WORK = 60  # of one try at a swap
GRAPH_WORK = 500_000  # of any random graph, however small
TASK_WORK = 100_000_000
MOST_UNMOVED = 0.1  # of the edges, in random graphs that count as mixed
# A pattern stands out if its p and z are beyond these, and it is not itself rare.
LEVEL = 0.05
USUAL_Z = 2  # chance alone seldom gives more
FEWEST = 4
FEWEST_GRAPHS = math.ceil(1 / LEVEL) - 1  # with which p can reach the level


class Significance(NamedTuple):
    pattern: str
    count: int  # type: ignore[assignment]
    mean: float
    deviation: float
    z: float | None  # None if all random graphs have the same count
    p: float  # the share of the graphs, the real one among them, that have at least its count


class Mixing(NamedTuple):
    """How far the swaps went, in all the random graphs together."""

    tried: int
    succeeded: int
    unmoved: float  # the share of the edges that were in no swap

    @property
    def is_enough(self) -> bool:
        return self.unmoved <= MOST_UNMOVED


class _Sample(NamedTuple):
    counts: dict[str, int]
    swaps: int
    unmoved: int


def pattern_counts(graph: Graph, motifs: Sequence[Motif], planner: Planner) -> dict[str, int]:
    """The census for this kind of graph, and then these motifs. All counts are induced."""
    if graph.directed:
        counts = triad_census(graph, planner.executor)
    else:
        counts = exact_census(graph, planner)
    for motif in motifs:
        if motif.name not in counts:
            counts[motif.name] = planner.instances(graph, motif, True, counting=True).count()
    return counts


def against_random_graphs(
    graph: Graph,
    keeps_mutual: bool,
    motifs: Sequence[Motif],
    planner: Planner,
    seed: int,
    graphs: int,
) -> tuple[list[Significance], Mixing]:
    """They keep the types that the graph has."""
    executor = planner.executor
    executor.require(BYTES_PER_EDGE * graph.m, "making a random graph")
    real = pattern_counts(graph, motifs, planner)
    executor.announce("Counting in random graphs")
    rewiring = Rewiring(replace(graph, labels=[""] * graph.n), keeps_mutual, seed)
    work = graphs * (GRAPH_WORK + TRY_WORK * rewiring.tries + exact_work(graph, executor))
    executor.forecast.plan(work, "ask for fewer random graphs")
    task = Task(_samples, Fixed(rewiring), motifs, planner.pipeline, executor.memory)
    ranges = split_evenly(graphs, min(graphs, math.ceil(work / TASK_WORK)))
    samples = [each for part in executor.in_processes(task, ranges, work) for each in part]
    rows = [_significance(name, real[name], [x.counts[name] for x in samples]) for name in real]
    swaps = sum(x.swaps for x in samples)
    unmoved = sum(x.unmoved for x in samples) / max(graphs * graph.m, 1)
    return rows, Mixing(graphs * rewiring.tries, swaps, unmoved)


def against_shuffled_signs(
    graph: Graph, motifs: Sequence[Motif], planner: Planner, seed: int, graphs: int
) -> list[Significance]:
    executor = planner.executor
    real = signed_counts(graph, motifs, planner)
    samples = []
    for number in range(graphs):
        executor.announce("Counting with shuffled signs", number / graphs)
        other = shuffled(graph, np.random.default_rng([seed, number]))
        samples.append(signed_counts(other, motifs, planner))
    return [_significance(name, real[name], [x[name] for x in samples]) for name in real]


def most_over_represented(rows: Sequence[Significance], graphs: int) -> Significance | None:
    """By z. A deviation of 0 is taken as that of a single instance in a single random graph."""

    def excess(row: Significance) -> float:
        return (row.count - row.mean) / max(row.deviation, graphs**-0.5)

    clear = [x for x in rows if x.p <= LEVEL and excess(x) >= USUAL_Z and x.count >= FEWEST]
    return max(clear, key=excess, default=None)


def _significance(pattern: str, count: int, random: list[int]) -> Significance:
    gaps = np.array([x - count for x in random], float)  # exact, however large the counts
    deviation = float(gaps.std(ddof=1))
    z = 0 - float(gaps.mean()) / deviation if deviation else None
    p = (1 + np.count_nonzero(gaps >= 0)) / (1 + len(random))
    return Significance(pattern, count, sum(random) / len(random), deviation, z, float(p))


def _samples(
    rewiring: Rewiring, motifs: Sequence[Motif], pipeline: str, memory: int, first: int, stop: int
) -> list[_Sample]:
    planner = Planner(Executor(1, memory), pipeline)
    with limit_blas():
        return [
            _Sample(pattern_counts(each.graph, motifs, planner), sum(each.swaps), each.unmoved)
            for each in map(rewiring.random_graph, range(first, stop))
        ]
