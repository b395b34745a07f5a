"""The answers of `cut`, as sentences and as JSON."""

from collections.abc import Iterator
from statistics import median
from typing import Any

from motifsparse_cli.analysis.queries.answers import Answer
from motifsparse_cli.operations.cut import Answers
from motifsparse_cli.report.guide import guide_facts, of_guide
from motifsparse_cli.report.phrases import percent, plain_weight
from motifsparse_cli.verify.result import Size
from motifsparse_cli.words import SHOWN, counted, quoted


def facts(found: Answers) -> dict[str, Any]:
    asked = found.operation
    return {
        "input": Size.of(found.original)._asdict(),
        "seed": asked.seed,
        "motif": asked.motif_name,
        "induced": asked.induced,
        "sparsifier": guide_facts(found.guide),
        "queries": [_facts_of(answer) for answer in found.answers],
    }


def _facts_of(answer: Answer) -> dict[str, Any]:
    query = answer.query
    return {
        "query": query.name,
        "size": None if query.error else len(answer.vertices),
        "cut": answer.cut,
        "conductance": answer.conductance,
        "lower_bound": answer.lower_bound,
        "error": query.error,
    }


def failures(found: Answers) -> Iterator[str]:
    """What must be seen even where the summary is not."""
    failed = [x.query for x in found.answers if x.query.error]
    for query in failed[:SHOWN]:
        yield f"No answer to {quoted(str(query.name))}: {query.error}"
    if len(failed) > SHOWN:
        yield f"No answer to {len(failed) - SHOWN:,} more; the JSON report has each reason"


def notes(found: Answers) -> Iterator[str]:
    noted = [x.query for x in found.answers if x.query.note and not x.query.error]
    for query in noted[:1]:
        where = "" if query.name is None else f"in {quoted(str(query.name))}, "
        more = f"; likewise in {len(noted) - 1:,} more" if noted[1:] else ""
        yield f"{where}{query.note}{more}"


def lines(found: Answers) -> Iterator[str]:
    yield from of_guide(found.guide)
    yield from failures(found)
    done = [x for x in found.answers if not x.query.error]
    yield from (f"Note: {note}" for note in notes(found))
    if found.answers[0].query.name is None:
        yield _of_one(done[0], found.guide is None)
        return
    yield f"Answered {len(done):,} of {counted(len(found.answers), 'query', 'queries')}"
    if local := [x for x in done if x.query.is_local]:
        size = median(len(x.vertices) for x in local)
        conductance = median(x.conductance or 0 for x in local)
        yield f"Local clusters, at the median: {size:,g} vertices, conductance {conductance:.4g}"
    gaps = [x.cut / x.lower_bound - 1 for x in done if x.cut and x.lower_bound]
    if gaps and found.guide:
        yield f"No minimum cut is more than {percent(max(gaps), True)} above its lower bound"


def _of_one(answer: Answer, is_exact: bool) -> str:
    side = counted(len(answer.vertices), "vertex", "vertices")
    cut = plain_weight(answer.cut or 0)
    figures = f"{side}, with a cut of {cut} and a conductance of {answer.conductance:.4g}"
    if answer.query.is_local:
        return f"Found {figures}"
    if is_exact:
        return f"Found {figures}; no cut between them is lighter"
    if answer.lower_bound is None:
        return f"Found {figures}; there is no lower bound"
    return f"Found {figures}; none is lighter than {plain_weight(answer.lower_bound, True)}"
