import os
import threading

import pytest

from motifsparse_cli.runtime.threads import available_cores, thread_pool

pytestmark = pytest.mark.skipif(
    not hasattr(os, "sched_getaffinity") or available_cores() < 2, reason="needs cores to divide"
)


def cores_of(threads):
    together = threading.Barrier(threads)

    def ask(_):
        together.wait(60)
        return os.sched_getaffinity(0)

    with thread_pool(threads) as pool:
        return list(pool.map(ask, range(threads)))


def test_threads_divide_all_cores_and_leave_the_caller_alone():
    allowed = os.sched_getaffinity(0)
    one, other = cores_of(2)
    assert one and other and not one & other
    assert one | other == allowed == os.sched_getaffinity(0)


def test_more_threads_than_cores_are_left_free():
    assert all(cores == os.sched_getaffinity(0) for cores in cores_of(available_cores() + 1))
