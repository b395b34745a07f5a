"""The parts of a self-contained HTML page. All text is escaped here."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files

from motifsparse_cli import __version__
from motifsparse_cli.words import printable


@dataclass(frozen=True)
class Provenance:
    """What reproduces a result."""

    command: str
    seed: int
    digests: list[tuple[str, str]]  # each input's name and SHA-256


def element(tag: str, text: str, style: str = "") -> str:
    """`style` names a class in page.css."""
    opening = f'{tag} class="{style}"' if style else tag
    return f"<{opening}>{html.escape(printable(text))}</{tag}>"


def table(head: Sequence[str], rows: Sequence[Sequence[str]], style: str = "") -> str:
    lines = ["".join(element("th", cell) for cell in head)] if head else []
    lines += ["".join(element("td", cell) for cell in row) for row in rows]
    body = "\n".join(f"<tr>{line}</tr>" for line in lines)
    return f'<div class="scroll {style}"><table>{body}</table></div>'


def page(parts: Sequence[str], provenance: Provenance) -> bytes:
    rows = [
        ("command", provenance.command),
        ("seed", str(provenance.seed)),
        ("version", f"motifsparse {__version__}"),
        *(("SHA-256", f"{digest}  {name}") for name, digest in provenance.digests),
    ]
    lines = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">",
        element("title", "motifsparse: " + " and ".join(name for name, _ in provenance.digests)),
        f"<style>{files(__package__).joinpath('page.css').read_text()}</style></head><body>",
        *parts,
        element("h2", "To reproduce it"),
        table([], rows, "code"),
        "</body></html>\n",
    ]
    return "\n".join(lines).encode()
