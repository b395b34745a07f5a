"""The JSON reports. That of a verification holds no times, so a command gives the same bytes."""

import json
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from motifsparse_cli import __version__
from motifsparse_cli.cuts.cut import Cut
from motifsparse_cli.errors import Spelling, spelled
from motifsparse_cli.motifs.scaling import fits
from motifsparse_cli.verify.result import MotifResult, Size, Verification

if TYPE_CHECKING:  # a command loads its own operation only
    from motifsparse_cli.operations import weigh

SCHEMA = 1


def with_schema(facts: dict[str, Any]) -> dict[str, Any]:
    return {"schema": SCHEMA, "version": __version__, **facts}


def as_json(facts: dict[str, Any]) -> bytes:
    return json.dumps(with_schema(facts), indent=2, allow_nan=False).encode() + b"\n"


def weighing_facts(weighing: "weigh.Weighing") -> dict[str, Any]:
    asked = weighing.operation
    facts = {"input": Size.of(weighing.original)._asdict(), "seed": asked.seed}
    facts.update(measure=asked.measure, per=asked.per)
    if asked.measure == "motif":
        facts.update(motif=asked.motif_name, induced=asked.induced, pipeline=weighing.pipeline)
    if weighing.contrasts:
        facts["truth"] = {
            name: {"inside": inside._asdict(), "across": across._asdict(), "welch_t": welch_t}
            for name, (inside, across, welch_t) in weighing.contrasts.items()
        }
    return facts


def verification_facts(verification: Verification, spelling: Spelling) -> dict[str, Any]:
    return {
        "epsilon": verification.epsilon,
        "verdict": verification.verdict,
        "input": verification.original._asdict(),
        "output": verification.sparsifier._asdict(),
        **verification.details,
        "notes": [spelled(note, spelling) for note in verification.details["notes"]],
        "motifs": [_motif(result, verification.labels) for result in verification.results],
    }


def _motif(result: MotifResult, labels: Sequence[str]) -> dict[str, Any]:
    return {
        "motif": result.motif,
        "pipeline": result.pipeline,
        "instances": dict(zip(("input", "output"), result.instances, strict=True)),
        "error_found": _finite(result.error_found),
        "error_bound": result.bound,
        "bound_kind": result.bound_kind,
        "proof": result.proof,
        "failure_probability": result.failure_probability,
        "spectral_bound": result.spectral_bound,
        "worst_cut": _cut(result.worst_cut, result.exponent, labels),
        "cuts": [_cut(cut, result.exponent, labels) for cut in result.given],
    }


def _cut(cut: Cut, exponent: int, labels: Sequence[str]) -> dict[str, Any]:
    values = np.array([cut.original, cut.sparsifier], float)
    in_range = fits(values, exponent)
    original, sparsifier = (np.ldexp(values, exponent) if in_range else values).tolist()
    return {
        "vertices": [labels[vertex] for vertex in cut.vertices.tolist()],
        "original": original,
        "sparsifier": sparsifier,
        "error": _finite(cut.error),
        "family": cut.family,
    } | ({"times_two_to_the": exponent} if exponent and not in_range else {})


def _finite(error: float) -> float | None:
    return error if math.isfinite(error) else None
