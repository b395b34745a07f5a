"""Reads text a block of whole lines at a time, for inputs that are never held whole."""

import codecs
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from motifsparse_cli.errors import LimitError
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.source import (
    Source,
    as_text,
    declared_encoding,
    name_of,
    read_chunks,
)
from motifsparse_cli.units import format_bytes

BLOCK = 1 << 20  # bytes
MAX_HYPEREDGE_LINE = 1 << 24
MAX_WARNINGS = 5  # every block could add its own


def read_blocks(path: str, options: ReadOptions, remarks: Remarks) -> Iterator[Source]:
    """At least one block, each as as_text returns it."""
    name, chunks = name_of(path), read_chunks(path, remarks, BLOCK)
    first = next(chunks, b"")
    chunks = chain([first], chunks)
    if encoding := options.encoding or declared_encoding(first):
        as_text(Source(name, b""), replace(options, encoding=encoding), remarks)
        chunks, options = _as_utf8(chunks, encoding, name), replace(options, encoding=None)
    rest, before = b"", 0
    for chunk in chunks:
        rest += chunk
        # A \r at the very end may be half of a \r\n.
        if end := rest.rfind(b"\n") + 1 or rest.rstrip(b"\r").rfind(b"\r") + 1:
            block = as_text(Source(name, rest[:end], before), options, remarks)
            yield block
            rest, before = rest[end:], before + block.data.count(b"\n")
            del remarks.warnings[MAX_WARNINGS:]
        elif len(rest) > MAX_HYPEREDGE_LINE:
            limit = format_bytes(MAX_HYPEREDGE_LINE)
            raise LimitError(f"{name}, line {before + 1}: longer than the limit of {limit}")
    if rest or not before:
        yield as_text(Source(name, rest, before), options, remarks)


def _as_utf8(chunks: Iterator[bytes], encoding: str, name: str) -> Iterator[bytes]:
    lines = 0
    try:
        for text in codecs.iterdecode(chunks, encoding):
            lines += text.count("\n")
            yield text.encode(errors="replace")
    except (UnicodeError, LookupError):
        cause = f"the text from here on is not all {encoding}; name its encoding with --encoding"
        raise Source(name, b"").error(cause, lines + 1) from None
