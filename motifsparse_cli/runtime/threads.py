"""A pool whose threads keep off each other's cores.

Linux often wakes a thread on the core of the one that woke it, above all in a virtual machine, and
moves it only milliseconds later. Short work then gains nothing from a second thread.
"""

import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def thread_pool(threads: int) -> ThreadPoolExecutor:
    """The threads divide all allowed cores among them, so that jobs side by side still spread."""
    if not hasattr(os, "sched_setaffinity") or threads > available_cores():
        return ThreadPoolExecutor(threads)
    cores = sorted(os.sched_getaffinity(0))
    shares = [
        cores[len(cores) * i // threads : len(cores) * (i + 1) // threads] for i in range(threads)
    ]

    def settle() -> None:
        with suppress(OSError):  # a sandbox may forbid it
            os.sched_setaffinity(0, shares.pop())

    return ThreadPoolExecutor(threads, initializer=settle)
