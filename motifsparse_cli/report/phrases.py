"""Figures, bounds and lists as text: for the summaries and the pages alike."""

import math
from collections.abc import Sequence

from motifsparse_cli.runtime import Ints
from motifsparse_cli.verify.result import MotifResult
from motifsparse_cli.words import SHOWN, counted

PROOFS = {
    "every cut": "exhaustive check",
    "ratios": "by the extreme ratios of single weights",
    "pair graph": "spectral proof",
    "widening": "spectral proof, widened",
    "links": "proof by signed links",
    "levels": "the levels' proofs, compounded",
}


def percent(share: float, round_up: bool = False) -> str:
    """Three or four digits. A bound is rounded up, so that it stays a bound."""
    if math.isinf(share):
        return "infinite"
    if round_up and share:
        unit = 10.0 ** (math.floor(math.log10(share)) - 2)
        share = math.ceil(share / unit) * unit
    if share < 9:
        return f"{100 * share:.3g}%"
    return f"{100 * share:,.0f}%" if share < 1e6 else f"{100 * share:.2e}%"


def bound_phrase(result: MotifResult) -> str:
    if result.bound is None:
        return "no bound on all cuts"
    how = PROOFS[result.proof or "every cut"]
    if result.failure_probability:
        how += f", with failure probability {result.failure_probability:.2g}"
    return f"every cut within {percent(result.bound, round_up=True)} ({how})"


def weight_text(value: float, exponent: int) -> str:
    """value * 2^exponent, which may be beyond a float."""
    power = math.log10(value) + exponent * math.log10(2) if value else 0
    if abs(power) < 300:
        return f"{math.ldexp(value, exponent):.6g}"
    return f"{10 ** (power % 1):.6g}e{math.floor(power):+}"


def plain_weight(value: float, round_down: bool = False) -> str:
    """A lower bound is rounded down, so that it stays a bound."""
    if round_down and value:
        unit = 10.0 ** (math.floor(math.log10(value)) - 3)
        value = math.floor(value / unit) * unit
    return f"{value:,.0f}" if 1e5 < value < 1e15 else f"{value:,.6g}"


def four_digits(value: float | None) -> str:
    return "undefined" if value is None else f"{value:.4g}"


def listed(vertices: Ints, labels: Sequence[str]) -> str:
    more = f", and {len(vertices) - SHOWN:,} more" if len(vertices) > SHOWN else ""
    shown = (labels[vertex] for vertex in vertices[:SHOWN])
    names = ", ".join(f'"{label}"' if "," in label else label for label in shown)
    return f"{counted(len(vertices), 'vertex', 'vertices')}: {names}{more}"


def aligned(rows: list[list[str]]) -> list[str]:
    """A table: the first column to the left, and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "   ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
        for row in rows
    ]
