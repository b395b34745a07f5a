"""What is said of a sparsifier that a search used."""

from collections.abc import Iterator
from typing import Any

from motifsparse_cli.errors import option
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.operations.using import Guide
from motifsparse_cli.report.phrases import bound_phrase, percent
from motifsparse_cli.words import counted


def of_guide(guide: Guide | None) -> Iterator[str]:
    if guide is None:
        return
    size = counted(guide.graph.m, "hyperedge" if isinstance(guide.graph, Hypergraph) else "edge")
    if guide.is_own:
        yield f"The instances do not fit in {option('memory')}, so they were sparsified first"
    yield f"Searched on a sparsifier of {size}, and measured on the original"
    for result in (result for check in guide.checks for result in check.results):
        found = percent(result.error_found)
        yield f"{result.motif}: its worst cut found is off by {found}; {bound_phrase(result)}"


def guide_facts(guide: Guide | None) -> dict[str, Any] | None:
    if guide is None:
        return None
    risk = sum(x.failure_probability or 0 for check in guide.checks for x in check.results)
    return {
        "edges": guide.graph.m,
        "error_found": float(guide.error_found),
        "error_bound": guide.bound,
        "failure_probability": risk or None,
        "made_here": guide.is_own,
    }
