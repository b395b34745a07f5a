"""The decorators that compile inner loops.

Kernels release the interpreter lock, so the executor's threads run them side by side. None uses
fast-math: sums keep their written order, which the same-bytes promise and the proofs rely on.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the result on disk."""
    return cast(Function, numba.njit(nogil=True, cache=True, error_model="numpy")(function))


def inlined(function: Function) -> Function:
    """A helper that is compiled into the kernels that call it."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))


def constant(width: int) -> tuple[int, ...]:
    """A tuple whose length a kernel knows when it is compiled, so that short loops unroll."""
    return (0,) * width
