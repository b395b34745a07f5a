from typing import Any

import click

from motifsparse_cli.cli import options

EXACT, ESTIMATED = "exact strengths", "strength estimates, never above the exact values"
LAYERED = "connectivity bounds and layered importances by matmul, not strengths"
EXAMPLES = """\b
Examples:
  motifsparse strength graph.txt | sort -k4,4gr | head
  motifsparse strength graph.txt --motif edge --exact
  motifsparse strength graph.txt --per instance -o strengths.csv
"""


@click.command("strength", epilog=EXAMPLES)
@click.argument("graph", type=options.FILE)
@options.motif()
@options.hypergraph
@options.induced()
@click.option("--exact", is_flag=True, help="Exact strengths, not estimates from below.")
@click.option(
    "--per",
    type=click.Choice(["edge", "instance"]),
    help="edge: u v strength importance. instance: vertices, weight, strength.  "
    "[default: edge; for a hypergraph, instance]",
)
@options.common
def strength_command(
    graph: str, induced: bool, exact: bool, per: str | None, output: str, **shared: Any
) -> None:
    """Give the strengths of instances, or of edges with their importances.

    An instance's strength is the largest minimum motif cut of an induced subgraph that holds it. An
    edge has the least strength among its instances, and their weights over strengths as importance.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.formats.delimited.row_writer import Table
    from motifsparse_cli.operations.strength import motif_strengths

    if shared["hypergraph"]:
        _of_hypergraph(graph, exact, per, output, shared | {"induced": induced})
        return
    if exact or per == "instance":
        if shared["pipeline"] == "matmul":
            flag = "--exact" if exact else "--per instance"
            raise click.UsageError(
                f"{flag} needs the instances, which --pipeline matmul never lists"
            )
        shared["pipeline"] = "enumeration"
    with running([graph], shared) as job:
        out, loaded, (motif,) = job.open_rows(output), job.read(graph), job.motifs
        job.executor.announce("Computing strengths")
        table = motif_strengths(loaded, motif, job.planner, induced, exact, per == "instance")
        job.begin_writing()
        Table(out, loaded.labels, table.header).write(table.vertices, *table.columns)
        what = LAYERED if table.layered else EXACT if exact else ESTIMATED
        job.summary.append(f"Wrote {len(table.vertices):,} rows of {motif.name} {what}")


def _of_hypergraph(
    path: str, exact: bool, per: str | None, output: str, shared: dict[str, Any]
) -> None:
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.formats.hypergraphs.hyperedge_list import write_hyperedge_list
    from motifsparse_cli.operations.strength import hyperedge_strengths

    with running([path], shared) as job:
        out, loaded = job.open_rows(output), job.read(path)
        job.executor.announce("Computing strengths")
        strength = hyperedge_strengths(loaded, job.executor, exact)
        job.begin_writing()
        columns = (strength, loaded.w / strength) if per == "edge" else (loaded.w, strength)
        write_hyperedge_list(loaded, out, *columns)
        job.summary.append(f"Wrote {loaded.m:,} rows of {EXACT if exact else ESTIMATED}")
