"""The HTML report of a verification."""

from motifsparse_cli.core.words import as_percent
from motifsparse_cli.report import svg
from motifsparse_cli.report.figure import FAMILIES, cut_errors
from motifsparse_cli.report.page import element, table
from motifsparse_cli.report.record import Findings
from motifsparse_cli.report.summary import bound_phrase, listed, percent, weight_text
from motifsparse_cli.verify.result import MotifResult, verdict


def verification_parts(findings: Findings) -> list[str]:
    before, after = findings.original, findings.sparsifier
    is_hypergraph = findings.results[0].motif == "hypergraph"
    counts = [
        ("vertices", before.vertices, after.vertices),
        ("hyperedges" if is_hypergraph else "edges", before.edges, after.edges),
        *(
            (f"{result.motif} instances", *result.instances)
            for result in findings.results
            if result.motif not in ("edge", "hypergraph")
        ),
    ]
    sizes = [(name, f"{a:,}", f"{b:,}", percent(b / a) if a else "") for name, a, b in counts]
    allowed = as_percent(findings.epsilon) if findings.epsilon else "none given"
    errors = [(x.motif, percent(x.worst.error), allowed, bound_phrase(x)) for x in findings.results]
    return [
        element("h1", _headline(findings), findings.verdict or ""),
        *(element("p", f"{note}.") for note in findings.details.get("notes", [])),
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
        *(part for result in findings.results for part in _cuts(result, findings)),
    ]


def _headline(findings: Findings) -> str:
    results, within = findings.results, as_percent(findings.epsilon or 0)
    cut = " and ".join(result.motif for result in results) + " cut"
    worst = findings.worst
    found = percent(worst.worst.error)
    off = "has weight only in the sparsifier" if found == "infinite" else f"is off by {found}"
    if findings.verdict == "proved":
        risk = sum(result.failure_probability or 0 for result in results)
        caveat = f", with failure probability {risk:g}" if risk else ""
        return f"Proved{caveat}: every {cut} is within {within} of the original."
    if findings.verdict == "violated":
        return f"Violated: one {worst.motif} cut {off}, where {within} is allowed."
    if findings.verdict == "undecided":
        unsure = (x.motif for x in results if verdict([x], findings.epsilon) != "proved")
        names = " or ".join(unsure)
        return f"Undecided: no {names} cut over {within} was found, but none is ruled out."
    if findings.bound is None:
        return f"The worst {worst.motif} cut found {off}, and there is no bound on the rest."
    return f"Every {cut} is within {percent(findings.bound, round_up=True)}; the worst found {off}."


def _cuts(result: MotifResult, findings: Findings) -> list[str]:
    rows = [
        (
            FAMILIES[cut.family],
            ("−" if cut.ratio < 1 else "+") + percent(cut.error),
            weight_text(cut.original, result.exponent),
            weight_text(cut.sparsifier, result.exponent),
            listed(cut.vertices, findings.labels),
        )
        for cut in result.survey.worst
    ]
    return [
        element("h2", f"Cuts measured: {result.motif}"),
        svg.draw(cut_errors(result, findings.epsilon)),
        element("h2", "The worst cut of each family"),
        table(["family", "error", "original", "sparsifier", "one side"], rows, "wide"),
    ]
