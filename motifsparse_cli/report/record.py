"""The JSON report. That of a verification holds no times, so a command gives the same bytes."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli import __version__
from motifsparse_cli.analysis.measures import Contrast
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.core.hypergraph import Hypergraph
from motifsparse_cli.motifs.scaling import fits
from motifsparse_cli.verify.result import Cut, MotifResult, verdict

SCHEMA = 1


class Size(NamedTuple):
    vertices: int
    edges: int

    @classmethod
    def of(cls, graph: Graph | Hypergraph) -> "Size":
        return cls(graph.vertex_count(), graph.m)


@dataclass(frozen=True, eq=False)
class Findings:
    """A verification, as every kind of report tells it."""

    original: Size
    sparsifier: Size
    results: list[MotifResult]
    labels: Sequence[str]  # of the vertices in the results' cuts
    epsilon: float | None
    details: dict[str, Any]  # a command's own keys

    @property
    def verdict(self) -> str | None:
        return verdict(self.results, self.epsilon)

    @property
    def worst(self) -> MotifResult:
        return max(self.results, key=lambda result: result.worst.error)

    @property
    def bound(self) -> float | None:
        """On the cuts of all the motifs."""
        bounds = [result.bound for result in self.results if result.bound is not None]
        return float(max(bounds)) if len(bounds) == len(self.results) else None

    def facts(self) -> dict[str, Any]:
        return {
            "epsilon": self.epsilon,
            "verdict": self.verdict,
            "input": self.original._asdict(),
            "output": self.sparsifier._asdict(),
            **self.details,
            "motifs": [_motif(result, self.labels) for result in self.results],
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
        "error_found": _finite(result.worst.error),
        "error_bound": result.bound,
        "bound_kind": result.bound_kind,
        "failure_probability": result.failure_probability,
        "spectral_bound": result.spectral_bound,
        "worst_cut": _cut(result.worst, result.exponent, labels),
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
