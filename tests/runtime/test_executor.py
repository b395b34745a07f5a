import time

import pytest

from motifsparse_cli.runtime.executor import THREADED_WORK, VISIBLE_WORK, Executor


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
