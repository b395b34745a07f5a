"""The decorators that compile inner loops.

Kernels release the interpreter lock, so the executor's threads run them side by side. None uses
fast-math: sums keep their written order, which the same-bytes promise and the proofs rely on.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

from motifsparse_cli import __version__
from motifsparse_cli.core.jit_cache import cache_folder, take_turns

Function = TypeVar("Function", bound=Callable[..., Any])

_FOLDER = cache_folder()
if _FOLDER:
    take_turns(_FOLDER)


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the result on disk if there is a place for it."""
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    if _FOLDER and hasattr(compiled, "enable_caching"):
        # Numba sees only a kernel's own file change, not the helpers that it takes from others.
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_FOLDER / __version__)
        with suppress(RuntimeError):
            compiled.enable_caching()
        numba.config.CACHE_DIR = usual
        # A full disk should cost a later run its cache, not this run its result.
        compiled._cache._guard_against_spurious_io_errors = lambda: suppress(OSError)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A helper that is compiled into the kernels that call it."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))


def constant(width: int) -> tuple[int, ...]:
    """A tuple whose length a kernel knows when it is compiled, so that short loops unroll."""
    return (0,) * width
