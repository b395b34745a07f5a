"""Sparsifies in one pass, by merge and reduce.

Hyperedges gather at level 0. A full level is reduced, and the result joins the next. The cuts of a
union are the sums of its parts' cuts, so merging adds no error, and errors multiply only from level
to level. Each reduction is verified against what it replaces, while that is still in memory.
"""

import copy
import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.cut import Cut
from motifsparse_cli.cuts.typical import single_vertices
from motifsparse_cli.errors import InputError
from motifsparse_cli.graph import Hypergraph, as_hypergraph
from motifsparse_cli.motifs.hyperedges import pair_counts
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.bracket import TRIALS, Point, next_x
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.method_table import METHODS
from motifsparse_cli.sparsify.problem import HypergraphProblem, Outcome
from motifsparse_cli.sparsify.provable import naming_a_provable_epsilon
from motifsparse_cli.sparsify.solve import sparsify
from motifsparse_cli.sparsify.streaming.distinct import DistinctCount
from motifsparse_cli.sparsify.trial import passes
from motifsparse_cli.verify.result import Bound, MotifResult, Survey
from motifsparse_cli.words import counted, quoted

# A level is full at a cost of memory / BYTES_PER_COST. A hyperedge costs its pairs and a bit.
BYTES_PER_COST = 256
BASE_COST = 12
WORTHWHILE = 0.6  # a reduction that would keep more waits for twice as much input
AIM = 0.9  # of the error that a reduction may have
LOOSEST = 0.5  # the error that a level's share is taken of, at most, when the goal is a size


def level_share(level: int) -> float:
    """Of log(1 + epsilon). The shares of all levels add up to 3/4, however many there are."""
    return 1.5 / ((level + 2) * (level + 3))


class Loss(NamedTuple):
    """How far a piece may be from the part of the stream that it stands for."""

    bound: float = 0.0  # proved
    checked: float = 0.0  # as the reductions were accepted; lower, where bounds are widened
    failure: float = 0.0  # the probability that a proof behind it is wrong

    def merged(self, other: "Loss") -> "Loss":
        bound, checked = max(self.bound, other.bound), max(self.checked, other.checked)
        return Loss(bound, checked, self.failure + other.failure)

    def then(self, result: MotifResult) -> "Loss":
        return Loss(
            (1 + self.bound) * (1 + (math.inf if result.bound is None else result.bound)) - 1,
            (1 + self.checked) * (1 + result.checked_error) - 1,
            self.failure + (result.failure_probability or 0),
        )


@dataclass(eq=False)
class _Level:
    capacity: int
    parts: list[Hypergraph] = field(default_factory=list)
    cost: int = 0
    loss: Loss = Loss()
    last: Point | None = None  # the density and the error of its last reduction

    def add(self, part: Hypergraph, loss: Loss) -> None:
        self.parts.append(part)
        self.cost += BASE_COST * part.m + int(pair_counts(part.sizes).sum())
        self.loss = self.loss.merged(loss)


class Streamed(NamedTuple):
    outcome: Outcome
    distinct: int  # hyperedges in the stream; estimated, if the outcome's details say so


