"""Results in plain sentences. A front spells their marks, and makes users' text safe to print."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from motifsparse_cli.cuts.cut import Cut
from motifsparse_cli.errors import option
from motifsparse_cli.formats.options import Remarks
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs.pattern import named
from motifsparse_cli.report.phrases import (
    aligned,
    bound_phrase,
    four_digits,
    listed,
    percent,
    weight_text,
)
from motifsparse_cli.runtime import Floats
from motifsparse_cli.sparsify.method_table import EDGE_METHODS
from motifsparse_cli.verify.result import MotifResult, Verification
from motifsparse_cli.words import as_percent, counted, number_text, quoted

if TYPE_CHECKING:  # a command loads its own operation only
    from motifsparse_cli.operations import enumerate, sparsify, strength, weigh

USELESS_ERROR = 0.9
UNMOVED = 1e-9
FINE = 0.01  # of a weight, by which rounding moves it


def of_reading(name: str, contents: str, remarks: Remarks) -> list[str]:
    facts = "; ".join(dict.fromkeys(remarks.facts))
    return [
        f"Read {name}: {contents}" + (f" ({facts})" if facts else ""),
        *(f"Note: {name}: {warning}" for warning in remarks.warnings),
    ]


def of_doubts(name: str, remarks: Remarks) -> list[str]:
    """Those of the notes that must not go unseen."""
    return [f"Note: {name}: {doubt}" for doubt in remarks.doubts]


def of_count(asked: "enumerate.Enumerate", count: "enumerate.Count") -> list[str]:
    return [f"Counted {counted(count.instances, asked.instance_noun)} by {count.pipeline}"]


def of_listing(asked: "enumerate.Enumerate", instances: int) -> list[str]:
    if asked.sample:
        return [f"Drew {counted(instances, asked.instance_noun)}, in proportion to weight"]
    return [f"Listed {counted(instances, asked.instance_noun)}"]


def of_hypergraph(asked: "enumerate.Enumerate", hypergraph: Hypergraph) -> list[str]:
    sizes = counted(hypergraph.m, "hyperedge"), counted(hypergraph.n, "vertex", "vertices")
    if asked.sample:
        return [f"Wrote {' on '.join(sizes)}, each with the number of its draws as its weight"]
    return [f"Wrote {' on '.join(sizes)}, one for each vertex set that has {asked.instance_noun}s"]


def of_weighing(weighing: "weigh.Weighing") -> Iterator[str]:
    asked = weighing.operation
    kinds = named(asked.motifs, "or") if asked.measure == "motif" else ""
    if weighing.on_vertices is not None:
        vertices = counted(len(weighing.on_vertices), "vertex", "vertices")
        idle = np.count_nonzero(weighing.on_vertices == 0)
        yield f"Weighed {vertices} by {weighing.pipeline}; {idle:,} in no {kinds}"
        return
    line = (
        f"Weighed {counted(weighing.graph.m, 'pair' if asked.pairs else 'edge')} "
        f"by {weighing.pipeline or asked.measure}"
    )
    if asked.measure == "motif" and not asked.pairs:
        line += f"; {int((weighing.graph.w == 0).sum()):,} in no {kinds}"
    yield line
    if weighing.estimated:
        yield "Resistances are estimates by random projection, each good to about 9%"
    if weighing.contrasts:
        sides = weighing.contrasts["overlap"]
        yield f"{sides.inside.edges:,} edges inside communities, {sides.across.edges:,} across:"
        rows = [
            [
                name,
                *map(
                    four_digits, (inside.mean, inside.deviation, across.mean, across.deviation, t)
                ),
            ]
            for name, (inside, across, t) in weighing.contrasts.items()
        ]
        yield from aligned([["measure", "inside", "sd", "across", "sd", "Welch's t"], *rows])


def of_strengths(found: "strength.Strengths") -> list[str]:
    asked = found.operation
    if found.layered:
        what = "connectivity bounds and layered importances by matmul, not strengths"
    else:
        what = (
            "exact strengths" if asked.exact else "strength estimates, never above the exact values"
        )
    motif = "" if asked.hypergraph else f"{asked.motifs[0].name} "
    return [f"Wrote {counted(len(found.columns[0]), 'row')} of {motif}{what}"]


def of_sparsification(
    done: "sparsify.Sparsification", seconds: float, ending: str
) -> Iterator[str]:
    """`ending` is that of the file that the sparsifier went to."""
    asked = done.operation
    verification = done.verification
    before = verification.original.edges
    about = "about " if verification.details.get("stream", {}).get("distinct_is_estimate") else ""
    if asked.instances:
        count, kept = verification.results[0].instances
        yield (
            f"Kept {counted(kept, 'hyperedge')} for {counted(count, asked.instance_noun)} "
            f"({percent(kept / count)}) in {seconds:.1f} s"
        )
    else:
        yield (
            f"Kept {done.graph.m:,} of {about}{before:,} {asked.noun}s "
            f"({percent(done.graph.m / before)}) in {seconds:.1f} s"
        )
        motifs = (x for x in verification.results if x.motif not in ("edge", "hypergraph"))
        yield from map(_instances_kept, motifs)
    yield from verification.details["notes"]
    for result in verification.results:
        found = percent(result.error_found)
        yield f"{result.motif}: worst cut found is off by {found}; {bound_phrase(result)}"
    if not asked.gives_hypergraph and not asked.motif and asked.method in EDGE_METHODS:
        yield f"Note: these are ordinary cuts; give verify-cuts {option('motif', 'edge')}"
    is_useless = verification.epsilon is None and verification.error_found > USELESS_ERROR
    if is_useless and done.scale is not None and done.graph.w.min() * done.scale == 1:
        yield (
            "Note: a cut is far off, and some weights were rounded to 1; if they span too wide a "
            f"range for whole numbers, leave out {option('integer')} or choose another format"
        )
    elif is_useless:
        yield (
            "Note: at this size a cut is all but lost, or about doubled or worse; "
            f"keep more, or let {option('epsilon')} choose the size"
        )
    if (degree := verification.details.get("worst_degree")) and degree["error"] > UNMOVED:
        yield (
            f"Ordinary cuts are not kept: the weighted degree of {quoted(degree['vertex'])} is off "
            f"by {percent(degree['error'])}; adding {option('motif', 'edge')} keeps them too"
        )
    if done.scale is not None:
        yield of_scale(done.scale)
    elif ending == ".hgr" and (done.graph.w % 1).any():
        yield f"Note: partitioners refuse weights with fractions; add {option('integer')}"
    if verification.epsilon:
        yield _verdict(verification)
    if verification.verdict == "undecided":
        noun = "instance" if asked.instances else asked.noun
        yield f"Note: {option('require_proof')} keeps as many more {noun}s as a proof takes"


def _instances_kept(result: MotifResult) -> str:
    before, after = result.instances
    instances = counted(before, f"{result.motif} instance")
    return f"Kept {after:,} of {instances} ({percent(after / before)})"


def of_scale(scale: float) -> str:
    return f"Weights are whole numbers, multiplied by the scale {number_text(scale)}"


def of_rounding(before: Floats, after: Floats, scale: float) -> Iterator[str]:
    """No cut moves by a larger share than some weight does, or by more than all together."""
    moves = np.abs(after - before)[before > 0]
    shares = moves / before[before > 0]
    if moves.any() or scale != 1:
        yield of_scale(scale)
    if coarse := int((shares > FINE).sum()):
        unit = before.max()
        of_total = (moves / unit).sum() / (before / unit).sum()
        yield (
            f"Rounding moved {counted(coarse, 'light weight')} by over {as_percent(FINE)}, "
            f"and no cut by over {percent(of_total, True)} of the total weight"
        )
    elif moves.any():
        yield f"Rounding moved no weight, and so no cut, by over {percent(shares.max(), True)}"


def of_verification(verification: Verification) -> Iterator[str]:
    if verification.epsilon is not None and verification.epsilon >= 1:
        yield (
            f"Note: an {option('epsilon')} of 1 or more lets cuts vanish; "
            "it is a share, so 30% is 0.3"
        )


def verification_text(verification: Verification, lines: Sequence[int]) -> Iterator[str]:
    """The output of verify-cuts. `lines` are those of the user's cuts in their file."""
    yield from verification.details["notes"]
    for result in verification.results:
        yield from (
            "Hypergraph" if result.motif == "hypergraph" else f"Motif {result.motif}",
            f"  error found  {_cut_phrase(result.worst_cut, result.exponent)}",
            f"  worst cut    {listed(result.worst_cut.vertices, verification.labels)}",
            f"  bound        {bound_phrase(result)}",
        )
        for line, cut in zip(lines, result.given, strict=True):
            yield f"  {f'line {line}':12} {_cut_phrase(cut, result.exponent)}"
    yield _verdict(verification)


def _cut_phrase(cut: Cut, exponent: int) -> str:
    before, after = (weight_text(value, exponent) for value in (cut.original, cut.sparsifier))
    return f"{percent(cut.error)}: {before} in the original, {after} in the sparsifier"


def _verdict(verification: Verification) -> str:
    within = as_percent(verification.epsilon or 0)
    return {
        None: f"Verdict: none; give {option('epsilon')} for one",
        "proved": f"Verdict: proved; every cut is within {within}",
        "violated": f"Verdict: violated; a cut is off by more than {within}",
        "undecided": f"Verdict: undecided; no cut over {within} was found, "
        "but the bound does not rule one out",
    }[verification.verdict]
