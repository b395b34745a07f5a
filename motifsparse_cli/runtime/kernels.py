"""The decorators that compile inner loops.

Kernels release the interpreter lock, so the executor's threads run them side by side. None uses
fast-math: sums keep their written order, which the same-bytes promise and the proofs rely on.

Hot loops cast their indices to np.uint32 or np.uint64. Numba tests a signed index for being
negative at every access, so as to wrap it round as Python does; an unsigned one needs no test. A
range between two np.uint64 counts in them too. But Numba mixes np.uint64 with a signed integer,
even a literal, into a signed one or a float: hence `at + np.uint64(1)`.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from motifsparse_cli.runtime.cache_folder import module_folder
from motifsparse_cli.runtime.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the result on disk if there is a place for it."""
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    folder = module_folder(function.__module__)
    # The hook is private. A Numba that lacks it compiles in every run.
    usual = getattr(compiled, "_cache", None)
    if folder and all(hasattr(usual, name) for name in ("load_overload", "save_overload")):
        compiled._cache = KernelCache(folder, function.__qualname__)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A helper that is compiled into the kernels that call it."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))


def folded_in(function: Function) -> Function:
    """As `inlined`, but by LLVM: quicker to compile when nested, and it may test for None.

    It must not make an array, since it counts no references.
    """
    options = {"forceinline": True, "_nrt": False, "no_cpython_wrapper": True}
    compiled = numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    return cast(Function, compiled)


def constant(width: int) -> tuple[int, ...]:
    """A tuple whose length a kernel knows when it is compiled, so that short loops unroll."""
    return (0,) * width
