"""Fits a run's threads under a cap on memory.

OpenBLAS maps a buffer for each thread that is inside it at once, and keeps it. If it is refused
one, it exits or tries again for ever. So under a cap they are all mapped before the work begins.
"""

from ctypes import c_void_p
from functools import cache
from typing import Any

from motifsparse_cli.caps import MB, STACK, caps, require_room, room

THREADS_SHARE = 0.25  # of the room; the rest is for the graph
LEAST_BUFFER = 32 * MB  # as in the wheels; other builds take more
MOST_BUFFERS = 48  # OpenBLAS's table of them has at least 50 places


def fit_threads(wanted: int) -> int:
    """As many of the threads as there is room for, with their buffers mapped."""
    if not caps():
        return wanted
    per_thread = STACK + _first_buffers()
    threads = min(wanted, int(room() * THREADS_SHARE / per_thread))
    if threads < 2:
        return 1
    _map_buffers(min(threads + 1, MOST_BUFFERS))  # the caller works beside the pool
    return threads


@cache
def _first_buffers() -> float:
    """Maps one thread's, and gives their size."""
    least = LEAST_BUFFER * len(_openblas_libraries())
    require_room("for BLAS, this run", least)
    before = room()
    _map_buffers(1)
    return max(least, before - room())  # a Python caller may have had them already


@cache
def _openblas_libraries() -> list[Any]:
    """NumPy and SciPy each bring their own."""
    import scipy.linalg  # noqa: F401
    from threadpoolctl import ThreadpoolController

    found = ThreadpoolController().select(internal_api="openblas").lib_controllers
    return [each.dynlib for each in found if hasattr(each.dynlib, "blas_memory_alloc")]


def _map_buffers(count: int) -> None:
    for library in _openblas_libraries():
        library.blas_memory_alloc.restype = c_void_p
        buffers = [library.blas_memory_alloc(0) for _ in range(count)]
        for buffer in buffers:
            library.blas_memory_free(c_void_p(buffer))
