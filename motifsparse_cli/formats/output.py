"""Where results go. A file appears whole or not at all; pipes and devices are written directly."""

import bz2
import contextlib
import errno
import lzma
import os
import re
import secrets
import stat
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from motifsparse_cli.errors import InputError, LimitError

CHUNK = 1 << 17  # rows that a writer holds as text at once
COMPRESSORS: dict[str, Callable[[], Any]] = {
    ".gz": lambda: zlib.compressobj(6, wbits=31),  # no name or time in the header: same bytes
    ".bz2": bz2.BZ2Compressor,
    ".xz": lambda: lzma.LZMACompressor(preset=3),
}

_temporary_names: set[str] = set()


class Endings(NamedTuple):
    """Of `g.csv.gz`, `.csv` and `.gz`. Either may be empty."""

    format: str
    compression: str


def endings(path: str) -> Endings:
    stem, last = os.path.splitext(path.lower())
    return Endings(os.path.splitext(stem)[1], last) if last in COMPRESSORS else Endings(last, "")


def remove_temporary_files() -> None:
    for name in list(_temporary_names):
        _remove(name)


def _remove(name: str) -> None:
    with contextlib.suppress(OSError):
        os.unlink(name)
    _temporary_names.discard(name)


class Output:
    """Opened before the computation, so that a bad path fails early. `-` is standard output."""

    def __init__(self, path: str) -> None:
        self.name = "standard output" if path == "-" else path
        self.ending, compression = endings(path)
        self.reader_left = False  # as `head` does; that is no error
        self.target: str | None = None  # the regular file that commit() replaces
        self.place: str | None = None  # that file or an inherited descriptor: no two may share it
        self._compressor = COMPRESSORS[compression]() if compression else None
        self._descriptor: int | None = None
        self._temporary = ""
        try:
            self._open(path)
        except OSError as error:
            kind = LimitError if error.errno in (errno.ENOSPC, errno.EDQUOT) else InputError
            cause = os.strerror(error.errno or 0).lower()
            raise kind(f"cannot write {self.name}: {cause}") from None

    def _open(self, path: str) -> None:
        inherited = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}.get(path)
        if match := re.fullmatch(r"/(?:dev|proc/self)/fd/(\d{1,9})", path):
            inherited = int(match[1])
        if inherited is not None:
            self.place = str(inherited)
            self._descriptor = os.dup(inherited)  # opening it by name would truncate a >> file
            return
        mode = os.stat(path).st_mode if os.path.exists(path) else None
        if not os.path.basename(path) or (mode is not None and stat.S_ISDIR(mode)):
            raise OSError(errno.EISDIR, "")
        if mode is not None and not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, "")
        # Anything else is opened at the first write: a named pipe blocks until it has a reader.
        if mode is None or stat.S_ISREG(mode):
            self._open_temporary(path, mode)

    def _open_temporary(self, path: str, mode: int | None) -> None:
        """A new file beside the target, with the permissions of the one that it will replace."""
        self.place = self.target = os.path.realpath(path)
        with contextlib.suppress(FileNotFoundError):
            os.lstat(self.target)  # raises if the name is too long
        folder = os.path.dirname(self.target)
        self._temporary = os.path.join(folder, f".motifsparse-{secrets.token_hex(8)}.tmp")
        # A file with no name leaves nothing behind, even after SIGKILL. Only Linux has those.
        if os.path.isdir("/proc/self/fd"):
            with contextlib.suppress(OSError, AttributeError):
                self._descriptor = os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666)
        if self._descriptor is None:
            _temporary_names.add(self._temporary)
            with open(self._temporary, "xb") as file:
                self._descriptor = os.dup(file.fileno())
        if mode is not None:
            with contextlib.suppress(OSError, AttributeError):
                os.fchmod(self._descriptor, stat.S_IMODE(mode))

    @property
    def is_terminal(self) -> bool:
        return self._descriptor is not None and os.isatty(self._descriptor)

    def is_file(self, other: str | int) -> bool:
        """Whether this is the same regular file as a path or a descriptor."""
        with contextlib.suppress(OSError, TypeError):
            own = os.stat(self.target or self._descriptor)  # type: ignore[arg-type]
            return stat.S_ISREG(own.st_mode) and os.path.samestat(own, os.stat(other))
        return False

    def write(self, data: bytes) -> None:
        self._write(self._compressor.compress(data) if self._compressor else data)

    def write_lines(self, lines: Iterable[str]) -> None:
        """Each with a line end, a chunk at a time."""
        lines = iter(lines)
        while (chunk := list(islice(lines, CHUNK))) and not self.reader_left:
            self.write(("\n".join(chunk) + "\n").encode())

    def finish(self) -> None:
        """Bring all data to the disk. Every output of a command does so before any is committed."""
        self._write(self._compressor.flush() if self._compressor else b"")
        assert self._descriptor is not None
        with self._reporting():
            if self.target:
                os.fsync(self._descriptor)
                if self._temporary not in _temporary_names:
                    _temporary_names.add(self._temporary)
                    # Any dir_fd makes Python call linkat, which can follow the link in /proc.
                    unnamed = f"/proc/self/fd/{self._descriptor}"
                    os.link(unnamed, self._temporary, src_dir_fd=self._descriptor)

    def commit(self) -> None:
        """Put the finished file in the target's place."""
        self._close_descriptor()
        if self.target:
            with self._reporting():
                os.replace(self._temporary, self.target)
            _temporary_names.discard(self._temporary)

    def close(self) -> None:
        """What was not committed is removed."""
        self._close_descriptor()
        if self._temporary in _temporary_names:
            _remove(self._temporary)

    def _close_descriptor(self) -> None:
        if self._descriptor is not None:
            os.close(self._descriptor)
            self._descriptor = None

    def _write(self, data: bytes) -> None:
        with self._reporting():
            if self._descriptor is None:
                self._descriptor = os.open(self.name, os.O_WRONLY)
            rest = memoryview(data)
            while rest and not self.reader_left:
                rest = rest[os.write(self._descriptor, rest) :]

    @contextlib.contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            self.reader_left = True
        except OSError as error:
            raise LimitError(
                f"cannot write {self.name}: {(error.strerror or '').lower()}"
            ) from None
