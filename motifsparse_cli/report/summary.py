"""Results in plain sentences. Callers make users' text safe for the terminal."""

import math
from collections.abc import Sequence
from typing import Any

from motifsparse_cli.analysis.measures import Contrast
from motifsparse_cli.formats.options import Remarks
from motifsparse_cli.runtime import Ints
from motifsparse_cli.verify.overlay import Overlay
from motifsparse_cli.verify.result import Cut, MotifResult, Verification
from motifsparse_cli.words import as_percent, counted, quoted

SHOWN = 12  # labels of a cut; the JSON has them all


def reading(name: str, vertices: int, edges: str, remarks: Remarks) -> list[str]:
    return [
        f"Read {name}: {counted(vertices, 'vertex', 'vertices')}, {edges} "
        f"({'; '.join(dict.fromkeys(remarks.facts))})",
        *(f"Note: {name}: {warning}" for warning in remarks.warnings),
    ]


def percent(share: float, round_up: bool = False) -> str:
    """Three or four digits. A bound is rounded up, so that it stays a bound."""
    if math.isinf(share):
        return "infinite"
    if round_up and share:
        unit = 10.0 ** (math.floor(math.log10(share)) - 2)
        share = math.ceil(share / unit) * unit
    return (
        f"{100 * share:.3g}%"
        if share < 9
        else f"{100 * share:,.0f}%"
        if share < 1e6
        else f"{100 * share:.2e}%"
    )


def bound_phrase(result: MotifResult) -> str:
    if result.bound is None:
        return "no bound on all cuts"
    how = {
        "exhaustive": "exhaustive check",
        "spectral": "spectral proof",
        "probabilistic": f"proof with failure probability {result.failure_probability}",
    }[result.bound_kind or ""]
    return f"every cut within {percent(result.bound, round_up=True)} ({how})"


def error_line(result: MotifResult) -> str:
    found = percent(result.error_found)
    return f"{result.motif}: worst cut found is off by {found}; {bound_phrase(result)}"


def verdict_line(verification: Verification) -> str:
    if verification.epsilon is None:
        return "Verdict: none; give --epsilon for one"
    within, outcome = as_percent(verification.epsilon), verification.verdict
    if outcome == "proved":
        return f"Verdict: proved; every cut is within {within}"
    if outcome == "violated":
        return f"Verdict: violated; a cut is off by more than {within}"
    return (
        f"Verdict: undecided; no cut over {within} was found, but the bound does not rule one out"
    )


def foreign_parts(overlay: Overlay) -> list[str]:
    labels, text = overlay.union.labels, []
    if (foreign := overlay.foreign_edges).m:
        text.append(
            f"Not a subgraph: the original lacks {foreign.m:,} of the sparsifier's edges, such as "
            f"{' - '.join(quoted(labels[x]) for x in next(foreign.rows())[:SHOWN])}"
        )
    if strangers := overlay.foreign_vertices:
        text.append(
            f"Not a subgraph: the original lacks {len(strangers):,} of the sparsifier's vertices, "
            f"such as {quoted(strangers[0])}"
        )
    return text


def verification(verification: Verification, lines: Sequence[int]) -> list[str]:
    """The report of verify-cuts. `lines` are those of the user's cuts in their file."""
    labels, text = verification.labels, list(verification.details["notes"])
    for result in verification.results:
        text += [
            "Hypergraph" if result.motif == "hypergraph" else f"Motif {result.motif}",
            f"  error found  {_cut_phrase(result.worst_cut, result.exponent)}",
            f"  worst cut    {listed(result.worst_cut.vertices, labels)}",
            f"  bound        {bound_phrase(result)}",
        ]
        for line, cut in zip(lines, result.given, strict=True):
            text.append(f"  {f'line {line}':12} {_cut_phrase(cut, result.exponent)}")
    return [*text, verdict_line(verification)]


def _cut_phrase(cut: Cut, exponent: int) -> str:
    before, after = (weight_text(value, exponent) for value in (cut.original, cut.sparsifier))
    return f"{percent(cut.error)}: {before} in the original, {after} in the sparsifier"


def weight_text(value: float, exponent: int) -> str:
    """value * 2^exponent, which may be beyond a float."""
    power = math.log10(value) + exponent * math.log10(2) if value else 0
    if abs(power) < 300:
        return f"{math.ldexp(value, exponent):.6g}"
    return f"{10 ** (power % 1):.6g}e{math.floor(power):+}"


def listed(vertices: Ints, labels: Sequence[str]) -> str:
    more = f", and {len(vertices) - SHOWN:,} more" if len(vertices) > SHOWN else ""
    shown = (labels[vertex] for vertex in vertices[:SHOWN])
    names = ", ".join(f'"{label}"' if "," in label else label for label in shown)
    return f"{counted(len(vertices), 'vertex', 'vertices')}: {names}{more}"


def _figure(value: float | None) -> str:
    return "undefined" if value is None else f"{value:.4g}"


def contrast_table(table: dict[str, Contrast]) -> list[str]:
    rows = [["measure", "inside", "sd", "across", "sd", "Welch's t"]]
    for name, (inside, across, t) in table.items():
        rows.append([name, *map(_figure, (*inside[1:], *across[1:], t))])
    sides = table["overlap"]
    title = f"{sides.inside.edges:,} edges inside communities, {sides.across.edges:,} across:"
    return [title, *aligned(rows)]


def aligned(rows: list[list[str]]) -> list[str]:
    """A table: the first column to the left, and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "   ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
        for row in rows
    ]


def clustering(facts: dict[str, Any]) -> list[str]:
    def some(values: list[Any], form: str) -> str:
        return ", ".join(format(x, form) for x in values[:SHOWN]) + ", ..." * (len(values) > SHOWN)

    sizes = facts["sizes"]
    lines = [
        f"Found {counted(len(sizes), 'cluster')}{', of sizes ' * bool(sizes)}{some(sizes, 'd')}"
    ]
    if facts["unassigned"]:
        lines.append(f"Vertices in no instance, marked -1: {facts['unassigned']:,}")
    if conductances := facts.get("conductances"):
        lines.append(f"Motif conductance: {some(conductances, '.4g')}")
        if len(sizes) > len(conductances):
            lines.append(
                "There are more clusters than asked for, since no instance joins some of them"
            )
    if truth := facts.get("truth"):
        scores = f"NMI {_figure(truth['nmi'])}, ARI {_figure(truth['ari'])}"
        lines.append(f"Against the truth, on {truth['vertices']:,} vertices: {scores}")
    return lines
