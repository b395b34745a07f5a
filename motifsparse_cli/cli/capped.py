"""A run under a cap on memory: it reserves less, checks before it loads, and is watched.

Native code that is refused memory may abort, exit with code 1, or try again for ever.
"""

import mmap
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from motifsparse_cli.caps import MB, STACK, NoRoomError, caps, require_room, room
from motifsparse_cli.cli.signals import STOPPING
from motifsparse_cli.errors import LimitError

# What a library takes once it is in use: the purpose to name, then its data and its code.
# NumPy comes first, and stands for SciPy, Numba and one thread's BLAS buffers too.
LIBRARIES = {
    "numpy": ("a run on a small edge list", 190 * MB, 235 * MB),
    "pyarrow": ("with Parquet, this run", 20 * MB, 110 * MB),
    "pandas": ("with pandas, this run", 25 * MB, 20 * MB),
    "matplotlib": ("with matplotlib, this run", 30 * MB, 15 * MB),
}
COMPILER = 110 * MB  # what Numba takes over a first run
STUCK_SECONDS = 5  # with next to no room, after which a run is given up
M_ARENA_MAX = -8  # from malloc.h
PR_SET_PDEATHSIG = 1  # from prctl.h


class ImportGuard:
    """Python asks it before any first import, whoever makes it; and so does `require_extra`."""

    def find_spec(self, name: str, *_: object) -> None:
        if name in LIBRARIES:
            require_room(*LIBRARIES[name])


def require_room_to_compile(is_first: bool) -> None:
    """Before each kernel: LLVM aborts if it is refused memory."""
    require_room("to compile its kernels, this run", COMPILER if is_first else 0)


def run_capped(run: Callable[[], int]) -> int:
    """The exit code of `run`. A child process calls it, since a crash cannot report itself."""
    ended_itself = mmap.mmap(-1, 1)  # shared with the child
    awaited = [signal.Signals[name] for name in (*STOPPING, "SIGCHLD")]
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # ignored, it would discard the exit code
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, awaited)
    parent = os.getpid()
    if child := os.fork():
        code = _wait(child, awaited)
        return code if ended_itself[0] else _after_sudden_end(code)
    _end_with(parent)
    _reserve_less()
    sys.meta_path.insert(0, ImportGuard())
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    code = run()
    ended_itself[0] = 1
    return code


def _reserve_less() -> None:
    """Helper processes inherit the variables."""
    import ctypes

    # glibc reserves 64 MB for each thread's arena. One for each GB is a sixteenth of the cap.
    arenas = 1 + (min(cap.size for cap in caps()) >> 30)
    os.environ["MALLOC_ARENA_MAX"] = str(arenas)
    with suppress(AttributeError):  # musl has no arenas
        ctypes.CDLL(None).mallopt(M_ARENA_MAX, arenas)
    os.environ["ARROW_DEFAULT_MEMORY_POOL"] = "system"  # its own reserves 1 GB
    os.environ["JE_ARROW_MALLOC_CONF"] = "background_thread:false"
    threading.stack_size(STACK)  # or each would take all of `ulimit -s`


def _end_with(parent: int) -> None:
    """SIGKILL cannot be passed on, so the system is asked to do that."""
    import ctypes

    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        signal.raise_signal(signal.SIGKILL)


def _wait(child: int, awaited: list[signal.Signals]) -> int:
    """Its exit code, or minus the signal that ended it. Signals are passed on meanwhile."""
    stuck = 0
    while stuck < STUCK_SECONDS:
        received = signal.sigtimedwait(awaited, 1)
        if received and received.si_signo != signal.SIGCHLD:
            os.kill(child, received.si_signo)
        ended, status = os.waitpid(child, os.WNOHANG)
        if ended:
            return os.waitstatus_to_exitcode(status)
        # Python itself can hang there, waiting for a thread that died as it started.
        stuck = stuck + 1 if room(child) < MB else 0
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)
    fail(shortage())


def _after_sudden_end(code: int) -> int:
    if code in (1, 127, -signal.SIGABRT, -signal.SIGSEGV):  # 127 is the dynamic loader's
        fail(shortage("crashed, most likely for lack of memory,"))
    return 128 - code if code < 0 else code  # as a shell gives it


def shortage(event: str = "ran out of memory") -> str:
    """The message for a run that has met a cap. Only at its start is the need known."""
    try:
        if "numpy" not in sys.modules:
            require_room(*LIBRARIES["numpy"])
    except NoRoomError as error:
        return str(error)
    named = " and ".join(map(str, caps()))
    return (
        f"the run {event} under {named}; it needs a higher cap, "
        "or a lower --memory or --threads to plan for less"
    )


def fail(message: str) -> NoReturn:
    """With nothing that needs memory to speak of."""
    with suppress(OSError):
        os.write(2, f"Error: {message}\n".encode())
    os._exit(LimitError.exit_code)
