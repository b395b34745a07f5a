"""The HTML report of a verification."""

from motifsparse_cli.errors import Spelling, spelled
from motifsparse_cli.report import svg
from motifsparse_cli.report.drawing import before_and_after
from motifsparse_cli.report.figure import FAMILIES, cut_errors
from motifsparse_cli.report.page import element, table
from motifsparse_cli.report.phrases import bound_phrase, listed, percent, weight_text
from motifsparse_cli.verify.result import MotifResult, Verification, verdict
from motifsparse_cli.words import as_percent


def verification_parts(verification: Verification, spelling: Spelling) -> list[str]:
    before, after = verification.original, verification.sparsifier
    is_hypergraph = verification.results[0].motif == "hypergraph"
    counts = [
        ("vertices", before.vertices, after.vertices),
        ("hyperedges" if is_hypergraph else "edges", before.edges, after.edges),
        *(
            (f"{result.motif} instances", *result.instances)
            for result in verification.results
            if result.motif not in ("edge", "hypergraph")
        ),
    ]
    if verification.details.get("kept") == "instances":  # the sparsifier has no edges
        counts[1:] = [(f"{x.motif} instances", *x.instances) for x in verification.results]
    sizes = [(name, f"{a:,}", f"{b:,}", percent(b / a) if a else "") for name, a, b in counts]
    allowed = as_percent(verification.epsilon) if verification.epsilon else "none given"
    errors = [
        (x.motif, percent(x.error_found), allowed, bound_phrase(x)) for x in verification.results
    ]
    return [
        element("h1", _headline(verification), verification.verdict or ""),
        *(element("p", f"{spelled(note, spelling)}.") for note in verification.details["notes"]),
        element("h2", "Size"),
        table(["", "original", "sparsifier", "kept"], sizes),
        element("h2", "Error"),
        table(["motif", "found", "ε", "bound"], errors),
        element(
            "p",
            "A cut's error is its weight in the sparsifier over that in the original, less 1. The "
            "error found belongs to a real cut; the bound holds for all cuts. The worst error lies "
            "between them.",
            "aside",
        ),
        *_drawing(verification),
        *(part for result in verification.results for part in _cuts(result, verification)),
    ]


def _drawing(verification: Verification) -> list[str]:
    if verification.graphs is None:
        return []
    worst = verification.worst
    side = worst.worst_cut.vertices
    caption = (
        f"Orange marks the worst {worst.motif} cut found, and the edges across it. One side is "
        f"{listed(side, verification.labels)}. Weights and directions are not drawn."
    )
    return before_and_after(*verification.graphs, side, caption)


def _headline(verification: Verification) -> str:
    results = verification.results
    within = as_percent(verification.epsilon or 0)
    cut = " and ".join(result.motif for result in results) + " cut"
    worst = verification.worst
    found = percent(worst.error_found)
    off = "has weight only in the sparsifier" if found == "infinite" else f"is off by {found}"
    if verification.verdict == "proved":
        risk = sum(result.failure_probability or 0 for result in results)
        caveat = f", with failure probability {risk:g}" if risk else ""
        return f"Proved{caveat}: every {cut} is within {within} of the original."
    if verification.verdict == "violated":
        return f"Violated: one {worst.motif} cut {off}, where {within} is allowed."
    if verification.verdict == "undecided":
        names = " or ".join(
            x.motif for x in results if verdict([x], verification.epsilon) != "proved"
        )
        return f"Undecided: no {names} cut over {within} was found, but none is ruled out."
    if verification.bound is None:
        return f"The worst {worst.motif} cut found {off}, and there is no bound on the rest."
    bound = percent(verification.bound, round_up=True)
    return f"Every {cut} is within {bound}; the worst found {off}."


def _cuts(result: MotifResult, verification: Verification) -> list[str]:
    rows = [
        (
            FAMILIES[cut.family],
            ("−" if cut.ratio < 1 else "+") + percent(cut.error),
            weight_text(cut.original, result.exponent),
            weight_text(cut.sparsifier, result.exponent),
            listed(cut.vertices, verification.labels),
        )
        for cut in result.survey.worst
    ]
    return [
        element("h2", f"Cuts measured: {result.motif}"),
        svg.draw(cut_errors(result, verification.epsilon)),
        element("h2", "The worst cut of each family"),
        table(["family", "error", "original", "sparsifier", "one side"], rows, "wide"),
    ]
