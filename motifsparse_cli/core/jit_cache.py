"""Where compiled kernels are kept, and how processes share them."""

import os
import stat
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core import event

try:
    import fcntl
except ImportError:  # Windows
    fcntl = None  # type: ignore[assignment]


def cache_folder() -> Path | None:
    """The first usable folder, or None: then every run compiles afresh.

    Cached kernels are code, so a folder that anyone else could write to or swap is never used.
    """
    package, environ = Path(__file__).parent.parent, os.environ
    home = environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    candidates = [package / "__pycache__" / "kernels"]
    if os.path.isabs(home) and os.path.isdir(os.path.dirname(home)):
        candidates.append(Path(home, "motifsparse"))
    if hasattr(os, "getuid"):
        with suppress(OSError):
            candidates.append(Path(tempfile.gettempdir(), f"motifsparse-{os.getuid()}"))
    if chosen := environ.get("NUMBA_CACHE_DIR"):
        candidates.insert(0, Path(chosen, "motifsparse"))
    for folder in candidates:
        with suppress(OSError):
            folder.parent.mkdir(mode=0o755, parents=True, exist_ok=True)
            folder.mkdir(mode=0o700, exist_ok=True)
            if _is_private(folder):
                (folder / "lock").open("a").close()
                return folder
    return None


def _is_private(folder: Path) -> bool:
    if not hasattr(os, "getuid"):
        return True
    own, parent = folder.lstat(), folder.parent.stat()
    swappable = parent.st_mode & stat.S_IWOTH and not parent.st_mode & stat.S_ISVTX
    return (
        stat.S_ISDIR(own.st_mode)
        and own.st_uid == os.getuid()
        and not own.st_mode & 0o022
        and not swappable
    )


class _Turns(event.Listener):
    """Lets one process at a time use the cache.

    Numba's index is not safe against concurrent writers, and copies started together would
    otherwise all compile the same kernels.
    """

    def __init__(self, path: Path) -> None:
        self._file = os.open(path, os.O_WRONLY)  # until the process ends
        self._holders, self._guard = 0, threading.Lock()

    def on_start(self, _: Any) -> None:
        with self._guard, suppress(OSError):
            self._holders += 1
            if self._holders == 1:
                fcntl.flock(self._file, fcntl.LOCK_EX)

    def on_end(self, _: Any) -> None:
        with self._guard, suppress(OSError):
            self._holders -= 1
            if self._holders == 0:
                fcntl.flock(self._file, fcntl.LOCK_UN)


class _Compiling(event.Listener):
    def __init__(self, callback: Callable[[], None]) -> None:
        self._callback = callback

    def on_start(self, _: Any) -> None:
        self._callback()

    def on_end(self, _: Any) -> None:
        pass


def take_turns(folder: Path) -> None:
    if fcntl is not None:
        event.register("numba:compiler_lock", _Turns(folder / "lock"))


def on_compile(callback: Callable[[], None]) -> None:
    """Call back whenever a kernel is not in the cache and has to be compiled."""
    event.register("numba:compile", _Compiling(callback))
