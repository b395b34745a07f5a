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
from typing import NamedTuple

import llvmlite
import numba
import numpy as np

PACKAGE = Path(__file__).parent.parent
_IMPORT = re.compile(r"(?:from|import) (motifsparse_cli[\w.]*)(?: import (\([^)]*\)|.*))?")
UNUSED_SECONDS = 30 * 24 * 3600  # after which the folder of another installation is removed


@cache
def module_folder(module: str) -> Path | None:
    """The folder for a module's kernels, or None: then every run compiles them afresh."""
    root = _root()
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


@cache
def _root() -> Path | None:
    return cache_folder()


def _fingerprint(module: str) -> str:
    """It fails where there are no sources to hash, as in a zipped package."""
    sources = [_file_of(module)]
    for path in sources:  # the list grows
        sources += _source(path).imports.difference(sources)
    versions = f"{numba.__version__} {llvmlite.__version__} {np.__version__}"
    return _digest(" ".join([versions, *(_source(x).digest for x in sorted(sources))]).encode())


class _Source(NamedTuple):
    digest: str
    imports: set[str]  # the files of this package that it may import


@cache
def _source(path: str) -> _Source:
    """Imports are never relative; ruff sees to that."""
    with open(path, "rb") as file:
        text = file.read()
    named = set()
    for module, names in _IMPORT.findall(text.decode()):
        named |= {module, *(f"{module}.{name}" for name in re.findall(r"\w+", names))}
    return _Source(_digest(text), set(filter(None, map(_file_of, named))))


@cache
def _file_of(module: str) -> str:
    """Empty for a name that is no module."""
    path = os.path.join(PACKAGE.parent, *module.split("."))
    return next(filter(os.path.isfile, [f"{path}.py", os.path.join(path, "__init__.py")]), "")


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
