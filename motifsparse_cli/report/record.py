"""The JSON report. That of a verification holds no times, so a command gives the same bytes."""

import json
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from motifsparse_cli import __version__
from motifsparse_cli.analysis.measures import Contrast
from motifsparse_cli.errors import as_flag, spelled
from motifsparse_cli.motifs.scaling import fits
from motifsparse_cli.verify.result import Cut, MotifResult, Verification

SCHEMA = 1


def verification_facts(verification: Verification) -> dict[str, Any]:
    return {
        "epsilon": verification.epsilon,
        "verdict": verification.verdict,
        "input": verification.original._asdict(),
        "output": verification.sparsifier._asdict(),
        **verification.details,
        "notes": [spelled(note, as_flag) for note in verification.details["notes"]],
        "motifs": [_motif(result, verification.labels) for result in verification.results],
    }


def with_schema(facts: dict[str, Any]) -> dict[str, Any]:
    return {"schema": SCHEMA, "version": __version__, **facts}


def as_json(facts: dict[str, Any]) -> bytes:
    return json.dumps(with_schema(facts), indent=2, allow_nan=False).encode() + b"\n"


def contrasts(table: dict[str, Contrast]) -> dict[str, Any]:
    return {
        name: {
            "inside": row.inside._asdict(),
            "across": row.across._asdict(),
            "welch_t": row.welch_t,
        }
        for name, row in table.items()
    }


def _motif(result: MotifResult, labels: Sequence[str]) -> dict[str, Any]:
    return {
        "motif": result.motif,
        "pipeline": result.pipeline,
        "instances": dict(zip(("input", "output"), result.instances, strict=True)),
        "error_found": _finite(result.error_found),
        "error_bound": result.bound,
        "bound_kind": result.bound_kind,
        "failure_probability": result.failure_probability,
        "spectral_bound": result.spectral_bound,
        "worst_cut": _cut(result.worst_cut, result.exponent, labels),
        "cuts": [_cut(cut, result.exponent, labels) for cut in result.given],
    }


def _cut(cut: Cut, exponent: int, labels: Sequence[str]) -> dict[str, Any]:
    values = np.array([cut.original, cut.sparsifier])
    if fits(values, exponent):
        values, exponent = np.ldexp(values, exponent), 0
    return {
        "vertices": [labels[vertex] for vertex in cut.vertices.tolist()],
        "original": float(values[0]),
        "sparsifier": float(values[1]),
        "error": _finite(cut.error),
        "family": cut.family,
    } | ({"times_two_to_the": exponent} if exponent else {})


def _finite(error: float) -> float | None:
    return error if math.isfinite(error) else None
