"""Sparsifies in one pass, by merge and reduce.

Hyperedges gather at level 0. A full level is reduced, and the result joins the next. The cuts of a
union are the sums of its parts' cuts, so merging adds no error, and errors multiply only from level
to level. Each reduction is verified against what it replaces, while that is still in memory.
"""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.typical import single_vertices
from motifsparse_cli.errors import InputError
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs.hyperedges import pair_counts
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.methods import METHODS, sparsify
from motifsparse_cli.sparsify.problem import HypergraphProblem, Outcome, Sparsified
from motifsparse_cli.sparsify.sizing import checked_error, passes
from motifsparse_cli.sparsify.streaming.distinct import DistinctCount
from motifsparse_cli.verify.result import Cut, MotifResult, Survey
from motifsparse_cli.words import counted, quoted

# A level is full at a cost of memory / BYTES_PER_COST. A hyperedge costs its pairs and a bit.
BYTES_PER_COST, BASE_COST = 256, 12
WORTHWHILE = 0.6  # a reduction that would keep more waits for twice as much input
AIM, ATTEMPTS = 0.9, 3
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
            (1 + self.checked) * (1 + checked_error(result)) - 1,
            self.failure + (result.failure_probability or 0),
        )


@dataclass(eq=False)
class _Level:
    capacity: int
    parts: list[Hypergraph] = field(default_factory=list)
    cost: int = 0
    loss: Loss = Loss()
    noise: float = 1.0  # error^2 was this times vertices * (1 / kept - 1 / offered)

    def add(self, part: Hypergraph, loss: Loss) -> None:
        self.parts.append(part)
        self.cost += BASE_COST * part.m + int(pair_counts(part.sizes).sum())
        self.loss = self.loss.merged(loss)


