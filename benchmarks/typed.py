"""Motifs with types and signs: python benchmarks/typed.py [PEER_PYTHON]

PEER_PYTHON has peers.txt installed; without it, DotMotif is left out.
"""

import json
import re
import sys
from pathlib import Path
from statistics import median

from graphs import graph_path
from harness import WORK, heading, motifsparse, process, row, seconds

from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.formats.side_table import read_side_table
from motifsparse_cli.formats.vertex_columns import columns_of, with_vertex_types
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import Executor

LOOPS = ["a:MBIN>b:KC,b>c:MBON,a>c", "a:KC>b:KC,b>c:MBON,a>c"]
BALANCED = ["a-[+]b,b-[+]c,a-[+]c", "a-[+]b,b-[-]c,a-[-]c"]
PATTERNS = {
    "larva": [
        *LOOPS,
        "a:KC>b,b>c,a>c",
        "a:PN>b:KC,b>c:MBON",
        "a:KC>b,b>c",
        "a:KC>c:MBON,a>d:MBON,b:KC>c,b>d",
        "a:KC>c,a>d,b>c,b>d",
    ],
    "bitcoin-otc": [
        *BALANCED,
        "a-[+]b,b-[+]c,a-[-]c",
        "a>[+]b,b>[+]c,a>[-]c",
        "a-[+]b,b-[-]c",
        "a-[+]b,b-[+]c,c-[+]d,d-[-]a",
    ],
}
PLANNER = Planner(Executor())


def flags_for(name: str) -> list[object]:
    if name == "larva":
        return ["--vertices", graph_path("larva-cells"), "--vertex-type", "celltype"]
    return ["--signed", "--duplicates", "sum"]


def counted(name: str, text: str) -> tuple[int, float]:
    """In memory."""
    motif = parse_motif(text)
    options = ReadOptions(motif.directed, signed=name != "larva")
    graph = read_graph(str(graph_path(name)), options).graph
    if name == "larva":
        table = read_side_table(str(graph_path("larva-cells")), graph.labels, options)
        graph = with_vertex_types(graph, columns_of(table, graph.n, ())[0], None)

    def count() -> int:
        return PLANNER.instances(graph, motif, counting=True).count()

    return count(), seconds(count, patience=1)


def shape_of(text: str) -> str:
    return re.sub(r":\w+|\[.]", "", text)


def counting() -> None:
    heading("graph", "pattern", "count", "ms", "times the untyped: in memory", "whole process")
    for name, patterns in PATTERNS.items():
        for text in patterns:
            (count, own), (_, plain) = counted(name, text), counted(name, shape_of(text))
            command = "enumerate", graph_path(name), "--count", *flags_for(name), "--motif"
            whole = [
                min(motifsparse(*command, x).seconds for _ in range(2))
                for x in (text, shape_of(text))
            ]
            figures = f"{1000 * own:.1f}", f"{own / plain:.2f}", f"{whole[0] / whole[1]:.2f}"
            row(name, f"`{text}`", f"{count:,}", *figures)


def against_dotmotif(python: str) -> None:
    heading("pattern", "count", "DotMotif, s", "times as fast")
    for text in LOOPS:
        lines = shape_of(text).upper().replace(">", " -> ").split(",")
        lines += [f'{a.upper()}.celltype = "{x}"' for a, x in re.findall(r"(\w):(\w+)", text)]
        files = graph_path("larva"), graph_path("larva-cells")
        script = Path(__file__).with_name("typed_side.py")
        theirs, their_seconds = process(python, script, *files, "\n".join(lines)).output.split()
        count, own = counted("larva", text)
        if count != int(theirs):
            sys.exit(f"{text}: {count} against DotMotif's {theirs}")
        row(
            f"`{text}`",
            f"{count:,}",
            f"{float(their_seconds):.1f}",
            f"{float(their_seconds) / own:,.0f}",
        )


def sparsifying() -> None:
    heading("graph", "verdicts", "edges kept", "s", "times the untyped run")
    for name, patterns in ("larva", LOOPS[1:]), ("bitcoin-otc", BALANCED):
        command = "sparsify", graph_path(name), *flags_for(name), "-o", WORK / "small.tsv"
        typed = [f"--motif={text}" for text in patterns]
        for flags in typed, ["--motif", shape_of(patterns[0])]:  # compiles
            motifsparse(*command, *flags)
        runs, ratios = [], []
        for seed in range(3):
            runs.append(motifsparse(*command, *typed, "--seed", seed, "--report", "-"))
            plain = motifsparse(*command, "--motif", shape_of(patterns[0]), "--seed", seed)
            ratios.append(runs[-1].seconds / plain.seconds)
        reports = [json.loads(run.output) for run in runs]
        row(
            name,
            ", ".join({x["verdict"] for x in reports}),
            ", ".join(f"{x['output']['edges']:,}" for x in reports),
            f"{median(run.seconds for run in runs):.1f}",
            ", ".join(f"{x:.2f}" for x in sorted(ratios)),
        )


if __name__ == "__main__":
    if not graph_path("larva"):
        raise SystemExit("skipped: MOTIFSPARSE_DATA is not set")
    counting()
    sparsifying()
    if sys.argv[1:]:
        against_dotmotif(sys.argv[1])
