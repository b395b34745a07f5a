"""Runs ranges of work on threads, within a memory budget, and reports progress.

How work is split and in what order it is summed depend on the input alone, never on the number
of threads. That is why every thread count gives the same bytes.
"""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from functools import partial
from itertools import pairwise
from operator import iadd
from typing import Any, TypeVar

import numpy as np

from motifsparse_cli.errors import LimitError
from motifsparse_cli.runtime.arrays import Floats
from motifsparse_cli.runtime.task import Range
from motifsparse_cli.runtime.threads import available_cores, thread_pool
from motifsparse_cli.units import DEFAULT_MEMORY, format_bytes

Item = TypeVar("Item")
Result = TypeVar("Result")
Listener = Callable[[str, float | None], None]

# Work is counted in steps of an inner loop, a nanosecond or two each.
THREADED_WORK = 200_000  # less than this is not worth waking a thread
VISIBLE_WORK = 100_000_000  # less than this is over before a progress bar can be read
RANGE_WORK, LANE_WORK = 20_000_000, 500_000
MAX_RANGES = 4096
CHUNK = 1 << 15  # numbers; a few arrays of so many stay in the cache
MIN_RANGES, MAX_LANES = 64, 256


def split(costs: Floats) -> list[Range]:
    """Consecutive ranges of items, of about equal cost."""
    total = float(costs.sum())
    if total < THREADED_WORK:
        return [(0, len(costs))]
    count = int(min(MAX_RANGES, min(MIN_RANGES, 2 + total / LANE_WORK) + total / RANGE_WORK))
    count -= count % 2  # with three, a second thread would gain only half
    inner = costs.cumsum().searchsorted(np.arange(1, count) * (total / count))
    return list(pairwise(sorted({0, *inner.tolist(), len(costs)})))


def split_evenly(size: int, count: int) -> list[Range]:
    return list(pairwise(size * i // count for i in range(count + 1)))


def lane_count(work: float, size: int) -> int:
    """How many private copies of an output of this size the work can pay for."""
    if work < THREADED_WORK:
        return 1
    return 1 << int(math.log2(min(max(work / (32 * size + LANE_WORK), 2), MAX_LANES)))


def deal(ranges: list[Range], size: int, work: float) -> list[list[Range]]:
    """The ranges of each lane."""
    lanes = max(1, min(lane_count(work, size), len(ranges)))
    return [ranges[lane::lanes] for lane in range(lanes)]


def run_lane(task: Callable[[Range, Floats], object], size: int, ranges: list[Range]) -> Floats:
    out = np.zeros(size)
    for part in ranges:
        task(part, out)
    return out


def sum_in_pairs(parts: Iterator[Item], count: int, add: Callable[[Item, Item], Item]) -> Item:
    """The next `count` parts, added as a balanced tree: an order that a cluster can follow too."""
    if count == 1:
        return next(parts)
    left = sum_in_pairs(parts, count // 2, add)
    return add(left, sum_in_pairs(parts, count - count // 2, add))


def require_memory(size: float, budget: int, purpose: str, advice: str = "") -> None:
    """Refuse, before it is allocated, what cannot fit the memory budget."""
    if size > budget:
        raise LimitError(
            f"{purpose} needs about {format_bytes(size)}, over the budget of "
            f"{format_bytes(budget)}; raise --memory{advice and ', or ' + advice}"
        )


class Executor:
    def __init__(
        self,
        threads: int | None = None,
        memory: int = DEFAULT_MEMORY,
        listener: Listener | None = None,
    ) -> None:
        self.threads = threads or available_cores()
        self.memory = memory
        self._listener = listener
        self._stage = self._task = ""
        self._pool = thread_pool(self.threads)

    def require(self, size: float, purpose: str, advice: str = "") -> None:
        require_memory(size, self.memory, purpose, advice)

    @contextmanager
    def within(self, task: str) -> Iterator[None]:
        """Stages announced meanwhile are parts of this task."""
        self._task = task
        try:
            yield
        finally:
            self._task = ""

    def announce(self, stage: str, fraction: float | None = None) -> None:
        self._stage = f"{self._task}: {stage}" if self._task else stage
        self.report(fraction)

    def report(self, fraction: float | None, work: float = np.inf) -> None:
        """Say how far the announced stage has come, if that much work is worth showing."""
        if self._listener and work >= VISIBLE_WORK:
            self._listener(self._stage, fraction)

    def map(
        self, task: Callable[[Item], Result], items: Iterable[Item], work: float = np.inf
    ) -> Iterator[Result]:
        """Results in the items' order, with only a few computed ahead. Tasks must not nest."""
        if self.threads == 1 or work < THREADED_WORK:
            yield from map(task, items)
            return
        if work < RANGE_WORK:  # too little to be worth holding back
            yield from self.each(task, list(items), work)
            return
        pending: deque[Future[Result]] = deque()
        try:
            for item in items:
                pending.append(self._pool.submit(task, item))
                if len(pending) > self.threads:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()

    def each(
        self, task: Callable[[Item], Result], items: list[Item], work: float = np.inf
    ) -> list[Result]:
        """All results in the items' order, however uneven the tasks; with progress."""
        tracked = self._tracked(task, len(items), work)
        if self.threads == 1 or work < THREADED_WORK or len(items) == 1:
            return [tracked(item) for item in items]
        results: list[Any] = [None] * len(items)
        waiting = iter(range(len(items)))

        def drain() -> None:
            try:
                for i in waiting:
                    results[i] = tracked(items[i])
            finally:
                deque(waiting, 0)  # after a failure, nobody starts another

        helpers = [self._pool.submit(drain) for _ in range(min(self.threads, len(items)))]
        try:
            for helper in helpers:
                helper.result()
        finally:
            deque(waiting, 0)
        return results

    def by_chunk(self, task: Callable[[slice], Result], size: int, width: int = 1) -> list[Result]:
        """A quick task's results on slices of range(size), where an item is `width` numbers."""
        step = CHUNK // width
        chunks = [slice(first, min(first + step, size)) for first in range(0, size, step)]
        return self.each(task, chunks, min(size * width, VISIBLE_WORK - 1))

    def accumulate(
        self, task: Callable[[Range, Floats], object], ranges: list[Range], size: int, work: float
    ) -> Floats:
        """The array of this size that results when task(range, array) has added every range.

        Ranges are dealt out to lanes, each of which adds into its own array.
        """
        lanes = deal(ranges, size, work)
        lane = partial(run_lane, self._tracked(task, len(ranges), work), size)
        return sum_in_pairs(self.map(lane, lanes, work), len(lanes), iadd)

    def _tracked(
        self, task: Callable[..., Result], count: int, work: float
    ) -> Callable[..., Result]:
        if self._listener is None or not VISIBLE_WORK <= work < np.inf:
            return task
        done = 0

        def tracked(*arguments: Any) -> Result:
            nonlocal done
            result = task(*arguments)
            done += 1
            self.report(done / count)
            return result

        return tracked


def limit_blas() -> Any:
    """Leave threading to the executor: BLAS rounds differently at different thread counts.

    As a context manager, the result lifts the limit again.
    """
    import scipy.linalg  # noqa: F401  SciPy has its own BLAS, which must be loaded to be limited
    from threadpoolctl import threadpool_limits

    return threadpool_limits(1)
