"""Where compiled kernels are kept: a folder for each module, named by a hash of its sources.

A kernel holds a copy of every helper and constant that it uses. So the hash covers the module, all
that it imports from this package, directly or not, and the versions of the compiler.
"""

import hashlib
import os
import re
import shutil
import stat
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import llvmlite
import numba
import numpy as np

PACKAGE = Path(__file__).parent.parent
UNUSED_SECONDS = 30 * 24 * 3600  # after which the folder of another installation is removed


@cache
def module_folder(module: str) -> Path | None:
    """The folder for a module's kernels, or None: then every run compiles them afresh."""
    root = cache_folder()
    if root is None:
        return None
    owner = f"{module}-{_digest(f'{PACKAGE} {sys.version}'.encode())}-"
    try:
        folder = root / (owner + _fingerprint(module))
        if not folder.exists():
            _remove_outdated(root, owner, folder)
        folder.mkdir(mode=0o700, exist_ok=True)
        os.utime(folder)
    except OSError:
        return None
    return folder


def _fingerprint(module: str) -> str:
    """It fails where there are no sources to hash, as in a zipped package."""
    sources = list(_files_of(module))
    for path in sources:  # the list grows
        sources += _imported_by(path).difference(sources)
    versions = f"{numba.__version__} {llvmlite.__version__} {np.__version__}"
    return _digest("\0".join([versions, *map(_read, sorted(sources))]).encode())


@cache
def _imported_by(path: Path) -> set[Path]:
    """Imports are never relative; ruff sees to that."""
    modules = re.findall(rf"(?:from|import) ({PACKAGE.name}[\w.]*)", _read(path))
    return {file for module in modules for file in _files_of(module)}


@cache
def _files_of(module: str) -> list[Path]:
    """A module's source; or all that `from package import name` could mean."""
    path = PACKAGE.parent.joinpath(*module.split("."))
    return [*path.glob("*.py"), *path.glob("*/__init__.py")] or [path.with_suffix(".py")]


@cache
def _read(path: Path) -> str:
    return path.read_text("utf-8")


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def _remove_outdated(root: Path, owner: str, current: Path) -> None:
    """Installations may share the root, so another's folders stay while it uses them."""
    for folder in root.iterdir():
        with suppress(OSError):  # another process may be removing it too
            unused = time.time() - folder.stat().st_mtime > UNUSED_SECONDS
            if folder != current and (unused or folder.name.startswith(owner)):
                shutil.rmtree(folder)


def cache_folder() -> Path | None:
    """The first usable folder, or None: then every run compiles afresh.

    Cached kernels are code, so a folder that anyone else could write to or swap is never used.
    """
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    candidates = [PACKAGE / "__pycache__" / "kernels"]
    if os.path.isabs(home) and os.path.isdir(os.path.dirname(home)):
        candidates.append(Path(home, "motifsparse"))
    if hasattr(os, "getuid"):
        with suppress(OSError):
            candidates.append(Path(tempfile.gettempdir(), f"motifsparse-{os.getuid()}"))
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        candidates.insert(0, Path(chosen, "motifsparse"))
    for folder in candidates:
        with suppress(OSError):
            folder.parent.mkdir(mode=0o755, parents=True, exist_ok=True)
            folder.mkdir(mode=0o700, exist_ok=True)
            if _is_private(folder) and os.access(folder, os.W_OK):
                return folder
    return None


def _is_private(folder: Path) -> bool:
    if not hasattr(os, "getuid"):
        return True
    own = folder.lstat()
    parent = folder.parent.stat()
    swappable = parent.st_mode & stat.S_IWOTH and not parent.st_mode & stat.S_ISVTX
    return (
        stat.S_ISDIR(own.st_mode)
        and own.st_uid == os.getuid()
        and not own.st_mode & 0o022
        and not swappable
    )
