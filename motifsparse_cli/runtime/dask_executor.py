"""The executor on a Dask cluster: the same ranges and the same order of summation, elsewhere.

Tasks are placed by hand. Each worker unpacks its own copy of the arguments and takes neighbouring
lanes, so little crosses the network but the weights and one partial sum a worker. If a worker is
lost or pauses, the rest repeat the current pass.
"""

import pickle
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from functools import partial
from itertools import cycle
from pkgutil import resolve_name
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from distributed import Client, Future, KilledWorker

from motifsparse_cli.errors import LimitError
from motifsparse_cli.runtime.arrays import Floats
from motifsparse_cli.runtime.executor import Executor, Listener, limit_blas
from motifsparse_cli.runtime.progress import Progress
from motifsparse_cli.runtime.work import (
    THREADED_WORK,
    Fixed,
    Range,
    Ranges,
    Task,
    deal,
    run_lane,
    sum_in_pairs,
)

ATTEMPTS = 4  # at one pass
WORKER_SECONDS = 30  # of waiting for a first worker
POLL_SECONDS = 0.5
LOSSES = (OSError, CancelledError, KilledWorker)  # how a lost worker shows


class Placed(NamedTuple):
    """A value, and the worker that holds it."""

    future: Future
    worker: str


class DaskExecutor(Executor):
    """A Task goes to the workers; any other work stays on this machine's threads."""

    def __init__(
        self, client: Client, threads: int | None, memory: int, listener: Listener | None = None
    ) -> None:
        super().__init__(threads, memory, listener)
        self._client = client
        self._resident: WeakKeyDictionary[Fixed[Any], dict[str, Future]] = WeakKeyDictionary()
        # For tests and the benchmark.
        self.bytes_sent = 0
        self.repeated_passes = 0

    def map(self, task: Any, items: Iterable[Any], work: float = np.inf) -> Iterator[Any]:
        if not isinstance(task, Task) or work < THREADED_WORK:
            yield from super().map(task, items, work)
            return
        waiting = deque(items)
        progress = Progress(
            items if isinstance(items, Ranges) else list(waiting), partial(self.report, work=work)
        )

        def run_pass(copies: list[Placed]) -> Iterator[Any]:
            pending: deque[Future] = deque()
            for part, copy in zip(list(waiting), cycle(copies)):
                pending.append(self._submit(copy.worker, Task.__call__, copy.future, part).future)
                if len(pending) > 2 * len(copies):
                    yield self._result(pending.popleft(), copies)
            while pending:
                yield self._result(pending.popleft(), copies)

        for result in self._with_retries(task, run_pass):
            progress.reach(waiting.popleft())  # a repeated pass starts after it
            yield result

    def each(self, task: Any, items: list[Any], work: float = np.inf) -> list[Any]:
        if not isinstance(task, Task):
            return super().each(task, items, work)
        return list(self.map(task, items, work))

    def in_processes(self, task: Task, ranges: list[Range], work: float) -> list[Any]:
        return self.each(task, ranges, work)

    def accumulate(self, task: Any, ranges: list[Range], size: int, work: float) -> Floats:
        if not isinstance(task, Task) or work < THREADED_WORK:
            return super().accumulate(task, ranges, size, work)
        lanes = deal(ranges, size, work)

        def add(left: Placed, right: Placed) -> Placed:
            # Sums go first, so that finished lanes do not pile up in memory.
            return self._submit(left.worker, np.add, left.future, right.future, priority=1)

        def run_pass(copies: list[Placed]) -> Iterator[Floats]:
            owners = [copies[lane * len(copies) // len(lanes)] for lane in range(len(lanes))]
            progress = Progress(lanes, partial(self.report, work=work))

            def start(lane: list[Range], owner: Placed) -> Placed:
                part = self._submit(owner.worker, run_lane, owner.future, size, lane)
                part.future.add_done_callback(lambda _: progress.reach(lane))
                return part

            parts = map(start, lanes, owners)
            yield np.array(self._result(sum_in_pairs(parts, len(lanes), add).future, copies))

        return next(self._with_retries(task, run_pass))

    def _with_retries(
        self, task: Task, run_pass: Callable[[list[Placed]], Iterator[Any]]
    ) -> Iterator[Any]:
        """The pass's results. When a worker is lost, the task is placed and the pass run anew."""
        for _ in range(ATTEMPTS):
            try:
                yield from run_pass(self._place(task))
                return
            except LOSSES:
                self.repeated_passes += 1
                if self._client.status != "running":
                    raise LimitError("the connection to the Dask scheduler was lost") from None
                time.sleep(POLL_SECONDS)  # the scheduler may not have noticed yet
        raise LimitError(
            f"the cluster lost a worker {ATTEMPTS} times in one pass; the workers' logs say why, "
            "and too little memory is the usual cause"
        )

    def _place(self, task: Task) -> list[Placed]:
        """The task as each worker holds it, once for each of the worker's threads."""
        deadline = time.monotonic() + WORKER_SECONDS
        while not (threads := self._running_workers()):
            if time.monotonic() > deadline:
                raise LimitError(
                    f"for {WORKER_SECONDS} s the Dask scheduler had no worker, or only ones that "
                    "have paused for lack of memory"
                )
            time.sleep(POLL_SECONDS)

        # Fixed arguments go only to the workers that lack them.
        fixed = {i: x for i, x in enumerate(task.arguments) if isinstance(x, Fixed)}
        for argument in fixed.values():
            held = self._resident.setdefault(argument, {})
            if lacking := [w for w in threads if w not in held or held[w].status != "finished"]:
                held |= self._send(argument.value, lacking)

        # The function goes by name: Numba would pickle a kernel whole, to be compiled again.
        name = f"{task.function.__module__}:{task.function.__qualname__}"
        rest = [None if i in fixed else x for i, x in enumerate(task.arguments)]
        copies = []
        for worker, sent in self._send((name, task.prepare, rest), sorted(threads)).items():
            own = [self._resident[argument][worker] for argument in fixed.values()]
            copies += [self._submit(worker, _assemble, sent, list(fixed), *own)] * threads[worker]
        return copies

    def _running_workers(self) -> dict[str, int]:
        """With their threads. One that has paused takes no data and starts no task."""
        workers = self._client.sync(self._client.scheduler.identity)["workers"]
        return {name: x["nthreads"] for name, x in workers.items() if x["status"] == "running"}

    def _send(self, value: Any, workers: list[str]) -> dict[str, Future]:
        """A private copy on each worker. Dask would drop replicas of shared data between passes."""
        data = pickle.dumps(value, protocol=5)
        self.bytes_sent += len(data)
        try:
            (sent,) = self._client.scatter(
                [data], workers=workers, broadcast=True, hash=False, timeout=POLL_SECONDS
            )
        except KeyError:  # the scheduler no longer knows one of them
            raise ConnectionError from None
        return {worker: self._submit(worker, pickle.loads, sent).future for worker in workers}

    def _submit(self, worker: str, function: Any, *arguments: Any, priority: int = 0) -> Placed:
        return Placed(
            self._client.submit(
                _on_one_thread,
                function,
                *arguments,
                workers=[worker],
                pure=False,
                priority=priority,
            ),
            worker,
        )

    def _result(self, future: Future, copies: list[Placed]) -> Any:
        """Work that is tied to a lost or paused worker would wait for ever, so watch for those."""
        while True:
            try:
                return future.result(timeout=POLL_SECONDS)
            except TimeoutError:
                if {copy.worker for copy in copies}.difference(self._running_workers()):
                    raise ConnectionError from None


def _assemble(sent: tuple[str, Any, list[Any]], places: list[int], *fixed: Any) -> Task:
    """On a worker: the task again, with the fixed arguments back in their places."""
    name, prepare, arguments = sent
    for place, value in zip(places, fixed, strict=True):
        arguments[place] = value
    return Task(resolve_name(name), *arguments, prepare=prepare)


def _on_one_thread(function: Callable[..., Any], *arguments: Any) -> Any:
    """On a worker, any of whose threads may take the task."""
    limit_blas()
    return function(*arguments)
