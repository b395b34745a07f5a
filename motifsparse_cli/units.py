"""Sizes in bytes and spans of time, as people write them."""

import re

DEFAULT_BUDGET = "4G"
_PREFIXES = ("", "K", "M", "G", "T", "P", "E")


def parse_bytes(text: str) -> int:
    """'512M', '4G', '1.5 GiB' or a plain number of bytes; units are powers of 1024."""
    match = re.fullmatch(r"(\d{1,20}(?:\.\d+)?) *(?:([KMGTPE])I?)?B?", text.strip().upper())
    size = int(float(match[1]) * 1024 ** _PREFIXES.index(match[2] or "")) if match else 0
    if not size:
        raise ValueError(f"{text!r} is not a size such as 512M or 4G")
    return size


def format_bytes(size: float) -> str:
    for unit in ("bytes", "KB", "MB", "GB", "TB", "PB"):
        if size < 1000:
            return f"{size:.3g} {unit}"
        size /= 1024
    return f"{size:.3g} EB"


DEFAULT_MEMORY = parse_bytes(DEFAULT_BUDGET)


def format_seconds(seconds: float) -> str:
    """As an estimate is said: in one unit, and whole."""
    if seconds < 100:
        return f"{max(1, round(seconds))} s"
    return f"{round(seconds / 60)} minutes" if seconds < 6000 else f"{round(seconds / 3600)} hours"
