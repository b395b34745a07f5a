"""Runs work on threads, within a memory budget, and reports progress."""

import copy
import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from functools import cache, partial
from operator import iadd
from queue import SimpleQueue
from typing import Any, Protocol, TypeVar

import numpy as np

from motifsparse_cli.errors import LimitError, advice, option
from motifsparse_cli.forecast import Forecast
from motifsparse_cli.runtime.arrays import Floats
from motifsparse_cli.runtime.cores import available_cores
from motifsparse_cli.runtime.helpers import Helper
from motifsparse_cli.runtime.progress import Progress
from motifsparse_cli.runtime.work import (
    RANGE_WORK,
    THREADED_WORK,
    VISIBLE_WORK,
    Item,
    Range,
    Ranges,
    Task,
    deal,
    run_lane,
    split_evenly,
    sum_in_pairs,
)
from motifsparse_cli.units import DEFAULT_MEMORY, format_bytes

Result = TypeVar("Result")

CHUNK = 1 << 15  # numbers; a few arrays of so many stay in the cache
HELPER_WORK = 1e9  # pays for starting a process
# Dividing one solve or product about doubles its work. That pays with so many threads ...
DIVIDING_THREADS = 4
DIVIDED_ENTRIES = 500_000  # ... and so many entries in the matrix


class Listener(Protocol):
    def progress(self, stage: str, fraction: float | None) -> None:
        """The fraction of the stage that is done, if that is known."""

    def say(self, *lines: str) -> None: ...


def require_memory(size: float, budget: int, purpose: str, remedy: str = "") -> None:
    """Refuse, before it is allocated, what cannot fit the memory budget.

    The remedy is marked as advice here; marks of advice do not nest.
    """
    if size > budget:
        alternative = advice(f", or {remedy}") if remedy else ""
        raise LimitError(
            f"{purpose} needs about {format_bytes(size)}, over the budget of "
            f"{format_bytes(budget)}; raise {option('memory')}{alternative}"
        )


def chunks(size: int, width: int = 1) -> list[Range]:
    """Ranges that fit the cache, where an item is `width` numbers: one, or an even count."""
    count = math.ceil(size * width / CHUNK)
    return split_evenly(size, count + count % 2 if count > 1 else count) if size else []


