"""From a path to the text that a reader gets: decompressed and decoded, whole or in blocks."""

import bz2
import codecs
import gzip
import hashlib
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import IO, Any

from motifsparse_cli.errors import InputError, LimitError, option
from motifsparse_cli.formats.foreign import foreign_format
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.units import format_bytes

BLOCK = 1 << 20  # bytes, of an input that is never held whole
MAX_LINE = 1 << 20  # bytes
MAX_HYPEREDGE_LINE = 1 << 24
MAX_WARNINGS = 8  # every block or line could add its own
TEXT_SHARE = 4  # a file may fill a quarter of the memory budget; its graph needs the rest

_COMPRESSIONS: dict[str, tuple[bytes, Callable[..., Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


@dataclass(frozen=True)
class Source:
    """All that a reader needs: a file or a block of it, the user's options, and a way to answer."""

    name: str
    data: bytes = b""
    options: ReadOptions = ReadOptions()
    remarks: Remarks = field(default_factory=Remarks)  # shared by the blocks of a file
    lines_before: int = 0  # in earlier blocks
    is_table: bool = False  # the text stands for a binary table
    text_columns: frozenset[int] = frozenset()  # those that such a table holds as text

    def note(self, fact: str) -> None:
        self.remarks.facts.append(fact)

    def warn(self, warning: str, is_doubt: bool = True) -> None:
        if len(self.remarks.warnings) < MAX_WARNINGS and warning not in self.remarks.warnings:
            self.remarks.warnings.append(warning)
            self.remarks.doubts += [warning] * is_doubt

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}, line {line}: {cause}" if line else f"{self.name}: {cause}")

    def check_size(self, size: int) -> None:
        """Refuse a file that would unpack to this many bytes, if the budget is too small."""
        memory = self.options.memory
        if size * TEXT_SHARE > memory:
            raise LimitError(
                f"{self.name} holds over {format_bytes(memory / TEXT_SHARE)} of data, too much for "
                f"the budget of {format_bytes(memory)}; raise {option('memory')}"
            )

    def lines(self, limit: int = MAX_LINE) -> Iterator[tuple[int, str]]:
        """The numbered lines of a source that as_text has returned."""
        for number, line in enumerate(io.BytesIO(self.data), self.lines_before + 1):
            if len(line) > limit:
                raise LimitError(
                    f"{self.name}, line {number}: longer than the limit of {format_bytes(limit)}; "
                    f"put each edge on a line of its own, or name the file's {option('format')}"
                )
            yield number, line.decode()


def name_of(path: str) -> str:
    return "standard input" if path == "-" else path


def read_source(path: str, options: ReadOptions) -> Source:
    """The file's bytes, decompressed. `-` is standard input."""
    source = Source(name_of(path), options=options)
    data = io.BytesIO()
    for chunk in _read_chunks(path, source, 1 << 24):
        data.write(chunk)
        source.check_size(data.tell())
    return replace(source, data=data.getvalue())


def read_blocks(path: str, options: ReadOptions, remarks: Remarks) -> Iterator[Source]:
    """The text in at least one block of whole lines, each as as_text returns it."""
    source = Source(name_of(path), b"", replace(options, encoding=None), remarks)
    chunks = _read_chunks(path, source, BLOCK)
    first = next(chunks, b"")
    chunks = chain([first], chunks)
    if encoding := options.encoding or _declared_encoding(first):
        _decode(source, encoding)  # with no data, this checks and notes the encoding's name
        chunks = _as_utf8(source, chunks, encoding)
    rest = b""
    lines = 0
    for chunk in chunks:
        rest += chunk
        # A \r at the very end may be half of a \r\n.
        if end := rest.rfind(b"\n") + 1 or rest.rstrip(b"\r").rfind(b"\r") + 1:
            block = as_text(replace(source, data=rest[:end], lines_before=lines))
            yield block
            rest = rest[end:]
            lines += block.data.count(b"\n")
        elif len(rest) > MAX_HYPEREDGE_LINE:
            raise LimitError(
                f"{source.name}, line {lines + 1}: "
                f"longer than the limit of {format_bytes(MAX_HYPEREDGE_LINE)}"
            )
    if rest or not lines:
        yield as_text(replace(source, data=rest, lines_before=lines))


def _read_chunks(path: str, source: Source, size: int) -> Iterator[bytes]:
    """The decompressed bytes, this many at a time."""
    if path == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    compression = None
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            stream = stored = _HashedFile(file)
            for name, (magic, opener) in _COMPRESSIONS.items():
                if re.match(magic, stored.head):
                    compression = name
                    stream = opener(stored)
                    source.note(compression)
            yield from iter(lambda: stream.read(size), b"")
            while compression and stored.read(size):  # the hash also covers any bytes that follow
                pass
            source.remarks.digest = stored.hash.hexdigest()
    except EOFError:
        raise source.error(f"the {compression} data is truncated (cut short)") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        if isinstance(error, OSError) and error.strerror:
            raise source.error(error.strerror.lower()) from None
        raise source.error(f"the {compression} data is damaged ({error})") from None


class _HashedFile:
    """Hashes what is read, and knows its first bytes. A pipe's own peek may return too few."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.hash = hashlib.sha256()
        self.head = self._unread = file.read(16)

    def read(self, size: int) -> bytes:
        first = self._unread[:size]
        self._unread = self._unread[size:]
        data = first + self._file.read(size - len(first))
        self.hash.update(data)
        return data


def as_text(source: Source) -> Source:
    """The same text in UTF-8, with no byte-order mark and with \\n at the ends of lines."""
    data = source.data
    if not source.lines_before and (cause := foreign_format(data, source.name, binary=True)):
        raise source.error(cause)
    encoding = source.options.encoding or _declared_encoding(data)
    if not encoding:
        _check_text(source, data)
    if encoding or not data.isascii():
        text = _decode(source, encoding)
        data = text.removeprefix("\ufeff").replace("\n\ufeff", "\n").encode(errors="replace")
    if b"\r" in data:
        data = re.sub(rb"\r\r+\n", b"\n", data).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if encoding:
        _check_text(source, data)
    return replace(source, data=data.removesuffix(b"\x1a"))  # DOS ends a file with Ctrl-Z


def _check_text(source: Source, data: bytes) -> None:
    if (at := data.find(b"\0")) >= 0:
        raise source.error(
            "a NUL byte: this is a binary file, which is not read (export its edges as CSV), "
            f"or text that needs {option('encoding')}",
            source.lines_before + data.count(b"\n", 0, at) + 1,
        )


def _declared_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    if declared := re.match(rb"""<\?xml[^>]*encoding=["']([\w-]+)""", data):
        return declared[1].decode()
    # Without a mark, UTF-16 shows in the zero that is half of every ASCII character.
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    characters = len(data[:400]) / 2
    if max(even, odd) > characters / 3 and min(even, odd) < characters / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode(source: Source, encoding: str | None) -> str:
    try:
        text = source.data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        readable = source.data[: error.start].decode(encoding or "utf-8", "ignore")
        line = source.lines_before + readable.count("\n") + 1
        if encoding or not _is_western(source.data):
            raise source.error(
                f"the text is not {encoding or 'UTF-8'}; name its encoding with "
                f"{option('encoding')} (such as cp1252, cp1250, cp1251, shift_jis or gbk)",
                line,
            ) from None
        source.warn(
            f"line {line} is not UTF-8, so the file was read as Windows-1252; "
            f"if labels look wrong, name the code page with {option('encoding')}"
        )
        return source.data.decode("cp1252")
    except (LookupError, UnicodeError):
        raise source.error(
            f"unknown encoding {encoding!r}; name one with {option('encoding')}"
        ) from None
    if encoding and not encoding.startswith("utf-8"):
        source.note(encoding.upper())
    return text


def _is_western(data: bytes) -> bool:
    """Whether it reads as a Western language in Windows-1252: accents here and there."""
    other_script = r"[^\x00-\x7f]{3}|[\x80-\x9f\xa1-\xa9\xac-\xaf\xb1-\xb3\xb5-\xb9\xbc-\xbe]\w"
    partly_utf8 = r"[\xc2\xc3][\xa0-\xbf]"
    return not re.search(f"\ufffd|{other_script}|{partly_utf8}", data.decode("cp1252", "replace"))


def _as_utf8(source: Source, chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    lines = 0
    try:
        for text in codecs.iterdecode(chunks, encoding):
            lines += text.count("\n")
            yield text.encode(errors="replace")
    except (UnicodeError, LookupError):
        raise source.error(
            f"the text from here on is not all {encoding}; "
            f"name its encoding with {option('encoding')}",
            lines + 1,
        ) from None
