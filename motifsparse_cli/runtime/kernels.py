"""The decorators that compile inner loops.

Kernels release the interpreter lock, so the executor's threads run them side by side. None uses
fast-math: sums keep their written order, which the same-bytes promise and the proofs rely on.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from motifsparse_cli.runtime.cache_folder import module_folder
from motifsparse_cli.runtime.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the result on disk if there is a place for it."""
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    folder = module_folder(function.__module__)
    # The hook is private. A Numba that lacks it compiles in every run.
    usual = getattr(compiled, "_cache", None)
    if folder and all(hasattr(usual, name) for name in ("load_overload", "save_overload")):
        compiled._cache = KernelCache(folder, function.__qualname__)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A helper that is compiled into the kernels that call it."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))


def constant(width: int) -> tuple[int, ...]:
    """A tuple whose length a kernel knows when it is compiled, so that short loops unroll."""
    return (0,) * width
