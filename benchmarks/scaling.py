"""How cost grows with the input: python benchmarks/scaling.py [sparse] [dense] [stream]"""

import json
import sys

from graphs import graph_path, hyperedges
from harness import WORK, Run, heading, motifsparse, row


def sparsified(*arguments: object) -> tuple[Run, dict]:
    run = motifsparse("sparsify", *arguments, "-o", WORK / "small.tsv", "--report", "-")
    return run, json.loads(run.output)


def cost(run: Run) -> tuple[str, str]:
    return f"{run.seconds:.1f}", f"{run.megabytes:.0f}"


def family(*names: str) -> None:
    heading("graph", "edges", "triangles", "`weigh` s", "MB", "`sparsify` s", "MB", "kept", "bound")
    for name in names:
        weighed = motifsparse("weigh", graph_path(name), "-o", WORK / "weights.tsv")
        run, report = sparsified(graph_path(name))
        edges, (motif,) = report["input"]["edges"], report["motifs"]
        result = f"{report['output']['edges'] / edges:.1%}", f"{motif['error_bound']:.3f}"
        row(
            name,
            f"{edges:,}",
            f"{motif['instances']['input']:,}",
            *cost(weighed),
            *cost(run),
            *result,
        )


def stream() -> None:
    heading("hyperedges", "seconds", "MB", "kept", "errors measured, compounded", "bound")
    for count in (1_000_000, 10_000_000):
        run, report = sparsified(hyperedges(count), "--hypergraph", "--stream")
        errors = report["stream"]["compounded_error"], report["motifs"][0]["error_bound"]
        row(
            f"{count:,}",
            *cost(run),
            f"{report['output']['edges']:,}",
            *(f"{x:.3f}" for x in errors),
        )


if __name__ == "__main__":
    parts = {
        "sparse": lambda: family("communities", "communities10M"),
        "dense": lambda: family("dense1600", "dense5000"),
        "stream": stream,
    }
    for part in sys.argv[1:] or parts:
        parts[part]()