class Executor:
    """A run's threads, memory budget and progress. `work` counts steps, as in runtime/work.py."""

    def __init__(
        self,
        threads: int | None = None,
        memory: int = DEFAULT_MEMORY,
        listener: Listener | None = None,
    ) -> None:
        self.threads = threads or available_cores()
        self.memory = memory
        self._listener = listener
        self._heading = self._stage = ""
        self._has_own_fraction = False
        self.forecast = Forecast(listener.say if listener else lambda _: None)
        # Threads are not pinned to cores: that slows runs side by side, as under make -j.
        self._pool = ThreadPoolExecutor(self.threads, initializer=limit_blas)

    def share(self, tasks: int) -> "Executor":
        """For use within each of so many tasks of `each`: its share of the same threads."""
        other = copy.copy(self)
        other.threads = max(1, self.threads // tasks)
        return other

    def fitting(self, size: float) -> "Executor":
        """For a pass whose tasks may each hold so many bytes: as many threads as the budget has."""
        other = copy.copy(self)
        if size * self.threads > self.memory:
            other.threads = max(1, int(self.memory / size) - 1)  # `map` starts one more
        return other

    def can_divide(self, entries: int) -> bool:
        """Whether to divide a pass over a matrix. It must give the same bytes either way."""
        return self.threads >= DIVIDING_THREADS and entries >= DIVIDED_ENTRIES

    def require(self, size: float, purpose: str, remedy: str = "") -> None:
        require_memory(size, self.memory, purpose, remedy)

    @contextmanager
    def within(self, heading: str) -> Iterator[None]:
        """Stages announced meanwhile stand under this heading."""
        self._heading = heading
        try:
            yield
        finally:
            self._heading = ""

    def announce(self, stage: str, fraction: float | None = None) -> None:
        """A stage that gives its own fraction is not reported on by the passes within it."""
        self._stage = f"{self._heading}: {stage}" if self._heading else stage
        self._has_own_fraction = fraction is not None
        if self._listener:
            self._listener.progress(self._stage, fraction)
            self.forecast.in_stage(stage.partition(":")[0], fraction)

    def report(self, fraction: float, work: float = np.inf) -> None:
        """Say how far a pass has come, if that much work is worth showing."""
        if self._listener and work >= VISIBLE_WORK:
            self.forecast.in_pass(fraction, work)
            if not self._has_own_fraction:
                self._listener.progress(self._stage, fraction)

    def map(
        self, task: Callable[[Item], Result], items: Iterable[Item], work: float = np.inf
    ) -> Iterator[Result]:
        """Results in the items' order, with only a few computed ahead. Tasks must not nest."""
        if isinstance(items, Ranges):
            task = self._tracked(task, items, work)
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
        """All results in the items' order, however uneven the tasks; with progress.

        Each thread takes items until none is left: a future for each would slow quick tasks.
        The caller waits only for threads that have started, so a task may call `each` itself.
        """
        tracked = self._tracked(task, items, work)
        if self.threads == 1 or work < THREADED_WORK or len(items) == 1:
            return [tracked(item) for item in items]
        results: list[Any] = [None] * len(items)
        waiting = iter(range(len(items)))

        def drain() -> None:
            try:
                for i in waiting:
                    results[i] = tracked(items[i])
            finally:
                deque(waiting, maxlen=0)  # empties it: after a failure, no thread starts another

        # The caller works too, so a quick job need not wait for a thread to wake.
        helpers = [self._pool.submit(drain) for _ in range(min(self.threads, len(items)) - 1)]
        try:
            drain()
        finally:
            started = [future for future in helpers if not future.cancel()]
        for future in started:
            future.result()
        return results

    def in_processes(self, task: Task, ranges: list[Range], work: float) -> list[Any]:
        """As `each`, for a task that holds the interpreter lock."""
        count = min(self.threads, len(ranges), int(work / HELPER_WORK))
        if count < 2:
            return list(map(self._tracked(task, ranges, work), ranges))
        idle: SimpleQueue[Helper] = SimpleQueue()

        def in_helper(part: Range) -> Any:
            helper = idle.get()
            try:
                return helper.call(task.function, *task.values, *part)
            finally:
                idle.put(helper)

        with ExitStack() as started:
            for _ in range(count):
                idle.put(started.enter_context(closing(Helper("a share of the work"))))
            return self.each(in_helper, ranges, work)

    def by_chunk(self, task: Callable[[slice], Result], size: int, width: int = 1) -> list[Result]:
        """A quick task's results on slices of range(size), where an item is `width` numbers."""
        slices = [slice(*at) for at in chunks(size, width)]
        return self.each(task, slices, min(size * width, VISIBLE_WORK - 1))

    def accumulate(
        self, task: Callable[[Range, Floats], object], ranges: list[Range], size: int, work: float
    ) -> Floats:
        """The array of this size that results when task(range, array) has added every range.

        Ranges are dealt out to lanes, each of which adds into its own array.
        """
        lanes = deal(ranges, size, work)
        lane = partial(run_lane, self._tracked(task, ranges, work), size)
        return sum_in_pairs(self.map(lane, lanes, work), len(lanes), self._add)

    def _add(self, total: Floats, part: Floats) -> Floats:
        """In place. While lanes keep the threads busy, the caller does it alone."""
        slices = [slice(*at) for at in split_evenly(len(total), 1 + len(total) // (8 * CHUNK))]
        self.each(lambda at: iadd(total[at], part[at]), slices)
        return total

    def _tracked(
        self, task: Callable[..., Result], items: Sequence[Any], work: float
    ) -> Callable[..., Result]:
        """The task, reporting progress over the items if the work is known and visible."""
        if self._listener is None or not VISIBLE_WORK <= work < np.inf:
            return task
        return partial(Progress(items, partial(self.report, work=work)).run, task)


def limit_blas() -> Any:
    """Leave threading to the executor: BLAS rounds differently at different thread counts.

    With MKL or OpenMP the limit holds for the calling thread alone, so every thread sets it. As a
    context manager, the result lifts the limit again.
    """
    return _loaded_libraries().limit(limits=1)


@cache
def _loaded_libraries() -> Any:
    import scipy.linalg  # noqa: F401  SciPy has its own BLAS, which must be loaded to be limited
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