class Stream:
    def __init__(
        self, method: str, goal: Goal, planner: Planner, seed: int, quick: bool = False
    ) -> None:
        self._quick = quick
        self._method = method
        self._goal = goal
        self._planner = planner
        self._rng = np.random.default_rng(seed)
        self._capacity = planner.executor.memory // BYTES_PER_COST
        self._levels = [_Level(self._capacity)]
        self._degrees: Floats = np.zeros(0)  # of the whole stream: the cuts that stay known
        self._distinct = DistinctCount()
        self.rows = self.repeats = self._reductions = 0

    @property
    def vertex_count(self) -> int:
        return int(np.count_nonzero(self._degrees))

    def add(self, part: Hypergraph) -> None:
        self.rows += part.m
        self._planner.executor.announce(f"Streaming: {self.rows:,} read")
        self._distinct.add(part)
        with np.errstate(over="ignore"):
            self._degrees = np.pad(self._degrees, (0, part.n - len(self._degrees))) + part.degrees()
        if np.isinf(self._degrees).any():
            label = part.labels[int(self._degrees.argmax())]
            raise InputError(
                f"the weights at the vertex {quoted(label)} add up "
                f"to infinity within the first {self.rows:,} rows"
            )
        self._levels[0].add(part, Loss())
        for depth, level in enumerate(self._levels):  # a reduction may append the next level
            if level.cost > level.capacity:
                self._reduce(depth)

    def finish(self) -> Streamed:
        # Gather all levels, reduced as far as keeps the last step within the same memory.
        for depth in range(len(self._levels) - 1):
            if sum(level.cost for level in self._levels) > self._levels[-1].capacity:
                self._reduce(depth, last=True)
        rest = _Level(0)
        for level in reversed(self._levels):  # the oldest first
            rest.parts += level.parts
            rest.loss = rest.loss.merged(level.loss)
            level.parts = []
        held = self._merge(rest)
        # The last step gets what is left of the goal.
        exact = not self._reductions or self._distinct.is_exact
        distinct = self._distinct.estimate if self._reductions else held.m
        goal = self._goal.given_size(distinct if exact else self._distinct.at_least)
        if goal.epsilon and self._reductions:
            goal = replace(goal, epsilon=(1 + goal.epsilon) / (1 + rest.loss.checked) - 1)
        unused_rng = copy.deepcopy(self._rng)

        def fresh_problem() -> HypergraphProblem:
            return HypergraphProblem(held, self._planner, copy.deepcopy(unused_rng), self._quick)

        problem = HypergraphProblem(held, self._planner, self._rng, self._quick)
        outcome = sparsify(problem, self._method, goal)
        outcome.details["stream"] = {
            "rows": self.rows,
            "distinct_is_estimate": not exact,
            "levels": len(self._levels),
            "reductions": self._reductions,
        }
        if self._reductions:
            return Streamed(self._against_the_stream(outcome, rest.loss, distinct), distinct)
        executor = problem.executor
        outcome = naming_a_provable_epsilon(outcome, fresh_problem, executor, self._method, goal)
        note = "The whole stream fitted in memory, so the result was verified against all of it"
        return Streamed(replace(outcome, notes=[*outcome.notes, note]), distinct)

    def _merge(self, level: _Level) -> Hypergraph:
        """Empty the level, and return what it held."""
        whole = Hypergraph.joined(level.parts)
        level.parts = []
        level.cost = 0
        merged = whole.merged()
        self.repeats += whole.m - merged.m
        return merged

    def _reduce(self, depth: int, last: bool = False) -> None:
        level = self._levels[depth]
        if not level.cost:
            return
        held = self._merge(level)
        level.add(held, Loss())
        if not last and 2 * level.cost <= level.capacity:  # merging the repeats has made room
            return
        loss = level.loss
        if outcome := self._thinned(held, level, depth):
            held = as_hypergraph(outcome.graph)
            loss = loss.then(outcome.results[0])
            self._reductions += 1
        elif not last:
            level.capacity *= 2
            return
        self._levels[depth] = _Level(level.capacity, last=level.last)
        level.parts = []
        if depth + 1 == len(self._levels):
            self._levels.append(_Level(self._capacity))
        self._levels[depth + 1].add(held, loss)

    def _thinned(self, held: Hypergraph, level: _Level, depth: int) -> Outcome | None:
        """A verified reduction within the level's share of the error.

        It need not be the least, so it is quick, and the first that passes is taken. A sample's
        error is about the root of 1 / *density*, which is vertices * (1 / kept - 1 / offered).
        """
        goal = self._goal
        method = METHODS[self._method].load()
        problem = HypergraphProblem(held, self._planner, self._rng, quick=True)
        vertices = problem.references[0].laplacian.rank
        size = goal.given_size(self._distinct.estimate).size or 1
        overall = goal.epsilon or min(LOOSEST, math.sqrt(vertices / size))
        epsilon = (1 + overall) ** level_share(depth) - 1
        if goal.require_proof:
            problem = problem.proving(epsilon)
        if goal.theory:
            outcome = method(problem).by_theory(epsilon)
            return outcome if outcome.graph.m <= WORTHWHILE * held.m else None
        tried: list[Point] = []
        while len(tried) < TRIALS:
            known = tried or [level.last or Point(epsilon**-2, epsilon)]
            density = next_x(known, AIM * epsilon, power=2)
            size = int(1 / (1 / held.m + 1 / (density * vertices)))
            if not 0 < size <= WORTHWHILE * held.m:
                break
            outcome = method(problem).to_size(size)
            level.last = Point(density, outcome.results[0].checked_error)
            tried.append(level.last)
            if passes(outcome, epsilon):
                return outcome if outcome.graph.m < held.m else None
        return None

    def _against_the_stream(self, outcome: Outcome, loss: Loss, distinct: int) -> Outcome:
        """The last check saw only the reduced stream; say what holds for the stream itself."""
        (last,) = outcome.results
        before = self._degrees
        after = np.pad(as_hypergraph(outcome.graph).degrees(), (0, len(before) - outcome.graph.n))
        ratios = np.divide(after, before, out=np.ones(len(before)), where=before > 0)
        worst = np.argmax(np.where(before > 0, np.abs(ratios - 1), -1))
        cut = Cut(np.array([worst]), float(before[worst]), float(after[worst]), "vertex")
        survey = Survey.of([cut, *single_vertices(np.array([before, after]), self._rng)])
        total = loss.then(last)
        kind = "probabilistic" if total.failure else "spectral"
        proved = math.isfinite(total.bound)
        bound = Bound(total.bound, kind, "levels", total.failure or None) if proved else Bound()
        result = MotifResult(
            last.motif,
            last.pipeline,
            last.trusts_search,
            survey.worst[0],
            [],
            0,
            *bound,
            instances=(distinct, outcome.graph.m),
            survey=survey,
        )
        note = (
            f"One pass, with {counted(self._reductions, 'reduction')} on "
            f"{counted(len(self._levels) - 1, 'level')} before the last. The bound compounds their "
            f"proofs and holds for the whole stream; the errors measured compound to "
            f"{total.checked:.1%}. Only single vertices were measured against the stream itself; "
            "verify-cuts searches further, in a second pass"
        )
        outcome.details["stream"]["compounded_error"] = total.checked if proved else None
        return replace(outcome, results=[result], notes=[note])
