from typing import Any

import click

from motifsparse_cli.cli import options

EXACT, ESTIMATED = "exact strengths", "strength estimates, never above the exact values"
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
    import numpy as np

    from motifsparse_cli.cli.job import running
    from motifsparse_cli.cuts.importance import Layered, importance_model
    from motifsparse_cli.formats.table import Table
    from motifsparse_cli.motifs.scaling import scaled, unscale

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
        out, (motif,) = job.open_rows(output), job.motifs
        loaded, exponent = scaled(job.read(graph), [motif])
        w, power = loaded.w, exponent * len(motif.edges)
        job.run.announce("Computing strengths")
        model = importance_model(loaded, motif, job.pipeline, induced)
        rows, header = (
            np.column_stack([loaded.u, loaded.v]),
            ["source", "target", "strength", "importance"],
        )
        if isinstance(model, Layered):
            strength, importance = model.of_edges(w)
            columns, header[2] = [unscale(strength, power), importance], "connectivity"
            what = "connectivity bounds and layered importances by matmul, not strengths"
        else:
            what = EXACT if exact else ESTIMATED
            if per != "instance":
                strength, importance = model.of_edges(w, exact)
                columns = [unscale(strength, power), importance]
            else:
                rows, header = model.vertices, [*"abcdef"[: motif.size], "weight", "strength"]
                columns = [unscale(column, power) for column in model.of_instances(w, exact)]
        job.begin_writing()
        Table(out, loaded.labels, header).write(rows, *columns)
        job.summary.append(f"Wrote {len(rows):,} rows of {motif.name} {what}")


def _of_hypergraph(
    path: str, exact: bool, per: str | None, output: str, shared: dict[str, Any]
) -> None:

    from motifsparse_cli.cli.job import running
    from motifsparse_cli.cuts.strength import strengths
    from motifsparse_cli.formats.hyperedge_list import write_hyperedge_list
    from motifsparse_cli.motifs.scaling import scaled, unscale

    with running([path], shared) as job:
        out, loaded = job.open_rows(output), job.read(path)
        job.run.announce("Computing strengths")
        unit, exponent = scaled(loaded, [])
        strength = unscale(strengths(unit, job.run, exact), exponent)
        job.begin_writing()
        columns = (strength, loaded.w / strength) if per == "edge" else (loaded.w, strength)
        write_hyperedge_list(loaded, out, *columns)
        job.summary.append(f"Wrote {loaded.m:,} rows of {EXACT if exact else ESTIMATED}")
