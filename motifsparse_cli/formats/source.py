"""Opens, decompresses and decodes input. blocks.py does so for a stream, with these parts."""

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
from dataclasses import dataclass, replace
from typing import IO, Any

from motifsparse_cli.errors import InputError, LimitError
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.units import format_bytes

MAX_LINE = 1 << 20  # characters
TEXT_SHARE = 4  # a file may fill a quarter of the memory budget; its graph needs the rest

_COMPRESSIONS: dict[str, tuple[bytes, Callable[..., Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_NOT_TEXT = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV",
    rb"\xd0\xcf\x11\xe0": "a spreadsheet; save the sheet as CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; pipe it in: zstd -dc FILE | motifsparse ... -",
    rb"(?s)\s*<.{0,300}<gexf\b": "GEXF, which is not read; export it as GraphML",
    rb"(?s).{257}ustar[\x00 ]": "a tar archive; unpack it first",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes
    before: int = 0  # lines, if this is a later block of a file

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{f', line {line}' if line else ''}: {cause}")

    def lines(self, limit: int = MAX_LINE) -> Iterator[tuple[int, str]]:
        """The numbered lines of a source that as_text has returned."""
        for number, line in enumerate(io.BytesIO(self.data), self.before + 1):
            if len(line) > limit:
                raise LimitError(
                    f"{self.name}, line {number}: longer than the limit of {format_bytes(limit)}; "
                    "put each edge on a line of its own, or name the file's --format"
                )
            yield number, line.decode()


def name_of(path: str) -> str:
    return "standard input" if path == "-" else path


def read_source(path: str, options: ReadOptions, remarks: Remarks) -> Source:
    """The file's bytes, decompressed. `-` is standard input."""
    parts, size = [], 0
    for part in read_chunks(path, remarks, 1 << 24):
        parts.append(part)
        size += len(part)
        check_size(name_of(path), size, options.memory)
    return Source(name_of(path), b"".join(parts))


def read_chunks(path: str, remarks: Remarks, size: int) -> Iterator[bytes]:
    """The same bytes, this many at a time."""
    name, kind = name_of(path), None
    if path == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            raw = _Peeked(file)
            stream: Any = raw
            for known, (magic, opener) in _COMPRESSIONS.items():
                if kind is None and re.match(magic, stream.head):
                    kind, stream = known, opener(stream)
                    remarks.facts.append(kind)
            yield from iter(lambda: stream.read(size), b"")
            while kind and raw.read(size):  # what follows the compressed data
                pass
            remarks.digest = raw.hash.hexdigest()
    except EOFError:
        raise InputError(f"{name}: the {kind} data is truncated (cut short)") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        if cause := getattr(error, "strerror", None):
            raise InputError(f"{name}: {cause.lower()}") from None
        raise InputError(f"{name}: the {kind} data is damaged ({error})") from None


class _Peeked:
    """A file whose first bytes are known. A pipe's own peek may return too few of them."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self.hash = file, hashlib.sha256()
        self.head = self._unread = file.read(16)

    def read(self, size: int) -> bytes:
        first, self._unread = self._unread[:size], self._unread[size:]
        data = first + self._file.read(size - len(first))
        self.hash.update(data)
        return data


def read_text(path: str, options: ReadOptions) -> Source:
    """A side file, such as cuts or communities, about whose reading nothing is reported."""
    return as_text(read_source(path, options, Remarks()), options, Remarks())


def check_size(name: str, size: int, memory: int) -> None:
    if size * TEXT_SHARE > memory:
        raise LimitError(
            f"{name} holds over {format_bytes(memory / TEXT_SHARE)} of data, too much for the "
            f"budget of {format_bytes(memory)}; raise --memory"
        )


def as_text(source: Source, options: ReadOptions, remarks: Remarks) -> Source:
    """The same text in UTF-8, with no byte-order mark and with \\n at the ends of lines."""
    data = source.data
    for magic, what in _NOT_TEXT.items():
        if re.match(magic, data):
            raise source.error(f"this is {what}")
    encoding = options.encoding or declared_encoding(data)
    if encoding or not data.isascii():
        text = _decode(source, encoding, remarks)
        data = text.removeprefix("\ufeff").replace("\n\ufeff", "\n").encode(errors="replace")
    if b"\r" in data:
        data = re.sub(rb"\r\r+\n", b"\n", data).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if (at := data.find(b"\0")) >= 0:
        cause = "a NUL byte: this is not text, or it needs --encoding"
        raise source.error(cause, source.before + data.count(b"\n", 0, at) + 1)
    return replace(source, data=data.removesuffix(b"\x1a"))  # DOS ends a file with Ctrl-Z


def declared_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if declared := re.match(rb"""<\?xml[^>]*encoding=["']([\w-]+)""", data):
        return declared[1].decode()
    # Without a mark, UTF-16 shows in the zero that is half of every ASCII character.
    even, odd, half = data[:400:2].count(0), data[1:400:2].count(0), len(data[:400]) / 2
    if max(even, odd) > half / 3 and min(even, odd) < half / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode(source: Source, encoding: str | None, remarks: Remarks) -> str:
    try:
        text = source.data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = source.data[: error.start].decode(encoding or "utf-8", "ignore").count("\n") + 1
        line += source.before
        western = None if encoding else _as_western(source.data)
        if western is None:
            raise source.error(
                f"the text is not {encoding or 'UTF-8'}; name its encoding with --encoding "
                "(such as cp1252, cp1250, cp1251, shift_jis or gbk)",
                line,
            ) from None
        remarks.warnings.append(
            f"line {line} is not UTF-8, so the file was read as Windows-1252; "
            "if labels look wrong, name the code page with --encoding"
        )
        return western
    except (LookupError, UnicodeError):
        raise source.error(f"unknown encoding {encoding!r}; name one with --encoding") from None
    if encoding and not encoding.startswith("utf-8"):
        remarks.facts.append(encoding.upper())
    return text


def _as_western(data: bytes) -> str | None:
    """The text, if it reads as a Western language in Windows-1252: accents here and there."""
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        return None
    other_script = r"[^\x00-\x7f]{3}|[\x80-\x9f\xa1-\xa9\xac-\xaf\xb1-\xb3\xb5-\xb9\xbc-\xbe]\w"
    partly_utf8 = r"[\xc2\xc3][\xa0-\xbf]"
    return None if re.search(f"{other_script}|{partly_utf8}", text) else text
