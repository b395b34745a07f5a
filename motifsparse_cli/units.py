"""Sizes in bytes, as people write them."""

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
