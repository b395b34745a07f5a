"""The system's caps on a process's memory, and the room left under them.

This is not in runtime/, since it is needed before NumPy and Numba are loaded.
"""

import errno
import math
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from motifsparse_cli.errors import LimitError, MotifsparseError
from motifsparse_cli.units import format_bytes

MB = 1 << 20
STACK = 8 * MB  # of each thread, under a cap
SPARE = 32 * MB  # for native code, which may abort where Python would raise MemoryError


class NoRoomError(LimitError, ImportError):
    """As an ImportError, it lets igraph do without matplotlib, and pyarrow without pandas."""


class Cap(NamedTuple):
    name: str
    flag: str  # ulimit's
    field: str  # what counts against it, in /proc/PID/status
    size: int

    def room(self, process: int | str = "self") -> int:
        with suppress(OSError), open(f"/proc/{process}/status", "rb") as status:
            for line in status:
                if line.startswith(self.field.encode()):
                    return self.size - 1024 * int(line.split()[1])
        return self.size

    def amount(self, size: int) -> str:
        return f"{format_bytes(size)} (ulimit {self.flag} {size // 1024})"

    def __str__(self) -> str:
        return f"the cap on {self.name} of {self.amount(self.size)}"


def caps() -> list[Cap]:
    """Windows has none, and macOS counts neither as Linux does."""
    if sys.platform != "linux":
        return []
    import resource

    both = [
        Cap("address space", "-v", "VmSize", resource.getrlimit(resource.RLIMIT_AS)[0]),
        Cap("data", "-d", "VmData", resource.getrlimit(resource.RLIMIT_DATA)[0]),
    ]
    return [cap for cap in both if cap.size != resource.RLIM_INFINITY]


def room(process: int | str = "self") -> float:
    """The bytes that can still be allocated."""
    return min((cap.room(process) for cap in caps()), default=math.inf)


def require_room(purpose: str, data: int, code: int = 0) -> None:
    """Refuse a step that would leave too little. Code takes address space, but is not data."""
    shortfalls = []
    for cap in caps():
        size = data + code if cap.flag == "-v" else data
        missing = size + SPARE - cap.room()
        if missing > 0:
            needed = _rounded_up(cap.size + missing + SPARE)  # so that the next step passes too
            shortfalls.append(f"{cap} is too low: {purpose} needs about {cap.amount(needed)}")
    if shortfalls:
        raise NoRoomError("; ".join(shortfalls))


def _rounded_up(size: int) -> int:
    step = 10_000 * 1024  # round in ulimit's unit
    return math.ceil(size / step) * step


def is_shortage(error: BaseException) -> bool:
    """Whether memory ran out, even if a reader or a library has given that another name."""
    if any(map(_tells_of_shortage, _causes(error))):
        return True
    # Libraries that are short of memory fail in countless ways.
    return not isinstance(error, MotifsparseError) and room() < SPARE


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__cause__ or error.__context__


def _tells_of_shortage(error: BaseException) -> bool:
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return True
    signs = "failed to map segment", "cannot map zero-fill", "can't start new thread"
    is_system = isinstance(error, ImportError | OSError | RuntimeError)
    return is_system and any(sign in str(error) for sign in signs)