class Stream:
    def __init__(self, method: str, goal: Goal, planner: Planner, seed: int) -> None:
        self._method, self._goal, self._planner = method, goal, planner
        self._rng, self._capacity = (
            np.random.default_rng(seed),
            planner.executor.memory // BYTES_PER_COST,
        )
        self._levels = [_Level(self._capacity)]
        self._degrees: Floats = np.zeros(0)  # of the whole stream: the cuts that stay known
        self._distinct, self._reductions = DistinctCount(), 0
        self.rows = self.repeats = 0

    @property
    def vertex_count(self) -> int:
        return int(np.count_nonzero(self._degrees))

    def add(self, part: Hypergraph) -> None:
        self.rows += part.m
        self._planner.executor.announce(f"Streaming: {self.rows:,} read")
        self._distinct.add(part)
        with np.errstate(over="ignore"):
            self._degrees = np.pad(self._degrees, (0, part.n - len(self._degrees))) + part.degrees()
        for x in np.flatnonzero(np.isinf(self._degrees))[:1]:
            raise InputError(
                f"the weights at the vertex {quoted(part.labels[x])} add up to infinity "
                f"within the first {self.rows:,} rows"
            )
        self._levels[0].add(part, Loss())
        for depth, level in enumerate(self._levels):  # a reduction may append the next level
            if level.cost > level.capacity:
                self._reduce(depth)

    def finish(self) -> tuple[Sparsified, int]:
        """(The result, the number of distinct hyperedges: estimated, if details say so.)"""
        for depth in range(len(self._levels) - 1):  # so that the last step needs no more memory
            if sum(level.cost for level in self._levels) > self._levels[-1].capacity:
                self._reduce(depth, last=True)
        rest = _Level(0)
        for level in reversed(self._levels):  # the oldest first
            for part in level.parts:
                rest.add(part, Loss())
            rest.loss, level.parts = rest.loss.merged(level.loss), []
        held, loss = self._merge(rest), rest.loss
        exact = not self._reductions or self._distinct.is_exact
        distinct = self._distinct.estimate if self._reductions else held.m
        goal = self._goal.given_size(distinct if exact else self._distinct.at_least)
        if goal.epsilon and self._reductions:
            goal = replace(goal, epsilon=(1 + goal.epsilon) / (1 + loss.checked) - 1)
        done = sparsify(HypergraphProblem(held, self._planner, self._rng), self._method, goal)
        facts = {
            "rows": self.rows,
            "distinct_is_estimate": not exact,
            "levels": len(self._levels),
            "reductions": self._reductions,
        }
        done = replace(done, details=done.details | {"stream": facts})
        if self._reductions:
            return self._against_the_stream(done, loss, distinct), distinct
        note = "The whole stream fitted in memory, so the result was verified against all of it"
        return replace(done, notes=[*done.notes, note]), distinct

    def _merge(self, level: _Level) -> Hypergraph:
        """Empty the level, and return what it held."""
        whole, level.parts, level.cost = Hypergraph.joined(level.parts), [], 0
        merged = whole.merged()
        self.repeats += whole.m - merged.m
        return merged

    def _reduce(self, depth: int, last: bool = False) -> None:
        level = self._levels[depth]
        if not level.cost:
            return
        held, loss, outcome = self._merge(level), level.loss, None
        level.add(held, Loss())
        if last or 2 * level.cost > level.capacity:  # else merging the repeats has made room
            problem = HypergraphProblem(held, self._planner, self._rng)
            outcome = self._thinned(problem, level, depth)
            if outcome is None and not last:
                level.capacity *= 2
        if outcome:
            held, loss = problem.sparsifier(outcome), loss.then(outcome.results[0])
            self._reductions += 1
        if outcome or last:
            level.parts, level.cost, level.loss = [], 0, Loss()
            if depth + 1 == len(self._levels):
                self._levels.append(_Level(self._capacity))
            self._levels[depth + 1].add(held, loss)

    def _thinned(self, problem: HypergraphProblem, level: _Level, depth: int) -> Outcome | None:
        """A verified reduction within the level's share of the error; it need not be the least."""
        goal, method, m = self._goal, METHODS[self._method], problem.graph.m
        vertices = problem.references[0].laplacian.rank
        size = goal.given_size(self._distinct.estimate).size or 1
        overall = goal.epsilon or min(LOOSEST, math.sqrt(vertices / size))
        epsilon = (1 + overall) ** level_share(depth) - 1
        if goal.theory:
            outcome = method.by_theory(problem, epsilon)
            return outcome if np.count_nonzero(outcome.w) <= WORTHWHILE * m else None
        for _ in range(ATTEMPTS):
            size = int(1 / (1 / m + (AIM * epsilon) ** 2 / (level.noise * vertices)))
            if not 0 < size <= WORTHWHILE * m:
                break
            outcome = getattr(method, "roughly", method.to_size)(problem, size)
            noise = checked_error(outcome.results[0]) ** 2 / (vertices * (1 / size - 1 / m))
            level.noise = float(np.clip(noise, level.noise / 4, level.noise * 4))
            if passes(outcome.results[0], epsilon):
                return outcome if np.count_nonzero(outcome.w) < m else None
        return None

    def _against_the_stream(self, done: Sparsified, loss: Loss, distinct: int) -> Sparsified:
        """The last check saw only the reduced stream; say what holds for the stream itself."""
        assert isinstance(done.graph, Hypergraph)
        (last,), before = done.results, self._degrees
        after = np.pad(done.graph.degrees(), (0, len(before) - done.graph.n))
        ratios = np.divide(after, before, out=np.ones(len(before)), where=before > 0)
        worst = np.argmax(np.where(before > 0, np.abs(ratios - 1), -1))
        cut = Cut(np.array([worst]), float(before[worst]), float(after[worst]), "vertex")
        survey = Survey.of([cut, *single_vertices(np.array([before, after]), self._rng)])
        total = loss.then(last)
        proved = math.isfinite(total.bound)
        result = MotifResult(
            last.motif,
            last.pipeline,
            last.widened,
            survey.worst[0],
            [],
            0,
            total.bound if proved else None,
            ("probabilistic" if total.failure else "spectral") if proved else None,
            total.failure if proved and total.failure else None,
            instances=(distinct, done.graph.m),
            survey=survey,
        )
        note = (
            f"One pass, with {counted(self._reductions, 'reduction')} on "
            f"{counted(len(self._levels) - 1, 'level')} before the last. The bound compounds their "
            f"proofs and holds for the whole stream; the errors measured compound to "
            f"{total.checked:.1%}. Only single vertices were measured against the stream itself; "
            "verify-cuts searches further, in a second pass"
        )
        facts = done.details["stream"] | {"compounded_error": total.checked if proved else None}
        return Sparsified(done.graph, [result], [note], done.details | {"stream": facts})
