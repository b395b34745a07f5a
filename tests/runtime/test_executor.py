import threading
import time

import pytest

from motifsparse_cli.errors import LimitError, as_flag, option, spelled
from motifsparse_cli.runtime import executor as executors
from motifsparse_cli.runtime.executor import Executor
from motifsparse_cli.runtime.work import THREADED_WORK, VISIBLE_WORK


@pytest.mark.parametrize("work", [THREADED_WORK, VISIBLE_WORK])
def test_results_keep_their_order(work):
    def task(i):
        time.sleep(i % 3 / 1000)
        return i * i

    assert Executor(3).each(task, list(range(40)), work) == [i * i for i in range(40)]


@pytest.mark.parametrize("work", [THREADED_WORK, VISIBLE_WORK])
def test_a_failure_ends_the_pass(work):
    started = []

    def task(i):
        started.append(i)
        if i == 5:
            raise ValueError("five")
        time.sleep(0.005)

    with pytest.raises(ValueError, match="five"):
        Executor(3).each(task, list(range(2000)), work)
    assert len(started) < 2000


@pytest.mark.parametrize("size", [0, 1, 300_001])
def test_chunks_cover_the_range(size):
    parts = Executor(2).by_chunk(lambda at: range(size)[at], size)
    assert [i for part in parts for i in part] == list(range(size))


@pytest.mark.parametrize(("size", "most"), [(1000, 1), (600, 1), (300, 3)])
def test_no_more_tasks_run_at_once_than_fit_the_budget(size, most):
    running, seen = set(), []

    def task(i):
        running.add(i)
        time.sleep(0.005)
        seen.append(len(running))
        running.remove(i)

    list(Executor(6, 1000).fitting(size).map(task, range(30)))
    assert len(seen) == 30 and max(seen) <= most


def test_a_remedy_goes_unsaid_where_its_option_is_lacking():
    with pytest.raises(LimitError) as refusal:
        Executor(1, 1024).require(2048, "this", f"use {option('pipeline', 'matmul')}")
    message = str(refusal.value)
    assert spelled(message, as_flag).endswith("; raise --memory, or use --pipeline matmul")
    assert spelled(message, lambda name, _: name if name == "memory" else None).endswith("memory")


def test_every_thread_limits_blas_for_itself(monkeypatch):
    limited = set()
    monkeypatch.setattr(executors, "limit_blas", lambda: limited.add(threading.get_ident()))
    working = Executor(2).each(lambda _: threading.get_ident(), list(range(50)))
    assert set(working) <= limited
