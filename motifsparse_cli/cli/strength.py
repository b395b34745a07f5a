from typing import Any

import click

from motifsparse_cli.cli import options

EXAMPLES = """\b
Examples:
  motifsparse strength graph.txt | sort -k4,4gr | head
  motifsparse strength graph.txt --motif edge --exact
  motifsparse strength graph.txt --per instance -o strengths.csv
"""


@click.command("strength", epilog=EXAMPLES)
@click.argument("graph", type=options.FILE)
@options.motif()
@options.induced()
@click.option("--exact", is_flag=True, help="Exact strengths, not estimates from below.")
@click.option(
    "--per",
    type=click.Choice(["edge", "instance"]),
    default="edge",
    help="edge: u v strength importance. instance: vertices, weight, strength.  [default: edge]",
)
@options.common
def strength_command(
    graph: str, induced: bool, exact: bool, per: str, output: str, **shared: Any
) -> None:
    """Give the strengths of instances, or of edges with their importances.

    An instance's strength is the largest minimum motif cut of an induced subgraph that holds it. An
    edge has the least strength among its instances, and their weights over strengths as importance.
    """
    import numpy as np

    from motifsparse_cli.cli.job import running
    from motifsparse_cli.cuts.importance import Layered, importance_model
    from motifsparse_cli.formats.table import Table
    from motifsparse_cli.motifs.scaling import scale_exponent, unscale

    if exact or per == "instance":
        if shared["pipeline"] == "matmul":
            flag = "--exact" if exact else "--per instance"
            raise click.UsageError(
                f"{flag} needs the instances, which --pipeline matmul never lists"
            )
        shared["pipeline"] = "enumeration"
    with running([graph], shared) as job:
        out, (motif,) = job.open_rows(output), job.motifs
        loaded = job.read(graph)
        exponent = scale_exponent([motif], loaded.w)
        w, power = np.ldexp(loaded.w, -exponent), exponent * len(motif.edges)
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
            what = (
                "exact strengths" if exact else "strength estimates, never above the exact values"
            )
            if per == "edge":
                strength, importance = model.of_edges(w, exact)
                columns = [unscale(strength, power), importance]
            else:
                rows, header = model.vertices, [*"abcdef"[: motif.size], "weight", "strength"]
                columns = [unscale(column, power) for column in model.of_instances(w, exact)]
        job.begin_writing()
        Table(out, loaded.labels, header).write(rows, *columns)
        job.summary.append(f"Wrote {len(rows):,} rows of {motif.name} {what}")
